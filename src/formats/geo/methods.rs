//! Builds a projection from its kind and its parameters, however a file spells them.

use super::wkt;

use proj_core::ProjectionMethod;

#[derive(Clone, Copy)]
pub enum ProjectionKind {
    TransverseMercator,
    LambertConic,
    LambertAzimuthal,
    Albers,
    ObliqueStereographic,
    /// `is_from_centre` says whether the false easting and northing are those of the projection's centre.
    ObliqueMercator {
        is_from_centre: bool,
    },
}

#[derive(Clone, Copy)]
pub enum Parameter {
    Longitude,
    Latitude,
    FirstParallel,
    SecondParallel,
    Scale,
    FalseEasting,
    FalseNorthing,
    Azimuth,
    GridAngle,
}

/// Builds a projection. Its angles are in degrees, and its false origin is in units of `unit_m`.
pub fn method(
    kind: ProjectionKind,
    value: impl Fn(Parameter) -> Option<f64>,
    unit_m: f64,
) -> Option<ProjectionMethod> {
    use ProjectionMethod as Method;

    let lon0 = value(Parameter::Longitude)?;
    let lat0 = value(Parameter::Latitude).unwrap_or(0.0);
    let k0 = value(Parameter::Scale).unwrap_or(1.0);
    let lat1 = value(Parameter::FirstParallel).unwrap_or(lat0);
    let lat2 = value(Parameter::SecondParallel).unwrap_or(lat1);
    let false_easting = value(Parameter::FalseEasting).unwrap_or(0.0) * unit_m;
    let false_northing = value(Parameter::FalseNorthing).unwrap_or(0.0) * unit_m;

    Some(match kind {
        ProjectionKind::TransverseMercator => Method::TransverseMercator {
            lon0,
            lat0,
            k0,
            false_easting,
            false_northing,
        },
        ProjectionKind::LambertConic => Method::LambertConformalConic {
            lon0,
            lat0,
            lat1,
            lat2,
            k0,
            false_easting,
            false_northing,
        },
        ProjectionKind::LambertAzimuthal => Method::LambertAzimuthalEqualArea {
            lon0,
            lat0,
            false_easting,
            false_northing,
        },
        ProjectionKind::Albers => Method::AlbersEqualArea {
            lon0,
            lat0,
            lat1,
            lat2,
            false_easting,
            false_northing,
        },
        ProjectionKind::ObliqueStereographic => Method::ObliqueStereographic {
            lon0,
            lat0,
            k0,
            false_easting,
            false_northing,
        },
        ProjectionKind::ObliqueMercator { is_from_centre } => {
            let azimuth = value(Parameter::Azimuth)?;
            Method::HotineObliqueMercator {
                latc: lat0,
                lonc: lon0,
                azimuth,
                rectified_grid_angle: value(Parameter::GridAngle).unwrap_or(azimuth),
                k0,
                false_easting,
                false_northing,
                variant_b: is_from_centre,
            }
        }
    })
}

/// Reads the projections whose ESRI or GDAL spellings the projection library does not know.
pub fn of_wkt(node: &str, unit_m: f64) -> Option<ProjectionMethod> {
    let kind = match wkt::plain(wkt::name(wkt::node(node, &["PROJECTION"])?)).as_str() {
        "gausskruger" => ProjectionKind::TransverseMercator,
        "albers" | "albersconicequalarea" => ProjectionKind::Albers,
        "hotineobliquemercatorazimuthcenter" | "rectifiedskeworthomorphiccenter" => {
            ProjectionKind::ObliqueMercator {
                is_from_centre: true,
            }
        }
        "hotineobliquemercatorazimuthnaturalorigin" | "rectifiedskeworthomorphicnaturalorigin" => {
            ProjectionKind::ObliqueMercator {
                is_from_centre: false,
            }
        }
        _ => return None,
    };

    let value = |parameter: Parameter| {
        let names: &[&str] = match parameter {
            Parameter::Longitude => &["centralmeridian", "longitudeofcenter"],
            Parameter::Latitude => &["latitudeoforigin", "latitudeofcenter"],
            Parameter::FirstParallel => &["standardparallel1"],
            Parameter::SecondParallel => &["standardparallel2"],
            Parameter::Scale => &["scalefactor"],
            Parameter::FalseEasting => &["falseeasting"],
            Parameter::FalseNorthing => &["falsenorthing"],
            Parameter::Azimuth => &["azimuth"],
            Parameter::GridAngle => &["xyplanerotation", "rectifiedgridangle"],
        };
        wkt::parameter(node, names)
    };
    method(kind, value, unit_m)
}
