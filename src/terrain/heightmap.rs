//! Plain grey images as terrain: black is 0, white the maximum elevation, and north is up.

use super::{Elevations, Grid, ImageScale};
use crate::base::{Error, Message, Result, files::guarded, notes::Notes, plane::Extent};
use glam::DVec2;
use std::io::Cursor;

pub fn read(bytes: &[u8]) -> Result<Elevations> {
    let unreadable = |error: &dyn std::fmt::Display| {
        Error::input(Message::UnreadableHeightmap {
            reason: error.to_string(),
        })
    };

    let reader = || {
        image::ImageReader::new(Cursor::new(bytes))
            .with_guessed_format()
            .map_err(|e| unreadable(&e))
    };

    guarded("image", || {
        let (columns, rows) = reader()?.into_dimensions().map_err(|e| unreadable(&e))?;
        Grid::check_size(columns as usize, rows as usize)?;
        let grey = reader()?
            .decode()
            .map_err(|e| unreadable(&e))?
            .into_luma16();

        let north_first = grey
            .iter()
            .map(|&value| f32::from(value) / 65535.0)
            .collect();

        Ok(Elevations::Image {
            columns: columns as usize,
            north_first,
            is_relative: true,
        })
    })
}

pub fn place(
    columns: usize,
    mut north_first: Vec<f32>,
    is_relative: bool,
    stand: Extent,
    scale: ImageScale,
    notes: &mut Notes,
) -> Result<Grid> {
    let steps =
        (DVec2::new(columns as f64, (north_first.len() / columns) as f64) - 1.0).max(DVec2::ONE);
    let (origin, cell) = match scale.cell_size_m {
        None => {
            notes.assume(Message::HeightmapStretched { plot: stand });
            (stand.min, stand.size().max(DVec2::ONE) / steps)
        }
        Some(cell) => {
            let from_zero = Extent {
                min: DVec2::ZERO,
                max: steps * cell,
            }
            .grown(cell);

            let covers = from_zero.contains(stand.min) && from_zero.contains(stand.max);
            notes.assume(if covers {
                Message::HeightmapAtOrigin
            } else {
                Message::HeightmapCentred
            });

            (
                if covers {
                    DVec2::ZERO
                } else {
                    stand.centre() - steps * cell / 2.0
                },
                DVec2::splat(cell),
            )
        }
    };

    if is_relative {
        let top_m = scale.max_elevation_m.unwrap_or_else(|| {
            let guess = ((steps * cell).max_element() * 0.1)
                .clamp(1.0, 4000.0)
                .round();
            notes.warn(Message::HeightmapTopGuessed { top_m: guess });
            guess
        });
        north_first
            .iter_mut()
            .for_each(|value| *value *= top_m as f32);
    }

    Grid::from_north_first(origin, cell, columns, north_first)
}
