//! The one error type. Bad input is an `Error`; only a bug panics.

use std::{fmt::Display, io, path::Path};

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

pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    /// Prefixes the message with the file it is about.
    pub(crate) fn within(self, place: impl Display) -> Self {
        match self {
            Self::Input(message) => Self::Input(format!("{place}: {message}")),
            Self::Grammar { line, column, message } => {
                Self::Input(format!("{place}:{line}:{column}: {message} (line {line}, column {column})"))
            }
            other => other,
        }
    }

    pub(crate) fn io(action: &str, path: &Path, error: &io::Error) -> Self {
        let remedy = match error.kind() {
            io::ErrorKind::NotFound => "; check the name and the folder",
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "; check the permissions or choose another folder"
            }
            io::ErrorKind::StorageFull | io::ErrorKind::FileTooLarge => "; free some space or choose another disk",
            _ => "",
        };
        Self::Input(format!("cannot {action} {}: {}{remedy}", path.display(), error.kind()))
    }

    pub(crate) fn stdout(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::io("write", Path::new("the output"), &error),
        }
    }
}

thread_local! {
    /// Set inside [`catching`], so that the panic hook can stay quiet.
    pub static IS_CATCHING: std::cell::Cell<bool> = const { std::cell::Cell::new(false) };
}

/// Runs code of another crate that reports failure by panicking, and returns the panic's message.
pub fn catching<T>(work: impl FnOnce() -> T) -> std::result::Result<T, String> {
    IS_CATCHING.set(true);
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work));
    IS_CATCHING.set(false);
    outcome.map_err(|panic| panic.downcast::<String>().map_or_else(|_| "no reason given".into(), |message| *message))
}

/// Returns an [`Error::Input`] with a formatted message.
macro_rules! bail {
    ($($words:tt)*) => { return Err($crate::base::Error::Input(format!($($words)*))) };
}
pub(crate) use bail;
