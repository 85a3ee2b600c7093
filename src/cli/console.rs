//! Results to stdout; progress to stderr.

use crate::{
    base::{Error, Quantity, Result, progress::Progress},
    facade::Job,
};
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

/// Runs a job with a bar that shows its progress.
pub fn run<J: Job>(job: J) -> J::Output {
    with_bar(|progress| job.run(progress))
}

pub fn with_bar<T>(work: impl FnOnce(Progress) -> T) -> T {
    const STEPS: u64 = 100;

    let bar = indicator("{spinner} {msg} {bar:30} {elapsed}", STEPS);
    work(&|stage| {
        if !bar.is_hidden() {
            bar.set_message(stage.name.text());
            bar.set_position((stage.share * STEPS as f32) as u64);
        }
        Ok(())
    })
}

/// A spinner, for work that does not tell how far it has got.
pub fn spinner(message: &'static str) -> ProgressBar {
    indicator("{spinner} {msg} {elapsed}", 1).with_message(message)
}

/// It shows only on a terminal, and goes when dropped.
fn indicator(template: &str, length: u64) -> ProgressBar {
    let style = ProgressStyle::with_template(template).expect("the templates are valid");
    let bar = ProgressBar::new(length)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(150));
    }
    bar
}

/// The number with so many decimals, or a dash where it is unknown.
pub fn number(value: Option<f64>, decimals: usize) -> String {
    Quantity::Plain.written(value, decimals)
}

/// Prints rows of cells in columns. Those in `text_columns` are set to the left, and all others to the right.
pub fn print_table(rows: &[Vec<String>], text_columns: &[usize]) -> Result<()> {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();

    print(|out| {
        for row in rows {
            let cells: Vec<String> = row
                .iter()
                .zip(&widths)
                .enumerate()
                .map(
                    |(column, (cell, &width))| match text_columns.contains(&column) {
                        true => format!("{cell:<width$}"),
                        false => format!("{cell:>width$}"),
                    },
                )
                .collect();
            writeln!(out, "{}", cells.join("  ").trim_end())?;
        }
        Ok(())
    })
}
