//! Near trees: a mesh each from the style's provider, built in the background and faded in.

use super::{
    Atlas, DrawStand, Materials, Vertices,
    fading::{self, Fade, Fading},
    looks::Looks,
    plan::{Budget, Lens, plan},
};
use crate::{
    app::{
        Busy,
        job::Made,
        rig::Rig,
        settings::{Mode, Settings},
        stand::{Open, SurveyTree},
        styles::Providers,
    },
    geometry::{Detail, Material as Stuff, TreeMesh, y_up, z_up},
    scene::{launch::Quality, layout::Layout},
    survey::Status,
};
use bevy::{
    mesh::MeshTag,
    platform::collections::{HashMap, HashSet},
    prelude::*,
};
use std::sync::{Arc, Mutex};

/// Meshes ordered but not yet delivered. Few, so that the nearest are never behind a long queue.
const MAX_ORDERS: usize = 600;

pub fn plugin(app: &mut App) {
    app.init_resource::<Near>().add_systems(
        Update,
        (choose, order, receive, fading::advance)
            .chain()
            .in_set(DrawStand)
            .after(super::looks::restyle)
            .before(super::looks::upload),
    );
}

struct Built {
    spot: usize,
    ticket: u64,
    detail: Detail,
    vertices: Vertices,
}

#[derive(Default)]
struct Place {
    shown: Option<Entity>,
    /// The detail and number of the latest order. Earlier ones are dropped when they arrive.
    ordered: Option<(Detail, u64)>,
    is_stale: bool,
}

#[derive(Resource, Default)]
struct Near {
    places: HashMap<usize, Place>,
    /// Still to be ordered, the most prominent last.
    queue: Vec<(usize, Detail)>,
    delivered: Arc<Mutex<Vec<Built>>>,
    outstanding: usize,
    tickets: u64,
    /// Triangles and meshes built so far, by detail.
    built: [(usize, usize); 3],
    edition: Made<u64>,
    style: Made<String>,
    planned: Made<(Quality, Option<usize>, u64, [u32; 3])>,
    lens: Option<Lens>,
}

impl Near {
    /// The usual triangles at each detail, in coarse steps so that the plan comes to rest.
    fn cost(&self) -> [u32; 3] {
        let usual = [200, 900, 4000];
        std::array::from_fn(|detail| {
            let mean = (self.built[detail].0 + usual[detail] * 4) as f32
                / (self.built[detail].1 + 4) as f32;
            (mean.log2() * 2.0).ceil() as u32
        })
    }
}

fn lens(transform: &Transform, projection: &Projection, rig: &Rig) -> Lens {
    let (eye, pixels) = (
        z_up(transform.translation),
        rig.screen.y.clamp(500.0, 1200.0),
    );
    match projection {
        Projection::Orthographic(lens) => Lens {
            eye,
            pixels: pixels / lens.scale,
            sees: Some((
                z_up(*transform.forward()),
                lens.scale * (rig.screen / rig.screen.y).length() / 2.0,
            )),
        },
        Projection::Perspective(lens) => Lens {
            eye,
            pixels: pixels / (2.0 * (lens.fov / 2.0).tan()),
            sees: None,
        },
        Projection::Custom(_) => Lens {
            eye,
            pixels,
            sees: None,
        },
    }
}

fn choose(
    mut commands: Commands,
    mut near: ResMut<Near>,
    looks: Res<Looks>,
    (open, settings, rig): (Res<Open>, Res<Settings>, Res<Rig>),
    camera: Single<(&Transform, &Projection)>,
    fading: Query<Entity, With<Fading>>,
) {
    let near = &mut *near;
    if near.edition.renew(open.edition) {
        near.places
            .drain()
            .filter_map(|(_, place)| place.shown)
            .chain(&fading)
            .for_each(|entity| commands.entity(entity).try_despawn());
        (near.lens, near.queue) = (None, Vec::new());
    }
    if near.style.renew(settings.style.clone()) {
        near.places
            .values_mut()
            .for_each(|place| place.is_stale = true);
        (near.lens, near.built) = (None, default());
    }
    for row in &open.reshaped {
        near.places
            .entry(open.layout.spot_of_row[*row] as usize)
            .and_modify(|place| place.is_stale = true);
        near.lens = None;
    }
    let now = lens(camera.0, camera.1, &rig);
    let stride_m = 1.5f32.max((now.eye.z - open.layout.surface.height(now.eye.truncate())) * 0.03);
    let has_moved = near.lens.is_none_or(|then| {
        then.eye.distance(now.eye) > stride_m || (then.pixels / now.pixels - 1.0).abs() > 0.05
    });
    let cost = near.cost();
    if settings.mode != Mode::Stand
        || !(near
            .planned
            .renew((settings.quality, open.selected, looks.hidings, cost))
            || has_moved)
    {
        return;
    }
    near.lens = Some(now);
    let current = |spot: usize| Some(near.places.get(&spot)?.ordered?.0);
    let planned = plan(
        &open,
        now,
        &Budget::of(settings.quality),
        cost.map(|steps| (steps as f32 / 2.0).exp2()),
        |spot| looks.is_hidden(spot),
        current,
    );
    let wanted: HashSet<usize> = planned.iter().map(|(spot, _)| *spot).collect();
    for (spot, place) in near.places.extract_if(|spot, _| !wanted.contains(spot)) {
        if let Some(entity) = place.shown {
            commands.entity(entity).insert(Fading::new(
                Fade::Out,
                spot,
                settings.is_still || looks.is_hidden(spot),
            ));
        }
    }
    let is_due = |&(spot, detail): &(usize, Detail)| {
        let place = near.places.entry(spot).or_default();
        place.is_stale || place.ordered.is_none_or(|(ordered, _)| ordered != detail)
    };
    near.queue = planned.into_iter().rev().filter(is_due).collect();
}

fn order(
    mut near: ResMut<Near>,
    (open, settings): (Res<Open>, Res<Settings>),
    providers: Res<Providers>,
    atlas: Res<Atlas>,
    trees: Query<&SurveyTree>,
) {
    let near = &mut *near;
    let Ok(style) = providers.find(&settings.style) else {
        return near.queue.clear();
    };
    let count = near.queue.len().min(MAX_ORDERS - near.outstanding);
    let mut orders = Vec::with_capacity(count);
    for (spot, detail) in near.queue.drain(near.queue.len() - count..).rev() {
        near.tickets += 1;
        let place = near.places.entry(spot).or_default();
        (place.ordered, place.is_stale) = (Some((detail, near.tickets)), false);
        orders.push((spot, detail, near.tickets, open.drawn(spot, &trees)));
    }
    if orders.is_empty() {
        return;
    }
    near.outstanding += count;
    let (workshop, layout, atlas, delivered) = (
        open.scene.workshop.clone(),
        open.layout.clone(),
        atlas.clone(),
        near.delivered.clone(),
    );
    rayon::spawn(move || {
        use rayon::prelude::*;
        orders
            .into_iter()
            .par_bridge()
            .for_each(|(spot, detail, ticket, tree)| {
                let mut mesh =
                    workshop.mesh(&tree, layout.spots[spot].row as usize, &*style, detail);
                seat(&mut mesh, tree.status, layout.spots[spot].foot, &layout);
                let own_tone = (tree.seed(workshop.seed) % 1000) as f32 / 1000.0 - 0.5;
                let vertices = Vertices::of_tree(
                    &mesh,
                    workshop.species(&tree),
                    tree.is_live(),
                    own_tone * 1.2,
                    false,
                    &atlas,
                );
                delivered
                    .lock()
                    .expect("nothing panics while holding it")
                    .push(Built {
                        spot,
                        ticket,
                        detail,
                        vertices,
                    });
            });
    });
}

/// On a slope, the foot of a stem reaches down to the ground all round, and a log lies along it.
fn seat(mesh: &mut TreeMesh, status: Status, foot: Vec3, layout: &Layout) {
    for vertex in &mut mesh.vertices {
        let ground = || layout.surface.height((foot + vertex.position).truncate()) - foot.z;
        if status == Status::Fallen {
            vertex.position.z += ground();
        } else if vertex.material == Stuff::Bark && vertex.position.z < 0.02 {
            vertex.position.z = ground().min(0.0) - 0.03;
        }
    }
}

fn receive(
    mut commands: Commands,
    mut near: ResMut<Near>,
    mut fading: Query<&mut Fading>,
    (open, settings, materials): (Res<Open>, Res<Settings>, Res<Materials>),
    mut meshes: ResMut<Assets<Mesh>>,
    mut busy: ResMut<Busy>,
) {
    let delivered = std::mem::take(
        &mut *near
            .delivered
            .lock()
            .expect("nothing panics while holding it"),
    );
    let near = &mut *near;
    near.outstanding -= delivered.len();
    busy.0 |= near.outstanding + near.queue.len() + delivered.len() > 0;
    for Built {
        spot,
        ticket,
        detail,
        vertices,
    } in delivered
    {
        let Some(place) = near.places.get_mut(&spot) else {
            continue;
        };
        // While a slider is dragged every mesh arrives out of date, but is still the best there is.
        let is_selected = open.selected == Some(open.layout.spots[spot].row as usize);
        if place.ordered.is_none_or(|(_, latest)| {
            latest != ticket && !(is_selected && place.shown.is_some() && latest - ticket < 4)
        }) {
            continue;
        }
        near.built[detail as usize] = (
            near.built[detail as usize].0 + vertices.triangles(),
            near.built[detail as usize].1 + 1,
        );
        let is_at_once = settings.is_still || is_selected;
        fading
            .iter_mut()
            .for_each(|mut other| other.make_way_at(spot));
        let entity = commands.spawn((
            vertices.into_bundle(&mut meshes, &materials),
            Transform::from_translation(y_up(open.layout.spots[spot].foot)),
            MeshTag::default(),
            Fading::new(Fade::In, spot, is_at_once),
        ));
        if let Some(old) = place.shown.replace(entity.id()) {
            commands
                .entity(old)
                .insert(Fading::new(Fade::Replaced, spot, is_at_once));
        }
    }
}
