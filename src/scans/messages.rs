//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{Amount, List, Message, Rounded, declare_messages, plane::Extent};

declare_messages! {
    ScanMessage:

    // Coordinate systems and maps
    TheCloud,

    // Point clouds
    ScanShowsNoGround,
    ScanIsSmall { area: Amount },
    ScanTooSmall { area: Amount },
    ScanHasNoArea,
    ScanTooWide { extent: Extent },
    ScanStopsShort { height: Amount },
    CorrectionDoesNotFit { x: Rounded, y: Rounded },
    NotACanopyModel,
    NoTreesDetected,
    SizesFromStems,
    UnderstoreyUnseen,
    TooManyPoints { limit: usize },
    NoCoordinateFields,
    TreeIdsRenumbered { count: usize, first: u32 },
    CloudOutsideItsCrs { crs: String },
    PointOutsideCrs { x: f64, y: f64 },
    NoSuchCloudTree { id: u32, count: usize },
    CloudIsAPlot { count: usize },
    TooFewPoints { count: usize, least: usize },
    CloudWithoutGround,
    CloudIsFlat { height_m: Rounded, width_m: Rounded },
    CloudTooTall { height_m: Rounded },
    CloudIsUnsegmentedPlot { width_m: Rounded, depth_m: Rounded },
    CloudShowsSeveralStems { count: usize },
    EmptyCloud,
    PointNotFinite { point: usize, x: f64, y: f64, z: f64 },
    DamagedCloud { format: String, reason: Message },
    CloudLineNotAPoint { line: usize, found: List },
    ScanTreesLeftOut { limit_m: f64, ids: List },
    SizesFromScan,
    PointsMissing { found: u64, promised: u64 },
    HeaderPastEnd,
    TooShortForElements { count: usize },
    ScanTakenAsNormalised,
    ScanWithoutGround,
}
