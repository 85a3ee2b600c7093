//! The one material, in its three kinds.

use super::vertices;
use crate::{
    app::{Step, settings::Settings},
    scene::launch::Quality,
};
use bevy::{
    asset::{RenderAssetUsages, uuid_handle},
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
const FAR: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a03");
const GROUND: Handle<Shader> = uuid_handle!("6f1d2c60-55d1-4c0e-9d51-0b6f6a1c7a04");

pub fn plugin(app: &mut App) {
    app.add_plugins(MaterialPlugin::<Forest>::default())
        .add_systems(Update, update.after(Step::Draw));
    let world = app.world_mut();
    for (handle, source, name) in [
        (
            LIBRARY,
            include_str!("../../../assets/shaders/forest.wgsl"),
            "forest.wgsl",
        ),
        (
            MESH,
            include_str!("../../../assets/shaders/mesh.wgsl"),
            "mesh.wgsl",
        ),
        (
            FAR,
            include_str!("../../../assets/shaders/far.wgsl"),
            "far.wgsl",
        ),
        (
            GROUND,
            include_str!("../../../assets/shaders/ground.wgsl"),
            "ground.wgsl",
        ),
    ] {
        world
            .resource_mut::<Assets<Shader>>()
            .insert(&handle, Shader::from_wgsl(source, name))
            .expect("a UUID handle takes any asset");
    }
    let empty = world
        .resource_mut::<Assets<ShaderBuffer>>()
        .add(buffer(&[0; 8]));
    let [mesh, far, ground] =
        std::array::from_fn(|_| world.resource::<Assets<Forest>>().reserve_handle());
    let shared = Forest {
        looks: empty.clone(),
        shapes: empty,
        ..default()
    };
    world.insert_resource(Materials {
        mesh,
        far,
        ground,
        shared,
    });
}

pub fn buffer(words: &[u32]) -> ShaderBuffer {
    let mut buffer =
        ShaderBuffer::new(bytemuck::cast_slice(words), RenderAssetUsages::RENDER_WORLD);
    buffer.buffer_description.usage |= bevy::render::render_resource::BufferUsages::COPY_DST;
    buffer
}

/// Mirrors the struct in `forest.wgsl`.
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
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
enum Kind {
    #[default]
    Mesh,
    Far,
    Ground,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
pub struct Key {
    kind: Kind,
    is_low: bool,
}

#[derive(Asset, TypePath, AsBindGroup, Debug, Clone, Default, PartialEq)]
#[bind_group_data(Key)]
pub struct Forest {
    #[uniform(0)]
    pub environment: Environment,
    #[texture(1, dimension = "2d_array")]
    #[sampler(2)]
    pub pictures: Option<Handle<Image>>,
    #[texture(3, visibility(vertex, fragment))]
    #[sampler(4, visibility(vertex, fragment))]
    pub canopy: Option<Handle<Image>>,
    #[storage(5, read_only, visibility(vertex))]
    pub looks: Handle<ShaderBuffer>,
    #[storage(6, read_only, visibility(vertex))]
    pub shapes: Handle<ShaderBuffer>,
    key: Key,
}

impl From<&Forest> for Key {
    fn from(material: &Forest) -> Self {
        material.key
    }
}

#[derive(Resource)]
pub struct Materials {
    pub mesh: Handle<Forest>,
    pub far: Handle<Forest>,
    pub ground: Handle<Forest>,
    /// Features write here; the three materials follow when it changes.
    pub shared: Forest,
}

fn update(materials: Res<Materials>, settings: Res<Settings>, mut assets: ResMut<Assets<Forest>>) {
    if materials.shared.pictures.is_none() {
        // Nothing is drawn until there are textures to draw it with.
        return;
    }
    for (handle, kind) in [
        (&materials.mesh, Kind::Mesh),
        (&materials.far, Kind::Far),
        (&materials.ground, Kind::Ground),
    ] {
        let wanted = Forest {
            key: Key {
                kind,
                is_low: settings.quality == Quality::Low,
            },
            ..materials.shared.clone()
        };
        if assets.get(handle) != Some(&wanted) {
            assets
                .insert(handle, wanted)
                .expect("the handle is kept alive");
        }
    }
}

impl Material for Forest {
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
            AlphaMode::Opaque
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
        let Key { kind, is_low } = key.bind_group_data;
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
            Kind::Far => (FAR, &[Mesh::ATTRIBUTE_POSITION]),
            Kind::Ground => (GROUND, &[Mesh::ATTRIBUTE_POSITION, Mesh::ATTRIBUTE_NORMAL]),
        };
        let located: Vec<_> = attributes
            .iter()
            .zip(0..)
            .map(|(attribute, location)| attribute.at_shader_location(location))
            .collect();
        let definitions = [(is_low, "LOW"), (kind == Kind::Ground, "SOFT_SHADOW")]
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
