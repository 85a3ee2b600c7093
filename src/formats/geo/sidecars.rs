//! The small files beside a map file that say where it lies.

use super::{Reference, unit_named_m};
use crate::{
    base::{Error, Result, StoredFile, bail, files},
    formats::FormatMessage,
};
use glam::{DAffine2, DVec2};
use std::path::Path;

/// Files with these extensions accompany a Shapefile or a raster, and are never opened by themselves.
const EXTENSIONS: [&str; 21] = [
    "prj", "qpj", "cpg", "shx", "dbf", "sbn", "sbx", "qix", "qmd", "xml", "ovr", "msk", "wld",
    "tfw", "tifw", "tiffw", "pgw", "pngw", "jgw", "jpgw", "jpegw",
];

pub fn is_sidecar(path: &Path) -> bool {
    EXTENSIONS.contains(&files::extension(path).as_str())
}

/// Returns the file of the same name with this extension, in either case.
pub fn beside(file: &StoredFile, extension: &str) -> Option<StoredFile> {
    let is_packed = file
        .path()
        .extension()
        .is_some_and(|own| own.eq_ignore_ascii_case("gz"));
    let file = if is_packed {
        file.with_extension("")
    } else {
        file.clone()
    };
    let names = [extension.to_lowercase(), extension.to_uppercase()];
    names
        .map(|name| file.with_extension(name))
        .into_iter()
        .find(|file| file.is_file())
}

/// Returns the file whose name is this one's with an ending added.
pub fn appended(file: &StoredFile, ending: &str) -> Option<StoredFile> {
    let mut name = file.path().as_os_str().to_owned();
    name.push(ending);
    Some(file.store().file(name)).filter(|file| file.is_file())
}

pub fn prj(file: &StoredFile) -> Result<Reference> {
    let Some(prj) = beside(file, "prj") else {
        return Ok(Reference::default());
    };
    Ok(Reference::of_text(&prj.read_typed()?))
}

/// Reads a raster's world file as the transform from column and row, counted from the corner, to map coordinates.
pub fn world_file(file: &StoredFile) -> Result<Option<DAffine2>> {
    let own = file.extension();
    let ends = own.chars().next().zip(own.chars().last());
    let short = ends.map(|(first, last)| format!("{first}{last}w"));
    let names = short.into_iter().chain([format!("{own}w"), "wld".into()]);
    let Some(world) = names.into_iter().find_map(|name| beside(file, &name)) else {
        return Ok(None);
    };

    let text = world.read_typed()?;
    let number = |word: &str| word.replace(',', ".").parse::<f64>().ok();
    let numbers: Option<Vec<f64>> = text.split_whitespace().take(6).map(number).collect();
    let Some(Ok(numbers)) = numbers.map(<[f64; 6]>::try_from) else {
        bail!(FormatMessage::BadWorldFile {
            path: world.path().into()
        });
    };
    // A world file gives the centre of the first cell, and not its corner.
    Ok(Some(
        DAffine2::from_cols_array(&numbers) * DAffine2::from_translation(DVec2::splat(-0.5)),
    ))
}

/// What GDAL says of a raster and its first band in XML, within a TIFF or in an `.aux.xml` file.
#[derive(Default)]
pub struct GdalMetadata {
    pub reference: Reference,
    pub placement: Option<DAffine2>,
    pub nodata: Option<f64>,
    pub scale: Option<f64>,
    pub offset: Option<f64>,
}

impl GdalMetadata {
    pub fn beside(file: &StoredFile) -> Result<Self> {
        let Some(aux) = appended(file, ".aux.xml") else {
            return Ok(Self::default());
        };
        Self::parse(&aux.read_typed()?).map_err(|error| error.within(aux))
    }

    pub fn parse(xml: &str) -> Result<Self> {
        let document = roxmltree::Document::parse(xml.trim_end_matches('\0')).map_err(|error| {
            Error::input(FormatMessage::BadGdalMetadata {
                reason: error.to_string(),
            })
        })?;

        // A TIFF has items with roles, and the file beside it has elements with names.
        let text = |element: &str, role: &str| {
            let is_it = |node: &roxmltree::Node| {
                let band = node
                    .parent_element()
                    .and_then(|parent| parent.attribute("band"));
                let has_role =
                    node.attribute("role") == Some(role) && node.attribute("sample") == Some("0");
                has_role || (node.has_tag_name(element) && band.is_none_or(|band| band == "1"))
            };
            Some(document.descendants().find(is_it)?.text()?.trim())
        };
        let number = |element: &str, role: &str| text(element, role)?.parse::<f64>().ok();

        let placement = text("GeoTransform", "").and_then(|list| {
            let numbers: Option<Vec<f64>> = list
                .split(',')
                .map(|word| word.trim().parse().ok())
                .collect();
            let [x, xx, xy, y, yx, yy] = numbers?.try_into().ok()?;
            Some(DAffine2::from_cols_array(&[xx, yx, xy, yy, x, y]))
        });
        let of_band = Reference {
            crs: None,
            z_unit_m: text("UnitType", "unittype").and_then(unit_named_m),
        };
        Ok(Self {
            reference: of_band.or(text("SRS", "").map(Reference::of_text).unwrap_or_default()),
            placement,
            nodata: number("NoDataValue", ""),
            scale: number("Scale", "scale"),
            offset: number("Offset", "offset"),
        })
    }

    /// Applies the band's scale and offset to a stored value.
    pub fn unscaled(&self, stored: f64) -> f64 {
        stored * self.scale.unwrap_or(1.0) + self.offset.unwrap_or(0.0)
    }

    /// Takes from `other` the parts that this metadata lacks.
    pub fn or(self, other: Self) -> Self {
        Self {
            reference: self.reference.or(other.reference),
            placement: self.placement.or(other.placement),
            nodata: self.nodata.or(other.nodata),
            scale: self.scale.or(other.scale),
            offset: self.offset.or(other.offset),
        }
    }

    /// Adds what the sidecar files say. As in GDAL, the `.aux.xml` overrules the raster, and a world file serves only
    /// where neither places it.
    pub fn with_sidecars_of(self, file: &StoredFile) -> Result<Self> {
        let mut all = Self::beside(file)?.or(self);
        if all.reference.crs.is_none() {
            all.reference = all.reference.or(prj(file)?);
        }
        if all.placement.is_none() {
            all.placement = world_file(file)?;
        }
        Ok(all)
    }
}
