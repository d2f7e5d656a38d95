//! What a window tells assistive technology, and what that asks of it.

use std::rc::Rc;

use accesskit::{ActionRequest, TreeUpdate};

use crate::surroundings::surrounding;
use crate::window::Window;

pub(crate) type Describe = Rc<dyn Fn() -> TreeUpdate>;

/// Sets how to make the window's whole accessibility tree, in logical pixels.
///
/// Call it whenever the tree changes. `describe` runs only if a screen reader or a test asks.
pub fn set_accessibility_tree(describe: impl Fn() -> TreeUpdate + 'static) {
    let Window { outlet, .. } = surrounding();
    drop(outlet.describe.replace(Some(Rc::new(describe))));
}

/// Waits for assistive technology to ask something of a node in the window's tree.
pub async fn accessibility_action() -> ActionRequest {
    let Window { actions, .. } = surrounding();
    actions.next().await
}
