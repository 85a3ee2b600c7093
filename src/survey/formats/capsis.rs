//! Capsis inventories: `key = value` lines, then tab-separated sections under `#` headers.

use super::Document;
use crate::{
    base::{Result, bail, limits, notes::Notes, plane::Extent, text::key},
    formats::{
        FormatMessage,
        table::{
            Cells, Layout, Table,
            number::{self, DecimalMark},
        },
    },
    survey::{Boundary, Field, ImportOptions, SurveyMessage, columns::headers},
};
use glam::DVec2;
use std::collections::HashMap;

#[derive(Default)]
struct Section<'a> {
    comments: Vec<(u32, &'a str)>,
    rows: Vec<(u32, &'a str)>,
}

impl<'a> Section<'a> {
    /// Returns the comment that names the columns: the last one that is as wide as the rows and is not a row of units.
    fn header(&self) -> Option<(u32, Vec<&'a str>)> {
        let width = fields(self.rows.first()?.1).len();
        let split = self
            .comments
            .iter()
            .rev()
            .map(|&(line, text)| (line, fields(text)));
        split
            .into_iter()
            .find(|(_, names)| names.len() == width && !names[0].starts_with('('))
    }

    fn has(&self, wanted: &[Field]) -> bool {
        let names = self.header().map(|(_, names)| names).unwrap_or_default();
        names
            .iter()
            .filter_map(|name| headers::read(name))
            .any(|matched| wanted.contains(&matched.field))
    }

    fn mentions(&self, word: &str) -> bool {
        self.comments
            .iter()
            .any(|(_, text)| key(text).contains(word))
    }
}

fn fields(line: &str) -> Vec<&str> {
    if line.contains('\t') {
        line.trim_end().split('\t').map(str::trim).collect()
    } else {
        line.split_whitespace().collect()
    }
}

fn setting(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.split_once('=')?;
    let name = name.trim();
    (!name.is_empty() && name != "sep" && name.chars().all(|c| c.is_alphanumeric() || c == '_'))
        .then_some((name, value.trim()))
}

pub fn is_inventory(text: &str) -> bool {
    let head = || text.lines().take(400);
    head().any(|line| setting(line).is_some())
        && head().any(|line| line.trim_start().starts_with('#') && line.contains('\t'))
}

pub fn read(text: &str, options: &ImportOptions, notes: &mut Notes) -> Result<Document> {
    let mut settings = HashMap::new();
    let mut sections = vec![Section::default()];
    for (line, number) in text
        .lines()
        .zip(1..)
        .filter(|(line, _)| !line.trim().is_empty())
    {
        let section = sections.last_mut().expect("starts with one");
        if let Some(comment) = line.trim_start().strip_prefix('#') {
            let is_disabled_row = fields(comment)
                .iter()
                .filter(|cell| number::is_number(cell))
                .count()
                > 2;

            match (section.rows.is_empty(), is_disabled_row) {
                (_, true) => notes.fault(FormatMessage::FaultCommentMark, number, || {
                    FormatMessage::RowIsComment.into()
                }),
                (true, _) => section.comments.push((number, comment.trim_start())),
                (false, _) => sections.push(Section {
                    comments: vec![(number, comment.trim_start())],
                    rows: Vec::new(),
                }),
            }
        } else if let Some((name, value)) = setting(line) {
            settings.insert(key(name), value);
        } else {
            section.rows.push((number, line));
        }
    }

    let sized = sections
        .iter()
        .filter(|section| section.has(&[Field::Dbh, Field::Girth, Field::Height]));

    let Some((trees, (header_line, header))) = sized
        .max_by_key(|s| s.rows.len())
        .and_then(|s| Some((s, s.header()?)))
    else {
        bail!(SurveyMessage::CapsisWithoutTrees);
    };

    let is_trees = |section: &Section| std::ptr::eq(section, trees);
    let species_rows = sections
        .iter()
        .filter(|s| !is_trees(s) && s.mentions("species"))
        .flat_map(|s| &s.rows);

    let species: HashMap<&str, &str> = species_rows
        .filter_map(|(_, row)| Some((*fields(row).first()?, *fields(row).get(1)?)))
        .collect();
    let species_column = header
        .iter()
        .position(|name| headers::read(name).is_some_and(|r| r.field == Field::Species));
    let mut cells = Cells::default();

    cells.push_row(header_line, header)?;
    let is_continuation = |s: &&Section| {
        s.header().is_none()
            && s.rows
                .first()
                .is_some_and(|row| row.0 > header_line && fields(row.1).len() == cells.width(0))
    };

    let later: Vec<_> = sections
        .iter()
        .filter(is_continuation)
        .flat_map(|section| &section.rows)
        .collect();

    for (line, row) in trees.rows.iter().chain(later) {
        let named = |(column, cell)| {
            if Some(column) == species_column {
                species.get(cell).copied().unwrap_or(cell)
            } else {
                cell
            }
        };
        cells.push_row(*line, fields(row).into_iter().enumerate().map(named))?;
    }

    let coordinate = |text: &str| {
        number::parse(text, DecimalMark::Point).filter(|n| n.abs() <= limits::COORDINATE_M)
    };
    let point = |x: &str, y: &str| Some(DVec2::new(coordinate(x)?, coordinate(y)?));
    let zone = sections
        .iter()
        .find(|section| section.mentions("zone") || section.mentions("boundary"));

    let corner = |(_, row): &(u32, &str)| {
        if let [x, y] = fields(row)[..] {
            point(x, y)
        } else {
            None
        }
    };

    let polygon = zone
        .and_then(|zone| zone.rows.iter().map(corner).collect::<Option<Vec<_>>>())
        .filter(|corners| corners.len() > 2);

    let limit = |end: &str| {
        point(
            settings.get(&format!("plotx{end}"))?,
            settings.get(&format!("ploty{end}"))?,
        )
    };

    let rectangle = || Extent::around([limit("min")?, limit("max")?]).map(Boundary::Rectangle);
    Ok(Document {
        title: settings.get("plotname").map(|name| (*name).to_owned()),
        boundary: polygon
            .map(Boundary::Polygon)
            .or_else(rectangle)
            .filter(|boundary| boundary.area_m2() > 0.0),
        is_one_stand: true,
        ..Document::plain(Table::new(cells, options, Layout::Text, notes)?)
    })
}
