//! A light map as a GeoTIFF, or as a picture with its stems, its key and a scale bar.

use super::{check_extension, geotiff, lettering::Pen};
use crate::{
    base::{Result, StoredFile, maths::round_step, notes::Notes},
    output::OutputMessage,
    stand::{
        light::{Layer, LayerKind},
        scenario::StandState,
        view::{
            palette::{self, Rgb},
            scales::Scale,
        },
    },
    survey::{Mark, Row, Status},
};
use glam::{DVec2, Vec2};
use image::RgbImage;

pub const EXTENSIONS: [&str; 3] = ["tif", "tiff", "png"];

// In pixels.
const MAP_SIDE: f64 = 840.0;
const MARGIN: f32 = 20.0;
const KEY_ROOM: f32 = 130.0;
const KEY_STEP: f32 = 44.0;
const KEY_WIDTH: u32 = 24;
const BAR_ROOM: f32 = 40.0;
const TEXT_HEIGHT: f32 = 15.0;
const MIN_STEM_WIDTH: f32 = 3.0;
/// Among more stems than this, the dots would hide the map.
const MAX_STEMS: usize = 6000;

const PAPER: Rgb = [255; 3];
const INK: Rgb = [29, 36, 31];

pub fn write(
    file: &StoredFile,
    layer: &Layer,
    state: &StandState,
    notes: &mut Notes,
) -> Result<()> {
    check_extension(file.path(), &EXTENSIONS)?;
    if file.extension() == "png" {
        return file.write_png(&picture(layer, state).into());
    }

    let crs = state.scene.stand.frame.as_ref().map(|frame| &frame.crs);
    if crs.is_none() {
        notes.warn(OutputMessage::ExportWithoutCrs);
    }
    let description = match layer.kind {
        LayerKind::Establishment => {
            "Modelled growth of seedlings against that in the open, by an untested rule"
        }
        LayerKind::ChangeInLight => {
            "Modelled change in the proportion of above-canopy light (PACL)"
        }
        LayerKind::Light => "Modelled proportion of above-canopy light (PACL)",
    };
    geotiff::write(file, layer, crs, description)
}

/// The top is the stand's y axis.
pub fn picture(layer: &Layer, state: &StandState) -> RgbImage {
    let grid = layer.grid;
    let scale = Scale::of(layer);
    let pixels_per_m = MAP_SIDE / grid.extent.size().max_element();
    let map_size = (grid.extent.size() * pixels_per_m).as_vec2();
    let key_height = KEY_STEP * (scale.stops.len() - 1) as f32 + TEXT_HEIGHT;
    let size =
        Vec2::new(map_size.x + KEY_ROOM, map_size.y.max(key_height) + BAR_ROOM) + 2.0 * MARGIN;

    let flipped = DVec2::new(pixels_per_m, -pixels_per_m);
    let mut picture = RgbImage::from_fn(size.x as u32, size.y as u32, |x, y| {
        let on_map = DVec2::new(x.into(), y.into()) + 0.5 - f64::from(MARGIN);
        let value = layer.value_at(grid.north_west() + on_map / flipped);
        value.map_or(PAPER, |value| scale.colour(value)).into()
    });

    let place = |at: DVec2| ((at - grid.north_west()) * flipped).as_vec2() + MARGIN;
    stems(&mut picture, layer, state, place, pixels_per_m as f32);
    key(
        &mut picture,
        scale,
        Vec2::new(map_size.x + 2.0 * MARGIN, MARGIN + TEXT_HEIGHT / 2.0),
    );

    let bar_m = round_step(grid.extent.size().x / 3.0);
    let start = Vec2::new(MARGIN, size.y - MARGIN - TEXT_HEIGHT / 2.0);
    let end = start + Vec2::X * (bar_m * pixels_per_m) as f32;
    let mut pen = Pen {
        picture: &mut picture,
        colour: INK,
    };
    pen.line(start, end, 3.0);
    pen.text(
        &format!("{bar_m} m"),
        end + Vec2::X * TEXT_HEIGHT,
        TEXT_HEIGHT,
    );
    picture
}

/// Standing trees are white dots. Stumps and the trees that are marked to fell are crosses.
fn stems(
    picture: &mut RgbImage,
    layer: &Layer,
    state: &StandState,
    place: impl Fn(DVec2) -> Vec2,
    pixels_per_m: f32,
) {
    const CROSS_ARM: f32 = 4.0;

    let rows = Row::all(state.tree_count()).filter(|row| state.is_visible(*row));
    let on_map = rows
        .map(|row| state.tree(row))
        .filter(|tree| layer.value_at(tree.position_m).is_some());
    let trees: Vec<_> = on_map.take(MAX_STEMS + 1).collect();

    for tree in trees.iter().filter(|_| trees.len() <= MAX_STEMS) {
        let at = place(tree.position_m);
        if tree.status == Status::Stump || tree.mark == Mark::Fell {
            for (colour, width) in [(INK, 3.5), (palette::SKY_BLUE, 1.6)] {
                let mut pen = Pen { picture, colour };
                for arm in [Vec2::ONE, Vec2::new(1.0, -1.0)] {
                    pen.line(at - arm * CROSS_ARM, at + arm * CROSS_ARM, width);
                }
            }
        } else if tree.status.is_standing() {
            let width = (tree.dbh_cm as f32 / 100.0 * pixels_per_m).max(MIN_STEM_WIDTH);
            for (colour, width) in [(INK, width + 2.0), (PAPER, width)] {
                Pen { picture, colour }.line(at, at, width);
            }
        }
    }
}

/// A bar whose stops are evenly spaced, the greatest at the `top`.
fn key(picture: &mut RgbImage, scale: &Scale, top: Vec2) {
    for (pair, number) in scale.stops.windows(2).rev().zip(0u32..) {
        for row in 0..KEY_STEP as u32 {
            let colour = scale.colour(pair[1] + (pair[0] - pair[1]) * row as f32 / KEY_STEP);
            for column in 0..KEY_WIDTH {
                picture.put_pixel(
                    top.x as u32 + column,
                    top.y as u32 + number * KEY_STEP as u32 + row,
                    colour.into(),
                );
            }
        }
    }

    let mut pen = Pen {
        picture,
        colour: INK,
    };
    for ((label, _), number) in scale.legend().into_iter().zip(0u8..) {
        let at = top + Vec2::new(KEY_WIDTH as f32, KEY_STEP * f32::from(number));
        pen.line(at, at + Vec2::X * 5.0, 1.0);
        pen.text(&label, at + Vec2::X * 12.0, TEXT_HEIGHT);
    }
}
