//! The commands and their own options.

use super::{
    check::Check,
    cruise::Cruise,
    management::{Management, Rules},
    options::{Coordinates, Growing, Lighting, Looking, Reading, Showing, StandInput, Wording},
    planning::{Logs, Plan},
    training::{CompareMarkings, Exercises, Play, Score},
    values::{self, within},
};
use crate::{
    base::{
        limits,
        locale::{Language, Units},
    },
    forest::{generate::Kind, indices::DEFAULT_COMPETITION_RADIUS_M, thinning},
    plants::{fitting, geometry::Detail},
    stand::light::Part,
};
use clap::{Args, Parser, Subcommand};
use std::path::PathBuf;

/// Opens a forest stand survey, builds every tree at its measured size, and lets you walk through it.
#[derive(Parser)]
#[command(name = "standwalk", version, args_conflicts_with_subcommands = true)]
#[command(after_help = "Examples:
  standwalk                                  Open the window on its title screen
  standwalk play first-walk                  Learn to mark a stand
  standwalk survey.xlsx --terrain dem.tif    Open your own survey on its ground
  standwalk stats mixed-slope                Print a stand summary
  standwalk compare pears                    Compare the three pear training forms")]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub window: Window,
}

#[derive(Subcommand)]
pub enum Command {
    /// Draws a stand to a PNG file
    #[command(after_help = "Example:\n  standwalk render mixed-slope --view walk -o walk.png")]
    Render(Render),
    /// Tries this computer's graphics at every quality, for a report of a fault or of its speed
    #[command(after_help = "Example:\n  standwalk graphics -o test.png > test.txt")]
    Graphics(Graphics),
    /// Lists the questions that a survey leaves open, with the options that answer them, or its odd trees
    #[command(after_help = "Example:\n  standwalk check survey.csv")]
    Check(Check),
    /// Prints the tree list as it was understood, as CSV
    #[command(after_help = "Example:\n  standwalk trees fir-plot --indices --competition-radius 5")]
    Trees(Trees),
    /// Prints the stand summary
    #[command(after_help = "Example:\n  standwalk stats fir-plot --bounds 10,10,40,40 --json")]
    Stats(Stats),
    /// Prints the summary of every plot and visit, as CSV
    #[command(after_help = "Example:\n  standwalk plots inventory.csv --area 500 > plots.csv")]
    Plots(Plots),
    /// Compiles all the plots into means with their errors, totals, and stand and stock tables
    #[command(
        after_help = "Examples:\n  standwalk cruise inventory.csv --baf 4 --tract-area 120\n  standwalk cruise inventory.csv --area 500 --years 30 --thin 0:below:25 -o cruise.html"
    )]
    Cruise(Box<Cruise>),
    /// Writes a stand as .glb, .obj, .csv, .svs, .gpkg, .geojson, a scan's .laz or a .standwalk project
    #[command(after_help = "Example:\n  standwalk export orchard -o orchard.glb")]
    Export(Export),
    /// Fells a share of the basal area; felled trees stay in the list as stumps
    #[command(
        after_help = "Example:\n  standwalk thin fir-plot --method below --remove 25 -o thinned.csv"
    )]
    Thin(Thin),
    /// Grows a stand, thinning it as asked, and prints its yield table
    #[command(
        after_help = "Example:\n  standwalk grow fir-plot --years 30 --thin 0:below:25 --thin 15:crop:20"
    )]
    Grow(Grow),
    /// Searches for the thinnings and the rotation that best meet a goal
    #[command(
        after_help = "Example:\n  standwalk plan fir-plot --age 22 --years 40 --goal npv -o best.standwalk"
    )]
    Plan(Box<Plan>),
    /// Prints the logs that the trees would give, by assortment
    #[command(after_help = "Example:\n  standwalk logs fir-plot --display-units us")]
    Logs(Logs),
    /// Writes one HTML page with the stand, its scenarios and every assumption
    #[command(
        after_help = "Example:\n  standwalk report fir-plot --thin 0:below:25 -o report.html"
    )]
    Report(Report),
    /// Prints the light under the canopy, as a share of that above it (PACL)
    #[command(
        after_help = "Examples:\n  standwalk light mixed-slope --latitude 48 -o light.png\n  standwalk light survey.csv --latitude 50 --at sensors.csv"
    )]
    Light(Box<Light>),
    /// Scores the trees of a scan against a field survey
    #[command(after_help = "Example:\n  standwalk match survey.csv scan.laz --json")]
    Match(Box<Match>),
    /// Makes a synthetic stand
    #[command(after_help = "Example:\n  standwalk generate --trees 10000 -o big.csv")]
    Generate(Generate),
    /// Lists the built-in exercises
    Exercises(Exercises),
    /// Opens an exercise in the window
    #[command(after_help = "Example:\n  standwalk play first-walk")]
    Play(Play),
    /// Scores answers against an exercise's brief, and compares them
    #[command(after_help = "Example:\n  standwalk score crop-trees answers/ -o class.csv")]
    Score(Score),
    /// Compares the markings of several people in a table
    #[command(after_help = "Example:\n  standwalk markings course.csv --people 10:20")]
    Markings(CompareMarkings),
    /// Lists the built-in species
    Species,
    /// Lists the built-in forms, or prints one's grammar
    #[command(after_help = "Example:\n  standwalk forms pepper > my-pepper.lsys")]
    Forms {
        /// The form whose grammar to print
        form: Option<String>,
    },
    /// Prints an L-system's module string
    #[command(after_help = "Example:\n  standwalk derive pear-published --steps 2")]
    Derive(Derive),
    /// Grows a form and prints its measurements
    #[command(
        after_help = "Example:\n  standwalk form tropism-tree --set gamma=0.85 --force 1,0,0 -o tree.glb"
    )]
    Form(Form),
    /// Shows up to six trees side by side
    #[command(after_help = "Example:\n  standwalk compare conifer broadleaf weeping -o three.png")]
    Compare(Compare),
    /// Grows a tree into a point cloud
    #[command(after_help = "Example:\n  standwalk fit tree.laz --json --skeleton tree.csv")]
    Fit(Fit),
    /// Prints a completion script for a shell
    #[command(after_help = "Example:\n  source <(standwalk completions bash)")]
    Completions {
        /// The shell that will read it
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct Window {
    /// A tree list, GIS layer, project, scan or canopy height GeoTIFF; or fir-plot, mixed-slope or orchard
    /// [default: a built-in stand, behind the title screen]
    pub stand: Option<PathBuf>,
    /// natural, cards, solid or branching [default: natural]
    #[arg(long)]
    pub style: Option<String>,
    #[command(flatten)]
    pub reading: Reading,
    #[command(flatten)]
    pub looking: Looking,
}

#[derive(Args)]
pub struct Render {
    /// The picture (.png) or the video (.mp4, .webm) to write
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// Makes a video of the stand as it grows for this many years
    #[arg(long, value_name = "N", value_parser = values::years, conflicts_with = "tour")]
    pub years: Option<u32>,
    #[command(flatten)]
    pub length: super::options::VideoLength,
    /// The picture's size in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = values::size)]
    pub size: [u32; 2],
    /// Draws the forest at this share of the resolution, as the window does while the view moves
    #[arg(long, value_name = "SHARE", default_value_t = 1.0, value_parser = within(0.1, 1.0))]
    pub render_scale: f64,
    /// Times this many frames once the forest is fully drawn
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub frames: Option<u32>,
    /// Walks the automatic tour, in a video or during the timed frames
    #[arg(long)]
    pub tour: bool,
    /// Draws one `cards` mesh a tree with Bevy's standard material, for the benchmarks
    #[arg(long, hide = true)]
    pub baseline: bool,
    /// Draws the same picture without its trees, for the tests and benchmarks to compare with
    #[arg(long, hide = true)]
    pub no_trees: bool,
    /// Shows another year up to --year in each timed frame, for the benchmarks
    #[arg(long, hide = true)]
    pub step_years: bool,
    /// Prints the counts and timings as JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub input: StandInput,
    #[command(flatten)]
    pub looking: Looking,
}

#[derive(Args)]
pub struct Graphics {
    /// The stand to draw
    #[arg(default_value = "mixed-slope")]
    pub stand: PathBuf,
    /// The test picture to write
    #[arg(
        short,
        long,
        value_name = "FILE",
        default_value = "standwalk-graphics.png"
    )]
    pub output: PathBuf,
    /// The size of the timed frames, in pixels
    #[arg(long, value_name = "WxH", default_value = "1280x720", value_parser = values::size)]
    pub size: [u32; 2],
    /// Times this many frames of each view
    #[arg(long, value_name = "N", default_value_t = 9, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub frames: u32,
    /// Prints the report as JSON
    #[arg(long)]
    pub json: bool,
}

#[derive(Args)]
pub struct Trees {
    /// Adds every figure of a tree, such as basal_area_m2, volume_m3 and net_value
    #[arg(long)]
    pub figures: bool,
    /// Adds hegyi, uniform_angle, mingling and dominance
    #[arg(long)]
    pub indices: bool,
    /// How far Hegyi's index looks for competitors
    #[arg(long, value_name = "M", default_value_t = DEFAULT_COMPETITION_RADIUS_M, value_parser = within(0.01, 200.0))]
    pub competition_radius: f64,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct Plots {
    /// Prints JSON: an array of what `stats` prints
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct Stats {
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
    /// Trees this near the boundary count only as neighbours in the spatial indices
    #[arg(long, value_name = "M", default_value_t = 0.0, value_parser = within(0.0, 1000.0))]
    pub edge_buffer: f64,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct Export {
    /// The file to write; its extension chooses the format. A .html is a page to walk in, of a stand or an .exercise
    #[arg(short, long, value_name = "FILE")]
    pub output: PathBuf,
    /// The language of a .html's captions and figures [default: the system's]
    #[arg(long)]
    pub language: Option<Language>,
    /// The units of a .html's figures [default: metric]
    #[arg(long, value_name = "UNITS")]
    pub display_units: Option<Units>,
    /// How fine the meshes are [default: by the number of trees]
    #[arg(long)]
    pub detail: Option<Detail>,
    /// Adds every figure of a tree to a .csv. GIS files always have them
    #[arg(long)]
    pub figures: bool,
    /// Adds the ground to a .glb or .obj, with the photograph on it
    #[arg(long)]
    pub ground: bool,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct Match {
    /// The mapped trees, as any stand is given
    pub survey: PathBuf,
    /// A point cloud, a canopy height GeoTIFF, or a project of one
    #[arg(value_name = "SCAN")]
    pub scan_file: PathBuf,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
    /// Writes the pairs, and the missed and the false trees
    #[arg(short, long, value_name = "F.csv")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Thin {
    /// Which trees go first
    #[arg(long)]
    pub method: thinning::Method,
    /// The share of the live basal area to fell. For `target` it is a limit, and may be left out
    #[arg(long, value_name = "PERCENT", value_parser = within(0.0, 100.0))]
    pub remove: Option<f64>,
    #[command(flatten)]
    pub rules: Rules,
    /// The file to write, in any format of `export`
    #[arg(short, long, value_name = "F.csv")]
    pub output: PathBuf,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct Grow {
    /// How many years to grow it for
    #[arg(long, value_name = "N", value_parser = values::years)]
    pub years: u32,
    /// The years from one row of the table to the next
    #[arg(long, value_name = "N", default_value_t = 5, value_parser = clap::value_parser!(u32).range(1..))]
    pub every: u32,
    /// Prints each felling and planting with its money, and the money over the years, in place of the yield table
    #[arg(long)]
    pub cash_flow: bool,
    /// Prints JSON: an array with the summary of each of those years
    #[arg(long)]
    pub json: bool,
    /// Writes the stand at the end in any format of `export`, or the scenario as a .standwalk project
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub management: Management,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct Report {
    /// The page to write
    #[arg(short, long, value_name = "F.html")]
    pub output: PathBuf,
    /// How many years it looks ahead [default: 30, or until 10 after the last felling]
    #[arg(long, value_name = "N", value_parser = values::years)]
    pub years: Option<u32>,
    /// The report's title [default: the project's, or the stand's name]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
    /// Your own words for its first page [default: the project's]
    #[arg(long, value_name = "TEXT")]
    pub text: Option<String>,
    /// Leaves out the pictures, which take some seconds each
    #[arg(long)]
    pub no_pictures: bool,
    #[command(flatten)]
    pub wording: Wording,
    #[command(flatten)]
    pub lighting: Lighting,
    #[command(flatten)]
    pub management: Management,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct Light {
    /// Writes the map: a GeoTIFF (.tif) in the stand's coordinate system, or a picture (.png)
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub light: LightQuestion,
    #[command(flatten)]
    pub input: StandInput,
}

#[derive(Args)]
pub struct LightQuestion {
    /// Prints the light at the points of a table with id, x_m, y_m and height_m, as CSV
    #[arg(long, value_name = "POINTS.csv")]
    pub at: Option<PathBuf>,
    /// Prints the light that each live tree intercepts, as CSV
    #[arg(long, conflicts_with = "at")]
    pub trees: bool,
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
    /// Which light the map shows
    #[arg(long, default_value = "total")]
    pub part: Part,
    /// The map is of the change from another of the project's scenarios
    #[arg(long, value_name = "SCENARIO", conflicts_with_all = ["at", "trees"])]
    pub against: Option<String>,
    /// The map is of where this species could establish, once the marked trees are felled
    #[arg(long, value_name = "SPECIES", conflicts_with_all = ["at", "trees", "against", "part"])]
    pub establish: Option<String>,
    /// Its seedlings must come from the seed of the stand's own trees
    #[arg(long, requires = "establish")]
    pub from_seed: bool,
    /// The width of a cell [default: 1, but less on a small plot and more beyond 25 ha]
    #[arg(long, value_name = "M", value_parser = within(0.05, 1000.0))]
    pub resolution: Option<f64>,
    /// How far above the ground the map is, and points that have no height [default: 0]
    #[arg(long, value_name = "M", value_parser = within(0.0, limits::HEIGHT_M))]
    pub height: Option<f64>,
    /// As if the trees that are marked to fell were felled
    #[arg(long)]
    pub without_marked: bool,
    #[command(flatten)]
    pub lighting: Lighting,
}

#[derive(Args)]
pub struct Generate {
    /// How many trees
    #[arg(long, value_name = "N", default_value_t = 230, value_parser = clap::value_parser!(u32).range(0..=limits::ROWS as i64))]
    pub trees: u32,
    /// What kind of stand
    #[arg(long, default_value = "fir")]
    pub kind: Kind,
    /// Stems per hectare [default: 920 for fir, 420 for mixed, 480 for orchard]
    #[arg(long, value_name = "PER_HA", value_parser = within(1.0, 50_000.0))]
    pub density: Option<f64>,
    /// Seeds everything random
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Also writes a made-up hillside as a 16-bit heightmap
    #[arg(long, value_name = "F.png")]
    pub heightmap: Option<PathBuf>,
    /// The tree list to write
    #[arg(short, long, value_name = "F.csv")]
    pub output: PathBuf,
}

#[derive(Args)]
pub struct Derive {
    /// An .lsys file or a built-in name
    pub form: String,
    /// Prints only the number of modules; brackets count
    #[arg(long)]
    pub count: bool,
    #[command(flatten)]
    pub growing: Growing,
}

#[derive(Args)]
pub struct PlantOutputs {
    /// Prints JSON
    #[arg(long)]
    pub json: bool,
    /// Writes a mesh (.glb, .obj), a picture (.png), a video (.mp4, .webm) or the grammar with its cuts (.lsys). `form` also plants an orchard (.csv)
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Writes the segments as CSV
    #[arg(long, value_name = "F.csv")]
    pub skeleton: Option<PathBuf>,
    #[command(flatten)]
    pub showing: Showing,
}

#[derive(Args)]
pub struct Form {
    /// A grammar file, a built-in name, a lesson such as lesson-open-centre, or an exercise such as prune-open-centre
    pub form: String,
    #[command(flatten)]
    pub outputs: PlantOutputs,
    #[command(flatten)]
    pub growing: Growing,
}

#[derive(Args)]
pub struct Compare {
    /// Forms, .lsys files, clouds, species:NAME or species:NAME@DBH_CM; or a preset: broadleaves, conifers, pears, tropism, habits, pepper-growth, lessons, or one lesson
    #[arg(value_name = "FORM", default_value = "pears")]
    pub forms: Vec<String>,
    /// Writes a picture (.png) or a video (.mp4, .webm) instead of opening the window
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Prints each tree's measurements instead of opening the window
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub growing: Growing,
    #[command(flatten)]
    pub showing: Showing,
}

#[derive(Args)]
pub struct Fit {
    /// One tree's points: LAS, LAZ, E57, PLY, PCD, or x y z text
    pub cloud: PathBuf,
    /// Which rules grow the tree
    #[arg(long, default_value = "guided")]
    pub method: fitting::Method,
    /// Whether the tree was scanned in leaf
    #[arg(long, value_name = "STATE", default_value = "auto")]
    pub leaf: fitting::Leaf,
    /// Gives the tree its habit, bark and leaves [default: a conifer or a broadleaf, by the crown's shape]
    #[arg(long, value_name = "NAME", alias = "default-species")]
    pub species: Option<String>,
    /// Chooses among the possible trees
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// One tree of a segmented plot
    #[arg(long, value_name = "ID")]
    pub tree_id: Option<u32>,
    /// The z of the ground, when the cloud shows only the crown
    #[arg(long, value_name = "Z", allow_negative_numbers = true, value_parser = within(-1e5, 1e5))]
    pub ground: Option<f64>,
    #[command(flatten)]
    pub coordinates: Coordinates,
    #[command(flatten)]
    pub outputs: PlantOutputs,
}
