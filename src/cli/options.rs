//! Groups of options that several commands share.

use super::{
    management::Money,
    values::{self, between, within},
};
use crate::{
    base::{
        Result, limits,
        locale::{Language, Units},
    },
    facade::launch::Quality,
    forest::species::{Floor, Season},
    formats::geo::Reference,
    plants::lsystem::{Cut, FormOptions, TropismModel},
    project::{Document, compare::WoodColour},
    scans::detection::{MIN_HEIGHTS_M, Route, TOP_WINDOWS_M},
    stand::{
        light::{self, Edges, Foliage, Radiation},
        scene::Source,
        view::{View, Viewpoint},
    },
    survey::{ExtraRows, Field, Lines, NestedPlot, NumberedColumns, Status, Unit},
};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
#[command(next_help_heading = "Reading the stand")]
pub struct Reading {
    /// Says which column (a header or a number) gives a field. FIELD= switches a field off
    #[arg(long, value_name = "FIELD=HEADER", value_parser = values::column)]
    column: Vec<(Field, String)>,
    /// Gives a field's unit: mm cm dm m in ft m2 ha acre ft2 deg grad percent, with an optional factor (0.1in)
    #[arg(long, value_name = "FIELD=UNIT", value_parser = values::unit)]
    unit: Vec<(Field, Unit)>,
    /// Says what a status code means: live, dead, fallen or stump. The code * stands for all unknown ones
    #[arg(long, value_name = "CODE=STATUS", allow_hyphen_values = true, value_parser = values::status)]
    status: Vec<(String, Status)>,
    /// The sheet of a workbook, or the layer of a GeoPackage
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
    /// The header's line, or the first and the last line of the table
    #[arg(long, value_name = "FIRST[-LAST]")]
    lines: Option<Lines>,
    /// What becomes of rows that are copies or means of others, or on other forms for the same trees
    #[arg(long, value_name = "WHAT")]
    extra_rows: Option<ExtraRows>,
    /// What columns such as DBH1 and DBH2 are
    #[arg(long, value_name = "WHAT")]
    numbered_columns: Option<NumberedColumns>,
    /// One plot of several. A plot within a stand is named STAND/PLOT
    #[arg(long, value_name = "ID")]
    plot: Option<String>,
    /// One year or census of several [default: a project's own, or else the latest]
    #[arg(long, value_name = "V")]
    visit: Option<String>,
    /// Keeps only the rows with this value. Repeat it for more columns, or for more values of one
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = values::texts)]
    filters: Vec<(String, String)>,
    /// The text's encoding, such as gbk or windows-1252
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// The plot's rectangle, in the survey's coordinates
    #[arg(long, value_name = "X0,Y0,X1,Y1", allow_hyphen_values = true, value_parser = values::coordinates::<4>)]
    bounds: Option<[f64; 4]>,
    /// The radius of a round plot
    #[arg(long, value_name = "M", conflicts_with = "bounds", value_parser = between(limits::PLOT_RADIUS_M))]
    plot_radius: Option<f64>,
    /// The plot's area, where its outline is unknown
    #[arg(long, value_name = "M2", conflicts_with_all = ["bounds", "plot_radius"], value_parser = values::area)]
    area: Option<f64>,
    /// The basal area factor of an angle gauge or prism, in m²/ha; or 20ft2 for ft²/acre
    #[arg(long, value_name = "FACTOR", conflicts_with_all = ["area", "bounds", "plot_radius"], value_parser = values::basal_area_factor)]
    baf: Option<f64>,
    /// Trees thinner than this were counted on a smaller plot of this area. It may be repeated
    #[arg(long, value_name = "DBH_CM:M2", value_parser = values::nested_plot)]
    nested_plot: Vec<NestedPlot>,
    /// Where records stand for many trees, draws them all, with the copies flagged
    #[arg(long)]
    true_density: bool,
    /// The plot's outline: a polygon in GeoJSON, a Shapefile or a GeoPackage, or corners as CSV
    #[arg(long, value_name = "FILE", conflicts_with_all = ["area", "baf", "bounds", "plot_radius"])]
    outline: Option<PathBuf>,
    #[command(flatten)]
    coordinates: Coordinates,
    /// An aerial photograph to lay on the ground. Repeat it for several tiles
    #[arg(long, value_name = "FILE")]
    image: Vec<PathBuf>,
    /// A GeoTIFF, ASCII grid, PNG, x,y,z points or LAS/LAZ ground; or `flat`. Repeat it, or name a folder, for several tiles
    #[arg(long, value_name = "FILE|flat")]
    terrain: Vec<PathBuf>,
    /// The elevation of white in a plain heightmap
    #[arg(long, value_name = "M", value_parser = between(limits::HEIGHTMAP_TOP_M))]
    max_elevation: Option<f64>,
    /// The size of a plain heightmap's pixel [default: stretched over the plot]
    #[arg(long, value_name = "M", value_parser = between(limits::HEIGHTMAP_CELL_M))]
    cell_size: Option<f64>,
    /// A species file of your own
    #[arg(long, value_name = "FILE")]
    species: Vec<PathBuf>,
    /// Says which species a name or code in the survey stands for. The name * stands for all unknown ones
    #[arg(long, value_name = "NAME=SPECIES", value_parser = values::texts)]
    species_name: Vec<(String, String)>,
    /// The system of species codes [default: the one that knows most of them]
    #[arg(long, value_name = "SYSTEM", value_parser = values::code_system)]
    species_codes: Option<String>,
    /// The species of trees that have none
    #[arg(long, value_name = "NAME")]
    default_species: Option<String>,
    /// A point cloud to show over the trees. Repeat it for several tiles
    #[arg(long, value_name = "FILE")]
    cloud: Vec<PathBuf>,
    /// How to find the trees in an unsegmented cloud [default: guessed]
    #[arg(long, value_name = "KIND")]
    scan: Option<Route>,
    /// From the air, the diameter within which a top is the highest point [default: 2 m and 5 % of its height]
    #[arg(long, value_name = "M", value_parser = between(TOP_WINDOWS_M))]
    top_window: Option<f64>,
    /// From the air, the lowest top that counts as a tree [default: 2]
    #[arg(long, value_name = "M", value_parser = between(MIN_HEIGHTS_M))]
    min_height: Option<f64>,
    /// A field survey whose trees the window pairs with a scan's
    #[arg(long = "survey", value_name = "FILE")]
    field_survey: Option<PathBuf>,
    /// Seeds everything random [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Fails if any row has a fault or a question is open, instead of reporting it and going on
    #[arg(long)]
    pub strict: bool,
    /// Prints every note on how the survey was read
    #[arg(short, long)]
    pub verbose: bool,
    /// Points a project at its moved or renamed survey; with OLD=, at any other of its files. It may be repeated
    #[arg(long, value_name = "[OLD=]NEW")]
    pub relink: Vec<String>,
    /// One of a project's scenarios [default: the first]
    #[arg(long, value_name = "NAME")]
    pub scenario: Option<String>,
    /// The stand as it is projected to be so many years after the survey [default: 0; in the window, the year that a
    /// project was saved in]
    #[arg(long, value_name = "N", value_parser = values::years)]
    pub year: Option<u32>,
    #[command(flatten)]
    pub money: Money,
}

/// For files that do not say so themselves.
#[derive(Args)]
pub struct Coordinates {
    /// The coordinate system of a file that does not state one
    #[arg(long, value_name = "EPSG:N", value_parser = values::crs)]
    crs: Option<String>,
    /// The unit of elevations in a terrain or a cloud that does not state one: m, ft, cm [default: that of its map]
    #[arg(long, value_name = "UNIT", value_parser = values::length_unit)]
    elevation_unit: Option<Unit>,
}

impl Coordinates {
    pub fn reference(&self) -> Result<Reference> {
        Reference::given(self.crs.as_deref(), self.elevation_unit.map(Unit::size))
    }
}

impl Reading {
    /// The plot and the visit that are given here.
    pub fn part(&self) -> (Option<String>, Option<String>) {
        (self.plot.clone(), self.visit.clone())
    }

    /// What is given here overrides what `source`, perhaps from a project, says.
    pub fn applied_to(self, mut source: Source) -> Source {
        fn set<T>(place: &mut Option<T>, given: Option<T>) {
            *place = given.or(place.take());
        }

        let import = &mut source.import;
        import.columns.extend(self.column);
        import.units.extend(self.unit);
        import.statuses.extend(self.status);
        set(&mut import.sheet, self.sheet);
        set(&mut import.lines, self.lines);
        set(&mut import.extra_rows, self.extra_rows);
        set(&mut import.numbered_columns, self.numbered_columns);
        import.choose(self.plot, self.visit);
        for (header, value) in self.filters {
            let values = import.filters.entry(header).or_default();
            if !values.contains(&value) {
                values.push(value);
            }
        }
        set(&mut import.encoding, self.encoding);
        set(&mut import.crs, self.coordinates.crs);

        if self.area.is_some() || self.baf.is_some() {
            source.set_area_or_gauge(self.area, self.baf);
        }
        if self.bounds.is_some() || self.plot_radius.is_some() {
            source.outline = None;
        }

        if !self.nested_plot.is_empty() {
            source.import.design.nested = self.nested_plot;
        }
        source.true_density |= self.true_density;
        source.species.names.extend(self.species_name);
        set(&mut source.species.codes, self.species_codes);

        set(&mut source.bounds, self.bounds);
        set(&mut source.plot_radius_m, self.plot_radius);
        if let Some(path) = self.outline {
            source.set_outline(path);
        }
        set(&mut source.elevation_unit, self.coordinates.elevation_unit);
        if !self.terrain.is_empty() {
            source.set_terrain(self.terrain);
        }
        set(&mut source.max_elevation_m, self.max_elevation);
        set(&mut source.cell_size_m, self.cell_size);
        set(&mut source.default_species, self.default_species);
        if !self.cloud.is_empty() {
            source.set_clouds(self.cloud);
        }
        if !self.image.is_empty() {
            source.images = self.image;
        }
        source.species_files.extend(self.species);
        set(&mut source.scan.route, self.scan);
        set(&mut source.scan.top_window_m, self.top_window);
        set(&mut source.scan.min_height_m, self.min_height);
        set(
            &mut source.survey,
            self.field_survey.map(|path| Source::of(path).into()),
        );
        source.seed = self.seed.unwrap_or(source.seed);
        source
    }
}

#[derive(Args)]
pub struct StandInput {
    /// A tree list, GIS layer, project, scan or canopy height GeoTIFF; or fir-plot, mixed-slope or orchard
    pub stand: PathBuf,
    /// natural, cards, solid or branching, where trees are drawn or exported [default: natural]
    #[arg(long)]
    pub style: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
#[command(next_help_heading = "The view")]
pub struct Looking {
    /// From where the stand is seen [default: oblique]
    #[arg(long)]
    view: Option<View>,
    /// Where the walker stands, or what the other views centre on, in the survey's coordinates
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true, value_parser = values::coordinates::<2>)]
    eye: Option<[f64; 2]>,
    /// The compass bearing to look along
    #[arg(long, value_name = "DEG", allow_negative_numbers = true, value_parser = within(-720.0, 720.0))]
    heading: Option<f64>,
    /// How far to look up (or down, if negative)
    #[arg(long, value_name = "DEG", allow_negative_numbers = true, value_parser = within(-89.0, 89.0))]
    pitch: Option<f64>,
    /// How finely it is drawn [default: what suits the graphics adapter]
    #[arg(long)]
    pub quality: Option<Quality>,
    #[command(flatten)]
    pub wording: Wording,
    /// The time of day by the sun, in which noon is 12 [default: 15]
    #[arg(long, value_name = "HOUR", value_parser = within(0.0, 24.0))]
    pub hour: Option<f64>,
    /// The day whose sun is shown [default: one in the season]
    #[arg(long, value_name = "MM-DD", value_parser = values::day_of_year)]
    pub date: Option<u32>,
    /// Lays the light map on the ground
    #[arg(long)]
    pub light: bool,
    /// Lays the change in light from another of the project's scenarios on the ground
    #[arg(long, value_name = "SCENARIO")]
    pub light_against: Option<String>,
    /// The leaves, the floor and the sun's usual day
    #[arg(long, default_value = "summer")]
    pub season: Season,
    /// Adds look-alike trees around the plot [default: around a wood of 50 to 9,000 trees]
    #[arg(long)]
    pub surround: bool,
    /// Leaves them out
    #[arg(long, conflicts_with = "surround")]
    pub no_surround: bool,
    /// Shows a scan's points, coloured by tree
    #[arg(long)]
    pub points: bool,
    /// The decorative floor [default: what suits the species and the place]
    #[arg(long, value_name = "KIND")]
    pub floor: Option<Floor>,
    /// Leaves out the decorative shrubs, ferns and grass
    #[arg(long)]
    pub no_understorey: bool,
    /// species, dbh, height, competition, mark, estimated, intercepted-light, light-share, or one of your own columns
    #[arg(long, value_name = "WHAT", alias = "color-by")]
    pub colour_by: Option<String>,
    /// Shows the stand before and after its fellings, side by side
    #[arg(long)]
    pub before_after: bool,
    /// Shows another of the project's scenarios beside the chosen one
    #[arg(long, value_name = "SCENARIO", conflicts_with = "before_after")]
    pub beside: Option<String>,
    #[command(flatten)]
    pub lighting: Lighting,
}

#[derive(Args)]
#[command(next_help_heading = "Light")]
pub struct Lighting {
    /// With south negative [default: the stand's, where its coordinates tell]
    #[arg(long, value_name = "DEG", allow_negative_numbers = true, value_parser = within(-90.0, 90.0))]
    latitude: Option<f64>,
    /// The first and the last day of the season [default: the whole year]
    #[arg(long, value_name = "MM-DD:MM-DD", value_parser = values::days)]
    days: Option<[u32; 2]>,
    /// A table with month, global_mj_m2 and diffuse_share [default: estimated from the latitude]
    #[arg(long, value_name = "F.csv")]
    radiation: Option<PathBuf>,
    /// The compass bearing of the stand's x axis, for the light map [default: its coordinate system's, or 90]
    #[arg(long, value_name = "DEG", allow_negative_numbers = true, value_parser = within(-360.0, 360.0))]
    x_bearing: Option<f64>,
    /// The crowns' leaf area density in m²/m³, or the column that has it [default: 0.75]
    #[arg(long, value_name = "NUMBER|COLUMN", value_parser = values::leaf_area_density)]
    lad: Option<Foliage>,
    /// Every crown lets this share of a ray through, however long the path in it
    #[arg(long, value_name = "SHARE", conflicts_with = "lad", value_parser = within(0.0, 1.0))]
    crown_openness: Option<f64>,
    /// Trunks cast no shade
    #[arg(long)]
    no_trunks: bool,
    /// What lies beyond the plot [default: repeat, if it has an outline]
    #[arg(long)]
    edges: Option<Edges>,
}

impl Lighting {
    /// What is given here overrides what a project says.
    pub fn apply_to(&self, document: &mut Document) -> Result<()> {
        let own = document.project().light.clone();
        let radiation = self
            .radiation
            .as_ref()
            .map(|path| Radiation::read(&document.store().file(path)))
            .transpose()?;
        let foliage = self
            .lad
            .clone()
            .or(self.crown_openness.map(Foliage::Openness));
        document.set_light(light::Settings {
            latitude_deg: self.latitude.or(own.latitude_deg),
            season: self.days.unwrap_or(own.season),
            radiation: radiation.or(own.radiation),
            x_bearing_deg: self.x_bearing.or(own.x_bearing_deg),
            foliage: foliage.unwrap_or(own.foliage),
            has_trunks: own.has_trunks && !self.no_trunks,
            edges: self.edges.or(own.edges),
        });
        Ok(())
    }
}

impl Looking {
    pub fn viewpoint(&self) -> Viewpoint {
        let [heading_deg, pitch_deg] =
            [self.heading, self.pitch].map(|angle| angle.map(|degrees| degrees as f32));
        Viewpoint {
            view: self.view,
            eye_m: self.eye.map(Into::into),
            heading_deg,
            pitch_deg,
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Growing")]
pub struct Growing {
    /// How many steps to derive; a fraction is the moment between two [default: the grammar's]
    #[arg(long, value_name = "N", value_parser = within(0.0, 1e18))]
    steps: Option<f64>,
    /// Overrides a #define
    #[arg(long, value_name = "NAME=VALUE", value_parser = values::setting)]
    set: Vec<(String, f64)>,
    /// Chooses the individual
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How a force bends the branches [default: the grammar's]
    #[arg(long)]
    tropism: Option<TropismModel>,
    /// The force, z up. Each part may be an expression in `level`
    #[arg(long, value_name = "X,Y,Z", allow_hyphen_values = true)]
    force: Option<String>,
    /// How many levels the taper model averages
    #[arg(long, value_name = "M", value_parser = clap::value_parser!(u32).range(1..))]
    influence: Option<u32>,
    /// After that step, cuts the segment with that number in --skeleton, and leaves the share KEEP of it [default: 0]
    #[arg(long, value_name = "STEP:SEGMENT[:KEEP]", value_parser = values::cut)]
    cut: Vec<Cut>,
    /// After that step, ties that segment at an angle from the vertical, and toward a compass bearing
    #[arg(long, value_name = "STEP:SEGMENT:ANGLE[:BEARING]", value_parser = values::tie)]
    tie: Vec<Cut>,
}

impl Growing {
    pub fn options(self) -> FormOptions {
        let Self {
            steps,
            set,
            seed,
            tropism,
            force,
            influence,
            cut,
            tie,
        } = self;

        FormOptions {
            steps,
            set: set.into_iter().collect(),
            seed,
            tropism,
            force,
            influence: influence.map(|levels| levels as usize),
            training: None,
            cuts: [cut, tie].concat(),
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "Drawing")]
pub struct Showing {
    /// Draws the wood alone
    #[arg(long)]
    pub no_leaves: bool,
    /// Looks straight down
    #[arg(long)]
    pub from_above: bool,
    /// The time of year
    #[arg(long, default_value = "summer")]
    pub season: Season,
    /// Draws no lawn and no sky
    #[arg(long)]
    pub plain: bool,
    /// In a video, the trees turn once round instead of growing
    #[arg(long)]
    pub turn: bool,
    #[command(flatten)]
    pub length: VideoLength,
    /// Colours the wood, or the leaves
    #[arg(long, value_name = "WHAT", default_value = "bark", alias = "color-by")]
    pub colour_by: WoodColour,
    /// The planting in which light is worked out [default: for each tree, a square as wide as its grown crown]
    #[arg(long, value_name = "M[xM]", value_parser = values::spacing)]
    pub spacing: Option<glam::Vec2>,
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = values::size)]
    pub size: [u32; 2],
    /// How finely it is drawn [default: what suits the graphics adapter]
    #[arg(long)]
    pub quality: Option<Quality>,
    #[command(flatten)]
    pub wording: Wording,
}

#[derive(Args, Clone, Copy)]
pub struct VideoLength {
    /// How long a video lasts [default: from 2 to 12, by what it shows]
    #[arg(long, value_name = "S", value_parser = within(0.1, 400.0))]
    pub seconds: Option<f64>,
}

// How figures are shown. What is read, stored and printed is the same with any of these.
#[derive(Args, Clone, Copy)]
pub struct Wording {
    /// The language of a window, a picture or a report [default: the system's; for a picture, en]
    #[arg(long)]
    pub language: Option<Language>,
    /// The units that it shows. For the units of a file that is read, see --unit
    #[arg(long, value_name = "UNITS")]
    pub display_units: Option<Units>,
}
