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
    GrowthNeedsArea,
    NoSuchGrowthGroup { name: String, groups: List },

    // Parts of other messages
    InSpecies { latin: String },

    // The site
    SiteIndexOf { species: String, height: Amount, age: f64 },
    SiteByIndex { site: Message },
    SiteByAge { top: Amount, age: Rounded, site: Message },
    SiteByTable { site: Message },
    SiteByVisit { site: Message },
    SiteUnknown { site: Message },
    ImpossibleAge { age: Rounded, species: String, top: Amount, low: f64, high: f64 },
    ImpossibleSiteIndex { height: Amount, age: f64, species: String, low: Amount, high: Amount },
    AgeColumnPassedOver { reason: Message },
    AgeWithoutHeights,
    AgeOfUnevenStand,
    SiteOfYoungStand { percent: Rounded },
    LevelByDiameters { factor: Rounded },
    NoSuchSpecies { name: String },

    // A user's yield table
    SteeredByTable { species: String, name: String, class: String },
    YieldTableWithoutStems,
    YieldTableNeedsSite,
    NotAYieldTable { headers: List },
    YieldTableTooLong { limit: usize },
    YieldTableTooShort { least: usize },
    YieldTableRepeatsAge { age: f64 },
    InTableLine { line: u32 },

    // Money
    HessesPrices { terrain: u32 },
    HessesPricesScaled { currency: String, prices: f64, costs: f64, terrain: u32 },
    OwnPrices { currency: String, terrain: u32 },
    PricedAsOthers { species: List },
    NoProductFor { species: List },
    OrdinaryQualityAssumed,
    Discounted { percent: f64 },
    SeedlingCostGuessed { cost: Rounded, currency: String },
    UsualAssortments,
    InvalidPriceList { reason: String },
    NewerPriceList,
    CurrencyNeeds { key: String },
    BadCurrency,
    TooManyLengths { limit: usize },
    ProductNeedsLength,

    // Fellings by rule
    ThinningMissedShare { percent: Rounded, wanted: Rounded },
    NothingToFell,
    NoRowsFound,
    AreaNeedsCorners,

    YieldTableHeightFalls { from: f64, to: f64 },
    AgeContradictsIndex { expected: Amount, top: Amount },
    AgeGivesRareSite,

    GapsMissedShare { percent: Rounded, wanted: f64 },
    CostNeedsProducts { key: String },

    WhichSpecies,
    WhatAreUnknownSpecies,
    MostlyConifers,
    MostlyBroadleaves,
    ColumnIsSpecies { header: String },
    WhichCodeSystem,
    CodeSystemWithExample { system: String, code: String, latin: String },
    StoutTree { dbh: Amount, height: Amount },

    EurosUnconverted { currency: String },
    PricesInvented,

    GroupCurve { group: String },

    OpenGrownCrown,
    UsualMonocotSize,
    MonocotsGiveNoTimber { count: usize },

    CannotPlantMonocot { name: String },

    // Odd trees
    HeightUnlikePeers { height: Amount, dbh: Amount, usual: Amount },
    HeightUnlikeDbh { height: Amount, dbh: Amount },
    StemShrank { before: Amount, after: Amount, visit: String },
    StemLeapt { before: Amount, after: Amount, visit: String },
    SharesSpot { id: String },
    FarThickerThanAll { dbh: Amount, next: Amount },
}
