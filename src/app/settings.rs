//! What the user has chosen to see. Each choice is a resource of its own, so that only what depends on it is redone.

use super::{
    camera::Viewport,
    comfort::Comfort,
    preferences::{self, Preferences},
    work::OpenDocument,
};
use crate::{
    base::{
        Locale,
        locale::{Language, Units},
    },
    facade::launch::{Launch, Quality},
    forest::species::{Floor, Season},
    plants::geometry::styles::Styles,
    project::compare,
    stand::{
        light,
        scene::Scene,
        view::{filter::Filter, palette::ColourBy},
    },
};
use bevy::prelude::*;

/// The usual hour is mid-afternoon, when the sun is low enough to model stems and crowns.
const USUAL_HOUR: f32 = 15.0;

/// Each season from spring to winter has a usual day in the north and one in the south. The northern ones are 25 April,
/// 20 August, 20 October and 20 February.
const USUAL_DAYS: [[u32; 2]; 4] = [[115, 298], [232, 46], [293, 110], [51, 234]];

#[derive(States, Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Mode {
    Stand,
    Compare,
}

#[derive(Resource, Deref, PartialEq)]
pub struct Chosen<T: Send + Sync + 'static>(pub T);

#[derive(Clone, PartialEq, Deref)]
pub struct Style(pub String);

#[derive(Clone, Copy, PartialEq)]
pub struct Sun {
    /// The hour is in solar time.
    pub hour: f32,
    /// `None` stands for the season's usual day.
    pub day_of_year: Option<u32>,
}

impl Sun {
    pub fn day_of_year(self, season: Season, latitude_deg: f64) -> u32 {
        self.day_of_year
            .unwrap_or(USUAL_DAYS[season as usize][usize::from(latitude_deg < 0.0)])
    }
}

/// What is shown of the light under the canopy.
#[derive(Clone, Copy, PartialEq)]
pub struct LightView {
    pub shows_map: bool,
    pub part: light::Part,
    pub against: Against,
    /// If there are any, the map shows where they could establish, and not the light.
    pub seedlings: Option<light::Seedlings>,
    /// Whether the trees that are marked to fell cast no shade.
    pub fells_marked: bool,
    /// Whether the crowns are left out, since they would hide the map from above.
    pub hides_crowns: bool,
}

/// What the light map shows the change from.
#[derive(Clone, Copy, PartialEq)]
pub enum Against {
    Nothing,
    /// The change is from the same stand with that year's felled and marked trees standing.
    Unfelled,
    /// The change is from the scenario that has this index in the project.
    Scenario(usize),
}

/// The planting distances at which the compared plants are lit. With `None`, each plant's follow from its width.
#[derive(Clone, Copy, PartialEq)]
pub struct Spacing(pub Option<Vec2>);

/// Decoration, none of which is data.
#[derive(Clone, Copy, PartialEq)]
pub struct Scenery {
    pub wind: bool,
    pub understorey: bool,
    /// Whether look-alike trees surround the plot. `None` leaves that to what suits the stand.
    pub surround: Option<bool>,
    /// `None` leaves the floor to the stand's species and place.
    pub floor: Option<Floor>,
}

/// Whether a scan is shown as its points.
#[derive(Clone, Copy, PartialEq)]
pub struct ScanPoints(pub bool);

impl ScanPoints {
    pub fn replace_trees_of(self, scene: &Scene) -> bool {
        self.0 && !scene.tree_points.is_empty()
    }
}

/// The depth of the strip that the side view shows, if it does not show all.
#[derive(Clone, Copy, PartialEq)]
pub struct Strip(pub Option<f32>);

/// Whether the stand is shown before its fellings, after them, or beside another view.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Felling {
    Before,
    After,
    SideBySide,
    /// The stand after felling is shown beside the scenario that has this index in the project.
    Beside(usize),
}

impl Felling {
    pub fn has_two_views(self) -> bool {
        matches!(self, Self::SideBySide | Self::Beside(_))
    }
}

/// The compare view's time and camera.
#[derive(Clone, Copy, PartialEq)]
pub struct Turntable {
    /// The age runs from 0 to 1, which is fully grown.
    pub age: f32,
    pub is_playing: bool,
    /// Every tree turns on its own axis, by the same angle.
    pub turn: f32,
    pub tilt: f32,
    pub is_from_above: bool,
    /// There is no lawn and no sky.
    pub is_plain: bool,
    /// The table under the trees has its figures, and not only its titles.
    pub shows_figures: bool,
    pub zoom: f32,
    /// The pan is in screen heights.
    pub pan: Vec2,
}

impl Default for Turntable {
    fn default() -> Self {
        Self {
            age: 1.0,
            is_playing: false,
            turn: 0.0,
            tilt: 0.0,
            is_from_above: false,
            is_plain: false,
            shows_figures: true,
            zoom: 1.0,
            pan: Vec2::ZERO,
        }
    }
}

impl Turntable {
    /// Returns the same choices with the camera as it was at first, so that every tree is in view.
    pub fn unmoved(self) -> Self {
        Self {
            turn: 0.0,
            tilt: 0.0,
            zoom: 1.0,
            pan: Vec2::ZERO,
            ..self
        }
    }
}

/// This resource is present when a still picture is drawn. Nothing then fades in or sways.
#[derive(Resource)]
pub struct Still;

/// This resource is present when a video is drawn. The light on compared plants is then left out, since it is slow.
#[derive(Resource)]
pub struct Filming;

/// This resource is present when a picture is drawn without its trees.
#[derive(Resource)]
pub struct Treeless;

#[derive(Clone)]
pub enum Setting {
    Mode(Mode),
    Style(Style),
    Quality(Quality),
    Sun(Sun),
    Season(Season),
    Light(light::Settings),
    LightView(LightView),
    Spacing(Spacing),
    Scenery(Scenery),
    ScanPoints(ScanPoints),
    ColourBy(ColourBy),
    Filter(Filter),
    Strip(Strip),
    Felling(Felling),
    /// Switches to this view, or back from it to the stand after felling.
    ToggleFelling(Felling),
    Turntable(Turntable),
    /// `None` follows the system's language.
    Language(Option<Language>),
    Units(Units),
    StartPage(bool),
    SystemDialogs(bool),
    Comfort(Comfort),
    ToggleFullScreen,
    /// The options that answered a question about a file with these headers, and those of its other answers.
    Answer {
        headers: Vec<String>,
        given: String,
        instead_of: Vec<String>,
    },
}

pub fn insert(app: &mut App, launch: &Launch, usual_quality: Quality) {
    let appearance = &launch.appearance;
    let style = launch.document.project().style.clone();
    let scenery = Scenery {
        wind: true,
        understorey: !appearance.bare_floor,
        surround: appearance.surround,
        floor: appearance.floor,
    };

    let felling = match appearance.beside {
        Some(other) => Felling::Beside(other),
        None if appearance.before_after => Felling::SideBySide,
        None if appearance.before_felling => Felling::Before,
        None => Felling::After,
    };

    app.insert_state(if launch.is_comparing {
        Mode::Compare
    } else {
        Mode::Stand
    })
    .insert_resource(Chosen(Style(style.unwrap_or(Styles::DEFAULT.into()))))
    .insert_resource(Chosen(appearance.quality.unwrap_or(usual_quality)))
    .insert_resource(Chosen(Sun {
        hour: appearance.hour.unwrap_or(USUAL_HOUR),
        day_of_year: appearance.day_of_year,
    }))
    .insert_resource(Chosen(launch.document.project().light.clone()))
    .insert_resource(Chosen(LightView {
        shows_map: appearance.light,
        part: default(),
        against: appearance
            .light_against
            .map_or(Against::Nothing, Against::Scenario),
        seedlings: None,
        fells_marked: true,
        hides_crowns: true,
    }))
    .insert_resource(Chosen(Spacing(appearance.spacing_m)))
    .insert_resource(Chosen(appearance.season))
    .insert_resource(Chosen(scenery))
    .insert_resource(Chosen(ScanPoints(appearance.points)))
    .insert_resource(Chosen(appearance.colour_by.clone()))
    .insert_resource(Chosen(Filter::default()))
    .insert_resource(Chosen(Strip(None)))
    .insert_resource(Chosen(Preferences::default()))
    .insert_resource(Chosen(Locale {
        language: appearance.language.unwrap_or_default(),
        units: appearance.units.unwrap_or_default(),
    }))
    .insert_resource(Chosen(felling))
    .insert_resource(Chosen(Turntable {
        is_plain: appearance.is_plain,
        is_from_above: launch.is_comparing
            && launch.viewpoint.view == Some(crate::stand::view::View::Top),
        ..default()
    }))
    .insert_resource(Viewport {
        is_split: felling.has_two_views(),
        ..default()
    });
}

pub fn apply(world: &mut World, setting: Setting) {
    remember(world, &setting);
    let locale = **world.resource::<Chosen<Locale>>();

    match setting {
        Setting::Language(language) => {
            let language = language.unwrap_or_else(Language::of_system);
            choose(world, Locale { language, ..locale });
        }
        Setting::Units(units) => choose(world, Locale { units, ..locale }),
        Setting::StartPage(_)
        | Setting::SystemDialogs(_)
        | Setting::Comfort(_)
        | Setting::ToggleFullScreen
        | Setting::Answer { .. } => {}
        Setting::Mode(mode) => switch_to(world, mode),
        Setting::Style(style) => choose(world, style),
        Setting::Quality(quality) => choose(world, quality),
        Setting::Sun(sun) => choose(world, sun),
        Setting::Season(season) => choose(world, season),
        Setting::Light(settings) => choose(world, settings),
        Setting::LightView(shown) => choose(world, shown),
        Setting::Spacing(spacing) => choose(world, spacing),
        Setting::Scenery(scenery) => choose(world, scenery),
        Setting::ScanPoints(points) => choose(world, points),
        Setting::ColourBy(colour_by) => choose(world, colour_by),
        Setting::Filter(filter) => choose(world, filter),
        Setting::Strip(strip) => choose(world, strip),
        Setting::Felling(felling) => choose(world, felling),
        Setting::Turntable(turntable) => choose(world, turntable),
        Setting::ToggleFelling(felling) => {
            let is_on = **world.resource::<Chosen<Felling>>() == felling;
            choose(world, if is_on { Felling::After } else { felling });
        }
    }
}

/// Only what the user has changed is remembered, and not what a flag or the adapter has set.
fn remember(world: &mut World, setting: &Setting) {
    let before = **world.resource::<Chosen<Scenery>>();
    preferences::change(world, |preferences| match *setting {
        Setting::Language(language) => preferences.language = language,
        Setting::Units(units) => preferences.units = units,
        Setting::StartPage(is_wanted) => preferences.start_page = is_wanted,
        Setting::SystemDialogs(is_wanted) => preferences.system_dialogs = is_wanted,
        Setting::Answer {
            ref headers,
            ref given,
            ref instead_of,
        } => preferences.remember_answer(headers, given.clone(), instead_of),
        Setting::Comfort(ref comfort) => preferences.comfort = comfort.clone(),
        Setting::ToggleFullScreen => preferences.comfort.is_full_screen ^= true,
        Setting::Quality(quality) => preferences.quality = Some(quality),
        Setting::Scenery(Scenery { wind, .. }) if wind != before.wind => {
            preferences.wind = Some(wind)
        }
        Setting::Scenery(Scenery { understorey, .. }) if understorey != before.understorey => {
            preferences.understorey = understorey
        }
        _ => {}
    });
}

pub fn choose<T: PartialEq + Send + Sync + 'static>(world: &mut World, value: T) {
    world.resource_mut::<Chosen<T>>().set_if_neq(Chosen(value));
}

pub fn switch_to(world: &mut World, mode: Mode) {
    world.resource_mut::<NextState<Mode>>().set(mode);
    if mode == Mode::Compare {
        let first_sight = compare::preset("pears").expect("it is a preset");
        world
            .resource_mut::<OpenDocument>()
            .offer_slots(first_sight);
    }
}
