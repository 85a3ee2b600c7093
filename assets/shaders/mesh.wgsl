// Trees that have a mesh of their own, and everything else built from triangles.
//
// At `low` the light is worked out for each vertex, and otherwise for each pixel.
#import bevy_pbr::{mesh_functions, mesh_view_bindings::view}
#import standwalk::forest::{
    world, pictures, picture_sampler, picture, decoded, flags, to_clip, toward_eye, metres_per_pixel, dither, grain_at, colour_of, as_shown, shows_crown,
    depth_in_stand, haze_at, sky_light, toned, air_colour, on_screen, marked_from_above, TINTED, FELL, KEEP,
}
#ifdef PREPASS_PIPELINE
#import bevy_render::globals::Globals
@group(0) @binding(1) var<uniform> globals: Globals;
#else
#import bevy_pbr::mesh_view_bindings::globals
#import standwalk::forest::sunlit
#endif

// Mirrors `Finish` in `vertices.rs`. From TWIGS on, alpha cuts out a shape.
const BARK: u32 = 0u;
const PLAIN: u32 = 1u;
const ENVELOPE: u32 = 2u;
const POINT: u32 = 3u;
const SOIL: u32 = 4u;
const CORD: u32 = 5u;
const NUMBER: u32 = 6u;
const RIBBON: u32 = 7u;
const TWIGS: u32 = 8u;
const FOLIAGE: u32 = 9u;
const HERB: u32 = 10u;
const DATA: u32 = 11u;

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    // w: the share of sky light.
    @location(1) normal: vec4<f32>,
    // z: the picture's layer plus 1024 times the finish.
    @location(2) uv: vec3<f32>,
    // The square root of half the colour. w: how freely it sways, or how rough bark is.
    @location(3) colour: vec4<f32>,
}

// As few as can be: a software renderer stores each of these for every triangle.
struct Fragment {
    @builtin(position) clip: vec4<f32>,
    // The picture's coordinates, the height that paint goes by, and how strongly the picture shows.
    @location(0) uv: vec4<f32>,
    // The layer plus 1024 times the finish; the look's flags plus the fade; at `low`, the colour of the air.
    @location(1) @interpolate(flat) codes: vec4<u32>,
#ifndef PREPASS_PIPELINE
    // At `low` the colour on screen where the picture is mid-grey, or else the surface's own. w: how far it has faded.
    @location(2) colour: vec4<f32>,
#ifndef LOW
    // w: the share of sky light.
    @location(3) at: vec4<f32>,
    // w: the depth in the stand.
    @location(4) normal: vec4<f32>,
#endif
#endif
}

// A ribbon is at least this many pixels wide, so that it does not break into dots.
#ifdef LOW
const LEAST_RIBBON_PIXELS: f32 = 0.9;
#else
const LEAST_RIBBON_PIXELS: f32 = 0.55;
#endif

#ifndef PREPASS_PIPELINE
struct Surface {
    finish: u32,
    albedo: vec3<f32>,
    // The brightness of the picture here, which is 0.5 on average.
    texel: f32,
    at: vec3<f32>,
    above_foot: f32,
    normal: vec3<f32>,
    // The share of the sky's light that comes through its own crown.
    open: f32,
    // How deep it is in the stand.
    depth: f32,
}

// How steeply a point is seen from below, from 0 to 1.
fn from_below(eye: vec3<f32>) -> f32 {
    return smoothstep(0.35, 0.85, -eye.y);
}

fn light_from(surface: Surface) -> vec3<f32> {
    let is_leaf = surface.finish >= FOLIAGE;
    let is_bark = surface.finish == BARK;
    let eye = toward_eye(surface.at);
    let open = surface.open;

    var ambient = sky_light(surface.normal, surface.depth) * open * mix(open, 1.0, 0.5);
    // Like the marks, a number and the tape are bright enough to be seen in the shade.
    ambient += 0.3 * f32(surface.finish == NUMBER || surface.finish == CORD);
    // A stem darkens toward its edges.
    ambient *= select(1.0, 0.6 + 0.5 * abs(dot(surface.normal, eye)), is_bark);
    let is_foliage = f32(surface.finish == FOLIAGE);
    // In deep shade, leaves at the crown's edge are lit through from above.
    ambient *= 1.0 + is_foliage * surface.depth * open * surface.texel * vec3(2.0, 1.8, 0.6);
    // From below, the sky shines through them.
    ambient += world.sky.g * is_foliage * from_below(eye) * open * open * open * surface.texel * vec3(3.2, 2.9, 0.5);

    let moss = saturate(1.0 - surface.above_foot * 1.1 - surface.normal.z * 0.35 - surface.texel * 0.9) * world.canopy_strength;
    // It is the floor's own moss or soil that creeps up the foot of a stem.
    let albedo = mix(surface.albedo, world.patch_colour * 1.2 * (0.5 + surface.texel), saturate(moss * 1.5) * 0.7 * f32(is_bark));

    // Each painted leaf has its own brightness, which also stands in for its own tilt.
    let facing = dot(surface.normal, world.to_sun) + (surface.texel - 0.5) * f32(is_leaf);
    let diffuse = select(saturate(facing), saturate(facing * 0.5 + 0.24), is_leaf || surface.finish == ENVELOPE);
    let against_sun = saturate(0.4 - 0.6 * dot(eye, world.to_sun));
    let glow = (0.04 + 0.6 * against_sun * against_sun * against_sun) * f32(is_leaf) * vec3(1.15, 1.1, 0.35);
    let sun = world.sun * sunlit(surface.at, surface.normal, (1.0 - 0.85 * surface.depth) * open * open * 0.85);
    // The eye adapts to the shade, and a sunlit stem would then burn out to white.
    let bark_sun = select(1.0, min(1.0 / world.exposure, 1.0) * 0.6 + 0.3, is_bark);
    let lit = albedo * (ambient + sun * (diffuse * bark_sun + glow));

    let soil = surface.albedo * open * 2.0 * world.sky.g / world.exposure;
    return select(select(lit, surface.albedo * 2.0, surface.finish == POINT), soil, surface.finish == SOIL);
}

// How strongly a finish shows its picture. Young bark is smooth, and old bark is deeply cracked.
fn contrast_of(finish: u32, roughness: f32) -> f32 {
    var contrast = select(1.0, 0.3 + 1.05 * roughness, finish == BARK);
    contrast = select(contrast, 0.25, finish == DATA);
    contrast = select(contrast, 0.45, finish == SOIL);
    return select(contrast, 0.0, finish == POINT);
}

// Paint is a slanting band to fell, and two level rings to keep. w is 0 where there is none.
fn paint_at(in: Fragment, texel: f32) -> vec4<f32> {
    let from_middle = abs(in.uv.z + (texel - 0.5) * 0.05 - 1.5);
    let is_band = (in.codes.y & FELL) != 0u && from_middle < 0.15;
    let is_ring = (in.codes.y & KEEP) != 0u && abs(from_middle - 0.13) < 0.065;
    let colour = select(vec3(0.08, 0.42, 1.0), vec3(1.0, 0.16, 0.0), is_band) * (0.6 + texel);
    return vec4(colour, f32(in.codes.x >> 10u == BARK && (is_band || is_ring)));
}
#endif

@vertex
fn vertex(in: Vertex) -> Fragment {
    let placed = mesh_functions::get_world_from_local(in.instance);
    let tag = mesh_functions::get_tag(in.instance);
    let finish = u32(in.uv.z) >> 10u;
    let look = flags[tag & 0x7fffffu];
    var at = (placed * vec4(in.position, 1.0)).xyz;
    let foot = placed[3].xz;
    let gust = sin(globals.time * 0.9 + foot.x * 0.11 + foot.y * 0.07) * (0.6 + 0.4 * sin(globals.time * 0.23 + foot.y * 0.05));
    let pixel_m = metres_per_pixel(at);
    // Where a leaf is no larger than a pixel, its flutter would only sparkle.
    let flutter = sin(globals.time * 2.7 + dot(at, vec3(1.7, 2.3, 1.3))) * (1.0 - smoothstep(0.01, 0.035, pixel_m));
    let lean = min(in.position.y * in.position.y * 0.0005, 0.2) * gust * f32((tag & 0x7fffffu) != 0u);
    at += world.wind * (vec3(lean, 0.0, 0.4 * lean) + select(in.colour.w, 0.0, finish == BARK) * flutter * vec3(0.03, 0.02, 0.025));
    var outward = in.normal.xyz;
    if finish == NUMBER {
        let facing = normalize(toward_eye(at - outward * in.uv.x).xz + 1e-5);
        outward = vec3(outward.x * facing.x - outward.z * facing.y, 0.0, outward.x * facing.y + outward.z * facing.x);
        at += (outward - in.normal.xyz) * in.uv.x;
    } else if finish == POINT {
        at += (view.world_from_view[0].xyz * in.uv.x + view.world_from_view[1].xyz * in.uv.y) * max(pixel_m * 1.1, 0.012);
    } else if finish == CORD {
        at += in.normal.xyz * max(pixel_m * 0.7 - 0.016, 0.0);
    } else if finish == RIBBON {
        let along = (placed * vec4(in.normal.xyz, 0.0)).xyz;
        let aside = normalize(cross(along, toward_eye(at)) + 1e-5);
        at += aside * sign(in.uv.x) * max(abs(in.uv.x), pixel_m * LEAST_RIBBON_PIXELS * 0.5);
    } else if finish == BARK && (tag & 0x7fffffu) == 0u {
        // Wood that is no tree of a stand is widened by a fraction of a pixel, so that its twigs do not break into dots.
        at += (placed * vec4(in.normal.xyz, 0.0)).xyz * pixel_m * 0.25;
    }
    var out: Fragment;
    let is_crown = (finish == ENVELOPE || finish == FOLIAGE || finish == TWIGS || finish == RIBBON) && (tag & 0x7fffffu) != 0u;
    // In a profile, the plot's tape would run across every stem.
    out.clip = to_clip(at) * f32(finish != CORD || world.ground_depth == 1.0) * f32(!is_crown || shows_crown(look));
    out.uv = vec4(in.uv.xy, 0.0, 0.0);
    out.codes = vec4(u32(in.uv.z), (look & 0xff000000u) | (tag >> 23u), 0u, 0u);
#ifndef PREPASS_PIPELINE
    var normal = normalize((placed * vec4(outward, 0.0)).xyz);
    normal = select(normal, vec3(0.0, 1.0, 0.0), finish == CORD);
    normal = select(normal, toward_eye(at), finish == RIBBON);
    let depth = depth_in_stand(at, select(in.position.y, 0.0, finish == HERB));
    let slant = 0.14 * normal.x * f32((look & FELL) != 0u);
    out.uv = vec4(in.uv.xy, in.position.y + slant, contrast_of(finish, in.colour.w));

    var colour = as_shown(in.colour.rgb * in.colour.rgb * 2.0, look);
    if (look & TINTED) != 0u {
        colour = colour_of(look) * select(1.5, 0.9, finish == BARK) + 0.02;
    }
    colour = select(colour, marked_from_above(colour, look, at), is_crown);
    // Herbs fade out toward the edge of their reach. Seen from below, bright sky eats into the edges of leaves.
    let out_of_reach = smoothstep(0.7, 1.0, distance(view.world_position, at) / world.understorey_m);
    let faded = select(0.26 * from_below(toward_eye(at)) * f32(finish == FOLIAGE), out_of_reach, finish == HERB);
    let haze = haze_at(at);
#ifdef LOW
    let light = light_from(Surface(finish, colour * 0.5, 0.5, at, in.position.y, normal, in.normal.w, depth));
    out.colour = vec4(select(toned(light) * (1.0 - haze), colour, finish == DATA), faded);
    let air = air_colour(haze, dot(toward_eye(at), world.to_sun)) * f32(finish != DATA);
    out.codes.z = pack4x8unorm(vec4(sqrt(air), 0.0));
#else
    out.colour = vec4(colour, faded);
    out.at = vec4(at, in.normal.w);
    out.normal = vec4(normal, depth);
    out.codes.z = bitcast<u32>(haze);
#endif
#endif
    return out;
}

// While one mesh takes another's place, each has the pixels that the other lacks.
fn is_faded(in: Fragment) -> bool {
    return (dither(in.clip.xy) * 255.0 < f32(in.codes.y & 255u)) != ((in.codes.y & 256u) != 0u);
}

#ifdef PREPASS_PIPELINE
@fragment
fn fragment(in: Fragment) {
    let alpha = textureSample(pictures, picture_sampler, in.uv.xy, in.codes.x & 1023u).a;
    let edge = grain_at(in.uv.xy).edge;
    if (in.codes.x >> 10u >= TWIGS && alpha < edge) || is_faded(in) {
        discard;
    }
}
#else
// The alpha from which a cut-out is drawn. Near the eye, a blade's own outline matters more than its grain.
fn edge_of(in: Fragment, grain: f32) -> f32 {
    return select(grain + in.colour.w, 0.22 + 0.3 * grain + 0.8 * in.colour.w, in.codes.x >> 10u == HERB);
}

// Soil is drawn with the picture of noise, whose channels are no colour.
fn with_contrast(sampled: vec3<f32>, contrast: f32, finish: u32) -> vec3<f32> {
    let texel = select(sampled, sampled.ggg, finish == SOIL);
    return max(0.5 + (texel - 0.5) * contrast, texel * 0.4);
}

#ifdef LOW
@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let finish = in.codes.x >> 10u;
    let grain = grain_at(in.uv.xy);
    let texel = picture(in.uv.xy, i32(in.codes.x & 1023u));
    if (finish >= TWIGS && texel.a < edge_of(in, grain.edge)) || is_faded(in) {
        discard;
    }
    let pattern = with_contrast(texel.rgb, in.uv.w, finish) * 2.0 * select(1.0, grain.brightness, finish == FOLIAGE);
    let paint = paint_at(in, texel.g);
    let air = unpack4x8unorm(in.codes.z).rgb;
    return vec4(mix(in.colour.rgb * pattern, paint.rgb * 0.75, paint.w) + air * air, 1.0);
}
#else
// Brighter bark stands higher. These are its depth, and the step over which its slope is taken, in the picture's units.
const BARK_DEPTH: f32 = 0.022;
const BARK_STEP: f32 = 0.005;

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let finish = in.codes.x >> 10u;
    let layer = i32(in.codes.x & 1023u);
    let grain = grain_at(in.uv.xy);
    var texel = picture(in.uv.xy, layer);
    let uv_x = dpdx(in.uv.xy);
    let uv_y = dpdy(in.uv.xy);
    var alpha = saturate((texel.a - edge_of(in, grain.edge)) / clamp(fwidth(texel.a), 0.02, 1.0) + 0.5);
    // Fine twigs are a haze, which the four samples of a pixel can show.
    alpha = select(alpha, texel.a * 1.3 + (grain.edge - 0.5) * 0.25, finish == TWIGS);
    alpha = select(1.0, alpha, finish >= TWIGS);
    if alpha < 0.1 || is_faded(in) {
        discard;
    }

    let eye = toward_eye(in.at.xyz);
    var normal = normalize(in.normal.xyz);
    var open = in.at.w;
    if finish == BARK {
        let relief = in.uv.w * in.uv.w;
        let round = normalize(cross(vec3(0.0, 1.0, 0.0), normal) + 1e-4);
        // Ridges hide the furrows behind them, more so toward the stem's edges.
        let sight = vec2(dot(eye, round), -0.6 * eye.y) / (abs(dot(eye, normal)) + 0.5);
        let uv = in.uv.xy + sight * (texel.g - 0.5) * BARK_DEPTH * relief;
        texel = decoded(textureSampleGrad(pictures, picture_sampler, uv, layer, uv_x, uv_y));
        let beside = decoded(textureSampleGrad(pictures, picture_sampler, uv + vec2(BARK_STEP, 0.0), layer, uv_x, uv_y)).g;
        let above = decoded(textureSampleGrad(pictures, picture_sampler, uv - vec2(0.0, BARK_STEP), layer, uv_x, uv_y)).g;
        normal = normalize(normal - (round * (beside - texel.g) + vec3(0.0, above - texel.g, 0.0)) * 4.0 * relief);
        // Little of the sky is seen from the bottom of a furrow.
        open *= mix(1.0, 0.55 + 0.5 * smoothstep(0.1, 0.55, texel.g), min(relief, 1.0));
    }

    let pattern = with_contrast(texel.rgb, in.uv.w, finish) * select(1.0, grain.brightness, finish == FOLIAGE);
    let paint = paint_at(in, texel.g);
    let albedo = mix(pattern * in.colour.rgb, paint.rgb, paint.w);
    let surface = Surface(finish, albedo, pattern.g, in.at.xyz, in.uv.z, normal, open, in.normal.w);
    // Paint is bright enough to be seen in the shade.
    let light = light_from(surface) + paint.rgb * paint.w * 0.3;
    let colour = on_screen(light, in.at.xyz, bitcast<f32>(in.codes.z), dot(eye, world.to_sun));
    return vec4(select(colour, albedo * 2.0, finish == DATA), alpha);
}
#endif
#endif
