//! Lists the plots of a file and chooses among them, so that they are not drawn on top of each other.

use super::Spacing;
use crate::{
    base::{Error, List, Result, bail, listing, notes::Notes, text::narrow},
    formats::table::{Table, number},
    survey::{Field, ImportOptions, SurveyMessage, columns::Mapping, positions::PositionColumns},
};
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};

/// This stands between a stand's name and its plot's.
const SEPARATOR: &str = "/";
const MAX_LISTED: usize = 100;

#[derive(Serialize, Deserialize)]
struct Plot {
    /// The plot has this value in each column that names plots, the widest level first.
    levels: Vec<String>,
    rows: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub struct Plots {
    /// The plots are in order of first appearance. Rows above the first name belong to none.
    plots: Vec<Plot>,
    /// This many of the widest levels can be left out of the names without making them ambiguous.
    unneeded_levels: usize,
    /// This many levels name a stand whose plots are opened as one. It is 0 if each plot stands alone.
    pooled_levels: usize,
    /// The file has no plot column, so any groups are its stands.
    are_stands: bool,
    row_count: usize,
}

/// The plots that open as one stand.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Selection {
    /// The name is `None` if the selection is the whole file.
    pub name: Option<String>,
    /// Each plot has these rows.
    pub plots: Vec<Vec<u32>>,
    /// Where there are several plots, this says how they lie on the map.
    pub spacing: Option<Spacing>,
}

impl Selection {
    pub fn rows(&self) -> Vec<u32> {
        let mut rows = self.plots.concat();
        if self.plots.len() > 1 {
            rows.sort_unstable();
        }
        rows
    }

    /// Returns whether the selection is of sample plots whose figures are averaged.
    pub fn is_pooled(&self) -> bool {
        self.spacing == Some(Spacing::Unmapped)
    }

    /// Returns whether the plots overlap or lie far apart, and so have no common figures. Only a project of format 1
    /// opens such plots together.
    pub fn is_piled(&self) -> bool {
        self.spacing
            .is_some_and(|spacing| spacing != Spacing::Unmapped && !spacing.is_one_map())
    }
}

/// Normalises a name, so that `01`, `1` and `1.0` are equal.
pub fn plain_name(name: &str) -> String {
    name.trim_end_matches(".0")
        .trim_start_matches('0')
        .to_lowercase()
}

/// Normalises a name, so that `North`, `NORTH` and `North.` are equal, and so are `1` and `1.0`.
pub fn folded_name(name: &str) -> String {
    let narrowed: String = name.chars().map(narrow).collect();
    number::without_point_zero(&narrowed)
        .trim_end_matches('.')
        .to_lowercase()
}

impl Plots {
    pub fn of(
        table: &Table,
        mapping: &Mapping,
        options: &ImportOptions,
        notes: &mut Notes,
    ) -> Self {
        let named: Vec<usize> = [Field::Stand, Field::Plot]
            .iter()
            .filter_map(|field| mapping.index(*field))
            .collect();
        let qualifiers = if named.is_empty() {
            &[][..]
        } else {
            &mapping.qualifiers
        };
        let mut plots = group(table, &[qualifiers, &named].concat());
        if !options.keeps_format_1_rows {
            plots = join_spellings(plots, notes);
        }

        let names_are_distinct = |skipped: &usize| {
            let names: HashSet<&[String]> =
                plots.iter().map(|plot| &plot.levels[*skipped..]).collect();
            names.len() == plots.len()
        };
        let has_one_stand = named.len() > 1
            && !mapping.is_fvs()
            && plots
                .windows(2)
                .all(|pair| pair[0].levels[0] == pair[1].levels[0]);
        let unneeded_levels = (0..=qualifiers.len() + usize::from(has_one_stand))
            .rev()
            .find(names_are_distinct);

        Self {
            unneeded_levels: unneeded_levels.unwrap_or(0),
            pooled_levels: usize::from(mapping.is_fvs() && mapping.has(Field::Stand)),
            are_stands: !mapping.has(Field::Plot),
            row_count: table.row_count(),
            plots,
        }
    }

    fn name(&self, plot: &Plot) -> String {
        let levels = plot.levels[self.unneeded_levels..].iter();
        let filled: Vec<&str> = levels
            .map(String::as_str)
            .filter(|level| !level.is_empty())
            .collect();
        filled.join(SEPARATOR)
    }

    fn one(&self, plot: &Plot) -> Selection {
        Selection {
            name: Some(self.name(plot)),
            plots: vec![plot.rows.clone()],
            spacing: None,
        }
    }

    fn whole_file(&self) -> Selection {
        Selection {
            name: None,
            plots: vec![(0..self.row_count as u32).collect()],
            spacing: None,
        }
    }

    /// Returns every stand that the file holds, each as its own selection.
    pub fn each(&self) -> Vec<Selection> {
        if self.plots.is_empty() {
            return vec![self.whole_file()];
        }
        if self.pooled_levels == 0 {
            return self.plots.iter().map(|plot| self.one(plot)).collect();
        }

        let mut stands: Vec<Selection> = Vec::new();
        let mut indices = HashMap::new();
        for plot in &self.plots {
            let index = *indices.entry(&plot.levels[0]).or_insert_with(|| {
                stands.push(Selection {
                    name: Some(plot.levels[0].clone()),
                    plots: Vec::new(),
                    spacing: Some(Spacing::Unmapped),
                });
                stands.len() - 1
            });
            stands[index].plots.push(plot.rows.clone());
        }
        stands
    }

    /// Returns the sample plots of the file, or of the wanted stand. If they are those of one FVS stand, it gives that
    /// stand's name too. Several FVS stands are each one sample.
    pub fn sample(&self, wanted: Option<&str>) -> Result<(Vec<Selection>, Option<String>)> {
        let members = match wanted {
            Some(wanted) if self.plots.is_empty() => bail!(SurveyMessage::NoPlotColumn {
                plot: wanted.into()
            }),
            Some(wanted) => self.find(wanted)?.0,
            None if self.pooled_levels > 0 && self.list().len() == 1 => self.plots.iter().collect(),
            None => return Ok((self.each(), None)),
        };
        let stand = members
            .first()
            .filter(|_| self.pooled_levels > 0)
            .map(|plot| plot.levels[0].clone());
        Ok((
            members.into_iter().map(|plot| self.one(plot)).collect(),
            stand,
        ))
    }

    /// Returns the names to choose from, each with its number of rows.
    pub fn list(&self) -> Vec<(String, usize)> {
        if self.pooled_levels == 0 {
            return self.listed(&self.plots.iter().collect::<Vec<_>>());
        }
        let with_rows =
            |stand: Selection| Some((stand.name?, stand.plots.iter().map(Vec::len).sum()));
        self.each().into_iter().filter_map(with_rows).collect()
    }

    fn listed(&self, plots: &[&Plot]) -> Vec<(String, usize)> {
        plots
            .iter()
            .map(|plot| (self.name(plot), plot.rows.len()))
            .collect()
    }

    /// Selects the plot or stand that the user asks for. If none is asked for, the file must be one stand.
    pub fn choose(
        &self,
        table: &Table,
        mapping: &Mapping,
        positions: Option<&PositionColumns>,
        options: &ImportOptions,
        notes: &mut Notes,
    ) -> Result<Selection> {
        let wanted = options.plot.as_deref();
        let (members, is_one_stand) = match wanted {
            Some(wanted) if self.plots.is_empty() => bail!(SurveyMessage::NoPlotColumn {
                plot: wanted.into()
            }),
            Some(wanted) => self.find(wanted)?,
            None if self.plots.is_empty() => return Ok(self.whole_file()),
            None => {
                let is_one_stand =
                    mapping.is_fvs() && (self.pooled_levels == 0 || self.list().len() == 1);
                (self.plots.iter().collect(), is_one_stand)
            }
        };

        match members[..] {
            [plot] if wanted.is_none() => {
                let name = self.list().pop().map(|(name, _)| name);
                return Ok(Selection {
                    name: name.or(Some(self.name(plot))),
                    ..self.whole_file()
                });
            }
            [plot] if !is_one_stand => return Ok(self.one(plot)),
            _ => {}
        }

        let rows: Vec<Vec<u32>> = members.iter().map(|plot| plot.rows.clone()).collect();
        let spacing = Spacing::of(table, positions, &rows);
        let count = members.len();
        let plots = described(&self.listed(&members), 6);

        if is_one_stand && spacing == Spacing::Unmapped {
            notes.assume(SurveyMessage::PlotsPooled { count });
        } else if spacing == Spacing::SideBySide || (spacing == Spacing::Near && self.are_stands) {
            notes.assume(SurveyMessage::PlotsOpenedTogether { count, plots });
        } else if options.keeps_format_1_rows {
            notes.warn(SurveyMessage::PlotsKeptTogether { count, plots });
        } else {
            return Err(self.refusal(wanted, &members));
        }

        let stand = members[0]
            .levels
            .first()
            .filter(|_| self.pooled_levels > 0 && is_one_stand);
        Ok(Selection {
            name: stand.map(String::as_str).or(wanted).map(str::to_owned),
            plots: rows,
            spacing: Some(spacing),
        })
    }

    fn refusal(&self, wanted: Option<&str>, members: &[&Plot]) -> Error {
        Error::input(match wanted {
            Some(wanted) => SurveyMessage::AmbiguousPlot {
                plot: wanted.into(),
                plots: described(&self.listed(members), MAX_LISTED),
            },
            None => {
                let plots = self.list();
                SurveyMessage::SeveralPlots {
                    count: plots.len(),
                    plots: described(&plots, MAX_LISTED),
                }
            }
        })
    }

    /// Returns the plots that the name could mean, and whether it is the name of their stand.
    fn find(&self, wanted: &str) -> Result<(Vec<&Plot>, bool)> {
        let plain = |name: &str| {
            name.split(SEPARATOR)
                .map(plain_name)
                .collect::<Vec<String>>()
        };
        let parts = plain(wanted);
        let matching = |test: &dyn Fn(&Plot) -> bool| {
            self.plots
                .iter()
                .filter(|plot| test(plot))
                .collect::<Vec<_>>()
        };

        let is_in_stand = |plot: &Plot| plot.levels.len() > 1 && plain(&plot.levels[0]) == parts;
        let by_stand = || (matching(&is_in_stand), true);
        let by_exact_name = || (matching(&|plot| self.name(plot) == wanted), false);
        let by_ending = || {
            (
                matching(&|plot| plain(&plot.levels.join(SEPARATOR)).ends_with(&parts)),
                false,
            )
        };

        let mut matches = [by_exact_name(), by_ending(), by_stand()];
        // Where a stand is what opens, its name comes before a plot's.
        matches.rotate_right(self.pooled_levels);
        match matches.into_iter().find(|(plots, _)| !plots.is_empty()) {
            Some(found) => Ok(found),
            None => bail!(SurveyMessage::NoSuchPlot {
                plot: wanted.into(),
                plots: described(&self.list(), MAX_LISTED)
            }),
        }
    }
}

/// Groups the rows into plots. An empty cell continues the one above, as on a field sheet that names each plot once.
fn group(table: &Table, columns: &[usize]) -> Vec<Plot> {
    let mut plots: Vec<Plot> = Vec::new();
    let mut indices: HashMap<Vec<&str>, usize> = HashMap::new();
    let mut levels = vec![""; columns.len()];
    let mut index = None;

    for row in (0..table.row_count()).take_while(|_| !columns.is_empty()) {
        let mut has_changed = false;
        for (level, &column) in levels.iter_mut().zip(columns) {
            let cell = table.get(row, column);
            if !cell.is_empty() && cell != *level {
                *level = cell;
                has_changed = true;
            }
        }

        if has_changed {
            let known = indices.get(&levels).copied();
            index = Some(known.unwrap_or_else(|| {
                indices.insert(levels.clone(), plots.len());
                plots.push(Plot {
                    levels: levels.iter().map(|level| level.to_string()).collect(),
                    rows: Vec::new(),
                });
                plots.len() - 1
            }));
        }
        if let Some(index) = index {
            plots[index].rows.push(row as u32);
        }
    }
    plots
}

/// Merges plots whose names differ only in spelling. The first spelling is kept.
fn join_spellings(plots: Vec<Plot>, notes: &mut Notes) -> Vec<Plot> {
    let mut joined: Vec<Plot> = Vec::new();
    let mut indices = HashMap::new();
    let mut others = Vec::new();
    for plot in plots {
        let name: Vec<String> = plot.levels.iter().map(|level| folded_name(level)).collect();
        let index = *indices.entry(name).or_insert(joined.len());
        match joined.get_mut(index) {
            Some(first) => {
                others.push(plot.levels.join(SEPARATOR));
                first.rows.extend(plot.rows);
                first.rows.sort_unstable();
            }
            None => joined.push(plot),
        }
    }

    if !others.is_empty() {
        notes.warn(SurveyMessage::PlotSpellingsJoined {
            plots: listing(others, 6),
        });
    }
    joined
}

fn described(plots: &[(String, usize)], max_listed: usize) -> List {
    let with_rows = |(plot, rows): &(String, usize)| {
        SurveyMessage::PlotWithRows {
            plot: plot.clone(),
            rows: *rows,
        }
        .into()
    };
    List::new(plots.iter().map(with_rows), max_listed)
}
