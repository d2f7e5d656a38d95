use std::fmt::Debug;
use std::path::PathBuf;
use std::ptr;
use std::rc::Rc;
use std::sync::Arc;

/// What stands for a node of your tree: a reference, an index or a key.
///
/// A layout asks them only whether they are the same node, which is how it finds cycles. That
/// is not `PartialEq`, because comparing two references would compare whole subtrees. For a key
/// type of your own or of another crate, use [`Id`].
pub trait NodeRef {
    /// Whether both stand for the same node.
    fn is_same(&self, other: &Self) -> bool;

    /// What an [`LayoutError`](crate::LayoutError) calls the node, besides giving its path from the root.
    fn name(&self) -> Option<String> {
        None
    }
}

/// Makes a [`NodeRef`] of any key that can be compared and printed.
///
/// # Examples
///
/// ```
/// use meanwhile_tree::{Id, Tidy};
///
/// let beats = |hand: &Id<&str>| match hand.0 {
///     "rock" => [Id("scissors")],
///     "scissors" => [Id("paper")],
///     _ => [Id("rock")],
/// };
/// let error = Tidy::new().lay_out(Id("rock"), beats, |_| (1.0, 1.0)).unwrap_err();
/// assert!(error.to_string().starts_with("node \"rock\" at root/0/0/0 is its own ancestor"));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Id<K>(pub K);

impl<K: PartialEq + Debug> NodeRef for Id<K> {
    fn is_same(&self, other: &Self) -> bool {
        self == other
    }

    fn name(&self) -> Option<String> {
        Some(format!("{:?}", self.0))
    }
}

macro_rules! keys {
    ($($key:ty),*) => {$(
        impl NodeRef for $key {
            fn is_same(&self, other: &Self) -> bool {
                self == other
            }

            fn name(&self) -> Option<String> {
                Id(self).name()
            }
        }
    )*};
}

keys!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, char, String, PathBuf);

impl<T: ?Sized> NodeRef for &T {
    fn is_same(&self, other: &Self) -> bool {
        ptr::eq(*self, *other)
    }
}

impl<T: ?Sized> NodeRef for Rc<T> {
    fn is_same(&self, other: &Self) -> bool {
        Self::ptr_eq(self, other)
    }
}

impl<T: ?Sized> NodeRef for Arc<T> {
    fn is_same(&self, other: &Self) -> bool {
        Self::ptr_eq(self, other)
    }
}
