//! The public error. Inside the program, errors are typed data.

use crate::base;

/// Why a job could not be done, in words that name the place and the remedy.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a value cannot be used.
    #[error("{0}")]
    Input(String),
    /// The options contradict each other or name something unknown.
    #[error("{0}")]
    Usage(String),
    /// A grammar is wrong at one place, counted from 1.
    #[error("line {line}, column {column}: {message}")]
    Grammar {
        /// The line of the grammar's text.
        line: usize,
        /// The character within that line.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// Whoever read the output has stopped reading.
    #[error("the output was closed")]
    ClosedPipe,
}

pub(super) fn in_words(error: base::Error) -> Error {
    match error {
        base::Error::Input(message) => Error::Input(message.to_string()),
        base::Error::Usage(message) => Error::Usage(message.to_string()),
        base::Error::Grammar {
            line,
            column,
            message,
        } => Error::Grammar {
            line,
            column,
            message: message.to_string(),
        },
        base::Error::ClosedPipe => Error::ClosedPipe,
    }
}
