//! What a window tells assistive technology, and what that asks of it.

use std::rc::Rc;

use accesskit::{ActionRequest, TreeUpdate};

use crate::surroundings::surrounding;
use crate::window::Window;

pub(crate) type Describe = Rc<dyn Fn() -> TreeUpdate>;

/// Sets how to make the window's whole accessibility tree, in logical pixels.
///
/// Call it whenever the tree changes. `describe` runs only if a screen reader or a test asks.
///
/// ```
/// # use meanwhile_core::{never, wait_for};
/// # use meanwhile_input::{Harness, set_accessibility_tree};
/// use meanwhile_input::accesskit::{Node, NodeId, Role, TreeId, TreeInfo, TreeUpdate};
///
/// let harness = Harness::<()>::new(wait_for(async {
///     let root = NodeId(1);
///     set_accessibility_tree(move || TreeUpdate {
///         nodes: vec![(root, Node::new(Role::Canvas))],
///         tree: Some(TreeInfo::new(root)),
///         tree_id: TreeId::ROOT,
///         focus: root,
///     });
///     never().await
/// }));
/// assert_eq!(harness.window().accessibility_tree().nodes[0].1.role(), Role::Canvas);
/// ```
pub fn set_accessibility_tree(describe: impl Fn() -> TreeUpdate + 'static) {
    let Window { outlet, .. } = surrounding();
    drop(outlet.describe.replace(Some(Rc::new(describe))));
}

/// Waits for assistive technology to ask something of a node in the window's tree.
///
/// It ties with every other wait for the same request.
///
/// ```
/// # use meanwhile_core::wait_for;
/// # use meanwhile_input::{Event, Harness, accessibility_action};
/// use meanwhile_input::accesskit::{Action, ActionRequest, NodeId, TreeId};
///
/// let mut harness = Harness::new(wait_for(accessibility_action()));
/// let (action, target_tree, target_node) = (Action::Click, TreeId::ROOT, NodeId(7));
/// harness.feed(Event::Accessibility(ActionRequest { action, target_tree, target_node, data: None }));
/// assert_eq!(harness.result().unwrap().target_node, NodeId(7));
/// ```
///
/// # Cancel safety
///
/// Dropping it affects no other wait. A request that comes while it is frozen, or between one wait
/// and the next, is missed.
pub async fn accessibility_action() -> ActionRequest {
    let Window { actions, .. } = surrounding();
    actions.next().await
}
