//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{List, Message, Phrase, Rounded, declare_messages};
use std::path::PathBuf;

declare_messages! {
    BaseMessage:

    // Files and text
    FileTooLarge { path: PathBuf, limit_mib: u64 },
    DamagedGzip { path: PathBuf, reason: String },
    OutputIsInput { path: PathBuf },
    DamagedData { format: String },
    UnknownEncoding { name: String },
    NotText,
    LineTooLong { line: usize },
    CannotRead { path: PathBuf, cause: Message },
    CannotWrite { path: PathBuf, cause: Message },
    CannotWriteOutput { cause: Message },
    FileNotFound,
    FileForbidden { reason: String },
    DiskFull { reason: String },
    OutputClosed,
    EncodingGuessed { encoding: String },
    DamagedUtf8,

    // Surveys
    InPlots { plots: List },
    MoreWarnings { count: usize },

    // Point clouds
    Cancelled,

    // The window and pictures
    Crashed { log: PathBuf },

    // Parts of other messages
    Line { line: u32 },
    FaultyRows { file: Message, count: usize, fault: Message, lines: String },
    Verbatim { text: String },
    AndMore { shown: String, more: usize },
    Rectangle { west: Rounded, east: Rounded, south: Rounded, north: Rounded },
    InPlace { place: Message, message: Message },
    OnLine { file: Message, line: u32, message: Message },
    InGrammar { line: usize, column: usize, message: Message },
    InGrammarFile { file: Message, line: usize, column: usize, message: Message },
    MoreFaultyRows { file: Message, count: usize, fault: Message, lines: String },
    OutOfRange { name: String, value: f64, low: f64, high: f64 },

    Phrased { phrase: Phrase },
}
