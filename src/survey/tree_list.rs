//! The program's own CSV tree list, which reads back without loss.

use super::{Mark, Stand, Tree, outline};
use crate::{
    base::{
        Phrase, Result,
        maths::round_to,
        progress::{Progress, Stage},
    },
    formats::{geo::MapFrame, table::writing::CsvWriter},
};
use std::{
    collections::HashSet,
    fmt::Write as _,
    io::{self, Write},
};

const ALWAYS: [&str; 18] = [
    "id",
    "species",
    "status",
    "x_m",
    "y_m",
    "ground_m",
    "dbh_cm",
    "height_m",
    "crown_base_m",
    "crown_widest_m",
    "crown_width_m",
    "radius_n_m",
    "radius_e_m",
    "radius_s_m",
    "radius_w_m",
    "b1",
    "b2",
    "estimated",
];

/// A column that is written only when some tree has a value for it.
struct Optional {
    header: &'static str,
    cell: fn(&Tree) -> Option<String>,
}

static OPTIONAL: [Optional; 5] = [
    Optional {
        header: "mark",
        cell: |tree| (tree.mark != Mark::None).then(|| tree.mark.name().into()),
    },
    Optional {
        header: "form",
        cell: |tree| tree.form.as_deref().map(str::to_owned),
    },
    Optional {
        header: "trees_per_ha",
        cell: |tree| tree.per_ha.is_finite().then(|| tree.per_ha.to_string()),
    },
    Optional {
        header: "fall_azimuth_deg",
        cell: |tree| {
            tree.fall_azimuth_deg
                .is_finite()
                .then(|| tree.fall_azimuth_deg.to_string())
        },
    },
    Optional {
        header: "stems_represented",
        cell: |tree| (tree.count != 1.0).then(|| tree.count.to_string()),
    },
];
const BOUNDARY: &str = "plot_boundary";
/// This column gives the species for a code that has its meaning only in the survey that it came from.
pub const SPECIES_READ_AS: &str = "species_read_as";

pub const CRS: &str = "coordinate_system";
pub const POSITION_HEADERS: [&str; 2] = ["x_m", "y_m"];
/// In GeoJSON, it tells stems from crowns and from the plot.
pub const FEATURE: &str = "feature_type";
pub const FEATURE_TYPES: [&str; 3] = ["tree", "crown", "plot"];

pub fn is_own_export(headers: &[String]) -> bool {
    ALWAYS
        .iter()
        .all(|own| headers.iter().any(|header| header == own))
}

pub fn is_own_header(header: &str) -> bool {
    ALWAYS.contains(&header)
        || [BOUNDARY, SPECIES_READ_AS, CRS].contains(&header)
        || OPTIONAL.iter().any(|optional| optional.header == header)
}

/// Writes the stand for a file. Excel takes text for UTF-8 only after a byte-order mark, but many scripts trip over
/// one, so it is there only if some text needs it.
pub fn write_file(
    out: &mut dyn Write,
    stand: &Stand,
    computed: &[Computed],
    progress: Progress,
) -> io::Result<()> {
    let is_plain = |tree: &Tree| {
        tree.label.is_ascii()
            && tree.species.is_ascii()
            && tree.form.as_deref().is_none_or(str::is_ascii)
    };
    let is_ascii = stand.trees.iter().all(is_plain)
        && stand.other_headers.iter().all(|header| header.is_ascii())
        && stand.other_cells.is_ascii();
    if !is_ascii {
        out.write_all("\u{feff}".as_bytes())?;
    }
    write(out, stand, computed, progress)
}

/// A column that is worked out for an export.
pub struct Computed {
    pub header: &'static str,
    /// A value for each tree.
    pub values: Vec<Option<f64>>,
    /// Whether a column of the survey that has the same header is left out. If not, it is kept under another name.
    pub replaces_own_column: bool,
}

/// Writes the stand, with `computed` columns after its own.
pub fn write(
    out: &mut dyn Write,
    stand: &Stand,
    computed: &[Computed],
    progress: Progress,
) -> io::Result<()> {
    let rows = Rows::new(stand, computed, &[]);
    let mut writer = CsvWriter::new(out);
    writer.write_row(&rows.headers)?;

    let mut record = csv::StringRecord::new();
    for row in 0..stand.trees.len() {
        rows.report(row, progress)?;
        rows.fill(row, &mut record);
        writer.write_row(&record)?;
    }
    writer.finish()
}

/// The cells of a stand's tree list, with all text as it was read.
pub struct Rows<'a> {
    pub headers: Vec<String>,
    stand: &'a Stand,
    computed: &'a [Computed],
    optional: Vec<&'static Optional>,
    /// The user's own columns.
    others: Vec<usize>,
    /// What is said of the whole plot, in the first row.
    of_plot: Vec<String>,
}

impl<'a> Rows<'a> {
    /// The optional columns that are `wanted` are there even if they are empty.
    pub fn new(stand: &'a Stand, computed: &'a [Computed], wanted: &[&str]) -> Self {
        let is_needed = |own: &&Optional| {
            wanted.contains(&own.header)
                || stand.trees.iter().any(|tree| (own.cell)(tree).is_some())
        };
        let optional: Vec<&Optional> = OPTIONAL.iter().filter(is_needed).collect();
        let is_recomputed = |header: &str| {
            computed
                .iter()
                .any(|column| column.replaces_own_column && column.header == header)
        };
        let others: Vec<usize> = (0..stand.other_headers.len())
            .filter(|&column| !is_recomputed(&stand.other_headers[column]))
            .collect();

        let mut headers: Vec<String> = ALWAYS
            .into_iter()
            .chain(optional.iter().map(|o| o.header))
            .chain(computed.iter().map(|column| column.header))
            .map(str::to_owned)
            .collect();

        let mut taken: HashSet<String> = headers.iter().cloned().collect();
        for &column in &others {
            let mut header = Some(stand.other_headers[column].clone())
                .filter(|h| !h.is_empty())
                .unwrap_or("unnamed".into());
            while is_own_header(&header) || !taken.insert(header.clone()) {
                header.push_str("_source");
            }
            headers.push(header);
        }

        headers.extend((!stand.naming.read_as.is_empty()).then(|| SPECIES_READ_AS.to_owned()));
        let of_plot = [
            (BOUNDARY, outline::to_cell(stand)),
            (CRS, stand.frame.as_ref().map(MapFrame::to_cell)),
        ];
        headers.extend(
            of_plot
                .iter()
                .filter(|(_, cell)| cell.is_some())
                .map(|(header, _)| header.to_string()),
        );
        let of_plot = of_plot.into_iter().filter_map(|(_, cell)| cell).collect();
        Self {
            headers,
            stand,
            computed,
            optional,
            others,
            of_plot,
        }
    }

    /// Tells now and then how far the writing has got.
    pub fn report(&self, row: usize, progress: Progress) -> Result<()> {
        /// So many rows are written in about a hundredth of a second.
        const ROWS_PER_REPORT: usize = 4096;

        if row.is_multiple_of(ROWS_PER_REPORT) {
            progress(Stage::counted(
                Phrase("progress-writing"),
                row,
                self.stand.trees.len(),
            ))?;
        }
        Ok(())
    }

    pub fn fill(&self, row: usize, record: &mut csv::StringRecord) {
        let Self {
            stand,
            computed,
            optional,
            others,
            ..
        } = self;
        let tree = &stand.trees[row];
        let read_as = &stand.naming.read_as;
        let mut scratch = String::new();

        record.clear();
        record.extend([&*tree.label, &*tree.species, tree.status.name()]);

        let sizes = [
            tree.ground_m,
            tree.dbh_cm,
            tree.height_m,
            tree.crown_base_m,
            tree.crown_widest_m,
            round_to(tree.crown_width_m(), 9),
        ];

        for value in tree
            .position_m
            .to_array()
            .into_iter()
            .chain(sizes)
            .chain(tree.radii_m)
            .chain([tree.b1, tree.b2])
        {
            scratch.clear();
            write!(scratch, "{value}").expect("a string takes any text");
            record.push_field(&scratch);
        }

        record.push_field(&tree.estimated.names());
        record.extend(
            optional
                .iter()
                .map(|column| (column.cell)(tree).unwrap_or_default()),
        );

        record.extend(computed.iter().map(|column| {
            column.values[row].map_or(String::new(), |v| round_to(v, 7).to_string())
        }));

        record.extend(
            others
                .iter()
                .map(|&column| stand.other_cells.get(row, column)),
        );

        if !read_as.is_empty() {
            record.push_field(read_as.get(&*tree.species).map_or("", String::as_str));
        }
        record.extend(
            self.of_plot
                .iter()
                .map(|text| if row == 0 { text } else { "" }),
        );
    }
}
