// What meshes, impostors and the ground share: bindings, light, shadow and haze.
//
// No `if` or loop in these shaders may turn on uniforms alone. Mesa 22's software driver answers that by compiling
// the shader again in every frame, and never frees the copies.
#define_import_path standwalk::forest

#import bevy_pbr::mesh_view_bindings::view
#ifndef PREPASS_PIPELINE
#import bevy_pbr::{mesh_view_bindings::lights, shadows, shadow_sampling::sample_shadow_map_hardware}
#endif

// Mirrors `Environment` in material.rs.
struct Environment {
    to_sun: vec3<f32>,
    exposure: f32,
    sun: vec3<f32>,
    wind: f32,
    sky: vec3<f32>,
    haze_per_m: f32,
    haze: vec3<f32>,
    sight_m: f32,
    canopy_corner: vec2<f32>,
    canopy_per_m: vec2<f32>,
    canopy_strength: f32,
    understorey_m: f32,
    is_solid: f32,
    haze_from_m: f32,
    ground_depth: f32,
    aerial_corner: vec2<f32>,
    aerial_per_m: vec2<f32>,
    light_corner: vec2<f32>,
    light_per_m: vec2<f32>,
    shows_crowns: f32,
    contact_corner: vec2<f32>,
    contact_per_m: vec2<f32>,
    grass_tint: vec3<f32>,
    leaf_shade: f32,
    litter_tint: vec3<f32>,
    shafts: f32,
    surround_fading: f32,
    leaf_fall_tint: vec3<f32>,
    grass_below: f32,
    patch_colour: vec3<f32>,
    patches_above: f32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> world: Environment;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var pictures: texture_2d_array<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var picture_sampler: sampler;
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var canopy_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(4) var canopy_sampler: sampler;
// For each spot a data colour and flags, from `flags.rs`. Entry 0 is for whatever is no tree.
@group(#{MATERIAL_BIND_GROUP}) @binding(5) var<storage, read> flags: array<u32>;

const HIDDEN: u32 = 0x08000000u;
const TINTED: u32 = 0x20000000u;
const FELL: u32 = 0x40000000u;
const KEEP: u32 = 0x80000000u;
const SURROUND: u32 = 1u;

// The first layers of `pictures`, from `atlas.rs`.
const NOISE: i32 = 0;
const LITTER: i32 = 1;
const NEEDLES: i32 = 2;
const GRASS: i32 = 3;
const ROCK: i32 = 4;
const LOBES: i32 = 5;
const TIERS: i32 = 6;
const BARE: i32 = 7;
const ROSETTE: i32 = 8;

fn is_orthographic() -> bool {
    return view.clip_from_view[3].w == 1.0;
}

fn toward_eye(at: vec3<f32>) -> vec3<f32> {
    return select(normalize(view.world_position - at), view.world_from_view[2].xyz, is_orthographic());
}

fn metres_per_pixel(at: vec3<f32>) -> f32 {
    return 2.0 * select(distance(view.world_position, at), 1.0, is_orthographic()) / (view.clip_from_view[1].y * view.viewport.w);
}

fn to_clip(at: vec3<f32>) -> vec4<f32> {
    var clip = view.clip_from_world * vec4(at, 1.0);
#ifdef UNCLIPPED_DEPTH_ORTHO_EMULATION
    clip.z = min(clip.z, 1.0);
#endif
    return clip;
}

// The pictures are stored in sRGB, and this cubic is close to its curve.
fn decoded(texel: vec4<f32>) -> vec4<f32> {
    let code = texel.rgb;
    return vec4(code * (code * (code * 0.305306 + 0.682171) + 0.012523), texel.a);
}

fn picture(uv: vec2<f32>, layer: i32) -> vec4<f32> {
    return decoded(textureSample(pictures, picture_sampler, uv, layer));
}

fn dither(pixel: vec2<f32>) -> f32 {
    return fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
}

// Where leaves are smaller than a pixel, their picture blurs into one giant leaf. Random grains of a pixel or two, fixed
// to the picture, bring them back: hashed alpha testing, after Wyman and McGuire (2017).
struct Grain {
    // The alpha from which the picture is drawn.
    edge: f32,
    brightness: f32,
}

fn grain_at(uv: vec2<f32>) -> Grain {
    // A float's exponent is the whole part of its logarithm, at a fraction of the cost.
    let exponents = (bitcast<vec2<u32>>(max(fwidth(uv), vec2(1e-5)) * 0.75) >> vec2(23u)) + 1u;
    let levels = vec2<f32>(exponents) - 127.0;
    let cell = floor(uv * bitcast<vec2<f32>>((254u - exponents) << vec2(23u)));
    let mixed = fract(cell * vec2(0.1031, 0.0973) + 0.37);
    let spread = mixed + dot(mixed, mixed.yx + 33.33);
    let luck = fract((spread.x + spread.y) * spread) - 0.5;
    // The pictures are 2^9 pixels wide.
    let blur = max(levels.x, levels.y) + 9.0;
    return Grain(0.5 + 0.94 * luck.x * saturate(blur * 0.5), 1.0 + 0.8 * luck.y * saturate(blur * 0.4 - 1.0));
}

fn colour_of(packed: u32) -> vec3<f32> {
    return pow(unpack4x8unorm(packed).rgb, vec3(2.2));
}

fn is_look_alike(look: u32) -> bool {
    return (look & (TINTED | SURROUND)) == SURROUND;
}

// The plot's crowns may be hidden, to show the light map under them.
fn shows_crown(look: u32) -> bool {
    return world.shows_crowns > 0.0 || is_look_alike(look);
}

// A look-alike fades toward a dusky blue-green, so that it is plainly no tree of the survey.
fn as_shown(colour: vec3<f32>, look: u32) -> vec3<f32> {
    let grey = dot(colour, vec3(0.3, 0.6, 0.1)) * vec3(0.6, 0.9, 1.05);
    return mix(colour, grey, world.surround_fading * f32(is_look_alike(look)));
}

// The paint on a stem cannot be seen from above, so from there the crown takes its colour.
fn marked_from_above(colour: vec3<f32>, look: u32, crown: vec3<f32>) -> vec3<f32> {
    let paint = select(vec3(0.04, 0.3, 0.85), vec3(0.95, 0.17, 0.0), (look & FELL) != 0u);
    let is_marked = (look & (FELL | KEEP)) != 0u && (look & TINTED) == 0u;
    return mix(colour, paint, 0.7 * f32(is_marked) * smoothstep(0.03, 0.2, toward_eye(crown).y));
}

// Red: cover. Green: the conifers' share. Blue: the canopy's height over 64 m. Alpha: the cover that the floor
// has grown under.
fn canopy_at(at: vec2<f32>) -> vec4<f32> {
    return textureSampleLevel(canopy_map, canopy_sampler, (at - world.canopy_corner) * world.canopy_per_m, 0.0) * world.canopy_strength;
}

// The share of the sky that a place of the canopy map hides in this season.
fn shade_of(canopy: vec4<f32>) -> f32 {
    return canopy.r * mix(world.leaf_shade, 1.0, canopy.g);
}

// How deep under the stand's canopy a point is, from 0 to 1.
fn depth_in_stand(at: vec3<f32>, above_ground: f32) -> f32 {
    let canopy = canopy_at(at.xz);
    return shade_of(canopy) * (1.0 - smoothstep(0.3, 1.0, above_ground / (canopy.b * 64.0 + 0.5)));
}

// The haze's share of a point's colour.
fn haze_at(at: vec3<f32>) -> f32 {
    let metres = max(distance(view.world_position, at) - world.haze_from_m, 0.0);
    return 1.0 - exp(-metres * world.haze_per_m);
}

fn sky_light(normal: vec3<f32>, under_canopy: f32) -> vec3<f32> {
    // The sky is brightest around the sun, which keeps stems round in the shade.
    let open = mix(world.sky * vec3(0.5, 0.44, 0.26), world.sky, normal.y * 0.5 + 0.5) * (0.9 + 0.45 * dot(normal, world.to_sun));
    // Light that has come through leaves is dimmer and greener.
    return open * mix(vec3(1.0), vec3(0.6, 0.58, 0.42), under_canopy);
}

#ifndef PREPASS_PIPELINE
// The sun's visibility from the shadow map; `otherwise` where that does not reach.
fn sunlit(at: vec3<f32>, normal: vec3<f32>, otherwise: f32) -> f32 {
#ifdef LOW
    return otherwise;
#else
    let depth = dot(view.world_from_view[2].xyz, at - view.world_position);
    let sun = &lights.directional_lights[0];
    let count = (*sun).num_cascades;
    let ends = vec3((*sun).cascades[0].far_bound, (*sun).cascades[1].far_bound, (*sun).cascades[2].far_bound);
    let cascade = u32(dot(step(ends, vec3(-depth)), vec3(1.0, f32(count > 1u), f32(count > 2u))));
    if cascade >= count {
        return otherwise;
    }
    let texel = (*sun).cascades[cascade].texel_size;
    let lifted = at + normal * texel * 1.2 + world.to_sun * (0.04 + texel * 1.5);
    let place = shadows::world_to_directional_light_local(0u, cascade, vec4(lifted, 1.0));
    if place.w == 0.0 {
        return otherwise;
    }
    let layer = i32((*sun).depth_texture_base_index + cascade);
#ifdef SOFT_SHADOW
    let apart = 1.1 / 2048.0;
    let seen = 0.25 * (sample_shadow_map_hardware(place.xy + vec2(apart, 0.4 * apart), place.z, layer)
        + sample_shadow_map_hardware(place.xy - vec2(apart, 0.4 * apart), place.z, layer)
        + sample_shadow_map_hardware(place.xy + vec2(-0.4 * apart, apart), place.z, layer)
        + sample_shadow_map_hardware(place.xy - vec2(-0.4 * apart, apart), place.z, layer));
#else
    let seen = sample_shadow_map_hardware(place.xy, place.z, layer);
#endif
    let end = (*sun).cascades[count - 1u].far_bound;
    return mix(seen, otherwise, smoothstep(0.85 * end, end, -depth));
#endif
}
#endif

// Sunlit air between the eye and a point. Each shaft is where the ray leaves a cylinder about the sun's direction,
// so it runs straight toward the sun and stays in its place as the walker moves.
fn shafts_before(at: vec3<f32>) -> f32 {
#ifdef LOW
    return 0.0;
#else
    let aside = normalize(cross(world.to_sun, vec3(0.01, 1.0, 0.0)));
    let up = cross(aside, world.to_sun);
    let ray = at - view.world_position;
    let across = vec2(dot(ray, aside), dot(ray, up));
    let out_m = length(across) + 1e-3;
    let eye = vec2(dot(view.world_position, aside), dot(view.world_position, up));
    let radii_m = vec2(5.0, 12.0);
    let noises = vec2(
        textureSampleLevel(pictures, picture_sampler, (eye + across / out_m * radii_m.x) / 13.0, NOISE, 1.0).w,
        decoded(textureSampleLevel(pictures, picture_sampler, (eye + across / out_m * radii_m.y) / 23.0, NOISE, 1.0)).x,
    );
    let crossed = smoothstep(radii_m * 0.8, radii_m * 1.5, vec2(out_m));
    // They show in the shade of a wood, most of all against the sun.
    let in_wood = smoothstep(0.15, 0.6, canopy_at(view.world_position.xz + normalize(ray).xz * 9.0).r);
    let sunward = 0.5 + 0.5 * dot(normalize(ray), world.to_sun);
    return dot(smoothstep(vec2(0.55), vec2(0.74), noises), crossed) * in_wood * (0.15 + 1.6 * sunward * sunward) * world.shafts;
#endif
}

// From light to the screen's colour, with a filmic shoulder.
fn toned(light: vec3<f32>) -> vec3<f32> {
    let x = light * world.exposure;
    let grey = dot(x, vec3(0.3, 0.6, 0.1));
    // Bright light pales a colour, as it does on film.
    let paled = mix(x, vec3(grey), saturate(0.1 + 0.3 * grey));
    return saturate(paled * (2.3 * paled + 0.3) / (paled * (2.25 * paled + 1.1) + 0.45));
}

// The colour that the haze adds. `sun_behind` is the cosine of the angle between the eye and the sun, at the point.
fn air_colour(haze: f32, sun_behind: f32) -> vec3<f32> {
    // Thin haze lies mostly in the trees' shade, so it is darker than the horizon's.
    let air = world.haze * mix(vec3(0.42, 0.46, 0.4), vec3(1.0), haze);
    // Toward the sun it glows.
    let sunward = saturate(0.5 - 0.5 * sun_behind);
    let narrow = sunward * sunward * sunward;
    return (air + world.sun * narrow * narrow * narrow * 0.3 * (1.0 - haze)) * haze;
}

fn on_screen(light: vec3<f32>, at: vec3<f32>, haze: f32, sun_behind: f32) -> vec3<f32> {
    let hazed = toned(light) * (1.0 - haze) + air_colour(haze, sun_behind);
    return hazed + world.sun * shafts_before(at) * (1.0 - hazed);
}
