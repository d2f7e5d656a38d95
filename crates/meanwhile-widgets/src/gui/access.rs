//! The accessibility tree of a scene.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use meanwhile_input::accesskit::{
    self, Action, Node, NodeId, Role, TextPosition, TextSelection, Toggled, TreeId, TreeInfo,
    TreeUpdate,
};
use meanwhile_picture::{Affine, Rect};

use super::focus::Focus;
use super::scene::{Path, Scene};
use crate::Control;
use crate::view::{Caret, Placed, Run};

const ROOT: NodeId = NodeId(0);

/// Where an action on a node goes.
#[derive(Clone, Default)]
pub(super) struct Target {
    /// `None` if there is none, or it is disabled or behind a dialog.
    pub(super) control: Option<Control>,
    pub(super) part: Option<usize>,
    pub(super) path: Path,
}

pub(super) struct Description<'a> {
    scene: &'a Scene,
    focus: &'a Focus,
    nodes: Vec<(NodeId, Node)>,
    focused: NodeId,
    pub(super) targets: HashMap<NodeId, Target>,
    path: Path,
    /// The text of the label just before, which names a node that has no name of its own.
    caption: Option<String>,
    /// The first label or name of a group in this layer, which names a dialog.
    title: Option<String>,
    /// The title in a menu bar whose menu is open.
    opener: Option<NodeId>,
}

/// What a view takes from those around it.
#[derive(Clone, Copy)]
struct Context<'a> {
    parent: NodeId,
    control: Option<&'a Control>,
    is_disabled: bool,
    transform: Affine,
}

impl<'a> Description<'a> {
    pub(super) fn of(scene: &'a Scene, focus: &'a Focus) -> Self {
        let (nodes, targets, path, caption, title, opener) = Default::default();
        let mut this =
            Self { scene, focus, nodes, focused: ROOT, targets, path, caption, title, opener };
        let mut children = Vec::new();
        for (index, layer) in scene.layers.iter().enumerate() {
            (this.path.layer, this.caption, this.title) = (index, None, None);
            let context = Context {
                parent: ROOT,
                control: None,
                is_disabled: false,
                transform: layer.transform,
            };
            this.visit(&layer.placed, context, &mut children);
        }
        let mut root = Node::new(Role::Window);
        root.set_bounds(bounds(scene.size.to_rect()));
        this.adopt(&mut root, children);
        this.nodes.push((ROOT, root));
        this
    }

    pub(super) fn into_update(self) -> TreeUpdate {
        let tree = TreeInfo { toolkit_name: Some("Meanwhile".into()), ..TreeInfo::new(ROOT) };
        TreeUpdate {
            nodes: self.nodes,
            tree: Some(tree),
            tree_id: TreeId::ROOT,
            focus: self.focused,
        }
    }

    /// Moves the selection of a field, if both ends are in it.
    pub(super) fn select(&self, field: NodeId, TextSelection { anchor, focus }: TextSelection) {
        let live = self.targets.get(&field).filter(|target| target.control.is_some());
        let placed = live.and_then(|target| self.scene.trail(&target.path).pop());
        let caret = placed.and_then(|(placed, _)| placed.conduct().caret.clone());
        let node = self.nodes.iter().find(|(id, _)| *id == field);
        let (Some(caret), Some((_, node))) = (caret, node) else { return };
        let runs = (caret.runs)();
        let byte = |end: TextPosition| {
            let (_, run) = node.children().iter().zip(&runs).find(|(id, _)| **id == end.node)?;
            run.stops().nth(end.character_index)
        };
        if let [Some(anchor), Some(focus)] = [anchor, focus].map(byte) {
            (caret.select)([anchor, focus]);
        }
    }

    fn visit(
        &mut self,
        placed: &'a Placed,
        mut context: Context<'a>,
        siblings: &mut Vec<(NodeId, Node)>,
    ) {
        let conduct = placed.conduct();
        if let Some(hook) = &conduct.hook {
            (context.control, context.is_disabled) = (Some(&hook.control), !hook.is_enabled);
        }
        if conduct.is_separator {
            self.caption = None;
        }
        let Some(role) = conduct.role else {
            return self.visit_children(placed, context, siblings);
        };
        let mut node = Node::new(role);
        conduct.describe.iter().for_each(|describe| describe(&mut node));
        let caption = self.name(&mut node);
        node.set_bounds(bounds(context.transform.transform_rect_bbox(placed.size.to_rect())));
        node.add_action(Action::ScrollIntoView);
        let is_own = conduct.hook.is_some() || conduct.part.is_some();
        if is_own && context.is_disabled {
            node.set_disabled();
        }
        if conduct.focusable_control().is_some() {
            node.add_action(Action::Focus);
        }
        // A control keeps its id wherever it moves, so that a screen reader keeps its place.
        let id = match context.control.filter(|_| is_own) {
            Some(control) => self.unused((control.number(), conduct.part)),
            None => self.unused((context.parent.0, siblings.len(), role)),
        };
        let is_live = is_own && !node.is_disabled() && self.scene.is_in_scope(&self.path);
        let control = context.control.filter(|_| is_live).cloned();
        self.targets.insert(id, Target { control, part: conduct.part, path: self.path.clone() });
        if self.focus.path() == Some(&self.path) {
            self.focused = id;
        }
        let mut children = Vec::new();
        if let Some(caret) = &conduct.caret {
            self.add_text(id, &mut node, caret, context.transform, &mut children);
        }
        self.visit_children(placed, Context { parent: id, ..context }, &mut children);
        match role {
            Role::Dialog if node.label().is_none() => {
                self.title.iter().for_each(|title| node.set_label(&**title))
            }
            Role::MenuItem if node.is_expanded() == Some(true) => self.opener = Some(id),
            Role::Menu => self.opener.take().into_iter().for_each(|it| node.push_labelled_by(it)),
            Role::ComboBox => self.add_choice(id, &mut node),
            _ => {}
        }
        self.caption = caption;
        self.adopt(&mut node, children);
        siblings.push((id, node));
    }

    fn visit_children(
        &mut self,
        placed: &'a Placed,
        context: Context<'a>,
        into: &mut Vec<(NodeId, Node)>,
    ) {
        for (index, (child, transform)) in placed.children().enumerate() {
            self.path.steps.push(index);
            self.visit(
                child,
                Context { transform: context.transform * transform, ..context },
                into,
            );
            self.path.steps.pop();
        }
    }

    /// Names a node after the label before it, if need be. Gives the caption for the next node.
    fn name(&mut self, node: &mut Node) -> Option<String> {
        let text = match node.role() {
            Role::Label => node.value().map(|text| text.trim_end_matches(':')),
            Role::Group => node.label(),
            _ => None,
        };
        let text = text.filter(|text| !text.is_empty()).map(str::to_owned);
        if self.title.is_none() {
            self.title.clone_from(&text);
        }
        match (node.role(), self.caption.take()) {
            (Role::Label, _) => return text,
            (_, Some(caption)) if node.label().is_none() => node.set_label(caption),
            _ => {}
        }
        None
    }

    fn adopt(&mut self, parent: &mut Node, children: Vec<(NodeId, Node)>) {
        let role = parent.role();
        let is_chosen = |child: &Node| match role {
            Role::RadioGroup => child.toggled() == Some(Toggled::True),
            _ => child.is_selected() == Some(true),
        };
        // A screen reader follows the active descendant as if that had the focus.
        if let [(id, child)] = Vec::from_iter(children.iter().filter(|it| is_chosen(&it.1)))[..]
            && (parent.supports_action(Action::Focus) || role == Role::Row)
        {
            let cell = child.active_descendant().filter(|_| child.role() == Role::Row);
            parent.set_active_descendant(cell.unwrap_or(*id));
        }
        for (id, child) in children {
            if role == Role::Row {
                parent.push_labelled_by(id);
            }
            parent.push_child(id);
            self.nodes.push((id, child));
        }
    }

    /// AT-SPI has no text value, so Orca reads a drop-down by its selected child.
    fn add_choice(&mut self, id: NodeId, drop_down: &mut Node) {
        let Some(value) = drop_down.value() else { return };
        let (id, mut choice) = (self.unused((id.0, value)), Node::new(Role::MenuListOption));
        choice.set_label(value);
        choice.set_selected(true);
        self.targets.insert(id, Target::default());
        self.nodes.push((id, choice));
        drop_down.push_child(id);
    }

    /// Screen readers read a field by its runs of text.
    fn add_text(
        &mut self,
        id: NodeId,
        field: &mut Node,
        caret: &Caret,
        transform: Affine,
        nodes: &mut Vec<(NodeId, Node)>,
    ) {
        let runs = (caret.runs)();
        let ids = Vec::from_iter(runs.iter().map(|run| {
            let id = self.unused((id.0, run.key));
            self.targets.insert(id, Target::default());
            id
        }));
        let position = |byte| {
            let index = runs.partition_point(|run| run.start <= byte).checked_sub(1)?;
            let character_index = runs[index].stops().take_while(|&stop| stop <= byte).count() - 1;
            Some(TextPosition { node: ids[index], character_index })
        };
        if let [Some(anchor), Some(focus)] = caret.selection.map(position) {
            field.set_text_selection(TextSelection { anchor, focus });
        }
        for (id, Run { mut node, continues_line, .. }) in ids.into_iter().zip(runs) {
            if let Some((previous, before)) = nodes.last_mut().filter(|_| continues_line) {
                before.set_next_on_line(id);
                node.set_previous_on_line(*previous);
            }
            if node.bounds().is_some() {
                node.set_transform(accesskit::Affine::new(transform.as_coeffs()));
            }
            nodes.push((id, node));
        }
    }

    /// The same key gives the same id, except to a second view of the same thing.
    fn unused(&self, key: impl Hash) -> NodeId {
        let mut hasher = DefaultHasher::new();
        loop {
            key.hash(&mut hasher);
            let id = NodeId(hasher.finish());
            if id != ROOT && !self.targets.contains_key(&id) {
                return id;
            }
        }
    }
}

fn bounds(Rect { x0, y0, x1, y1 }: Rect) -> accesskit::Rect {
    accesskit::Rect { x0, y0, x1, y1 }
}
