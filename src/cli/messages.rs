//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{List, declare_messages, plane::Extent};
use std::path::PathBuf;

declare_messages! {
    CliMessage:

    // Species, estimates and the plot
    HegyiRadius { radius_m: f64 },

    // Growth
    ExpectedYears { most: u32 },
    ExpectedThinning,
    TargetNeedsDbh,
    ThinningNeedsShare,

    // Light
    LightNeedsLatitude,
    LightNeedsPositions,
    SensorsMissPlot { points: Extent, plot: Extent },
    SensorsBeyondPlot { ids: List },
    SensorsOutsideOutline { ids: List },

    // Point clouds
    NotAScan { path: PathBuf },

    // Grammars
    ExpectedCut,
    ExpectedTie,

    // The command line
    ExpectedDays,
    NotALengthUnit,
    NotADate,
    ExpectedArea,
    ExpectedNestedPlot,
    BuiltWithoutDrawing,
    OptionWithSeveralFiles,
    NeitherCommandNorFile { path: PathBuf },
    FractionalSteps,
    TooManyToCompare { count: usize, limit: usize },
    DefineInNoForm { name: String },
    NoFileToRelink { name: String, files: List },
RelinkNeedsProject,
    UnknownColouring { name: String, choices: List },
    ExpectedNumber { low: f64, high: f64 },
    ExpectedNumbers { count: usize },
    ExpectedSize,
    ExpectedPair,
    NoSuchField { name: String, fields: List },
    UnitDoesNotSuit { field: String, unit: String },
    NoSuchStatus,
    ExpectedPlanting,
    ExpectedSiteIndex,

    ExpectedWhen,
    ExpectedLimit,
    ExpectedRacks,
    ExpectedRows,
    ExpectedGaps,
    ExpectedSeedlings,

    MoreNotes { count: usize },

    ExpectedColumns,

    VideoNeedsMotion,
    YearsNeedVideo,
    NoTableOfPrunedTrees,

    // Options of a cruise
    ExpectedHectares,
    CruiseTakesYears,

    // Units of options
    OptionsStayMetric,
}
