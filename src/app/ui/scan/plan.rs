//! A scan from above: its points by tree, the trees' places, and their pairs with a survey.

use crate::{
    app::ui::theme,
    base::{Phrase, maths::ends},
    scans::detection::matching::Scores,
    stand::{scene::Scene, view::palette},
    survey::Row,
};
use bevy_egui::egui::{self, Color32, ColorImage, TextureHandle, TextureOptions, Ui};
use egui_plot::{Line, MarkerShape, Plot, PlotImage, PlotPoint, PlotUi, Points};
use glam::{DVec2, Vec2};

/// With fewer points to a pixel, the crowns would be full of holes.
const POINTS_PER_PIXEL: f32 = 3.0;
const MAX_PIXELS_A_SIDE: f32 = 1024.0;
/// The picture is dimmed so that the markers stand out, and the lowest points most.
const BRIGHTNESS: [f32; 2] = [0.3, 0.8];
/// More markers would hide the crowns, and slow every frame.
const MAX_MARKERS: usize = 3000;

/// The scan seen from above. Each pixel has the colour of the highest point in it.
pub struct Picture {
    texture: TextureHandle,
    /// The centre is in the local frame.
    centre: Vec2,
    size_m: Vec2,
}

impl Picture {
    pub fn of(scene: &Scene, ctx: &egui::Context) -> Option<Self> {
        let points = &scene.tree_points;
        let (low, high) = ends(
            points.iter().map(|(point, _)| *point),
            glam::Vec3::min,
            glam::Vec3::max,
        )?;
        let span = (high - low).max(glam::Vec3::ONE);
        let pixel_m = (POINTS_PER_PIXEL * span.x * span.y / points.len() as f32)
            .sqrt()
            .max(span.x.max(span.y) / MAX_PIXELS_A_SIDE);
        let size = [span.x, span.y].map(|side| (side / pixel_m) as usize + 1);

        let mut image = ColorImage::filled(size, Color32::TRANSPARENT);
        let mut tops = vec![f32::MIN; image.pixels.len()];
        for (point, id) in points.iter() {
            let [column, row] = [point.x - low.x, high.y - point.y].map(|m| (m / pixel_m) as usize);
            let pixel = row * size[0] + column;
            if point.z > tops[pixel] {
                tops[pixel] = point.z;
                let light = egui::lerp(BRIGHTNESS[0]..=BRIGHTNESS[1], (point.z - low.z) / span.z);
                let colour =
                    palette::of_scanned_tree(*id).map(|part| (f32::from(part) * light) as u8);
                image.pixels[pixel] = theme::colour(colour);
            }
        }

        let size_m = Vec2::from(size.map(|pixels| pixels as f32 * pixel_m));
        Some(Self {
            texture: ctx.load_texture("scan", image, TextureOptions::NEAREST),
            centre: Vec2::new(low.x + size_m.x / 2.0, high.y - size_m.y / 2.0),
            size_m,
        })
    }
}

/// Returns the colour of a score, and of the markers that it counts.
pub fn colour_of(score: Phrase) -> Color32 {
    match score {
        Scores::MATCHED => theme::ACCENT,
        Scores::MISSED => theme::WARNING,
        Scores::FALSE => theme::ERROR,
        _ => theme::TEXT,
    }
}

/// Shows the plan, and returns the place that was clicked.
pub fn show(
    ui: &mut Ui,
    scene: &Scene,
    picture: Option<&Picture>,
    selected: Option<Row>,
) -> Option<DVec2> {
    let origin = scene.origin.truncate();
    let plot = Plot::new("scan plan")
        .data_aspect(1.0)
        .show_axes(false)
        .show_grid(false)
        .show_x(false)
        .show_y(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false);

    let shown = plot.show(ui, |plot| {
        if let Some(picture) = picture {
            let centre = PlotPoint::new(picture.centre.x, picture.centre.y);
            let size = picture.size_m.to_array();
            plot.image(PlotImage::new("points", picture.texture.id(), centre, size));
        }
        markers(plot, scene, selected);

        if plot.response().hovered() {
            /// The logarithm of the zoom changes by this much for each point that the wheel scrolls.
            const ZOOM_PER_POINT: f32 = 0.003;
            let scrolled = plot.ctx().input(|input| input.smooth_scroll_delta.y);
            if scrolled != 0.0 {
                plot.zoom_bounds_around_hovered(egui::Vec2::splat(
                    (scrolled * ZOOM_PER_POINT).exp(),
                ));
            }
        }
    });
    let response = &shown.response;
    let clicked = response
        .interact_pointer_pos()
        .filter(|_| response.clicked())?;
    let at = shown.transform.value_from_position(clicked);
    Some(origin + DVec2::new(at.x, at.y))
}

fn markers(plot: &mut PlotUi, scene: &Scene, selected: Option<Row>) {
    let local = |at: DVec2| (at - scene.origin.truncate()).to_array();
    let bounds = plot.plot_bounds();
    let is_in_view =
        |[x, y]: &[f64; 2]| bounds.range_x().contains(x) && bounds.range_y().contains(y);
    let marked = |colour: Color32, places: &mut dyn Iterator<Item = DVec2>| {
        let mut places: Vec<[f64; 2]> = places.map(local).filter(is_in_view).collect();
        if places.len() > MAX_MARKERS {
            places.clear();
        }
        Points::new("", places).color(colour)
    };

    let trees = &scene.stand.trees;
    plot.points(marked(theme::TEXT, &mut trees.iter().map(|tree| tree.position_m)).radius(1.8f32));

    if let Some(matching) = &scene.matching {
        let pairs = matching
            .each_pair()
            .map(|(own, other)| [own, other].map(|tree| local(tree.position_m)));
        for ends in pairs.filter(|ends| is_in_view(&ends[0])).take(MAX_MARKERS) {
            plot.line(
                Line::new("", ends.to_vec())
                    .color(colour_of(Scores::MATCHED))
                    .width(1.5f32),
            );
        }

        let matched = &mut matching.each_pair().map(|(own, _)| own.position_m);
        let missed = &mut matching
            .missed
            .iter()
            .map(|place| matching.surveyed[*place].position_m);
        let false_trees = &mut matching
            .false_trees
            .iter()
            .map(|place| matching.scanned[*place].position_m);
        plot.points(marked(colour_of(Scores::MATCHED), matched).radius(2.5f32));
        plot.points(
            marked(colour_of(Scores::MISSED), missed)
                .shape(MarkerShape::Diamond)
                .radius(3.0f32),
        );
        plot.points(
            marked(colour_of(Scores::FALSE), false_trees)
                .shape(MarkerShape::Cross)
                .radius(5.0f32),
        );
    }

    let ring = marked(
        theme::HIGHLIGHT,
        &mut selected.map(|row| trees[row].position_m).into_iter(),
    );
    plot.points(ring.filled(false).radius(7.0f32));
}
