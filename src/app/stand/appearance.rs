//! Brings the chosen colours, the filter, the profile's strip and the selection to the tree entities.

use super::{Appearance, Place, Selection, ShownState, StandView};
use crate::{
    app::{
        background::{Background, Busy},
        camera::{ProfileSlice, Rig},
        light::CrownLight,
        settings::{Chosen, ScanPoints, Treeless},
    },
    base::Locale,
    stand::view::{
        View,
        filter::Filter,
        palette::{self, ColourBy, Rgb},
        scales,
    },
    survey::Row,
};
use bevy::prelude::*;

/// What the colours of a view's trees mean.
#[derive(Component, Default)]
pub struct Legend {
    pub title: String,
    pub entries: Vec<(String, Rgb)>,
}

#[derive(Component, Default)]
pub struct ColouringTask(Background<(String, palette::Colouring)>);

#[derive(Component, Default)]
pub struct FilteringTask(Background<Vec<bool>>);

type Paintable<'w, 's> = Query<'w, 's, (&'static Place, &'static mut Appearance)>;

/// Changes the appearance of each of the view's surveyed trees. `change` is given its row.
fn repaint(view: Entity, trees: &mut Paintable, change: impl Fn(Row, Appearance) -> Appearance) {
    for (place, mut appearance) in trees {
        if place.view == view && !place.is_surround {
            appearance.set_if_neq(change(place.row, *appearance));
        }
    }
}

pub fn colour(
    (colour_by, locale): (Res<Chosen<ColourBy>>, Res<Chosen<Locale>>),
    mut views: Query<(
        Entity,
        Ref<ShownState>,
        Ref<CrownLight>,
        &mut ColouringTask,
        &mut Legend,
    )>,
    mut trees: Paintable,
    mut busy: ResMut<Busy>,
) {
    for (view, shown, light, mut task, mut legend) in &mut views {
        let is_outdated = colour_by.is_changed()
            || locale.is_changed()
            || shown.is_added()
            || light.is_changed()
            || (shown.is_changed() && (colour_by.depends_on_edits() || shown.projection.is_some()));
        let finished = task.0.refresh(is_outdated, || {
            let colour_by = colour_by.0.clone();
            let state = (**shown).clone();
            let light = (**light).clone();
            let locale = **locale;
            move || {
                let _entered = locale.enter();
                let colouring = match (&colour_by, light) {
                    (ColourBy::InterceptedLight, Some(light)) => {
                        scales::by_intercepted_light(&light)
                    }
                    (ColourBy::LightShare, Some(light)) => scales::by_light_share(&light),
                    _ => colour_by.apply(&state),
                };
                (colour_by.title().to_owned(), colouring)
            }
        });
        busy.0 |= task.0.is_running();

        if let Some((title, colouring)) = finished {
            repaint(view, &mut trees, |row, was| Appearance {
                tint: colouring.colours.get(row.index()).copied(),
                ..was
            });
            *legend = Legend {
                title,
                entries: colouring.legend,
            };
        }
    }
}

pub fn filter(
    filter: Res<Chosen<Filter>>,
    mut views: Query<(Entity, Ref<ShownState>, &mut FilteringTask)>,
    mut trees: Paintable,
    mut busy: ResMut<Busy>,
) {
    for (view, shown, mut task) in &mut views {
        let is_outdated =
            filter.is_changed() || (shown.is_changed() && **filter != Filter::default());
        let finished = task.0.refresh(is_outdated, || {
            let filter = filter.0.clone();
            let state = (**shown).clone();
            move || filter.apply(&state)
        });
        busy.0 |= task.0.is_running();

        if let Some(passes) = finished {
            repaint(view, &mut trees, |row, was| Appearance {
                is_filtered_out: passes.get(row.index()) == Some(&false),
                ..was
            });
        }
    }
}

/// Hides the trees outside a profile's strip, and the surround, which would stand before the plot. While a scan's
/// points are shown, it hides every tree. From above, it hides the look-alikes that stand in the clearing.
pub fn cut_strip(
    (slice, rig): (Res<ProfileSlice>, Res<Rig>),
    mut was_walking: Local<bool>,
    points: Res<Chosen<ScanPoints>>,
    treeless: Option<Res<Treeless>>,
    views: Query<(Entity, Ref<StandView>)>,
    mut trees: Paintable,
) {
    let is_walking = rig.view == View::Walk;
    let has_switched = std::mem::replace(&mut *was_walking, is_walking) != is_walking;
    for (entity, view) in &views {
        let changes_clearing = has_switched && view.stand.layout.has_surround;
        if !slice.is_changed() && !points.is_changed() && !view.is_added() && !changes_clearing {
            continue;
        }
        let hides_all = treeless.is_some() || points.replace_trees_of(&view.stand.scene);
        for (place, mut appearance) in trees.iter_mut().filter(|(place, _)| place.view == entity) {
            let is_outside = slice
                .0
                .is_some_and(|slice| place.is_surround || !slice.holds(place.foot));
            let is_cleared = !is_walking && view.stand.layout.spots[place.spot].is_in_clearing;
            let is_cut_away = hides_all || is_outside || is_cleared;
            appearance.set_if_neq(Appearance {
                is_cut_away,
                ..*appearance
            });
        }
    }
}

pub fn select(
    selection: Res<Selection>,
    views: Query<Ref<StandView>>,
    mut trees: Query<&mut Appearance>,
    mut before: Local<Selection>,
) {
    for view in views
        .iter()
        .filter(|view| selection.is_changed() || view.is_added())
    {
        for (which, is_selected) in [(*before, false), (*selection, true)] {
            if let Some(row) = which.row(&view.stand.scene) {
                trees
                    .get_mut(view.tree_of(row))
                    .expect("every spot has a tree")
                    .is_selected = is_selected;
            }
        }
    }
    *before = *selection;
}
