// Impostors for far trees: one quad each, on which the tree's own crown curve is drawn as it is seen from the camera.
#import bevy_pbr::{mesh_functions, mesh_view_bindings::view}
#import standwalk::forest::{
    world, picture, flags, to_clip, toward_eye, metres_per_pixel, dither, grain_at, colour_of, as_shown, shows_crown, marked_from_above,
    canopy_at, depth_in_stand, haze_at, sky_light, on_screen, HIDDEN, TINTED, LOBES, TIERS, BARE, ROSETTE,
}
#ifndef PREPASS_PIPELINE
#import standwalk::forest::sunlit
#endif

// Two for each spot; `pack` in `impostors.rs` makes them.
@group(#{MATERIAL_BIND_GROUP}) @binding(6) var<storage, read> shapes: array<vec4<u32>>;

// These take the place of how much the foliage lies in tiers.
const NO_CROWN: f32 = -0.33;
const ROSETTE_CROWN: f32 = -0.66;
const BARE_CROWN: f32 = -1.0;

// These mirror `CrownPicture` and `Part` in `impostors.rs`.
const HAS_TIERS: u32 = 1u;
const IS_BARE: u32 = 2u;
const HAS_ROSETTE: u32 = 3u;
const CROWN_PART: f32 = 2.0;
const STEM_PART: f32 = 3.0;

struct Vertex {
    @builtin(instance_index) instance: u32,
    // The corner, and the tree's number within its tile.
    @location(0) position: vec3<f32>,
}

struct Fragment {
    clip: vec4<f32>,
    // Metres across and up from the middle of the crown's widest part; then the same in the picture of foliage.
    place: vec4<f32>,
    // The radius to the left and right, and the crown's extent above and below.
    size: vec4<f32>,
    // 1 / b1, 1 / b2, how much the outline is a circle, and the stem's radius.
    form: vec4<f32>,
    // Raggedness, where the stem's foot is, fading, and how much its foliage lies in tiers, or one of the three below 0.
    habit: vec4<f32>,
    // w: haze.
    foliage: vec4<f32>,
    // w: the cosine of the angle of view.
    bark: vec4<f32>,
    // The sun in the quad's frame.
    sun: vec3<f32>,
    // w: the depth in the stand.
    at: vec4<f32>,
}

// A `Fragment` on its way between the stages. A software renderer stores each of these for every triangle.
struct Packed {
    @builtin(position) clip: vec4<f32>,
    @location(0) place: vec4<f32>,
    @location(1) @interpolate(flat) shape: vec4<u32>,
    @location(2) @interpolate(flat) rest: vec4<u32>,
#ifndef PREPASS_PIPELINE
    @location(3) at: vec4<f32>,
#endif
}

fn packed(in: Fragment) -> Packed {
    var out: Packed;
    let size = sqrt(in.size / 1024.0);
    out.clip = in.clip;
    out.place = in.place;
    out.shape = vec4(pack2x16unorm(size.xy), pack2x16unorm(size.zw), pack2x16unorm(in.form.xy / 10.0), pack2x16unorm(in.form.zw / 4.0));
    out.rest = vec4(
        pack2x16unorm(vec2(sqrt(max(-in.habit.y, 0.0) / 1024.0), in.habit.z)),
        pack4x8unorm(sqrt(in.foliage)),
        pack4x8unorm(sqrt(in.bark)),
        pack4x8snorm(vec4(in.sun, in.habit.w)),
    );
#ifndef PREPASS_PIPELINE
    out.at = in.at;
#endif
    return out;
}

fn unpacked(in: Packed) -> Fragment {
    var out: Fragment;
    let size = vec4(unpack2x16unorm(in.shape.x), unpack2x16unorm(in.shape.y));
    let habit = unpack2x16unorm(in.rest.x);
    let foliage = unpack4x8unorm(in.rest.y);
    let bark = unpack4x8unorm(in.rest.z);
    out.clip = in.clip;
    out.place = in.place;
    out.size = size * size * 1024.0;
    out.form = vec4(unpack2x16unorm(in.shape.z) * 10.0, unpack2x16unorm(in.shape.w) * 4.0);
    out.habit = vec4(1.0 - world.is_solid, -habit.x * habit.x * 1024.0, habit.y, unpack4x8snorm(in.rest.w).w);
    out.foliage = foliage * foliage;
    out.bark = bark * bark;
    out.sun = unpack4x8snorm(in.rest.w).xyz;
#ifndef PREPASS_PIPELINE
    out.at = in.at;
#endif
    return out;
}

fn reach(radii: vec4<f32>, toward: vec2<f32>) -> f32 {
    let axes = vec2(select(radii.w, radii.y, toward.x > 0.0), select(radii.x, radii.z, toward.y > 0.0));
    return 1.0 / length(toward / max(axes, vec2(0.01)));
}

// How far a stem may wander to one side.
fn most_sweep(height: f32, size: vec4<f32>) -> f32 {
#ifdef LOW
    return 0.0;
#else
    return min(0.012 * height, 0.25 * min(size.x, size.y));
#endif
}

@vertex
fn vertex(in: Vertex) -> Packed {
    let spot = mesh_functions::get_tag(in.instance) + u32(in.position.z);
    let look = flags[spot + 1u];
    let first = shapes[spot * 2u];
    let second = shapes[spot * 2u + 1u];
    let foot = bitcast<vec3<f32>>(first.xyz);
    let measured = unpack2x16unorm(first.w) * vec2(160.0, 64.0);
    // From kilometres away a crown would fall between the pixels, so it is kept as a dot.
    let enlarged = select(max(0.7 * metres_per_pixel(foot) / max(measured.y, 0.5), 1.0), 1.0, measured.y == 0.0);
    // It may stand in for several, and is then so much wider.
    let widening = abs(in.position.y);
    let sizes = measured * vec2(sqrt(max(enlarged, 0.6 * widening)), max(enlarged, widening));
    let curve = unpack4x8unorm(second.x);
    let radii = unpack4x8unorm(second.y) * sizes.y;
    let crown_picture = ((second.z >> 24u) & 3u) * u32(world.is_solid == 0.0);
    let lean_angle = f32((second.z >> 26u) & 7u) * 0.785398;
    let lean = vec3(cos(lean_angle), 0.0, -sin(lean_angle)) * f32(second.z >> 29u) * 0.07;
    let height = sizes.x;
    let widest = height * curve.y;
    let centre = foot + vec3(0.0, widest, 0.0);

    let eye = toward_eye(centre);
    let right = normalize(cross(vec3(0.0, 1.0, 0.0), eye) + view.world_from_view[0].xyz * 1e-3);
    let up = cross(eye, right);
    let level = max(up.y, 0.0);
    let tilt = abs(eye.y);
    let away = vec2(right.z, -right.x);
    let depth = vec2(reach(radii, away), reach(radii, -away)) * tilt;
    let rise = vec2(height - widest, widest - height * curve.x) * level;
    let size = vec4(reach(radii, -right.xz), reach(radii, right.xz), sqrt(rise * rise + depth * depth) + 0.001);
    let stem = pow(f32(second.w >> 24u) / 255.0, 2.0) * 4.0;
    let least = stem + 0.5 * metres_per_pixel(foot);
    let part = abs(in.position.x);
    let sides = select(max(size.xy, vec2(least)), vec2(least + most_sweep(height, size)), part == STEM_PART);
    let across = select(-sides.x, sides.y, in.position.x > 0.0);
    let bottom = select(-max(size.w, widest * level), -size.w, part == CROWN_PART);
    let along = select(bottom, select(size.z, -size.w, part == STEM_PART), in.position.y > 0.0);
    let at = centre + right * across + (up + eye * eye.y * level / (level * level + 0.1)) * along + lean * (widest + along * level);

    var out: Fragment;
    let metres = distance(view.world_position, centre);
    let meshed = f32((look >> 24u) & 7u) / 7.0;
#ifdef PREPASS_PIPELINE
    let fading = meshed;
#else
    let fading = max(meshed, smoothstep(0.85, 1.0, metres / world.sight_m));
#endif
    let own = fract(foot.xz * 0.371 + foot.zx * 0.113);
    // In closed forest such dots lie several deep, and some can be spared.
    let is_spare = own.y * enlarged * enlarged > 2.2 * widening * widening && canopy_at(foot.xz).r > 0.35;
    let is_gone = is_spare || (look & HIDDEN) != 0u || height == 0.0 || fading >= 1.0;
    out.clip = select(to_clip(at), vec4(0.0, 0.0, -2.0, 1.0), is_gone);
    out.place = vec4(across, along, own + vec2(across, -along) / (3.0 + sqrt(sizes.y) * 4.2));
    out.size = size;
    out.form = vec4(1.0 / max(curve.zw * 10.0, vec2(0.1)), depth.x / (depth.x + rise.x + 1e-4), stem);
    var foliage = select(0.0, level, crown_picture == HAS_TIERS);
    foliage = select(foliage, BARE_CROWN, crown_picture == IS_BARE);
    foliage = select(foliage, ROSETTE_CROWN, crown_picture == HAS_ROSETTE);
    foliage = select(NO_CROWN, foliage, shows_crown(look));
    out.habit = vec4(1.0 - world.is_solid, -widest * level, fading, foliage);
#ifndef PREPASS_PIPELINE
    let tinted = (look & TINTED) != 0u;
    out.foliage = vec4(select(marked_from_above(as_shown(colour_of(second.z), look) * 2.0, look, centre) * 0.5 * (0.86 + 0.28 * own.x) * max(1.0 / enlarged, 0.6), colour_of(look) * 0.75 + 0.01, tinted), haze_at(centre));
    out.bark = vec4(select(as_shown(colour_of(second.w), look), colour_of(look) * 0.45, tinted), level);
    out.sun = vec3(dot(world.to_sun, right), dot(world.to_sun, up), dot(world.to_sun, eye));
    // Shadows are looked up on the sunny side of the crown, clear of the tree's own quad.
    out.at = vec4(at + world.to_sun * sizes.y * 1.3, depth_in_stand(foot, at.y - foot.y));
#endif
    return packed(out);
}

struct Crown {
    // Across and up, from -1 to 1.
    place: vec2<f32>,
    // How far inside the outline.
    inside: f32,
    // From the picture: the share of sky light, how much it faces upward, and how far it stands out.
    foliage: vec3<f32>,
    // The share of a pixel that it covers, which bare twigs do only in part.
    cover: f32,
}

fn in_crown(in: Fragment) -> Crown {
    let is_above = in.place.y > 0.0;
    let up = in.place.y / select(in.size.w, in.size.z, is_above);
    let rest = max(1.0 - abs(up), 0.0);
    let outline = mix(pow(rest, select(in.form.y, in.form.x, is_above)), sqrt(rest * (2.0 - rest)), in.form.z);
    let across = in.place.x / select(in.size.x, in.size.y, in.place.x > 0.0);
    // Boughs slope down from the stem.
    let in_leaf = in.place.zw - vec2(0.0, abs(in.place.x) * 0.02 * in.habit.w);
    // A bare crown is one branching picture, whose kite is stretched to the outline.
    let is_bare = in.habit.w < BARE_CROWN + 0.1;
    let rise = (in.place.y + in.size.w) / (in.size.z + in.size.w) * 0.84 + 0.06;
    let bare = vec2(0.5 + across / max(outline, 0.05) * (0.5 - abs(rise - 0.5)) * 0.85, 1.0 - rise);
    // A rosette's picture fills the crown's rectangle.
    let is_rosette = abs(in.habit.w - ROSETTE_CROWN) < 0.1;
    let uv = select(select(in_leaf, bare, is_bare), vec2(across, -up) * 0.48 + 0.5, is_rosette);
    let seen = picture(uv, select(select(select(LOBES, TIERS, in.habit.w > 0.6), BARE, is_bare), ROSETTE, is_rosette));
    let grain = grain_at(in_leaf);
    let leaves = seen.rgb * vec3(grain.brightness, 1.0, 1.0) + vec3(0.0, 0.35, 0.5) * (grain.edge - 0.5);
    let foliage = select(mix(vec3(0.85, 0.5, 1.0), leaves, in.habit.x), vec3(0.7, 0.5, 1.0), is_bare);
    // The gaps between masses of foliage bite into the outline; on average it stays where it was measured.
    let bite = max(0.82 - foliage.b, 0.0);
    let in_outline = min(outline * (1.0 + 0.1 * in.habit.x) - abs(across) - bite * (0.1 + 0.62 * outline), (1.0 - abs(up)) * 4.0 - bite * 0.7);
    let inside = select(in_outline, min(seen.a - 0.4, 1.0 - abs(up)), is_rosette);
    // A small crown deep in the stand is a shaded sapling, which one sees through.
    let shed = in.at.w * (1.0 - smoothstep(1.2, 2.6, in.size.x)) * (1.0 - smoothstep(7.0, 12.0, in.size.z - in.habit.y)) * in.habit.x;
    let has_leaves = in.size.x > 0.02 && abs(in.habit.w - NO_CROWN) > 0.1 && 0.7 * grain.edge + 0.3 * foliage.b + 0.05 > 0.85 * shed;
    return Crown(vec2(across / max(outline, 0.05), up), select(-1.0, inside, has_leaves), foliage, select(1.0, seen.a * 1.8 + 0.08, is_bare));
}

// Much like a sine, and far cheaper with no GPU.
fn wave(radians: f32) -> f32 {
    let turn = fract(radians * 0.159155) * 2.0 - 1.0;
    return 4.0 * turn * (abs(turn) - 1.0);
}

// How far the stem wanders. Its crown's size gives each tree its own bends.
fn sweep_at(in: Fragment) -> f32 {
    let height = in.size.z - in.habit.y;
    let share = saturate((in.place.y - in.habit.y) / height);
    let most = most_sweep(height, in.size) * in.habit.x;
#ifdef LOW
    return 0.0;
#else
    return most * wave(share * 7.0 + in.form.w * 431.0) * smoothstep(0.05, 0.4, share) * (1.0 - share);
#endif
}

// The share of a pixel that the stem covers.
fn on_stem(in: Fragment) -> f32 {
    let pixel_m = max(fwidth(in.place.x), 1e-5);
    let share = (in.place.y - in.habit.y) / (in.size.z - in.habit.y);
    let radius = in.form.w * (1.0 - 0.85 * share);
    let aside = in.place.x - sweep_at(in);
    let covered = min(aside + 0.5 * pixel_m, radius) - max(aside - 0.5 * pixel_m, -radius);
    return saturate(covered / pixel_m) * f32(share > 0.0);
}

// From 0 to 1, and other for each tree, so that twigs behind twigs add up.
fn speckle(in: Fragment) -> f32 {
    return fract(dither(in.clip.xy) + in.size.z * 977.0);
}

// It keeps just the pixels that the tree's mesh leaves out.
fn is_faded(in: Fragment) -> bool {
    return 1.0 - dither(in.clip.xy) < in.habit.z;
}

#ifdef PREPASS_PIPELINE
@fragment
fn fragment(passed: Packed) {
    let in = unpacked(passed);
    let crown = in_crown(in);
    let stem = on_stem(in);
    if ((crown.inside < 0.0 || crown.foliage.b < 0.23 || crown.cover < speckle(in)) && stem < 0.5) || is_faded(in) {
        discard;
    }
}
#else
@fragment
fn fragment(passed: Packed) -> @location(0) vec4<f32> {
    let in = unpacked(passed);
    let crown = in_crown(in);
    let stem = on_stem(in);
#ifdef LOW
    let leafy = step(0.0, crown.inside) * step(speckle(in), crown.cover);
    let alpha = max(leafy, step(0.4, stem));
#else
    let leafy = saturate(crown.inside / clamp(fwidth(crown.inside), 0.01, 0.4) + 0.5) * saturate(crown.cover * (0.75 + 0.5 * speckle(in)) + step(1.0, crown.cover));
    let alpha = max(leafy, stem);
#endif
    if alpha < 0.1 || is_faded(in) {
        discard;
    }
    let is_crown = leafy >= stem * 0.5;
    let across = clamp(select((in.place.x - sweep_at(in)) / in.form.w, crown.place.x, is_crown), -1.0, 1.0);
    let up = select(0.0, crown.place.y * 0.75 + 0.15, is_crown);
    let tilt = select(0.0, crown.foliage.g * 2.0 - 1.0, is_crown);
    let normal = normalize(vec3(across * sqrt(1.0 - up * up), up + tilt, sqrt(max(1.0 - across * across, 0.0) * (1.0 - up * up)) + 0.05));
    let upward = normal.y * in.bark.w + normal.z * sqrt(1.0 - min(in.bark.w * in.bark.w, 1.0));
    let facing = dot(normal, in.sun);
    // A stem is round, and lies in its neighbours' shade in bands.
    let bands = smoothstep(-0.2, 0.9, wave(in.place.y * 0.9 + in.form.w * 731.0) * wave(in.place.y * 0.37 + in.form.w * 257.0));
    let of_stem = (0.92 - 0.3 * across * across) * mix(1.0, 0.7 + 0.3 * bands, in.at.w);
    let light = select(of_stem, clamp((0.12 + crown.foliage.r * 1.2) * (0.92 + 0.22 * up), 0.2, 1.05), is_crown);
    let under = in.at.w;
    let sun = world.sun * sunlit(in.at.xyz, vec3(0.0), (1.0 - 0.85 * under) * 0.85) * light * mix(light, 1.0, 0.4) * select(mix(1.0, bands, saturate(under * 1.5)), 1.0, is_crown);
    let against_sun = saturate(0.4 - 0.6 * in.sun.z);
    let glow = (0.04 + 0.5 * against_sun * against_sun * against_sun) * in.habit.x;
    let diffuse = select(vec3(saturate(facing)), saturate(facing * 0.5 + 0.24) + glow * vec3(1.15, 1.1, 0.35), is_crown);
    let albedo = select(in.bark.rgb, in.foliage.rgb, is_crown);
    let ambient = sky_light(vec3(0.0, upward, 0.0), under) * light * mix(light, 1.0, 0.5) * (1.0 + f32(is_crown) * under * light * vec3(1.0, 0.9, 0.3));
    return vec4(on_screen(albedo * (ambient + sun * diffuse), in.at.xyz, in.foliage.w, in.sun.z), alpha);
}
#endif
