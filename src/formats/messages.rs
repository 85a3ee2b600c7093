//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{List, Message, Rounded, declare_messages, plane::Extent};
use std::path::PathBuf;

declare_messages! {
    FormatMessage:

    // Tables and workbooks
    UnreadableDatabase { reason: String },
    NotGeoJson { reason: String },
    TooManyColumns { line: u32, limit: usize },
    TooManyRows { limit: usize },
    TooManyCells { limit: usize },
    UnreadableText { reason: String },
    UnclosedQuote { line: usize },
    EmptyFile,
    MoreCellsThanHeaders { line: u32, headers: usize },
    FaultCommentMark,
    RowIsComment,
    SummaryRow { line: u32, text: String },
    FaultMisplacedCells,
    RowMisplaced { headers: usize },
    NoSuchSheet { sheet: String, sheets: List },
    NoSheets,
    SheetRead { sheet: String },
    SheetTooLarge { sheet: String, cells: usize, columns: usize },
    WorkbookTooLarge,
    UnreadableWorkbook { reason: String },

    // Coordinate systems and maps
    UnknownCrs { text: String },
    UnsupportedCrs { crs: String, other: String },
    DatumShift { from: String, to: String, accuracy_m: f64 },
    DatumShiftUnknown { from: String, to: String },
    CrsBorrowed { crs: String, file: String },
    PositionsConverted { from: String, to: String },
    ScaleIsOff { crs: String, percent: Rounded },
    LayerTakenToBeIn { layer: Message, crs: String },
    LayerInDegrees { trees: Extent },
    LayerMissesTrees { layer: Message, extent: Extent, trees: Extent },
    LayerNeedsCrs { layer: Message, extent: Extent, crs: String },
    LayerLiesElsewhere { layer: Message, crs: String, extent: Extent, trees: Extent },
    ElevationsTakenInMapUnit { layer: Message },
    BadWorldFile { path: PathBuf },
    BadGdalMetadata { reason: String },
    UnsupportedRaster { format: String },
    RasterByControlPoints,
    TiffWithoutPlainNumbers,
    NotAPhotograph,
    PhotographUnplaced,
    TooManyFeatures { limit: usize },
    DamagedShapefile { reason: String },
    ShapefileWithoutTable,
    ShapefilePartsDiffer { shapes: usize, rows: usize },
    SeveralShapefiles { names: List },
    PackageStillOpen,

    // Terrain
    UnreadableTiff { reason: String },
    RasterSize { columns: usize, rows: usize, limit: usize },
    RasterGeometry,
    UnreadableHeightmap { reason: String },

    // Light
    CellOutOfRange { header: String, cell: String, low: f64, high: f64 },

    BadLines { text: String },
    NoSuchLine { line: u32 },
}
