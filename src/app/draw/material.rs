//! The forest's one material, in its variants for meshes, impostors and the ground.

use super::{MAIN_LAYER, SECOND_LAYER, atlas::AtlasImage, sky::Atmosphere, vertices};
use crate::{
    app::{
        Step,
        settings::Chosen,
        stand::{MainView, StandView},
    },
    facade::launch::Quality,
};
use bevy::{
    asset::{RenderAssetUsages, uuid_handle},
    camera::visibility::RenderLayers,
    mesh::MeshVertexBufferLayoutRef,
    pbr::{MaterialPipeline, MaterialPipelineKey},
    prelude::*,
    render::{
        render_resource::{
            AsBindGroup, RenderPipelineDescriptor, ShaderType, SpecializedMeshPipelineError,
        },
        storage::ShaderBuffer,
    },
    shader::ShaderRef,
};

const LIBRARY: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a01");
const MESH: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a02");
const IMPOSTOR: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a03");
const GROUND: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a04");

pub fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<ForestMaterial>::default());
    app.add_systems(
        Update,
        (
            give_to_views.in_set(Step::Prepare),
            update.after(Step::Draw),
        ),
    );

    add_shader(
        app,
        &LIBRARY,
        "forest.wgsl",
        include_str!("../../../assets/shaders/forest.wgsl"),
    );

    add_shader(
        app,
        &MESH,
        "mesh.wgsl",
        include_str!("../../../assets/shaders/mesh.wgsl"),
    );

    add_shader(
        app,
        &IMPOSTOR,
        "impostor.wgsl",
        include_str!("../../../assets/shaders/impostor.wgsl"),
    );

    add_shader(
        app,
        &GROUND,
        "ground.wgsl",
        include_str!("../../../assets/shaders/ground.wgsl"),
    );

    let zeros = app
        .world_mut()
        .resource_mut::<Assets<ShaderBuffer>>()
        .add(buffer(&[0; 8]));
    app.insert_resource(NoTrees(zeros));
}

pub fn add_shader(app: &mut App, handle: &Handle<Shader>, name: &str, source: &'static str) {
    let mut shaders = app.world_mut().resource_mut::<Assets<Shader>>();
    shaders
        .insert(handle, Shader::from_wgsl(source, name))
        .expect("a UUID handle takes any asset");
}

/// The buffer that is bound where there are no trees, as in the compare view.
#[derive(Resource)]
struct NoTrees(Handle<ShaderBuffer>);

pub fn buffer(words: &[u32]) -> ShaderBuffer {
    let mut buffer =
        ShaderBuffer::new(bytemuck::cast_slice(words), RenderAssetUsages::RENDER_WORLD);
    buffer.buffer_description.usage |= bevy::render::render_resource::BufferUsages::COPY_DST;
    buffer
}

/// The uniforms of the forest's shaders. This mirrors the struct in `forest.wgsl`.
#[derive(ShaderType, Debug, Clone, Default, PartialEq)]
pub struct Environment {
    pub to_sun: Vec3,
    pub exposure: f32,
    pub sun: Vec3,
    pub wind: f32,
    pub sky: Vec3,
    pub haze_per_m: f32,
    pub haze: Vec3,
    pub sight_m: f32,
    pub canopy_corner: Vec2,
    pub canopy_per_m: Vec2,
    pub canopy_strength: f32,
    pub understorey_m: f32,
    pub is_solid: f32,
    pub haze_from_m: f32,
    pub ground_depth: f32,
    pub aerial_corner: Vec2,
    pub aerial_per_m: Vec2,
    pub light_corner: Vec2,
    pub light_per_m: Vec2,
    pub shows_crowns: f32,
    pub contact_corner: Vec2,
    pub contact_per_m: Vec2,
    pub grass_tint: Vec3,
    /// Broadleaves cast this share of their summer shade.
    pub leaf_shade: f32,
    pub litter_tint: Vec3,
    /// This is the strength of shafts of light.
    pub shafts: f32,
    /// The look-alike trees fade toward a dusky colour by this share.
    pub surround_fading: f32,
    /// Fallen leaves have this tint in the season, besides the floor's own.
    pub leaf_fall_tint: Vec3,
    /// The last three are those of the floor's `Recipe`.
    pub grass_below: f32,
    pub patch_colour: Vec3,
    pub patches_above: f32,
}

/// Which shader draws a thing. The kinds are drawn in this order.
#[derive(Component, Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub enum Kind {
    #[default]
    Mesh,
    Impostor,
    Ground,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Key {
    kind: Kind,
    is_low: bool,
    has_aerial: bool,
    has_light: bool,
    has_contacts: bool,
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
#[bind_group_data(Key)]
pub struct ForestMaterial {
    #[uniform(0)]
    pub environment: Environment,
    #[texture(1, dimension = "2d_array")]
    #[sampler(2)]
    pub pictures: Option<Handle<Image>>,
    #[texture(3, visibility(vertex, fragment))]
    #[sampler(4, visibility(vertex, fragment))]
    pub canopy: Option<Handle<Image>>,
    #[storage(5, read_only, visibility(vertex))]
    pub flags: Handle<ShaderBuffer>,
    #[storage(6, read_only, visibility(vertex))]
    pub shapes: Handle<ShaderBuffer>,
    #[texture(7)]
    #[sampler(8)]
    pub aerial: Option<Handle<Image>>,
    #[texture(9)]
    #[sampler(10)]
    pub light: Option<Handle<Image>>,
    #[texture(11)]
    #[sampler(12)]
    pub contacts: Option<Handle<Image>>,
    key: Key,
}

impl From<&ForestMaterial> for Key {
    fn from(material: &ForestMaterial) -> Self {
        material.key
    }
}

/// A view's render layer, its three materials, and the buffers and maps that are bound to them.
#[derive(Component)]
pub struct Materials {
    layer: RenderLayers,
    /// The materials are indexed by [`Kind`].
    handles: [Handle<ForestMaterial>; 3],
    pub flags: Option<Handle<ShaderBuffer>>,
    pub shapes: Option<Handle<ShaderBuffer>>,
    pub canopy: Option<MapTexture>,
    pub aerial: Option<MapTexture>,
    pub light: Option<MapTexture>,
    pub contacts: Option<MapTexture>,
}

/// A picture that lies level over the stand.
pub struct MapTexture {
    pub image: Handle<Image>,
    pub corner: Vec2,
    pub per_m: Vec2,
}

impl Materials {
    pub fn new(assets: &Assets<ForestMaterial>, layer: RenderLayers) -> Self {
        let handles = std::array::from_fn(|_| assets.reserve_handle());
        Self {
            layer,
            handles,
            flags: None,
            shapes: None,
            canopy: None,
            aerial: None,
            light: None,
            contacts: None,
        }
    }

    pub fn for_meshes(&self) -> impl Bundle + use<> {
        self.bundle(Kind::Mesh)
    }

    pub fn for_impostors(&self) -> impl Bundle + use<> {
        self.bundle(Kind::Impostor)
    }

    pub fn for_ground(&self) -> impl Bundle + use<> {
        self.bundle(Kind::Ground)
    }

    fn bundle(&self, kind: Kind) -> impl Bundle + use<> {
        (
            MeshMaterial3d(self.handles[kind as usize].clone()),
            self.layer.clone(),
            kind,
        )
    }
}

fn give_to_views(
    mut commands: Commands,
    views: Query<(Entity, Has<MainView>), Added<StandView>>,
    assets: Res<Assets<ForestMaterial>>,
) {
    for (view, is_main) in &views {
        let layer = if is_main { MAIN_LAYER } else { SECOND_LAYER };
        commands.entity(view).insert(Materials::new(&assets, layer));
    }
}

fn update(
    views: Query<&Materials>,
    (atmosphere, atlas, no_trees): (Res<Atmosphere>, Res<AtlasImage>, Res<NoTrees>),
    quality: Res<Chosen<Quality>>,
    mut assets: ResMut<Assets<ForestMaterial>>,
) {
    // Nothing is drawn until there are textures to draw it with.
    let Some(pictures) = &atlas.0 else { return };

    for materials in &views {
        let mut environment = (**atmosphere).clone();
        if let Some(canopy) = &materials.canopy {
            environment.canopy_corner = canopy.corner;
            environment.canopy_per_m = canopy.per_m;
            environment.canopy_strength = 1.0;
        }

        if let Some(aerial) = &materials.aerial {
            environment.aerial_corner = aerial.corner;
            environment.aerial_per_m = aerial.per_m;
        }

        if let Some(light) = &materials.light {
            environment.light_corner = light.corner;
            environment.light_per_m = light.per_m;
        }

        for kind in [Kind::Mesh, Kind::Impostor, Kind::Ground] {
            let aerial = materials.aerial.as_ref().filter(|_| kind == Kind::Ground);
            let light = materials.light.as_ref().filter(|_| kind == Kind::Ground);
            let contacts = materials.contacts.as_ref().filter(|_| kind == Kind::Ground);
            let wanted = ForestMaterial {
                environment: Environment {
                    contact_corner: contacts.map_or(Vec2::ZERO, |map| map.corner),
                    contact_per_m: contacts.map_or(Vec2::ZERO, |map| map.per_m),
                    ..environment.clone()
                },
                contacts: contacts.map(|map| map.image.clone()),
                pictures: Some(pictures.clone()),
                canopy: materials.canopy.as_ref().map(|canopy| canopy.image.clone()),
                flags: materials.flags.as_ref().unwrap_or(&no_trees.0).clone(),
                shapes: materials.shapes.as_ref().unwrap_or(&no_trees.0).clone(),
                aerial: aerial.map(|aerial| aerial.image.clone()),
                light: light.map(|light| light.image.clone()),
                key: Key {
                    kind,
                    has_light: light.is_some(),
                    has_contacts: contacts.is_some(),
                    has_aerial: aerial.is_some(),
                    is_low: **quality == Quality::Low,
                },
            };

            let handle = &materials.handles[kind as usize];
            if assets.get(handle) != Some(&wanted) {
                assets
                    .insert(handle, wanted)
                    .expect("the handle is kept alive");
            }
        }
    }
}

impl Material for ForestMaterial {
    fn vertex_shader() -> ShaderRef {
        MESH.into()
    }

    fn fragment_shader() -> ShaderRef {
        MESH.into()
    }

    fn prepass_vertex_shader() -> ShaderRef {
        MESH.into()
    }

    fn prepass_fragment_shader() -> ShaderRef {
        MESH.into()
    }

    fn alpha_mode(&self) -> AlphaMode {
        if self.key.kind == Kind::Ground {
            // Nothing is cut out of the ground, but what is opaque would be drawn before the trees that hide it.
            AlphaMode::Mask(0.0)
        } else {
            AlphaMode::AlphaToCoverage
        }
    }

    fn specialize(
        _: &MaterialPipeline,
        descriptor: &mut RenderPipelineDescriptor,
        layout: &MeshVertexBufferLayoutRef,
        key: MaterialPipelineKey<Self>,
    ) -> Result<(), SpecializedMeshPipelineError> {
        let Key {
            kind,
            is_low,
            has_aerial,
            has_light,
            has_contacts,
        } = key.bind_group_data;
        let (shader, attributes): (_, &[_]) = match kind {
            Kind::Mesh => (
                MESH,
                &[
                    Mesh::ATTRIBUTE_POSITION,
                    vertices::NORMAL,
                    vertices::UV,
                    vertices::COLOUR,
                ],
            ),
            Kind::Impostor => (IMPOSTOR, &[Mesh::ATTRIBUTE_POSITION]),
            Kind::Ground => (GROUND, &[Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL]),
        };

        let located: Vec<_> = attributes
            .iter()
            .zip(0..)
            .map(|(attribute, location)| attribute.at_shader_location(location))
            .collect();

        let definitions = [
            (is_low, "LOW"),
            (has_aerial, "AERIAL"),
            (has_light, "LIGHT_MAP"),
            (has_contacts, "CONTACTS"),
            (kind == Kind::Ground, "SOFT_SHADOW"),
        ]
        .into_iter()
        .filter(|(applies, _)| *applies)
        .map(|(_, name)| name.into());

        descriptor.vertex.buffers = vec![layout.0.get_layout(&located)?];
        descriptor.vertex.shader = shader.clone();
        descriptor.vertex.shader_defs.extend(definitions.clone());

        if let Some(fragment) = &mut descriptor.fragment {
            fragment.shader = shader;
            fragment.shader_defs.extend(definitions);
        }

        descriptor.primitive.cull_mode = None;
        Ok(())
    }
}
