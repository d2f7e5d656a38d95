//! What the platform has of an accessibility tree, so that it is sent only what changed.

use std::collections::HashMap;

use meanwhile_input::accesskit::{Node, NodeId, TreeUpdate};

#[derive(Default)]
pub(super) struct SentTree(HashMap<NodeId, Node>);

impl SentTree {
    /// Takes a whole tree, and leaves out the nodes that are as they were in the last.
    pub(super) fn changes(&mut self, mut tree: TreeUpdate) -> TreeUpdate {
        let mut now = HashMap::with_capacity(tree.nodes.len());
        tree.nodes.retain(|(id, node)| {
            let same = self.0.remove(id).filter(|old| old == node);
            let is_changed = same.is_none();
            now.insert(*id, same.unwrap_or_else(|| node.clone()));
            is_changed
        });
        self.0 = now;
        tree
    }
}

#[cfg(test)]
mod tests {
    use accesskit_consumer::{NodeRef, Tree, TreeChangeHandler};
    use meanwhile_input::accesskit::{Role, TreeId, TreeInfo};

    use super::*;

    struct Unheard;

    impl TreeChangeHandler for Unheard {
        fn node_added(&mut self, _: &NodeRef) {}
        fn node_updated(&mut self, _: &NodeRef, _: &NodeRef) {}
        fn focus_moved(&mut self, _: Option<&NodeRef>, _: Option<&NodeRef>) {}
        fn node_removed(&mut self, _: &NodeRef) {}
    }

    /// Each entry is a node's parent among those before it, and its label. The first is the root.
    fn tree(entries: &[Option<(usize, u8)>]) -> TreeUpdate {
        let mut nodes = vec![None::<Node>; entries.len()];
        for (index, entry) in entries.iter().enumerate() {
            let Some((parent, label)) = *entry else { continue };
            match &mut nodes[parent] {
                Some(parent) => parent.push_child(NodeId(index as u64)),
                None if index > 0 => continue,
                None => {}
            }
            nodes[index].insert(Node::new(Role::Group)).set_label(label.to_string());
        }
        let nodes = (0..).zip(nodes).filter_map(|(id, node)| Some((NodeId(id), node?))).collect();
        let root = NodeId(0);
        TreeUpdate { nodes, tree: Some(TreeInfo::new(root)), tree_id: TreeId::ROOT, focus: root }
    }

    fn flatten(node: NodeRef<'_>) -> Vec<Node> {
        [node.data().clone()].into_iter().chain(node.children().flat_map(flatten)).collect()
    }

    #[test]
    fn one_new_label_is_one_node() {
        let (mut sent, mut entries) = (SentTree::default(), [Some((0, 0)); 100]);
        assert_eq!(sent.changes(tree(&entries)).nodes.len(), 100);
        assert_eq!(sent.changes(tree(&entries)).nodes.len(), 0);
        entries[7] = Some((0, 1));
        let ids = sent.changes(tree(&entries)).nodes.into_iter().map(|(id, _)| id);
        assert_eq!(Vec::from_iter(ids), [NodeId(7)]);
    }

    #[test]
    fn the_changes_add_up_to_the_tree_as_nodes_come_go_and_move() {
        let (mut random, mut sent) = (fastrand::Rng::with_seed(1), SentTree::default());
        let mut entries = [Some((0, 0)); 12];
        let mut platform = Tree::new(sent.changes(tree(&entries)), true);
        for _ in 0..2000 {
            for _ in 0..random.usize(1..4) {
                let index = random.usize(1..entries.len());
                entries[index] =
                    (random.u8(..4) > 0).then(|| (random.usize(..index), random.u8(..2)));
            }
            platform.update_and_process_changes(sent.changes(tree(&entries)), &mut Unheard);
            let whole = Tree::new(tree(&entries), true);
            assert_eq!(flatten(platform.state().root()), flatten(whole.state().root()));
        }
    }
}
