//! The lines of a file that hold a table.

use crate::{base::Message, formats::FormatMessage};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// The first is the header. They are written `12-20`, or `12` to go on to the end.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Lines {
    pub first: u32,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last: Option<u32>,
}

impl From<u32> for Lines {
    fn from(first: u32) -> Self {
        Self { first, last: None }
    }
}

impl FromStr for Lines {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (first, last) = text.split_once('-').unwrap_or((text, ""));
        let lines = || {
            let first = first.trim().parse().ok()?;
            let last = match last.trim() {
                "" => None,
                last => Some(last.parse().ok().filter(|last| *last > first)?),
            };
            Some(Self { first, last })
        };
        lines()
            .ok_or_else(|| Message::from(FormatMessage::BadLines { text: text.into() }).to_string())
    }
}

impl fmt::Display for Lines {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.last {
            Some(last) => write!(f, "{}-{last}", self.first),
            None => write!(f, "{}", self.first),
        }
    }
}
