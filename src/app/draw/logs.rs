//! Draws a felled tree whole, as it falls and where it lies.

use super::{DrawStand, Drawn, Materials, MeshSpawner, near};
use crate::{
    app::{
        felling::FelledTree,
        providers::MeshProviders,
        settings::{Chosen, Felling, LightView, Style},
        stand::{MainView, OpenStand, StandView},
    },
    forest::species::Season,
    plants::geometry::{Detail, Material, TreeMesh, Vertex, styles::STUMP_HEIGHT_M, y_up},
    project::providers::MeshRequest,
};
use bevy::{mesh::MeshTag, prelude::*};
use std::f32::consts::{FRAC_PI_2, TAU};

/// While no more trees than this lie, each is drawn in full detail.
const MAX_FINE: usize = 6;
/// A log rests on its limbs at this share of its length, this far above the ground.
const RESTING_SHARE: f32 = 0.7;
const RESTING_M: f32 = 0.7;
const SLIDE_M: f32 = 0.5;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (build, tip_over).chain().in_set(DrawStand));
}

fn build(
    mut spawner: MeshSpawner,
    view: Single<(&StandView, Ref<Materials>), With<MainView>>,
    (providers, style, season): (Res<MeshProviders>, Res<Chosen<Style>>, Res<Chosen<Season>>),
    felled: Query<(Entity, &FelledTree, Has<Drawn>)>,
) {
    let (view, materials) = &*view;
    let has_new_look = materials.is_added() || style.is_changed() || season.is_changed();
    let detail = if felled.count() <= MAX_FINE {
        Detail::High
    } else {
        Detail::Medium
    };

    for (entity, own, _) in felled
        .iter()
        .filter(|(.., is_drawn)| has_new_look || !is_drawn)
    {
        let request = MeshRequest {
            scene: &view.stand.scene,
            tree: &own.tree,
            row: own.row,
            style: &style,
            detail,
        };
        let mut mesh = providers.stand_tree(&request);
        saw_off(&mut mesh, own.tree.dbh_cm as f32 / 200.0);
        let vertices = near::finishing(&request, **season).apply(mesh, &spawner.atlas);

        spawner.commands.entity(entity).despawn_related::<Drawn>();
        let parts = (Transform::default(), MeshTag::default());
        spawner.spawn(vertices, entity, materials).insert(parts);
    }
}

/// Leaves the stump out, puts the origin at the cut, and closes the butt.
fn saw_off(mesh: &mut TreeMesh, breast_radius_m: f32) {
    const SIDES: u8 = 16;
    /// At the cut, a stem is this many times as thick as at breast height.
    const BUTT_SWELL: f32 = 1.2;

    let radius_m = breast_radius_m * BUTT_SWELL;
    for vertex in &mut mesh.vertices {
        vertex.position.z -= STUMP_HEIGHT_M;
        if vertex.position.z < 0.0 {
            vertex.position = vertex
                .position
                .truncate()
                .clamp_length_max(radius_m)
                .extend(0.0);
        }
    }
    mesh.add_fan((0..SIDES).map(|side| {
        let outward = Vec2::from_angle(TAU * f32::from(side) / f32::from(SIDES));
        Vertex::new(
            (outward * radius_m).extend(-0.002),
            -Vec3::Z,
            outward * 0.49 + 0.5,
            Material::Cut,
        )
    }));
}

fn tip_over(
    stand: Res<OpenStand>,
    (felling, light): (Res<Chosen<Felling>>, Res<Chosen<LightView>>),
    felled: Query<(&FelledTree, &Drawn)>,
    mut meshes: Query<(&mut Transform, &mut Visibility)>,
) {
    // Where stands or their light are compared, the logs would be taken for what is left.
    let is_in_the_way = felling.has_two_views() || light.shows_map;

    for (own, drawn) in &felled {
        let cut = own.foot + Vec3::Z * STUMP_HEIGHT_M;
        let resting_m = own.tree.height_m as f32 * RESTING_SHARE;
        let rest = stand
            .layout
            .on_ground(cut.truncate() + own.toward * resting_m);
        let lying_angle = FRAC_PI_2 - (rest.z + RESTING_M - cut.z).atan2(resting_m);
        let hinge = y_up(own.toward.perp().extend(0.0));
        // Once the hinge has broken, the butt slides off the stump.
        let radius_m = own.tree.dbh_cm as f32 / 200.0;
        let beside_stump = stand
            .layout
            .on_ground(cut.truncate() + own.toward * (SLIDE_M + radius_m));
        let butt = cut.lerp(
            beside_stump + Vec3::Z * radius_m,
            own.share_fallen().powi(4),
        );
        let pose = Transform::from_translation(y_up(butt)).with_rotation(Quat::from_axis_angle(
            hinge,
            lying_angle * own.share_fallen(),
        ));

        let mut own_meshes = meshes.iter_many_mut(drawn.iter());
        while let Some((mut transform, mut visibility)) = own_meshes.fetch_next() {
            transform.set_if_neq(pose);
            visibility.set_if_neq(if is_in_the_way {
                Visibility::Hidden
            } else {
                Visibility::Inherited
            });
        }
    }
}
