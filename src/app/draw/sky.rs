//! Keeps the sky, the air and the sun with its shadows in step with the time and the view.

use super::{
    DrawnFor,
    canopy::Canopy,
    daylight::Daylight,
    floors::{Recipe, Year},
    material::Environment,
    understorey,
};
use crate::{
    app::{
        Step,
        background::{Background, Busy},
        camera::{Eye, Lens, Rig},
        compare::Stage,
        light::FloorLight,
        settings::{Chosen, LightView, Mode, Scenery, Still, Style, Sun, Turntable},
        stand::{MainView, OpenStand},
    },
    facade::launch::Quality,
    forest::species::Season,
    plants::geometry::styles::Styles,
    stand::{
        light,
        view::{View, palette::ColourBy},
    },
};
use bevy::{
    camera::{Exposure, visibility::RenderLayers},
    light::{CascadeShadowConfig, CascadeShadowConfigBuilder, DirectionalLightShadowMap, Skybox},
    prelude::*,
};

/// This colour is shown until the sky has been painted.
const PALE_SKY: Color = Color::srgb(0.72, 0.8, 0.88);

/// This is the exposure in the open with the sun well up.
const NOON_EXPOSURE: f32 = 0.86;
/// At dusk the exposure is greater by this share.
const DUSK_GAIN: f32 = 0.75;
/// The exposure rises by this factor in the deepest shade, and less than in proportion in light shade.
const SHADE_GAIN: f32 = 3.0;
const SHADE_CURVE: f32 = 1.4;
/// Values that follow the camera change only in steps of this factor, too small to see, since every change rebuilds the
/// materials.
const STEP: f32 = 1.04;

/// Over this distance the haze takes two thirds of a colour. An orbit sees clearly across its plot.
const WALKING_HAZE_M: f32 = 800.0;
const MIN_ORBIT_HAZE_M: f32 = 2000.0;
const ORBIT_HAZE_PLOTS: f32 = 2.5;
const MAX_STAGE_HAZE_M: f32 = 600.0;
const STAGE_HAZE_DISTANCES: f32 = 7.0;
/// The haze begins near what is looked at: this far from the walker, or at this share of the camera's distance.
const WALKING_HAZE_START_M: f32 = 8.0;
const ORBIT_HAZE_START: f32 = 0.8;
const STAGE_HAZE_START: f32 = 1.1;
/// A walker sees trees this far, from low quality to high. In closed forest little shows beyond the first distance.
const SIGHT_M: [f32; 3] = [260.0, 400.0, 3000.0];
/// A profile shows every stem down to its foot, so there the ground's depth is scaled to lie behind all trees.
const PROFILE_GROUND_DEPTH: f32 = 0.002;

/// Broadleaves cast this share of their summer shade, from spring to winter.
const LEAF_SHADE: [f32; 4] = [0.8, 1.0, 0.85, 0.3];
/// The leaf litter has these tints from spring to winter.
const LITTER_TINTS: [Vec3; 4] = [
    Vec3::ONE,
    Vec3::ONE,
    Vec3::new(1.9, 1.5, 0.8),
    Vec3::new(1.25, 1.05, 0.9),
];
/// A shaft adds this share of the sun's light to the air.
const SHAFTS: f32 = 0.018;
/// The surround fades toward a dusky colour by the first share, or by the second for a walker. From above it must be told from
/// the plot at a glance, but a walker has the tape.
const SURROUND_FADING: [f32; 2] = [0.42, 0.08];

/// From this far a crown is smaller than a shadow map's texel, and the canopy map's shade is as good.
const MAX_SHADOWED_ORBIT_M: f32 = 1100.0;
/// The shadow map's size is mirrored in `forest.wgsl`.
const SHADOW_MAP_PIXELS: usize = 2048;
/// From low quality to high, these give how many shadow cascades a walker gets, where the first ends, and where the
/// last does.
const WALKING_CASCADES: [usize; 3] = [1, 2, 3];
const FIRST_CASCADE_M: [f32; 3] = [0.0, 16.0, 10.0];
const SHADOW_REACH_M: [f32; 3] = [50.0, 70.0, 130.0];

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(PALE_SKY))
        .init_resource::<Atmosphere>()
        .init_resource::<Daylight>();
    app.add_systems(
        Update,
        (
            set_daylight,
            (paint_sky, set_atmosphere, (add_suns, set_suns).chain()),
        )
            .chain()
            .in_set(Step::Draw),
    );
}

/// The light and the air, which are the same in every view so that views can be compared.
#[derive(Resource, Default, Deref)]
pub struct Atmosphere(Environment);

fn set_daylight(
    (sun, season, light): (
        Res<Chosen<Sun>>,
        Res<Chosen<Season>>,
        Res<Chosen<light::Settings>>,
    ),
    (mode, turntable): (Res<State<Mode>>, Res<Chosen<Turntable>>),
    stand: Option<Res<OpenStand>>,
    mut daylight: ResMut<Daylight>,
) {
    let scene = stand
        .as_ref()
        .filter(|_| *mode == Mode::Stand)
        .map(|stand| &*stand.scene);
    let season = scene.map_or(Season::Summer, |_| **season);
    daylight.set_if_neq(Daylight {
        is_plain: *mode == Mode::Compare && turntable.is_plain,
        ..Daylight::of(**sun, season, light.latitude_of(scene), scene)
    });
}

#[derive(Default)]
struct Sky {
    painting: Background<Image>,
    image: Option<Handle<Image>>,
}

fn paint_sky(
    mut commands: Commands,
    daylight: Res<Daylight>,
    cameras: Query<(Entity, Has<Skybox>), With<Camera3d>>,
    mut images: ResMut<Assets<Image>>,
    mut busy: ResMut<Busy>,
    mut sky: Local<Sky>,
) {
    let painted = sky.painting.refresh(daylight.is_changed(), || {
        let daylight = *daylight;
        move || daylight.cubemap()
    });
    busy.0 |= sky.painting.is_running();

    let is_new = painted.is_some();
    sky.image = painted.map(|image| images.add(image)).or(sky.image.take());
    for (camera, _) in cameras
        .iter()
        .filter(|(_, has_sky)| sky.image.is_some() && (is_new || !has_sky))
    {
        // The sky's colours are as the screen shows them, so the camera's exposure is taken out again.
        let brightness = Exposure::default().exposure().recip();
        commands.entity(camera).insert(Skybox {
            image: sky.image.clone(),
            brightness,
            ..default()
        });
    }
}

fn set_atmosphere(
    (daylight, quality, style): (Res<Daylight>, Res<Chosen<Quality>>, Res<Chosen<Style>>),
    (scenery, still, mode): (Res<Chosen<Scenery>>, Option<Res<Still>>, Res<State<Mode>>),
    (rig, stage, stand): (Res<Rig>, Res<Stage>, Option<Res<OpenStand>>),
    (light, colour_by, season): (
        Res<Chosen<LightView>>,
        Res<Chosen<ColourBy>>,
        Res<Chosen<Season>>,
    ),
    canopy: Option<Single<(&Canopy, &FloorLight), With<MainView>>>,
    mut atmosphere: ResMut<Atmosphere>,
) {
    let view = (*mode == Mode::Stand).then_some(rig.view);
    let is_walking = view == Some(View::Walk);
    let season = **season;
    let is_solid = style.as_str() == Styles::SOLID;
    let in_steps = |value: f32| STEP.powf(value.log(STEP).round());

    let shows_light = view.is_some()
        && canopy
            .as_deref()
            .is_some_and(|(_, floor_light)| floor_light.is_some());
    let hides_crowns = shows_light && light.hides_crowns && !is_walking && !colour_by.is_light();
    let shade = canopy.filter(|_| is_walking).map_or(0.0, |main| {
        let (canopy, _) = *main;
        canopy.shade_around(rig.walker.at, LEAF_SHADE[season as usize])
    });
    let exposure = NOON_EXPOSURE
        * SHADE_GAIN.powf(shade.powf(SHADE_CURVE))
        * (1.0 + DUSK_GAIN * (1.0 - daylight.day));

    let of_stand = stand.as_ref().filter(|_| view.is_some());
    let floor = of_stand.map(|stand| scenery.floor.unwrap_or(stand.usual_floor));
    let recipe = Recipe::of(floor.unwrap_or_default());

    let plot_m = stand.map_or(0.0, |stand| stand.scene.extent.size().max_element() as f32);
    let orbit_start_m = in_steps(rig.orbit.distance * ORBIT_HAZE_START);
    let (haze_m, haze_from_m) = match view {
        None => (
            (stage.distance_m * STAGE_HAZE_DISTANCES).min(MAX_STAGE_HAZE_M),
            in_steps(stage.distance_m * STAGE_HAZE_START),
        ),
        Some(View::Walk) => (WALKING_HAZE_M, WALKING_HAZE_START_M),
        Some(View::Oblique) => (
            (plot_m * ORBIT_HAZE_PLOTS).max(MIN_ORBIT_HAZE_M),
            orbit_start_m,
        ),
        Some(View::Top | View::Side) => (f32::INFINITY, orbit_start_m),
    };

    atmosphere.0 = Environment {
        to_sun: daylight.to_sun,
        sun: daylight.sun,
        sky: daylight.sky,
        exposure: in_steps(exposure),
        haze: daylight.horizon,
        haze_per_m: haze_m.recip(),
        haze_from_m,
        sight_m: if is_walking {
            quality.pick(SIGHT_M)
        } else {
            f32::MAX
        },
        wind: f32::from(scenery.wind && view.is_some() && !is_solid && still.is_none()),
        understorey_m: understorey::reach_m(**quality),
        ground_depth: if view == Some(View::Side) {
            PROFILE_GROUND_DEPTH
        } else {
            1.0
        },
        is_solid: is_solid.into(),
        shows_crowns: (!hides_crowns).into(),
        grass_tint: recipe.grass_tint * Year::Grass.tint(season),
        grass_below: recipe.grass_below,
        litter_tint: recipe.litter_tint,
        leaf_fall_tint: LITTER_TINTS[season as usize],
        patch_colour: recipe.patch_colour,
        patches_above: recipe.patches_above,
        leaf_shade: LEAF_SHADE[season as usize],
        shafts: if is_walking { SHAFTS } else { 0.0 },
        surround_fading: SURROUND_FADING[usize::from(is_walking)],
        ..default()
    };
}

/// Each camera has its own sun, or the trees of one view would cast their shadows in the other.
fn add_suns(mut commands: Commands, cameras: Query<(Entity, &RenderLayers), Added<Camera3d>>) {
    for (camera, layer) in &cameras {
        commands.spawn((DirectionalLight::default(), layer.clone(), DrawnFor(camera)));
    }
}

type Light<'a> = (
    &'a mut DirectionalLight,
    &'a mut Transform,
    &'a mut CascadeShadowConfig,
    &'a mut RenderLayers,
    &'a DrawnFor,
);

fn set_suns(
    (daylight, quality, mode): (Res<Daylight>, Res<Chosen<Quality>>, Res<State<Mode>>),
    (rig, eye, stage): (Res<Rig>, Res<Eye>, Res<Stage>),
    cameras: Query<&RenderLayers, (With<Camera3d>, Without<DirectionalLight>)>,
    mut suns: Query<Light>,
    mut shadow_map: ResMut<DirectionalLightShadowMap>,
) {
    let is_too_far =
        *mode == Mode::Stand && rig.view != View::Walk && rig.orbit.distance > MAX_SHADOWED_ORBIT_M;
    let casts_shadows = **quality != Quality::Low && !is_too_far;
    // Bevy keeps the map even while no light casts shadows.
    let size = if casts_shadows { SHADOW_MAP_PIXELS } else { 1 };
    if shadow_map.size != size {
        shadow_map.size = size;
    }
    let direction = Transform::IDENTITY.looking_to(-daylight.to_sun, Vec3::Y);

    for (mut light, mut transform, mut cascades, mut layer, &DrawnFor(camera)) in &mut suns {
        transform.set_if_neq(direction);
        layer.set_if_neq(
            cameras
                .get(camera)
                .expect("a sun goes with its camera")
                .clone(),
        );
        if light.shadow_maps_enabled != casts_shadows {
            light.shadow_maps_enabled = casts_shadows;
        }
        if casts_shadows {
            let reach = if *mode == Mode::Compare {
                ShadowReach::of_stage(&stage)
            } else {
                ShadowReach::of_stand(&rig, &eye, **quality)
            };
            *cascades = reach.cascades();
        }
    }
}

/// The distances from the eye that shadow maps cover.
struct ShadowReach {
    cascades: usize,
    from_m: f32,
    first_to_m: f32,
    to_m: f32,
}

impl ShadowReach {
    fn single(from_m: f32, to_m: f32) -> Self {
        Self {
            cascades: 1,
            from_m,
            first_to_m: 0.0,
            to_m,
        }
    }

    /// Covers the compare view from in front of its trees to behind the shadows that they cast.
    fn of_stage(stage: &Stage) -> Self {
        /// These are shares of the distance from the eye to the trees.
        const FROM: f32 = 0.8;
        const TO: f32 = 1.5;
        Self::single(stage.distance_m * FROM, stage.distance_m * TO)
    }

    fn of_stand(rig: &Rig, eye: &Eye, quality: Quality) -> Self {
        /// The shader fades shadows out over the last 15 % of their reach, which must lie beyond a map's depth.
        const PAST_THE_FADE: f32 = 1.18;
        /// The shadows start near the eye, are sharp as far as the focus, and end past the plot's far side. These are
        /// in orbit distances.
        const ORBIT_REACH: [f32; 3] = [0.05, 1.05, 2.6];
        const MIN_ORBIT_REACH_M: f32 = 60.0;

        let cascades = quality.pick(WALKING_CASCADES);
        match (eye.lens, rig.view) {
            (
                Lens::Orthographic {
                    near_m, depth_m, ..
                },
                _,
            ) => Self::single(near_m, (near_m + depth_m) * PAST_THE_FADE),
            (_, View::Walk) => Self {
                cascades,
                from_m: 0.1,
                first_to_m: quality.pick(FIRST_CASCADE_M),
                to_m: quality.pick(SHADOW_REACH_M),
            },
            _ => {
                let [from_m, first_to_m, to_m] =
                    ORBIT_REACH.map(|share| share * rig.orbit.distance);
                Self {
                    cascades: cascades.min(2),
                    from_m,
                    first_to_m,
                    to_m: to_m + MIN_ORBIT_REACH_M,
                }
            }
        }
    }

    /// Builds the cascades. Bevy requires each distance to be clearly beyond the one before.
    fn cascades(&self) -> CascadeShadowConfig {
        let from_m = self.from_m.max(0.05);
        let builder = CascadeShadowConfigBuilder {
            num_cascades: self.cascades,
            minimum_distance: from_m,
            first_cascade_far_bound: self.first_to_m.max(from_m * 1.5),
            maximum_distance: self.to_m.max(from_m + 1.0),
            overlap_proportion: 0.05,
        };
        builder.build()
    }
}
