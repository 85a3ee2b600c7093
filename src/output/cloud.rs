//! Writes a scan as LAS or LAZ, with each point's tree.

use crate::{
    base::{Result, StoredFile, bail, progress::Progress},
    formats::geo::MapFrame,
    output::OutputMessage,
    stand::scene::Scene,
};
use glam::DVec3;
use las::point::{Classification, Format};
use std::io;

/// The first format of LAS 1.4, which has its system as WKT.
const POINT_FORMAT: u8 = 6;
/// The descriptor of an extra attribute: its type is 5, an unsigned number of 32 bits.
const DESCRIPTOR_BYTES: usize = 192;
const UNSIGNED_32: u8 = 5;
/// The name that lidR uses.
const ID_NAME: &[u8] = b"treeID";

/// Writes the points in the stand's frame, to the millimetre. The scan's other attributes and its noise are not kept.
pub fn write(file: &StoredFile, scene: &Scene, progress: Progress) -> Result<()> {
    if scene.seen.is_none() {
        bail!(OutputMessage::OnlyScansHaveClouds);
    }
    let segmented = scene.segment_again(progress)?;
    let cloud = &segmented.cloud;

    let class_of = |id: u32| {
        if id == 0 {
            Classification::Unclassified
        } else {
            Classification::HighVegetation
        }
    };
    let above = cloud
        .points
        .iter()
        .zip(segmented.tree_ids())
        .map(|(at, id)| (at, class_of(id), id));
    let ground = cloud
        .ground
        .iter()
        .map(|at| (at, Classification::Ground, 0));
    let origin = cloud
        .extent()
        .map(|extent| extent.centre().round().extend(0.0))
        .unwrap_or_default();

    file.write(|out| {
        let header = header(origin, cloud.frame.as_ref(), file.extension() == "laz")
            .map_err(io::Error::other)?;
        let mut writer =
            las::Writer::new(io::Cursor::new(Vec::new()), header).map_err(io::Error::other)?;
        for (at, classification, id) in above.chain(ground) {
            let point = las::Point {
                x: at.x,
                y: at.y,
                z: at.z,
                classification,
                gps_time: Some(0.0),
                return_number: 1,
                number_of_returns: 1,
                extra_bytes: id.to_le_bytes().into(),
                ..las::Point::default()
            };
            writer.write_point(point).map_err(io::Error::other)?;
        }
        out.write_all(writer.into_inner().map_err(io::Error::other)?.get_ref())
    })
}

fn header(
    origin: DVec3,
    frame: Option<&MapFrame>,
    is_compressed: bool,
) -> las::Result<las::Header> {
    let mut builder = las::Builder::from((1, 4));
    builder.generating_software = "Standwalk".into();
    builder.point_format = Format {
        extra_bytes: size_of::<u32>() as u16,
        is_compressed,
        ..Format::new(POINT_FORMAT)?
    };
    builder.transforms.x.offset = origin.x;
    builder.transforms.y.offset = origin.y;

    let mut descriptor = vec![0; DESCRIPTOR_BYTES];
    descriptor[2] = UNSIGNED_32;
    descriptor[4..][..ID_NAME.len()].copy_from_slice(ID_NAME);
    builder.vlrs.push(las::Vlr {
        user_id: "LASF_Spec".into(),
        record_id: 4,
        description: "Tree ids".into(),
        data: descriptor,
    });

    let mut header = builder.into_header()?;
    if let Some(wkt) = frame.and_then(MapFrame::wkt_in_metres) {
        header.set_wkt_crs(format!("{wkt}\0").into())?;
    }
    Ok(header)
}
