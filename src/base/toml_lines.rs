//! A wrong value in a TOML file, which is found after parsing and still names its line.

use super::{BaseMessage, Error, Message};
use std::ops::RangeInclusive;
use toml::de::{DeTable, DeValue};

/// One step on the way from the top of a file to a value.
#[derive(Debug, Clone, Copy)]
pub enum Step {
    Key(&'static str),
    Item(usize),
}

#[derive(Debug)]
pub struct Fault {
    way: Vec<Step>,
    message: Message,
}

impl Fault {
    pub fn new(key: &'static str, message: impl Into<Message>) -> Self {
        Self {
            way: vec![Step::Key(key)],
            message: message.into(),
        }
    }

    pub fn unless_within(
        key: &'static str,
        value: f64,
        allowed: RangeInclusive<f64>,
    ) -> Result<(), Self> {
        if allowed.contains(&value) {
            return Ok(());
        }
        let (low, high) = allowed.into_inner();
        Err(Self::new(
            key,
            BaseMessage::OutOfRange {
                name: key.into(),
                value,
                low,
                high,
            },
        ))
    }

    /// The same fault, as seen from further up in the file.
    pub fn under(mut self, steps: impl IntoIterator<Item = Step>) -> Self {
        self.way.splice(0..0, steps);
        self
    }

    /// Names the line of the value in that text. If the value was left out, it is the line of its table.
    pub fn in_text(self, text: &str) -> Error {
        let top = DeTable::parse(text).map(|table| DeValue::Table(table.into_inner()));
        let mut value = top.as_ref().ok();
        let mut start = 0;
        for step in &self.way {
            let next = value.and_then(|value| match step {
                Step::Key(key) => value.get(*key),
                Step::Item(number) => value.get(*number),
            });
            start = next.map_or(start, |next| next.span().start);
            value = next.map(|next| next.get_ref());
        }
        let line = text[..start].matches('\n').count() + 1;
        Error::from(self).on_line(line as u32)
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        Self::input(fault.message)
    }
}
