//! Notes and errors as typed data, and their wording.
//!
//! To add one, declare a variant in `kinds.rs` and give it a line in `notes.ftl` for each language in `assets/messages`.

mod arguments;
mod kinds;
mod wording;

pub use arguments::{Amount, List, Rounded, listing};
pub use kinds::Message;
pub use wording::Audience;

/// Declares [`Message`]. A variant `NoSuchPlot { plot }` is worded by the entry `no-such-plot`, which sees `$plot`.
macro_rules! declare_messages {
    ($($variant:ident $({ $($field:ident: $type:ty),* })?,)*) => {
        #[derive(Debug, Clone, PartialEq)]
        pub enum Message {
            $($variant $({ $($field: $type),* })?,)*
        }

        impl Message {
            /// Every variant's name and fields, to check the catalogue against.
            #[cfg(test)]
            pub(super) const DECLARED: &[(&str, &[&str])] =
                &[$((stringify!($variant), &[$($(stringify!($field)),*)?]),)*];

            /// The variant's name, and its fields by name.
            pub(super) fn parts(&self) -> (&'static str, Vec<(&'static str, &dyn Argument)>) {
                match self {
                    $(Self::$variant $({ $($field),* })? => {
                        (stringify!($variant), vec![$($((stringify!($field), $field as &dyn Argument)),*)?])
                    })*
                }
            }
        }
    };
}
use declare_messages;

impl Message {
    /// Text that is the same in every language: a path, a name, or another crate's words.
    pub fn verbatim(text: impl ToString) -> Self {
        Self::Verbatim {
            text: text.to_string(),
        }
    }
}

impl Default for Message {
    fn default() -> Self {
        Self::verbatim("")
    }
}
