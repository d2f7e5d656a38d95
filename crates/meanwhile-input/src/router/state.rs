//! What the router keeps for each window.

use std::cell::Cell;
use std::fmt;
use std::rc::{Rc, Weak};

use accesskit::{Affine, Node, NodeId, Role, TreeId, TreeInfo, TreeUpdate};
use meanwhile_core::{Sig, Source, Var};
use meanwhile_picture::{Picture, Point, Size};
use meanwhile_render::Viewport;

use super::aim::Aim;
use crate::closing::Closing;
use crate::keyboard::{HeldKey, Keyboard};
use crate::window::Window;
use crate::{Cursor, KeyDetails, Region, TextInput, WindowId};

/// One of a program's windows, as its host is to show it. See
/// [`Router::windows`](crate::Router::windows).
pub struct WindowState {
    id: WindowId,
    title: String,
    pub(super) picture: Picture,
    pub(super) is_picture_new: bool,
    region: Region,
    pub(super) aim: Aim,
    /// Whether what lies under the pointer may have changed since the regions were told.
    pub(super) is_aim_stale: bool,
    pub(super) keyboard: Keyboard,
    pub(super) held_keys: Vec<HeldKey>,
    /// For the next key that goes down.
    pub(super) key_details: Option<KeyDetails>,
    pub(crate) window: Window,
    /// The window is open while this is awaited.
    pub(crate) closed: Source<()>,
    lease: Cell<Weak<()>>,
}

impl WindowState {
    pub(crate) fn new(id: WindowId, title: String, size: Size, scale_factor: f64) -> Self {
        let region = Region::new();
        Self {
            id,
            title,
            picture: Picture::empty(),
            is_picture_new: true,
            aim: Aim::new(region.clone()),
            region,
            is_aim_stale: false,
            keyboard: Keyboard::default(),
            held_keys: Vec::new(),
            key_details: None,
            window: Window {
                size: Var::new(size),
                scale_factor: Var::new(scale_factor),
                focused: Var::new(false),
                closing: Closing::default(),
                actions: Source::new(),
                outlet: Rc::default(),
                handed_back: Rc::default(),
            },
            closed: Source::new(),
            lease: Cell::default(),
        }
    }

    pub(crate) fn surround<A, R>(&self, program: Sig<A, R>) -> Sig<A, R> {
        program
            .provide(self.window.clone())
            .provide(self.keyboard.clone())
            .provide(self.region.clone())
    }

    /// The router keeps the window for as long as this is kept.
    pub(crate) fn lease(&self) -> Rc<()> {
        let lease = Rc::new(());
        self.lease.set(Rc::downgrade(&lease));
        lease
    }

    pub(super) fn is_wanted(&mut self) -> bool {
        self.id == WindowId::MAIN || self.lease.get_mut().strong_count() > 0
    }

    pub(super) fn show(&mut self, picture: Picture) {
        (self.picture, self.is_picture_new, self.is_aim_stale) = (picture, true, true);
    }

    pub(crate) fn pointer_position(&self) -> Point {
        self.aim.position
    }

    /// Its identity.
    pub fn id(&self) -> WindowId {
        self.id
    }

    /// The title that it was opened with. The main window's is empty, since its host names it.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The last picture that was emitted for it. Before the first, it is empty.
    pub fn picture(&self) -> &Picture {
        &self.picture
    }

    /// Whether the picture has changed since it was [taken](crate::Router::take_picture).
    pub fn is_picture_new(&self) -> bool {
        self.is_picture_new
    }

    /// Its size in logical pixels.
    pub fn size(&self) -> Size {
        self.window.size.get()
    }

    /// Physical pixels to one logical pixel.
    pub fn scale_factor(&self) -> f64 {
        self.window.scale_factor.get()
    }

    /// What to draw the picture onto: its physical size and its scale factor.
    pub fn viewport(&self) -> Viewport {
        let Size { width, height } = (self.size() * self.scale_factor()).round();
        Viewport::new(width as u32, height as u32).scale_factor(self.scale_factor())
    }

    /// The shape that the pointer should have.
    pub fn cursor(&self) -> Cursor {
        self.aim.cursor()
    }

    /// Where text is being entered. The input method should be on only while there is such a place.
    pub fn text_input(&self) -> Option<TextInput> {
        self.window.outlet.text_input.get()
    }

    /// Its whole accessibility tree, in physical pixels. It is a bare window unless the program
    /// [describes](crate::set_accessibility_tree) it.
    pub fn accessibility_tree(&self) -> TreeUpdate {
        let describe = self.window.outlet.describe.borrow().clone();
        let mut update = describe.map_or_else(bare_window, |describe| describe());
        let root = update.tree.as_ref().map(|tree| tree.root);
        if let Some((_, root)) = update.nodes.iter_mut().find(|(id, _)| Some(*id) == root) {
            root.set_transform(Affine::scale(self.scale_factor()));
        }
        update
    }
}

fn bare_window() -> TreeUpdate {
    let root = NodeId(0);
    let nodes = vec![(root, Node::new(Role::Window))];
    TreeUpdate { nodes, tree: Some(TreeInfo::new(root)), tree_id: TreeId::ROOT, focus: root }
}

impl fmt::Debug for WindowState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("WindowState")
            .field("title", &self.title)
            .field("picture", &self.picture)
            .finish_non_exhaustive()
    }
}
