//! The microhabitats and defects that a survey records on its trees, in the user's own columns.

use super::{Field, Stand, SurveyMessage, columns::Mapping, parts::TreeKey};
use crate::{
    base::{Phrase, Result, notes::Notes, text::key},
    formats::table::{
        Table,
        number::{self, DecimalMark},
    },
};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Something that can be seen on a tree.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    WoodpeckerHole,
    RotHole,
    Hollow,
    InsectHoles,
    BareWood,
    BrokenLimb,
    Crack,
    LooseBark,
    FurrowedBark,
    DeadBranch,
    TwigTangle,
    Burr,
    Bracket,
    Fungi,
    Moss,
    Lichen,
    Climber,
    Mistletoe,
    Nest,
    SapRun,
    Soil,
    Fork,
    Crook,
    Knots,
}

impl Feature {
    pub fn name(self) -> Phrase {
        match self {
            Self::WoodpeckerHole => Phrase("feature-woodpecker-hole"),
            Self::RotHole => Phrase("feature-rot-hole"),
            Self::Hollow => Phrase("feature-hollow"),
            Self::InsectHoles => Phrase("feature-insect-holes"),
            Self::BareWood => Phrase("feature-bare-wood"),
            Self::BrokenLimb => Phrase("feature-broken-limb"),
            Self::Crack => Phrase("feature-crack"),
            Self::LooseBark => Phrase("feature-loose-bark"),
            Self::FurrowedBark => Phrase("feature-furrowed-bark"),
            Self::DeadBranch => Phrase("feature-dead-branch"),
            Self::TwigTangle => Phrase("feature-twig-tangle"),
            Self::Burr => Phrase("feature-burr"),
            Self::Bracket => Phrase("feature-bracket"),
            Self::Fungi => Phrase("feature-fungi"),
            Self::Moss => Phrase("feature-moss"),
            Self::Lichen => Phrase("feature-lichen"),
            Self::Climber => Phrase("feature-climber"),
            Self::Mistletoe => Phrase("feature-mistletoe"),
            Self::Nest => Phrase("feature-nest"),
            Self::SapRun => Phrase("feature-sap-run"),
            Self::Soil => Phrase("feature-soil"),
            Self::Fork => Phrase("feature-fork"),
            Self::Crook => Phrase("feature-crook"),
            Self::Knots => Phrase("feature-knots"),
        }
    }
}

/// The 64 codes of Kraus and others (2016), with what is drawn for them and their group after Larrieu and others (2018).
/// Furrowed bark is in no group.
const CATALOGUE: [(&str, Feature, Option<&str>); 22] = [
    (
        "CV11 CV12 CV13 CV15",
        Feature::WoodpeckerHole,
        Some("woodpecker cavities"),
    ),
    ("CV14", Feature::WoodpeckerHole, Some("concavities")),
    (
        "CV21 CV22 CV23 CV24 CV25 CV26 CV31 CV32 CV33",
        Feature::RotHole,
        Some("rot holes"),
    ),
    (
        "CV41 CV42 CV43 CV44 GR11 GR12 GR13",
        Feature::Hollow,
        Some("concavities"),
    ),
    ("CV51 CV52", Feature::InsectHoles, Some("insect galleries")),
    (
        "IN11 IN12 IN13 IN14 IN34",
        Feature::BareWood,
        Some("exposed sapwood"),
    ),
    (
        "IN21 IN22 IN23 IN24",
        Feature::BrokenLimb,
        Some("exposed heartwood"),
    ),
    ("IN31 IN32 IN33", Feature::Crack, Some("exposed heartwood")),
    ("BA11 BA12", Feature::LooseBark, Some("exposed sapwood")),
    ("BA21", Feature::FurrowedBark, None),
    (
        "DE11 DE12 DE13 DE14 DE15",
        Feature::DeadBranch,
        Some("crown deadwood"),
    ),
    ("GR21 GR22", Feature::TwigTangle, Some("twig tangles")),
    ("GR31 GR32", Feature::Burr, Some("burrs and cankers")),
    ("EP12", Feature::Bracket, Some("perennial fungi")),
    (
        "EP11 EP13 EP14 EP21",
        Feature::Fungi,
        Some("ephemeral fungi"),
    ),
    ("EP31", Feature::Moss, Some("epiphytes")),
    ("EP32", Feature::Lichen, Some("epiphytes")),
    ("EP33 EP34", Feature::Climber, Some("epiphytes")),
    ("EP35", Feature::Mistletoe, Some("epiphytes")),
    ("NE11 NE12 NE21", Feature::Nest, Some("nests")),
    ("OT11 OT12", Feature::SapRun, Some("exudates")),
    ("OT21 OT22", Feature::Soil, Some("microsoils")),
];

/// A word in a column of defects means the feature if it begins with one of these.
const DEFECTS: [(Feature, &[&str]); 7] = [
    (
        Feature::BareWood,
        &[
            "wound", "scar", "damage", "wunde", "schäl", "blessure", "伤",
        ],
    ),
    (Feature::Crack, &["crack", "split", "riss", "fente", "裂"]),
    (Feature::RotHole, &["rot", "decay", "fäule", "pourri", "腐"]),
    (
        Feature::Burr,
        &["canker", "burr", "burl", "krebs", "chancre", "瘤"],
    ),
    (Feature::Fork, &["fork", "zwiesel", "fourche", "分叉"]),
    (
        Feature::Crook,
        &["crook", "bent", "bend", "sweep", "krumm", "courb", "弯"],
    ),
    (
        Feature::Knots,
        &["knot", "branchy", "astig", "branchu", "节"],
    ),
];

const LIST_HEADERS: [&str; 7] = [
    "microhabitats",
    "microhabitat",
    "trems",
    "dmh",
    "dendromicrohabitats",
    "mikrohabitate",
    "微生境",
];
const SCORE_HEADERS: [&str; 7] = [
    "habitat points",
    "habitat score",
    "ecological score",
    "ecological value",
    "note écologique",
    "habitatwert",
    "生境分值",
];
const DEFECT_HEADERS: [&str; 6] = ["defects", "defect", "damage", "schäden", "défauts", "缺陷"];
/// Most trees have no microhabitat, so a column of codes is looked for in this many rows.
const SAMPLE_ROWS: usize = 2000;
/// A greater count of one microhabitat is a typing error.
const MAX_COUNT: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Microhabitat {
    pub code: &'static str,
    pub feature: Feature,
    group: Option<&'static str>,
}

impl Microhabitat {
    pub fn of_code(word: &str) -> Option<Self> {
        CATALOGUE
            .iter()
            .filter(|_| word.len() == 4)
            .find_map(|&(codes, feature, group)| {
                let code = codes
                    .split(' ')
                    .find(|code| code.eq_ignore_ascii_case(word))?;
                Some(Self {
                    code,
                    feature,
                    group,
                })
            })
    }
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}

fn number_in(cell: &str) -> Option<f64> {
    number::parse(
        cell,
        DecimalMark::shown_by(cell).unwrap_or(DecimalMark::Point),
    )
}

/// A cross counts as one.
fn count_in(cell: &str) -> usize {
    match number_in(cell) {
        Some(count) => (count as usize).min(MAX_COUNT),
        None => usize::from(["x", "y", "yes", "true"].contains(&key(cell).as_str())),
    }
}

fn lists_codes<'a>(cells: impl Iterator<Item = &'a str>) -> bool {
    let filled = Vec::from_iter(
        cells
            .take(SAMPLE_ROWS)
            .filter(|cell| !number::is_missing(cell)),
    );
    let has_code = |cell: &&&str| words(cell).any(|word| Microhabitat::of_code(word).is_some());
    filled.iter().filter(has_code).count() * 2 > filled.len()
}

/// Which of a stand's other columns tell of its trees' microhabitats and defects.
#[derive(Debug, Clone, Default)]
pub struct HabitatColumns {
    /// Each of these counts one microhabitat.
    counts: Vec<(usize, Microhabitat)>,
    /// These list codes.
    lists: Vec<usize>,
    score: Option<usize>,
    defects: Option<usize>,
}

impl HabitatColumns {
    pub fn of(stand: &Stand) -> Self {
        let cells = &stand.other_cells;
        let headers = || stand.other_headers.iter().enumerate();
        // A form's export puts a long prefix before the code.
        let counted = |(column, header): (usize, &String)| {
            Some((column, Microhabitat::of_code(words(header).next_back()?)?))
        };
        let is_list = |column: &usize| {
            stand.other_column(&LIST_HEADERS) == Some(*column)
                || lists_codes((0..cells.row_count()).map(|row| cells.get(row, *column)))
        };
        Self {
            counts: headers().filter_map(counted).collect(),
            lists: (0..stand.other_headers.len()).filter(is_list).collect(),
            score: stand.other_column(&SCORE_HEADERS),
            defects: stand.other_column(&DEFECT_HEADERS),
        }
    }

    pub fn is_surveyed(&self) -> bool {
        !self.counts.is_empty() || !self.lists.is_empty() || self.score.is_some()
    }

    /// Lists each microhabitat as often as the tree has it.
    pub fn microhabitats(&self, stand: &Stand, row: usize) -> Vec<Microhabitat> {
        let cell = |column: usize| stand.other_cells.get(row, column);
        let counted = self
            .counts
            .iter()
            .flat_map(|&(column, own)| std::iter::repeat_n(own, count_in(cell(column))));
        let listed = self.lists.iter().flat_map(|&column| words(cell(column)));
        counted
            .chain(listed.filter_map(Microhabitat::of_code))
            .collect()
    }

    /// What can be seen on the tree: its microhabitats and its defects.
    pub fn features(&self, stand: &Stand, row: usize) -> BTreeSet<Feature> {
        let of_word = |word: &str| {
            let is_meant = |starts: &[&str]| {
                starts
                    .iter()
                    .any(|start| key(word).starts_with(&key(start)))
            };
            DEFECTS
                .iter()
                .find(|(_, starts)| is_meant(starts))
                .map(|(feature, _)| *feature)
        };
        let named = self
            .defects
            .into_iter()
            .flat_map(|column| words(stand.other_cells.get(row, column)));
        let microhabitats = self
            .microhabitats(stand, row)
            .into_iter()
            .map(|own| own.feature);
        microhabitats.chain(named.filter_map(of_word)).collect()
    }

    /// The tree's habitat points: the file's own score, or else the sum of the `weights` of its codes, or else the number
    /// of different groups on it. They are unknown if the survey did not look.
    pub fn points(
        &self,
        stand: &Stand,
        row: usize,
        weights: &BTreeMap<String, f64>,
    ) -> Option<f64> {
        if let Some(column) = self.score {
            return number_in(stand.other_cells.get(row, column)).filter(|score| *score >= 0.0);
        }
        let found = self.microhabitats(stand, row);
        let points = if weights.is_empty() {
            BTreeSet::from_iter(found.iter().filter_map(|own| own.group)).len() as f64
        } else {
            found
                .iter()
                .filter_map(|own| weights.get(own.code))
                .fold(0.0, |sum, weight| sum + weight)
        };
        self.is_surveyed().then_some(points)
    }
}

/// If the table has a row for each tree and microhabitat, returns it with one row for each tree, which lists the codes.
pub(super) fn with_a_row_a_tree(
    table: &Table,
    mapping: &mut Mapping,
    notes: &mut Notes,
) -> Result<Option<Table>> {
    let Some(tree_key) = TreeKey::each(mapping, None).pop() else {
        return Ok(None);
    };
    let has_codes = |column: &usize| !mapping.uses(*column) && lists_codes(table.column(*column));
    let Some(of_codes) = (0..table.headers.len()).find(has_codes) else {
        return Ok(None);
    };
    let of_counts = mapping.index(Field::Count);
    let visit = mapping.index(Field::Visit);

    // Each tree has its first row, and its codes.
    let mut trees: Vec<(usize, Vec<&str>)> = Vec::new();
    let mut places = HashMap::new();
    for row in 0..table.row_count() {
        let identity = tree_key
            .of(table, row)
            .map(|id| (id, visit.map(|column| table.get(row, column))));
        let place = identity.map_or(trees.len(), |identity| {
            *places.entry(identity).or_insert(trees.len())
        });
        if place == trees.len() {
            trees.push((row, Vec::new()));
        }
        let count = of_counts.map_or(1, |column| count_in(table.get(row, column)));
        trees[place]
            .1
            .extend(std::iter::repeat_n(table.get(row, of_codes), count));
    }
    if trees.len() == table.row_count() {
        return Ok(None);
    }

    // The count is of microhabitats, and not of trees.
    mapping.columns.remove(&Field::Count);
    notes.assume(SurveyMessage::MicrohabitatRowsJoined {
        rows: table.row_count(),
        trees: trees.len(),
    });
    let joined = trees.into_iter().map(|(row, codes)| (row, codes.join(" ")));
    table.with_new_cells(of_codes, joined).map(Some)
}
