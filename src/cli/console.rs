//! Results to stdout; progress to stderr.

use crate::base::{Error, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use std::{
    io::{self, BufWriter, Write},
    time::Duration,
};

pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out)
        .and_then(|()| out.flush())
        .map_err(Error::printing)
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    print(|out| {
        writeln!(
            out,
            "{}",
            serde_json::to_string_pretty(value).expect("results are plain data")
        )
    })
}

pub fn print_lines(lines: impl IntoIterator<Item = (&'static str, String)>) -> Result<()> {
    print(|out| {
        lines
            .into_iter()
            .try_for_each(|(label, value)| writeln!(out, "{label:<24}{value:>10}"))
    })
}

/// A bar to `length`, or a spinner. It shows only on a terminal, and goes when dropped.
pub fn progress(message: &'static str, length: Option<u64>) -> ProgressBar {
    let template = if length.is_some() {
        "{spinner} {msg} {bar:30} {elapsed}"
    } else {
        "{spinner} {msg} {elapsed}"
    };

    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar = ProgressBar::new(length.unwrap_or(1))
        .with_style(style)
        .with_message(message)
        .with_finish(ProgressFinish::AndClear);

    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(150));
    }

    bar
}
