//! One band of floats as a GeoTIFF.

use crate::{
    base::{Result, StoredFile},
    formats::geo::{
        Crs,
        geokeys::{self, GeoKeys},
    },
    stand::light::Layer,
};
use std::io::{self, Cursor};
use tiff::{
    TiffResult,
    encoder::{TiffEncoder, colortype::Gray32Float},
    tags::Tag,
};

/// Outside the plot. More programs understand this than NaN.
const NO_DATA: f32 = -9999.0;

/// The layer's metres are written in the unit of `crs`.
pub fn write(file: &StoredFile, layer: &Layer, crs: Option<&Crs>, description: &str) -> Result<()> {
    file.write(|out| out.write_all(&encode(layer, crs, description).map_err(io::Error::other)?))
}

fn encode(layer: &Layer, crs: Option<&Crs>, description: &str) -> TiffResult<Vec<u8>> {
    let unit_m = crs.map_or(1.0, Crs::unit_m);
    let cell = layer.grid.cell_m / unit_m;
    let corner = layer.grid.north_west() / unit_m;
    let size = layer.grid.counts.as_uvec2();

    let mut bytes = Cursor::new(Vec::new());
    let mut encoder = TiffEncoder::new(&mut bytes)?;
    let mut image = encoder.new_image::<Gray32Float>(size.x, size.y)?;
    let tags = image.encoder();
    tags.write_tag(Tag::ImageDescription, description)?;
    tags.write_tag(Tag::ModelPixelScaleTag, &[cell, cell, 0.0][..])?;
    tags.write_tag(
        Tag::ModelTiepointTag,
        &[0.0, 0.0, 0.0, corner.x, corner.y, 0.0][..],
    )?;
    tags.write_tag(Tag::GdalNodata, NO_DATA.to_string().as_str())?;
    if let Some(keys) = crs.map(GeoKeys::of_projected) {
        tags.write_tag(Tag::Unknown(geokeys::DIRECTORY_TAG), &keys.directory[..])?;
        tags.write_tag(Tag::Unknown(geokeys::TEXTS_TAG), keys.texts.as_str())?;
    }

    let or_no_data = |value: &f32| if value.is_finite() { *value } else { NO_DATA };
    image.write_data(&layer.values.iter().map(or_no_data).collect::<Vec<f32>>())?;
    Ok(bytes.into_inner())
}
