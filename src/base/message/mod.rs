//! Notes and errors as typed data, and their wording.
//!
//! Each wing declares its own in its `messages.rs`, and words them in `notes.ftl` for each language in
//! `assets/messages`. A field called `reason` that is a `String` is another crate's own account of a failure.

mod arguments;
mod sending;
mod wording;

pub use arguments::{Amount, Argument, List, Rounded, listing};
pub use sending::{MessageReader, SentMessage, read_message};
pub use wording::Audience;
#[cfg(test)]
pub use wording::entry_name;

use super::BaseMessage;
use std::{any::Any, fmt::Debug, sync::Arc};

/// A message of any wing.
#[derive(Debug, Clone)]
pub struct Message(Arc<dyn Declared>);

/// One wing's messages. [`declare_messages`] implements it.
pub trait Declared: Any + Debug + Send + Sync {
    /// The variant's name, and its fields by name.
    fn parts(&self) -> (&'static str, Vec<(&'static str, &dyn Argument)>);

    fn equals(&self, other: &Message) -> bool;

    /// The message as it crosses a link. Deriving serde's traits for every variant would add a megabyte to the page.
    fn sent(&self) -> SentMessage;

    /// Returns `None` if the message is another wing's.
    fn received(sent: &SentMessage) -> Option<Self>
    where
        Self: Sized;
}

/// Declares a wing's messages. A variant `NoSuchPlot { plot }` is worded by the entry `no-such-plot`, which sees `$plot`.
macro_rules! declare_messages {
    ($name:ident: $($(#[$attribute:meta])* $variant:ident $({ $($field:ident: $type:ty),* })?,)*) => {
        #[derive(Debug, Clone, PartialEq)]
        pub enum $name {
            $($(#[$attribute])* $variant $({ $($field: $type),* })?,)*
        }

        #[cfg(test)]
        impl $name {
            /// Every variant's name and fields, to check the catalogue against.
            pub const DECLARED: &[(&str, &[&str])] =
                &[$((stringify!($variant), &[$($(stringify!($field)),*)?]),)*];
        }

        impl $crate::base::Declared for $name {
            fn parts(&self) -> (&'static str, Vec<(&'static str, &dyn $crate::base::Argument)>) {
                match self {
                    $(Self::$variant $({ $($field),* })? => {
                        (stringify!($variant), vec![$($((stringify!($field), $field as _)),*)?])
                    })*
                }
            }

            fn equals(&self, other: &$crate::base::Message) -> bool {
                other.kind() == Some(self)
            }

            fn sent(&self) -> $crate::base::message::SentMessage {
                let fields = match self {
                    $(Self::$variant $({ $($field),* })? => {
                        vec![$($($crate::base::transfer::to_bytes($field).into()),*)?]
                    })*
                };
                $crate::base::message::SentMessage {
                    wing: stringify!($name).into(),
                    variant: self.parts().0.into(),
                    fields,
                }
            }

            fn received(sent: &$crate::base::message::SentMessage) -> Option<Self> {
                let mut fields = sent.fields.iter();
                match sent.variant.as_str() {
                    _ if sent.wing != stringify!($name) => None,
                    $(stringify!($variant) => {
                        Some(Self::$variant $({ $($field: $crate::base::transfer::from_bytes(fields.next()?)),* })?)
                    })*
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                $crate::base::Message::from(self.clone()).fmt(f)
            }
        }
    };
}
pub(crate) use declare_messages;

impl Message {
    /// Text that is the same in every language: a path, a name, or another crate's words.
    pub fn verbatim(text: impl ToString) -> Self {
        Self::from(BaseMessage::Verbatim {
            text: text.to_string(),
        })
    }

    /// Messages that have the same name here say the same thing, of other values.
    pub fn variant(&self) -> &'static str {
        self.0.parts().0
    }

    /// The variant to match on, if the message is one of that wing's.
    pub fn kind<M: Declared>(&self) -> Option<&M> {
        (&*self.0 as &dyn Any).downcast_ref()
    }
}

impl<M: Declared> From<M> for Message {
    fn from(message: M) -> Self {
        Self(Arc::new(message))
    }
}

impl PartialEq for Message {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(other)
    }
}

impl<M: Declared> PartialEq<M> for Message {
    fn eq(&self, other: &M) -> bool {
        other.equals(self)
    }
}

impl Default for Message {
    fn default() -> Self {
        Self::verbatim("")
    }
}
