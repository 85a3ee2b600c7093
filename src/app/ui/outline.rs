//! Outlines the picked tree, and says over each stump what its tree has just earned.

use super::{
    projecting::{Projector, Screen},
    theme, widgets,
};
use crate::{
    app::{
        camera::Rig,
        exercise::Session,
        felling::FelledTree,
        stand::{MainView, Selection, StandView, Trees},
        work::OpenDocument,
    },
    base::{plane::convex_hull, tr},
    forest::CrownCurve,
    plants::geometry::{Detail, signs::DrawnStem},
    stand::view::View,
    survey::Tree,
};
use bevy::prelude::*;
use bevy_egui::egui::{self, Ui, pos2};
use std::f32::consts::TAU;

/// A stem's edge has this many stretches. A crown is sampled on as many rings, each of as many points.
const STEPS: u8 = 16;
/// A stump or a log is ringed at this distance from its stem.
const RING_M: f32 = 0.35;
/// A tree's number stands this far above it.
const ABOVE_TOP_M: f32 = 1.5;
/// A label of what was earned takes about this much room. Where two would overlap, the nearer tree has its label.
const EARNING_SIZE: egui::Vec2 = egui::vec2(110.0, 22.0);

fn shares() -> impl Iterator<Item = f32> {
    (0..=STEPS).map(|step| f32::from(step) / f32::from(STEPS))
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (screen, rig, selection): (Screen, Res<Rig>, Res<Selection>),
    views: Query<(&StandView, Has<MainView>)>,
    trees: Trees,
) {
    for (view, is_main) in &views {
        let scene = &view.stand.scene;
        let Some(row) = selection.row(scene) else {
            continue;
        };
        let spot = view.stand.layout.spot_of(row);
        if trees.appearance(view, spot).is_absent {
            continue;
        }
        let pane = screen.pane(ui.ctx(), is_main);
        let tree = trees.with_forest(view, |forest| forest.tree_at(spot));
        let foot = view.stand.layout.foot_of(row);

        let mut top = foot;
        if tree.status.is_standing() {
            let stem = DrawnStem::new(&scene.specimen(&tree, Detail::High), &scene.features(row));
            standing_tree(&pane, &tree, &stem, foot);
            top.z += tree.height_m as f32;
        } else {
            let radius_m = tree.dbh_cm as f32 / 200.0 + RING_M;
            let ring =
                shares().map(|share| foot + (Vec2::from_angle(share * TAU) * radius_m).extend(0.1));
            pane.line(ring, theme::HIGHLIGHT);
        }
        if rig.view != View::Walk {
            pane.label(top + Vec3::Z * ABOVE_TOP_M, &tree.label, theme::HIGHLIGHT);
        }
    }
}

fn standing_tree(pane: &Projector, tree: &Tree, stem: &DrawnStem, foot: Vec3) {
    let crown = CrownCurve::of(tree);
    let top_m = tree
        .broken_at_m()
        .map_or(crown.top_m(), |top_m| top_m as f32);
    let bare_m = if tree.is_live() {
        crown.base_m().min(top_m)
    } else {
        top_m
    };
    for side in [-1.0, 1.0] {
        // The points crowd toward the foot, where the stem flares.
        let rings = shares().map(|share| stem.ring_at(share * share * bare_m));
        pane.line(
            rings.map(|ring| foot + ring.centre + pane.right_at(foot) * side * ring.radius),
            theme::HIGHLIGHT,
        );
    }
    if !tree.is_live() {
        return;
    }

    let on_crown = |height_share: f32, turn_share: f32| {
        let z = bare_m.lerp(top_m, height_share);
        let azimuth = turn_share * TAU;
        let across =
            Vec2::new(azimuth.sin(), azimuth.cos()) * crown.radius_m(z, azimuth) + tree.lean * z;
        let at = pane.place(foot + across.extend(z))?;
        Some(widgets::from_egui(at).as_dvec2())
    };
    // A crown that reaches behind the eye has no outline.
    let points: Option<Vec<_>> = shares()
        .flat_map(|height| shares().map(move |turn| on_crown(height, turn)))
        .collect();
    let hull = convex_hull(&points.unwrap_or_default());
    let closed = hull
        .iter()
        .chain(hull.first())
        .map(|at| pos2(at.x as f32, at.y as f32));
    pane.line_on_screen(closed.collect(), theme::HIGHLIGHT);
}

pub fn earnings(
    InMut(ui): InMut<Ui>,
    (screen, document, session): (Screen, Res<OpenDocument>, Option<Res<Session>>),
    felled: Query<&FelledTree>,
) {
    if session.is_some_and(|session| session.hides_values()) {
        return;
    }
    let pane = screen.pane(ui.ctx(), true);
    let distance_m = |own: &&FelledTree| own.foot.distance(screen.eye.position());
    let mut news = Vec::from_iter(
        felled
            .iter()
            .filter(|own| own.is_news() && own.share_fallen() > 0.0),
    );
    news.sort_by(|a, b| distance_m(a).total_cmp(&distance_m(b)));

    let mut taken: Vec<egui::Rect> = Vec::new();
    for own in news {
        let over_stump = own.foot + Vec3::Z;
        let room = pane
            .place(over_stump)
            .map(|at| egui::Rect::from_center_size(at, EARNING_SIZE));
        let Some(room) = room.filter(|room| !taken.iter().any(|other| other.intersects(*room)))
        else {
            continue;
        };
        taken.push(room);

        let amount = document.project().market().written(own.earned.abs());
        let (text, colour) = match own.earned.round() >= 0.0 {
            true => (tr!("wood-earned", amount), theme::ACCENT),
            false => (tr!("wood-cost", amount), theme::WARNING),
        };
        pane.label(over_stump, &text, colour);
    }
}
