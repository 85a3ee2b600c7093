// The floor: litter and patches of moss or soil under crowns, grass in the open and rock where it is steep.
#import bevy_pbr::{mesh_functions, mesh_view_bindings::view}
#import standwalk::forest::{
    world, pictures, picture_sampler, picture, decoded, to_clip, toward_eye, metres_per_pixel, canopy_at, shade_of, haze_at, sky_light, sunlit, on_screen,
    NOISE, LITTER, NEEDLES, GRASS, ROCK,
}

#ifdef AERIAL
@group(#{MATERIAL_BIND_GROUP}) @binding(7) var aerial: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(8) var aerial_sampler: sampler;

// A photograph shows the ground already lit. This takes it back to about the colour that gives the same picture.
const AERIAL_ALBEDO: f32 = 0.5;
// It fades out over this share of its side, so that it has no hard edge.
const AERIAL_RIM: f32 = 0.01;

// `grain` stands in for the detail that it lacks at the walker's feet.
fn with_aerial(floor: vec3<f32>, at: vec2<f32>, grain: f32) -> vec3<f32> {
    let uv = (at - world.aerial_corner) * world.aerial_per_m;
    let seen = textureSampleBias(aerial, aerial_sampler, uv, -1.0);
    let to_edge = min(uv, 1.0 - uv);
    let share = smoothstep(0.0, AERIAL_RIM, min(to_edge.x, to_edge.y));
    // What is transparent is black, so its colours are multiplied by its alpha already.
    return floor * (1.0 - share * seen.a) + seen.rgb * AERIAL_ALBEDO * grain * share;
}
#endif

#ifdef LIGHT_MAP
@group(#{MATERIAL_BIND_GROUP}) @binding(9) var light_map: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(10) var light_sampler: sampler;

// The floor's own grain shows by this share, so that the map lies on it and still matches its key.
const LIGHT_GRAIN: f32 = 0.25;

// The map is neither lit nor hazed, since its colours are data.
fn with_light_map(floor: vec3<f32>, at: vec2<f32>, grain: f32) -> vec3<f32> {
    let seen = textureSampleLevel(light_map, light_sampler, (at - world.light_corner) * world.light_per_m, 0.0);
    // What is transparent is black, so its colours are multiplied by its alpha already.
    let colour = seen.rgb / max(seen.a, 0.01) * (1.0 + LIGHT_GRAIN * grain);
    return mix(floor, colour, smoothstep(0.4, 0.6, seen.a));
}
#endif

#ifdef CONTACTS
@group(#{MATERIAL_BIND_GROUP}) @binding(11) var contacts: texture_2d<f32>;
@group(#{MATERIAL_BIND_GROUP}) @binding(12) var contact_sampler: sampler;
#endif

// How much what stands there darkens the floor.
fn contact_at(at: vec2<f32>) -> f32 {
#ifdef CONTACTS
    return textureSampleLevel(contacts, contact_sampler, (at - world.contact_corner) * world.contact_per_m, 0.0).r;
#else
    return 0.0;
#endif
}

struct Vertex {
    @builtin(instance_index) instance: u32,
    @location(0) position: vec3<f32>,
    @location(1) normal: vec3<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) at: vec3<f32>,
    @location(1) normal: vec3<f32>,
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    var at = (mesh_functions::get_world_from_local(in.instance) * vec4(in.position, 1.0)).xyz;
    // A profile sets the ground back behind the trees. The near plane then no longer cuts it, so what lies before
    // that plane is sunk out of sight.
    at.y -= 1e4 * step(1.0, to_clip(at).z) * f32(world.ground_depth < 1.0);
    return Fragment(to_clip(at) * vec4(1.0, 1.0, world.ground_depth, 1.0), at, in.normal);
}

// Seen at so flat an angle, the floor would get too blurred a mipmap.
fn cover_picture(uv: vec2<f32>, layer: i32) -> vec3<f32> {
    return decoded(textureSampleBias(pictures, picture_sampler, uv, layer, -0.7)).rgb;
}

// The noise picture's colour channels come back through the sRGB curve unchanged.
fn noise(at: vec2<f32>, span_m: f32) -> vec4<f32> {
    return picture(mat2x2(0.8, 0.6, -0.6, 0.8) * at / span_m, NOISE) - 0.5;
}

// Lush and dry stretches.
fn meadow_tint(near: vec4<f32>, far: vec4<f32>) -> vec3<f32> {
    return mix(vec3(0.66, 0.74, 0.7), vec3(1.0, 0.86, 0.85), smoothstep(-0.15, 0.3, far.x + near.w * 0.35));
}

// Beyond the canopy map, and so beyond all data, the meadow gives way to fields and woods.
fn countryside(meadow: vec3<f32>, at: vec2<f32>, near: vec4<f32>, far: vec4<f32>) -> vec3<f32> {
    let uv = (at - world.canopy_corner) * world.canopy_per_m;
    let beyond = (max(-uv, uv - 1.0)) / max(abs(world.canopy_per_m), vec2(1e-6));
    let beyond_m = max(beyond.x, beyond.y) * world.canopy_strength;

    let field = floor(mat2x2(0.92, 0.39, -0.39, 0.92) * (at + far.zw * 70.0) / vec2(170.0, 95.0));
    let luck = fract(sin(dot(field, vec2(12.9898, 78.233))) * 437.585);
    let crop = mix(vec3(0.8, 0.92, 0.85), vec3(1.5, 1.2, 1.05), luck * luck);
    let fields = meadow * mix(vec3(1.0), crop, smoothstep(0.0, 120.0, beyond_m));

    let wooded = far.z + 0.25 * near.y + 0.04 - 0.5 * (1.0 - smoothstep(0.0, 260.0, beyond_m));
    let wood = vec3(0.026, 0.04, 0.024) * (1.0 + 1.6 * near.w) * mix(vec3(1.0), world.grass_tint, 0.6);
    return mix(fields, wood, smoothstep(0.0, 0.025, wooded) * step(1.0, beyond_m));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    // A profile sees the ground edge on, so there its pictures face the camera.
    let at = select(in.at.xz, vec2(dot(in.at, view.world_from_view[0].xyz), in.at.y * 2.0), world.ground_depth < 1.0);
    let slope = normalize(in.normal);
    let canopy = canopy_at(in.at.xz);
    let pixel_m = metres_per_pixel(in.at);
    let far = noise(at, 610.0) * (1.0 - 0.9 * smoothstep(1.0, 6.0, pixel_m));
    let near = noise(at + far.zw * 9.0, 37.0) * (1.0 - 0.8 * smoothstep(0.25, 1.2, pixel_m));
    // A slow drift of the tiles keeps their pattern from lining up.
    let uv = at / 2.3 + near.xy * 0.25;
    // From afar the small patches would show their repeat, so they fade, and the edges between covers soften.
    let afar = smoothstep(0.02, 0.12, pixel_m);
    let fine = noise(at + near.zx * 0.9, 5.3) * (1.0 - 0.7 * afar - 0.3 * smoothstep(0.2, 0.6, pixel_m));
    let flecks = fine.w;
    let is_needles = canopy.g + near.z * 0.7 + fine.x * 0.9 > 0.5;
    let litter = cover_picture(uv, select(LITTER, NEEDLES, is_needles)) * world.litter_tint * select(world.leaf_fall_tint, vec3(1.0), is_needles);
    // Hummocks and hollows, which only the light sees.
    let hummocks = vec3(fine.y + near.z * 0.5, 0.0, fine.z + near.x * 0.5) * 2.2 * smoothstep(0.05, 0.5, canopy.a);
    let normal = normalize(slope + hummocks);
    let grass = cover_picture(uv.yx * 0.9, GRASS);
    let lumps = fine.y * 0.3 + (grass.g - litter.r) * 0.35;
    let patches = smoothstep(-0.06, 0.07, near.y + lumps - world.patches_above);
    var albedo = mix(litter * (1.0 - 0.25 * afar), world.patch_colour * (0.55 + grass.g * 4.2 + fine.z), patches * 0.88);
    let meadow = countryside(grass * world.grass_tint * meadow_tint(near, far) * (1.0 + fine.z * 0.5), in.at.xz, near, far);
    let cover = canopy.a + near.x * 0.6 - lumps * 0.7 - 0.4 * (1.0 - smoothstep(0.0, 0.15, canopy.a));
    albedo = mix(albedo, meadow, 1.0 - smoothstep(-0.1, 0.1 + 0.25 * afar, cover - world.grass_below));
    // Rock is laid on from the side, so that its beds run level. It breaks through the soil in ribs.
    let along = select(at.x, at.y, abs(slope.x) + fine.x * 0.5 > abs(slope.z));
#ifdef LOW
    let rock = vec3(0.15, 0.14, 0.12) * (1.0 + fine.w * 1.6);
#else
    let rock = cover_picture(vec2(along, in.at.y * 1.3) / 6.1 + near.zw * 0.3, ROCK);
#endif
    let steep = 0.76 - slope.y + near.z * 0.55 + fine.z * 0.3 + (rock.g - 0.12) * 1.1;
    albedo = mix(albedo, rock * (0.85 + near.x), smoothstep(0.0, 0.05, steep) * (1.0 - smoothstep(0.85, 0.93, slope.y)));
    albedo *= 0.85 + near.w * 0.25 + far.y * 0.35;
#ifdef AERIAL
    let speckle = noise(at, 0.9).w * 0.35 + fine.w * 0.2;
    albedo = with_aerial(albedo, in.at.xz, 1.0 + speckle * (1.0 - afar));
#endif

    // Without a shadow map, the crowns' shade is the canopy as seen from the sun, broken into flecks.
    let crowns = shade_of(canopy_at(in.at.xz + world.to_sun.xz / max(world.to_sun.y, 0.35) * min(canopy.b * 30.0 + 3.0, 12.0)));
    let open = 1.0 - smoothstep(0.36, 0.62, crowns + flecks * 1.3 * smoothstep(0.0, 0.4, crowns)) * 0.95;
    let sun = world.sun * saturate(dot(normal, world.to_sun)) * sunlit(in.at, slope, open);
    // Under closed crowns the sky's light, too, comes in pools.
    let pools = 0.42 + 0.55 * smoothstep(-0.25, 0.3, near.w + fine.x * 0.6);
    let shade = shade_of(canopy);
    let contact = contact_at(in.at.xz);
    let ambient = sky_light(normal, shade) * mix(1.0, pools, smoothstep(0.4, 0.9, shade));
    let light = albedo * (ambient * (1.0 - 0.85 * contact) + sun * (1.0 - 0.45 * contact));
    var colour = on_screen(light, in.at, haze_at(in.at), dot(toward_eye(in.at), world.to_sun));
#ifdef LIGHT_MAP
    colour = with_light_map(colour, in.at.xz, clamp(litter.r * 16.0 - 1.0, -1.0, 1.0) * (1.0 - afar));
#endif
    return vec4(colour, 1.0);
}
