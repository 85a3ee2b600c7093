//! Sizes past which input is refused. docs/input.md and docs/grammar.md state them.

pub const FILE_BYTES: u64 = 1 << 30;
/// The largest file of a kind that people type, such as a grammar or a species file.
pub const TYPED_FILE_BYTES: u64 = 4 << 20;
pub const ROWS: usize = 5_000_000;
/// A century of this many trees, held by a page and by its worker, fits the 4 GB that a browser gives each.
pub const TREES_IN_BROWSER: usize = 50_000;
/// A cruise may be said to have this many plots.
pub const PLOTS: usize = 1_000_000;
pub const COLUMNS: usize = 2_000;
pub const LINE_BYTES: usize = 1 << 20;
pub const TABLE_CELLS: usize = 200_000_000;
pub const SHEET_CELLS: usize = 50_000_000;
/// The most features that a GIS layer may have.
pub const FEATURES: usize = ROWS;
pub const RASTER_CELLS: usize = 100_000_000;
pub const CLOUD_POINTS: usize = 50_000_000;
/// The largest coordinate, in metres. Zone-prefixed Gauss-Krüger eastings reach 6e7.
pub const COORDINATE_M: f64 = 1e8;
/// The areas that a plot may have. Outside them, per-hectare figures would lose all their precision.
pub const AREA_M2: std::ops::Range<f64> = 1e-6..1e14;
pub const DBH_CM: f64 = 1500.0;
pub const HEIGHT_M: f64 = 130.0;
pub const CROWN_RADIUS_M: f64 = 50.0;
/// The range of the crown curve's exponents b1 and b2. Beyond it a crown is a needle or a cylinder.
pub const CROWN_EXPONENT: std::ops::RangeInclusive<f64> = 0.1..=10.0;
/// Leaf area density is in m² of leaf to a m³ of crown. A clipped hedge has about 10.
pub const LEAF_AREA_DENSITY: std::ops::RangeInclusive<f64> = 0.0..=20.0;
/// The distance from one plant to the next in a planting.
pub const SPACING_M: std::ops::RangeInclusive<f64> = 0.1..=1000.0;
pub const MODULES: usize = 30_000_000;
pub const STEPS: u32 = 10_000;
pub const BRACKET_DEPTH: usize = 10_000;
pub const EXPRESSION_DEPTH: usize = 64;
pub const SEGMENTS: usize = 5_000_000;
/// These three hold for the command line and for a project's file alike.
pub const PLOT_RADIUS_M: [f64; 2] = [0.1, 1e5];
pub const HEIGHTMAP_TOP_M: [f64; 2] = [0.0, 20_000.0];
pub const HEIGHTMAP_CELL_M: [f64; 2] = [0.001, 1e5];
