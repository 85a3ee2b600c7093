//! Text whose columns are set apart by blanks.

use super::Cells;
use crate::base::Result;
use std::ops::Range;

/// A run of text, with the screen columns it covers.
struct Word {
    bytes: Range<usize>,
    columns: Range<usize>,
}

/// Splits at runs of `gap` blanks. Below `header_line`, a row with too few or too many words is laid under the
/// header by position, so that an empty cell does not shift its neighbours.
pub fn split(text: &str, gap: usize, header_line: Option<u32>) -> Result<Cells> {
    let mut cells = Cells::default();
    let mut header: Vec<Word> = Vec::new();
    let mut has_row_names = None;

    for (line, number) in text.split('\n').zip(1..) {
        let words = words(line, gap, header_line.is_none_or(|header| number <= header));
        if words.is_empty() {
            continue;
        }

        let text_of = |word: &Word| line[word.bytes.clone()].trim_matches('"');
        // R writes each row's number before it, under no header.
        let numbered = !header.is_empty()
            && *has_row_names.get_or_insert(
                words.len() == header.len() + 1 && text_of(&words[0]) == "1" && {
                    line.starts_with('"') || words[0].columns.end <= header[0].columns.start
                },
            );

        let words_kept = &words[usize::from(numbered)..];
        if header.is_empty()
            || words_kept.len() == header.len()
            || line.trim_start().starts_with('#')
        {
            cells.push_row(number, words_kept.iter().map(text_of))?;
        } else if let Some(aligned) = align(line, words_kept, &header) {
            cells.push_row(number, aligned)?;
        } else {
            // Made too wide on purpose: the table then reports the row instead of misreading it.
            let filler = std::iter::repeat_n("?", header.len());
            cells.push_row(number, words_kept.iter().map(text_of).chain(filler))?;
        }

        if Some(number) == header_line {
            header = words;
        }
    }

    Ok(cells)
}

fn align<'a>(line: &'a str, words: &[Word], header: &[Word]) -> Option<Vec<&'a str>> {
    let is_aligned = header
        .windows(2)
        .any(|pair| pair[1].columns.start > pair[0].columns.end + 1);
    if !is_aligned && words.len() > 1 {
        return None;
    }

    let mut spans: Vec<Option<Range<usize>>> = vec![None; header.len()];
    let mut from = 0;
    for word in words {
        let apart = |head: &Word| {
            word.columns.start.max(head.columns.start) as isize
                - word.columns.end.min(head.columns.end) as isize
        };

        let is_text = line[word.bytes.clone()].starts_with(char::is_alphabetic);
        let follows_text = spans[from].as_ref().is_some_and(|span| {
            span.end + 1 == word.bytes.start && line[span.clone()].starts_with(char::is_alphabetic)
        });

        if !(is_text && follows_text) {
            from =
                (from..header.len().min(from + 64)).min_by_key(|&column| apart(&header[column]))?;
        }

        let start = spans[from]
            .as_ref()
            .map_or(word.bytes.start, |span| span.start);
        spans[from] = Some(start..word.bytes.end);
    }

    Some(
        spans
            .into_iter()
            .map(|span| span.map_or("", |span| line[span].trim_matches('"')))
            .collect(),
    )
}

fn words(line: &str, gap: usize, units_join: bool) -> Vec<Word> {
    const TAB_COLUMNS: usize = 8;
    /// The East Asian scripts start here, and their characters are two columns wide.
    const FIRST_WIDE: char = '\u{2e80}';

    let mut words: Vec<Word> = Vec::new();
    let mut column = 0;
    let mut blanks = usize::MAX;
    let mut quoted = false;

    for (at, c) in line.char_indices() {
        let next = if c == '\t' {
            column / TAB_COLUMNS * TAB_COLUMNS + TAB_COLUMNS
        } else {
            column + 1 + usize::from(c >= FIRST_WIDE)
        };

        if c.is_whitespace() && !quoted {
            blanks = blanks.saturating_add(if c == ' ' { 1 } else { 2 });
        } else {
            let is_unit = units_join && blanks == 1 && "([（".contains(c);
            match words.last_mut() {
                Some(word) if blanks < gap || is_unit => {
                    (word.bytes.end, word.columns.end) = (at + c.len_utf8(), next)
                }
                _ => words.push(Word {
                    bytes: at..at + c.len_utf8(),
                    columns: column..next,
                }),
            }

            quoted = if c == '"' {
                !quoted && blanks > 0
            } else {
                quoted
            };

            blanks = 0;
        }

        column = next;
    }

    words
}
