//! What all handles have in common.

/// Makes a handle a widget, by value and by reference, given its method `views`.
macro_rules! handle {
    ($name:ident $(<$item:ident>)?) => {
        impl$(<$item: Clone + 'static>)? meanwhile_core::IntoSig for &$name$(<$item>)? {
            type Form = $crate::View;
            type Output = ();

            fn into_sig(self) -> meanwhile_core::Sig<$crate::View> {
                self.clone().into_sig()
            }
        }

        impl$(<$item: Clone + 'static>)? meanwhile_core::IntoSig for $name$(<$item>)? {
            type Form = $crate::View;
            type Output = ();

            fn into_sig(self) -> meanwhile_core::Sig<$crate::View> {
                self.views().map_result(drop)
            }
        }

        impl$(<$item: Clone + 'static>)? $crate::Widget for &$name$(<$item>)? {}

        impl$(<$item>)? std::fmt::Debug for $name$(<$item>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    };
}

pub(crate) use handle;
