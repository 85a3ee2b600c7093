//! The open stand. Every row is one entity that carries its survey data.

use super::{Step, job::Made, settings::Settings};
use crate::{
    base::{Message, Result, bail},
    scene::{
        Scene,
        filter::Filter,
        layout::Layout,
        palette::{ColourBy, Colouring},
    },
    survey::Tree,
};
use bevy::prelude::*;
use std::sync::Arc;

/// Their shapes must fit the smallest storage buffer that a graphics driver may offer.
const MAX_DRAWN_TREES: usize = 4_000_000;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (follow_surround, update_entities, colour_and_filter)
            .chain()
            .in_set(Step::Prepare)
            .run_if(resource_exists::<Open>),
    );
}

/// A tree as it is to be drawn: its survey record with the user's edits.
#[derive(Component, Deref)]
pub struct SurveyTree(Tree);

#[derive(Resource)]
pub struct Open {
    pub scene: Scene,
    pub layout: Arc<Layout>,
    has_surround: bool,
    /// By row.
    pub entities: Vec<Entity>,
    pub selected: Option<usize>,
    /// Changes whenever the layout is replaced, and with it everything that is drawn.
    pub edition: u64,
    /// The rows whose shape changed in this frame.
    pub reshaped: Vec<usize>,
    /// Counts the frames in which a tree fell or stood up again.
    pub fellings: u64,
    pub colouring: Colouring,
    pub shown: Vec<bool>,
    /// Counts the changes to `colouring`, `shown` and the marks.
    pub restylings: u64,
}

fn next_edition() -> u64 {
    static EDITIONS: std::sync::atomic::AtomicU64 = std::sync::atomic::AtomicU64::new(1);
    EDITIONS.fetch_add(1, std::sync::atomic::Ordering::Relaxed)
}

impl Open {
    pub fn new(scene: Scene, has_surround: bool) -> Result<Self> {
        if scene.stand.trees.len() > MAX_DRAWN_TREES {
            bail!(Message::TooManyTreesToDraw {
                count: scene.stand.trees.len(),
                limit: MAX_DRAWN_TREES
            });
        }
        Ok(Self {
            layout: Arc::new(Layout::new(&scene, has_surround)),
            shown: vec![true; scene.stand.trees.len()],
            scene,
            has_surround,
            entities: Vec::new(),
            selected: None,
            edition: next_edition(),
            reshaped: Vec::new(),
            fellings: 0,
            colouring: Colouring::default(),
            restylings: 0,
        })
    }

    /// Takes the place of whatever stand was open.
    pub fn install(mut self, world: &mut World) {
        for entity in world
            .remove_resource::<Self>()
            .into_iter()
            .flat_map(|old| old.entities)
        {
            world.despawn(entity);
        }
        self.entities = world
            .spawn_batch(self.scene.stand.trees.iter().cloned().map(SurveyTree))
            .collect();
        world.insert_resource(self);
    }

    pub fn tree(&self, row: usize) -> &Tree {
        &self.scene.stand.trees[row]
    }

    /// The tree at a spot as it is drawn. A look-alike stays standing when its model is felled.
    pub fn drawn(&self, spot: usize, trees: &Query<&SurveyTree>) -> Tree {
        let spot = self.layout.spots[spot];
        let own = trees
            .get(self.entities[spot.row as usize])
            .expect("every row has an entity")
            .0
            .clone();
        if !spot.is_surround {
            return own;
        }
        Tree {
            status: self.scene.history.surveyed[spot.row as usize].status,
            position_m: spot.foot.truncate().as_dvec2(),
            ..own
        }
    }
}

fn follow_surround(mut open: ResMut<Open>, settings: Res<Settings>) {
    if open.has_surround != settings.surround {
        (open.layout, open.has_surround, open.edition) = (
            Arc::new(Layout::new(&open.scene, settings.surround)),
            settings.surround,
            next_edition(),
        );
    }
}

fn update_entities(
    mut open: ResMut<Open>,
    settings: Res<Settings>,
    mut trees: Query<&mut SurveyTree>,
    mut made: Local<Made<(u64, bool)>>,
) {
    let open = &mut *open;
    let mut rows = std::mem::take(&mut open.scene.history.touched);
    let surveyed = &open.scene.history.surveyed;
    if made.renew((open.edition, settings.shows_before)) {
        rows.extend(
            (0..surveyed.len())
                .filter(|&row| surveyed[row].status != open.scene.stand.trees[row].status),
        );
    }
    open.reshaped.clear();
    for row in rows {
        let (mut drawn, tree) = (
            trees
                .get_mut(open.entities[row])
                .expect("every row has an entity"),
            &open.scene.stand.trees[row],
        );
        let status = if settings.shows_before {
            surveyed[row].status
        } else {
            tree.status
        };
        if (drawn.status, drawn.b1, drawn.b2) != (status, tree.b1, tree.b2) {
            open.reshaped.push(row);
        }
        open.fellings += u64::from(drawn.status != status);
        open.restylings += u64::from(drawn.mark != tree.mark);
        drawn.0 = Tree {
            status,
            ..tree.clone()
        };
    }
}

fn colour_and_filter(
    mut open: ResMut<Open>,
    settings: Res<Settings>,
    mut coloured: Local<Made<(u64, u64, ColourBy)>>,
    mut filtered: Local<Made<(u64, u64, Filter)>>,
) {
    let revision = open.scene.history.revision;
    let depends_on = match settings.colour_by {
        ColourBy::Mark => revision,
        ColourBy::Competition => open.fellings,
        _ => 0,
    };
    if coloured.renew((open.edition, depends_on, settings.colour_by.clone())) {
        open.colouring = settings.colour_by.apply(&open.scene);
        open.restylings += 1;
    }
    if filtered.renew((
        open.edition,
        if settings.filter == Filter::default() {
            0
        } else {
            revision
        },
        settings.filter.clone(),
    )) {
        open.shown = settings.filter.apply(&open.scene.stand);
        open.restylings += 1;
    }
}
