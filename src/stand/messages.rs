//! What this wing can tell a user, as data. `notes.ftl` in `assets/messages` has the words.

use crate::base::{Amount, List, Message, Rounded, declare_messages, plane::Extent};
use std::path::PathBuf;

declare_messages! {
    StandMessage:

    // Surveys
    NoPlotHasVisit { visit: String },

    // Coordinate systems and maps
    TheTerrain,
    ThePhotograph,
    TheOutline,
    NoTilesInFolder { path: PathBuf },
    SeveralPolygons { count: usize },
    PolygonChosen { count: usize, area: Amount },
    OutlineCrossesItself,

    // Terrain
    LevelGround,
    CloudGroundGuessed,
    MixedTerrain,
    TileWithoutPlace,
    PictureValuesAreElevations,
    WorldFileIgnored,
    NoTerrain,
    TreesOffTerrain { off: usize, count: usize },
    GroundFromSurvey,
    FaultStrayElevation,
    StrayElevation { elevation_m: f64 },

    // Species, estimates and the plot
    RecordsStandForMore { records: usize, trees: usize },
    NoTrees,
    SyntheticStand,
    NoSuchStand { path: PathBuf },
    EmptyBounds,
    BoundsMissTrees { bounds: Extent, trees: Extent },
    CloudDraped,
    FormUnusable { form: String, reason: Message },

    // Growth
    GrownTooThin { dbh: Amount },
    SpeciesInGroup { species: String, group: String },
    Calibrated { first: String, second: String, trees: usize, factor: Rounded },
    DeathsCalibrated { factor: Rounded },
    GrowthModel,
    GrowthBorrowed { species: List },
    GrownTooThick { year: u32 },
    GrownTooLong { years: u32 },
    CannotCalibrate,
    SiteGiven { factor: f64 },
    GrowthWithoutPositions,
    NoDeaths,
    DeathsByLuck,
    DeathsByShare,
    IngrowthOn,
    IngrowthOff,
    RecruitsNotFound { count: usize },
    FelledTreesHadDied { count: usize, ids: List },
    TooManyTreeYears { years: u32 },

    // Light
    LatitudeAssumed { latitude_deg: f64 },
    LatitudeOfStand { latitude_deg: Rounded },
    LatitudeDiffers { given: Rounded, own: Rounded },
    LightOfWholeYear,
    LightOfSeason { first: String, last: String },
    SeasonIsDark,
    RadiationEstimated,
    NotRadiation { headers: List },
    MonthTwice { line: u32 },
    MonthMissing { month: usize },
    ImpossibleLightSetting { name: String },
    LightOfPile,
    LightNeedsTrueDensity,
    LightNeedsArea,
    LightOfScatteredTrees { count: usize },
    LightOfEstimatedCrowns { count: usize, all: usize },
    LightOfAirborneScan,
    LightWithoutOutline,
    LightWithOpenEdges,
    RepeatNeedsOutline,
    PlotCannotRepeat,
    LightWithRepeats,
    LightWithFill { percent: f64 },
    LightOutlineInferred,
    LightOfSmallPlot { width: Amount, top: Amount },
    LightOnSlope { slope_deg: Rounded, aspect_deg: Rounded, least_deg: f64 },
    LightOnLevelGround,
    LightWithMarked { count: usize },
    LightWithoutMarked { count: usize },
    LightAccuracy,
    LightCellsTooWide { cell_m: f64 },
    LightCellsTooNarrow { least_m: Rounded },
    NoDensityColumn { name: String, headers: List },
    DensityColumnUnused { header: String },
    DensityOfColumn { count: usize, header: String },
    DensityOfSpecies { count: usize },
    DensityAssumed { count: usize, density: f64 },
    NotSensors { headers: List },
    SensorsWithoutHeights,
    FaultNoSensor,

    // Point clouds
    SurfaceModelNeedsTerrain,
    TreesDetected { count: usize, route: String },
    TreesFromCanopyModel { count: usize },
    GroundFiltered,
    SurveyMissesScan { survey: Extent, scan: Extent },
    SurveyedTreesOutsideScan { count: usize },

    // Seedlings
    TooManyRecruits { count: Rounded },
    SeedlingsUnfounded { year: u32 },
    NoSeedTrees { year: u32, dbh: Amount },
    EstablishmentUnfounded,
    SeedlingsBorrowed { species: String, model: String },
    RetiredGrowthKeys { keys: List },

    // Plans
    InYear { year: u32, message: Message },
    MarkedTreesAreGone { count: usize, ids: List },
    OperationStillWaits { year: u32, last_year: u32 },
    OnlyOperationsRepeat,

    SearchNeedsYears { year: u32 },
    TooLargeToSearch { trees: usize },
    PlansWithinDoubt { names: List, percent: Rounded },
    PlansTried { count: usize, year: u32 },

    NothingComesUp,

    OwnPlanReaches { name: String, amount: Amount, unit: String },

    // Cruises
    InPlot { plot: String },
    InPlotsSuchAs { count: usize, plot: String, message: Message },
    CruiseOfScan,
    CruiseNeedsPlotSize,
    CruiseAreaInferred,
    NoPlotIsReadable,
    PlotsUnreadable { plots: List },
    PlotsNotVisited { plots: List },
    EmptyPlots { plots: List },
    UnlistedPlots { count: usize },
    PlotNumbersSkipped { plots: List },
    TooFewPlotsStated { count: usize, listed: usize },
    UnlistedPlotsHaveNoGroup { count: usize },
    VisitsDiffer { visits: List },
    StrataWeightedByPlots,
    StrataMissTractArea { sum: Amount, tract: Amount },
    AreasNeedStrata,
    NoSuchStratum { name: String, strata: List },
    StratumWithoutArea { name: String },
    StrataOfOneUnit { strata: List },
    CruiseOfOneUnit,
    SamplingErrorOnly,
    CruiseVolumeEstimated { percent: f64 },
    CruiseForecast,
    NoEarlierVisit { visit: String },
    StratumNotRemeasured,
    SomePlotsRemeasured { count: usize },
    TreesUnaccounted { plots: List },

    // Odd trees in many plots
    PlotsNotChecked { plots: List },

    // The size of a cruise's plots
    CruiseByGauge { factor: Amount },
    CruiseByArea { area: Amount },
    CruiseByNestedPlot { dbh: Amount, area: Amount },
}
