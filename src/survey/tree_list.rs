//! The program's own CSV tree list, which reads back without loss.

use super::{Mark, Stand, Tree, outline};
use crate::{base::maths::round_to, formats::geo::MapFrame};
use std::{
    borrow::Cow,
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
/// For a code that means what it does only in the survey that it came from.
pub const SPECIES_READ_AS: &str = "species_read_as";

pub const CRS: &str = "coordinate_system";
pub const POSITION_HEADERS: [&str; 2] = ["x_m", "y_m"];
/// In GeoJSON, it tells stems from crowns and from the plot.
pub const FEATURE: &str = "feature_type";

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

fn could_be_formula(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    bare.starts_with(['=', '+', '-', '@', '#', '\t', '\r'])
        && bare.len() > 1
        && !bare.parse::<f64>().is_ok_and(f64::is_finite)
}

/// A leading apostrophe keeps a spreadsheet from running text as a formula.
pub fn guarded(text: &str) -> Cow<'_, str> {
    if could_be_formula(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| could_be_formula(rest))
        .unwrap_or(text)
}

/// Writes the stand for a file. Excel takes text for UTF-8 only after a byte-order mark, but many scripts trip over
/// one, so it is there only if some text needs it.
pub fn write_file(out: &mut dyn Write, stand: &Stand) -> io::Result<()> {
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
    write(out, stand, &[])
}

/// A header, and a value for each tree.
pub type Computed<'a> = (&'a str, Vec<Option<f64>>);

/// Writes the stand, with `computed` columns after its own.
pub fn write(out: &mut dyn Write, stand: &Stand, computed: &[Computed]) -> io::Result<()> {
    let rows = Rows::new(stand, computed, &[]);
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(&rows.headers).map_err(as_io)?;

    let mut record = csv::StringRecord::new();
    for row in 0..stand.trees.len() {
        rows.fill(row, &mut record);
        writer.write_record(&record).map_err(as_io)?;
    }
    writer.flush()
}

/// The cells of a stand's tree list.
pub struct Rows<'a> {
    pub headers: Vec<String>,
    stand: &'a Stand,
    computed: &'a [Computed<'a>],
    optional: Vec<&'static Optional>,
    /// The user's own columns.
    others: Vec<usize>,
    /// What is said of the whole plot, in the first row.
    of_plot: Vec<String>,
}

impl<'a> Rows<'a> {
    /// The optional columns that are `wanted` are there even if they are empty.
    pub fn new(stand: &'a Stand, computed: &'a [Computed<'a>], wanted: &[&str]) -> Self {
        let is_needed = |own: &&Optional| {
            wanted.contains(&own.header)
                || stand.trees.iter().any(|tree| (own.cell)(tree).is_some())
        };
        let optional: Vec<&Optional> = OPTIONAL.iter().filter(is_needed).collect();
        let is_recomputed = |header: &str| computed.iter().any(|(name, _)| *name == header);
        let others: Vec<usize> = (0..stand.other_headers.len())
            .filter(|&column| !is_recomputed(&stand.other_headers[column]))
            .collect();

        let mut headers: Vec<String> = ALWAYS
            .into_iter()
            .chain(optional.iter().map(|o| o.header))
            .chain(computed.iter().map(|c| c.0))
            .map(str::to_owned)
            .collect();

        let mut taken: HashSet<String> = headers.iter().cloned().collect();
        for &column in &others {
            let mut header = Some(guarded(&stand.other_headers[column]).into_owned())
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
        record.extend([
            guarded(&tree.label),
            guarded(&tree.species),
            tree.status.name().into(),
        ]);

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
                .map(|o| guarded(&(o.cell)(tree).unwrap_or_default()).into_owned()),
        );

        record.extend(
            computed.iter().map(|(_, values)| {
                values[row].map_or(String::new(), |v| round_to(v, 7).to_string())
            }),
        );

        record.extend(
            others
                .iter()
                .map(|&column| guarded(stand.other_cells.get(row, column))),
        );

        if !read_as.is_empty() {
            record.push_field(&guarded(
                read_as.get(&*tree.species).map_or("", String::as_str),
            ));
        }
        record.extend(
            self.of_plot
                .iter()
                .map(|text| if row == 0 { text } else { "" }),
        );
    }
}

/// Keeps the kind of a write error, which the plain conversion loses.
pub fn as_io(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
