// Blends each pixel with what the same spot of the world looked like a frame ago.

// Mirrors `Motion` in taa.rs.
struct Motion {
    before_from_now: mat4x4<f32>,
    trust: f32,
    occlusion: f32,
    near_m: f32,
    pixels_per_m: f32,
}

@group(0) @binding(0) var<uniform> motion: Motion;
@group(0) @binding(1) var now: texture_2d<f32>;
@group(0) @binding(2) var depths: texture_depth_multisampled_2d;
@group(0) @binding(3) var before: texture_2d<f32>;
@group(0) @binding(4) var smoothly: sampler;

struct Twice {
    @location(0) shown: vec4<f32>,
    @location(1) kept: vec4<f32>,
}

fn before_at(pixel: vec2<f32>, size: vec2<f32>) -> vec3<f32> {
    return textureSampleLevel(before, smoothly, pixel / size, 0.0).rgb;
}

// Plain interpolation would blur a little more with every frame. This adds back what it takes, which is the most
// half way between two pixels.
fn sharply_before(pixel: vec2<f32>, size: vec2<f32>) -> vec3<f32> {
    let between = fract(pixel - 0.5);
    let lost = 0.6 * between * (1.0 - between);
    let middle = before_at(pixel, size);
    let across = before_at(pixel + vec2(1.0, 0.0), size) + before_at(pixel - vec2(1.0, 0.0), size);
    let along = before_at(pixel + vec2(0.0, 1.0), size) + before_at(pixel - vec2(0.0, 1.0), size);
    return middle + lost.x * (2.0 * middle - across) + lost.y * (2.0 * middle - along);
}

const CREASE_PAIRS: i32 = 8;
const CREASE_REACH_M: f32 = 0.9;

// From 0 to 1. On a plane, a pixel's depth is midway between those to either side of it. In a crease it is deeper.
fn in_crease(clip: vec2<f32>, size: vec2<f32>) -> f32 {
    let own_m = motion.near_m / max(textureLoad(depths, vec2<i32>(clip), 0), 1e-9);
    let reach = min(CREASE_REACH_M * motion.pixels_per_m / own_m, size.y * 0.04);
    var sum = 0.0;
    for (var n = 0; n < CREASE_PAIRS; n++) {
        let share = (f32(n) + 1.0) / f32(CREASE_PAIRS);
        let offset = round(vec2(cos(f32(n) * 2.4), sin(f32(n) * 2.4)) * reach * share);
        let one = textureLoad(depths, vec2<i32>(clamp(clip + offset, vec2(0.0), size - 1.0)), 0);
        let other = textureLoad(depths, vec2<i32>(clamp(clip - offset, vec2(0.0), size - 1.0)), 0);
        let deeper = (own_m - 2.0 * motion.near_m / max(one + other, 1e-9)) / CREASE_REACH_M;
        let is_on_screen = all(abs(offset) < min(clip, size - clip));
        // What is far in front only hides the place, and does not shade it.
        sum += smoothstep(0.03, 0.35, deeper) * (1.0 - smoothstep(0.8, 1.8, deeper)) * f32(is_on_screen);
    }
    // Far off, a pixel spans more than a crease, and level ground would get stripes.
    return sum / f32(CREASE_PAIRS) * smoothstep(5.0, 12.0, CREASE_REACH_M * motion.pixels_per_m / own_m);
}

@fragment
fn fragment(@builtin(position) clip: vec4<f32>) -> Twice {
    let size = vec2<f32>(textureDimensions(now));
    let own = textureLoad(now, vec2<i32>(clip.xy), 0).rgb;
    var least = own;
    var most = own;
    var nearest = 0.0;
    for (var n = 0; n < 9; n++) {
        let pixel = clamp(vec2<i32>(clip.xy) + vec2(n % 3, n / 3) - 1, vec2(0), vec2<i32>(size) - 1);
        let colour = textureLoad(now, pixel, 0).rgb;
        least = min(least, colour);
        most = max(most, colour);
        // An edge moves with whatever is in front.
        nearest = max(nearest, textureLoad(depths, pixel, 0));
    }
    let flip = vec2(2.0, -2.0);
    let was = motion.before_from_now * vec4((clip.xy / size - 0.5) * flip, nearest, 1.0);
    let pixel = (was.xy / was.w / flip + 0.5) * size;
    let was_seen = was.w > 0.0 && all(pixel > vec2(0.0)) && all(pixel < size);
    // A colour that none of the neighbours has now belonged to something else, and would trail behind it.
    let old = clamp(sharply_before(select(clip.xy, pixel, was_seen), size), least, most);
    // Shimmer shows in slow motion, and trails in fast.
    let share = select(0.0, motion.trust * mix(0.8, 0.3, saturate(distance(pixel, clip.xy) / 12.0)), was_seen);
    let root = mix(sqrt(own), sqrt(old), share);
    let open = 1.0 - motion.occlusion * saturate(1.6 * in_crease(clip.xy, size));
    return Twice(vec4(root * root * open, 1.0), vec4(root * root, 1.0));
}
