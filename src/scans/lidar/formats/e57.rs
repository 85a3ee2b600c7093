//! Reads E57 files. Their scans are joined, each turned and moved by its pose.

use super::{Header, Sink, Stream, unreadable};
use crate::{base::Result, formats::geo::Reference};
use e57::{CartesianCoordinate, E57Reader};

const FORMAT: &str = "E57";

pub fn header(stream: Stream) -> Result<Header> {
    let reader = E57Reader::new(stream.bytes).map_err(unreadable(FORMAT))?;
    Ok(Header {
        reference: reader
            .coordinate_metadata()
            .map(Reference::of_text)
            .unwrap_or_default(),
        extent: None,
    })
}

pub fn read(stream: Stream, sink: &mut Sink) -> Result<()> {
    let mut reader = E57Reader::new(stream.bytes).map_err(unreadable(FORMAT))?;
    for scan in reader.pointclouds() {
        for point in reader
            .pointcloud_simple(&scan)
            .map_err(unreadable(FORMAT))?
        {
            // A beam that never came back has no coordinates.
            if let CartesianCoordinate::Valid { x, y, z } =
                point.map_err(unreadable(FORMAT))?.cartesian
            {
                sink.add([x, y, z, f64::NAN, f64::NAN])?;
            }
        }
    }
    Ok(())
}
