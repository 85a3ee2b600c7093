//! The file formats that surveys and maps come in: tables, coordinate systems, rasters and GIS layers.

pub mod geo;
pub mod gis;
pub mod raster;
pub mod table;
