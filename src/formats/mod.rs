//! The file formats that surveys and maps come in: tables, coordinate systems, rasters and GIS layers.

pub mod geo;
pub mod gis;
mod messages;
pub mod raster;
pub mod table;

pub use messages::FormatMessage;
