//! `Debug` for types whose arrays are too long to print.

/// Shows only the named expressions of a value.
macro_rules! debug_summary {
    ($type:ident $(<$life:lifetime>)? $(, |$this:ident| $($name:ident: $value:expr),+)?) => {
        impl std::fmt::Debug for $type $(<$life>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                let mut text = f.debug_struct(stringify!($type));
                $(let $this = self; $(text.field(stringify!($name), &$value);)+)?
                text.finish_non_exhaustive()
            }
        }
    };
}
