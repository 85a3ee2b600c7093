//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{Amount, List, Message, Rounded, declare_messages, plane::Extent};

declare_messages! {
    ForestMessage:

    // Coordinate systems and maps
    NoPolygon,
    RowNotACorner { line: u32 },

    // Terrain
    ColourTiff,
    FalseElevations { count: usize, example: String },
    NoPossibleElevation { example: String },
    TerrainCoarsened { cell_m: Rounded },
    GridValueNotANumber { line: usize, found: String },
    GridHeaderMissing { name: String },
    GridSizeMismatch { columns: usize, rows: usize, expected: usize, found: usize },
    RasterAllNodata,
    HeightmapStretched { plot: Extent },
    HeightmapTopGuessed { top_m: f64 },
    NotTerrain { headers: List },
    FaultNoTerrainPoint,
    RowNotATerrainPoint,
    NoGroundPoints,
    HeightmapAtOrigin,
    HeightmapCentred,

    // Species, estimates and the plot
    AreaFromFewStems,
    SomeSpeciesBlank { count: usize, habit: String },
    CodeSystem { system: String },
    CodeSystemInDoubt { system: String, others: List },
    NoSuchCodeSystem { name: String, names: List },
    UnknownSpeciesChosen { name: String, meaning: String },
    OtherBroadleaves { species: List },
    StemsFillNoPlot,
    BasalAreaTooHigh { basal_area: Amount },
    StemsTooFew { stems: Amount },
    TreesWithoutFactor { count: usize, ids: List },
    BoundsOverruleFactors,
    GiantTree { dbh: Amount, next: Amount },
    CopiesDrawn { copies: usize, records: usize, area: Amount },
    NothingToCopy,
    InvalidSpeciesFile { reason: String },
    NewerSpeciesFile,
    SpeciesEntryCount,
    UnknownLike { like: String },
    MatchedByGenus { species: List },
    NoSpeciesGiven { habit: String },
    UnmatchedSpecies { habit: String, species: List },
    FaultStrayPosition,
    StrayPosition { id: String, x: f64, y: f64 },
    PlacedAtRandom { count: usize },
    SharedPosition { count: usize, x: f64, y: f64 },
    BadColour { text: String },
    Estimated { field: String, count: usize, sources: List },
    EstimatedBesideMeasured { field: String, count: usize, measured: usize, sources: List },
    EstimatedBy { count: usize, source: Message },
    FitToOwnSpecies,
    FitToAllSpecies,
    ModelFor { model: Message, latin: String },
    ModelBorrowed { model: Message, latin: String },
    JuckerEquation,
    InvertedFvsCurve,
    FvsCurve,
    CurveThroughMeanTree,
    BechtoldModel,
    TreegrossModel,
    SilvaModel,
    UsualCrownShape,
    AreaInferred,
    NoArea,
    TreesOutsideBounds { count: usize },
    SyntheticFigures,

    // Growth
    TooManyRecruits { count: Rounded },
    GrowthNeedsArea,
    NoSuchGrowthGroup { name: String, groups: List },

    // Parts of other messages
    InSpecies { latin: String },
}
