//! GeoTIFF's keys, which LAS files use too. The numbers are those of the OGC GeoTIFF standard.

use super::{
    Crs, Reference, US_SURVEY_FOOT_M,
    crs::projected_on,
    methods::{self, Parameter, ProjectionKind},
    vertical_unit_m, wkt,
};
use crate::base::maths::FOOT_M;
use proj_core::{CrsDef, Datum, DatumToWgs84, Ellipsoid, GeographicCrsDef, ProjectionMethod};

/// These TIFF tags hold the directory of keys, their numeric values and their texts.
pub const DIRECTORY_TAG: u16 = 34735;
pub const NUMBERS_TAG: u16 = 34736;
pub const TEXTS_TAG: u16 = 34737;

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEOGRAPHIC_CRS: u16 = 2048;
const DATUM: u16 = 2050;
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN: u16 = 2061;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_CRS: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;

const USER_DEFINED: u32 = 32767;
const PROJECTED_MODEL: u32 = 1;
const GEOGRAPHIC_MODEL: u32 = 2;
const PIXEL_IS_AREA: u32 = 1;
const PIXEL_IS_POINT: u32 = 2;

#[derive(Default)]
pub struct GeoKeys {
    pub directory: Vec<u16>,
    pub numbers: Vec<f64>,
    pub texts: String,
}

impl GeoKeys {
    /// Builds the keys for writing a raster. A system with no code is spelled out in a citation, which GDAL and ArcGIS
    /// read.
    pub fn of_projected(crs: &Crs) -> Self {
        /// The directory starts with its version and revision, followed by the number of its keys.
        const HEADER: [u16; 3] = [1, 1, 0];

        let code = crs.code().filter(|code| *code < USER_DEFINED);
        let definition = || Some(format!("ESRI PE String = {}", crs.wkt()?));
        let (model, key, citation) = match code {
            Some(_) => (PROJECTED_MODEL, CITATION, crs.name().to_owned()),
            None => (
                USER_DEFINED,
                PROJECTED_CITATION,
                definition().unwrap_or_default(),
            ),
        };
        let is_plain =
            |letter: &char| letter.is_ascii() && !letter.is_ascii_control() && *letter != '|';
        let texts: String = citation.chars().filter(is_plain).chain(['|']).collect();

        let mut entries = vec![
            [MODEL_TYPE, 0, 1, model as u16],
            [RASTER_TYPE, 0, 1, PIXEL_IS_AREA as u16],
            [key, TEXTS_TAG, texts.len() as u16, 0],
        ];
        entries.extend(code.map(|code| [PROJECTED_CRS, 0, 1, code as u16]));
        Self {
            directory: [&HEADER[..], &[entries.len() as u16], entries.as_flattened()].concat(),
            numbers: Vec::new(),
            texts,
        }
    }

    /// Returns a key's entry: the tag that holds its value, the value's length, and the value itself or its offset in
    /// that tag.
    fn entry(&self, key: u16) -> Option<[u16; 3]> {
        let mut entries = self.directory.chunks_exact(4).skip(1);
        let entry = entries.find(|entry| entry[0] == key)?;
        Some([entry[1], entry[2], entry[3]])
    }

    fn code(&self, key: u16) -> Option<u32> {
        let [tag, _, value] = self.entry(key)?;
        Some(value.into()).filter(|code| tag == 0 && *code != 0 && *code != USER_DEFINED)
    }

    fn number(&self, keys: &[u16]) -> Option<f64> {
        keys.iter().find_map(|key| {
            let [tag, _, place] = self.entry(*key)?;
            let number = self.numbers.get(usize::from(place)).copied();
            number.filter(|number| tag == NUMBERS_TAG && number.is_finite())
        })
    }

    fn text(&self, key: u16) -> Option<&str> {
        let [_, length, place] = self.entry(key)?.map(usize::from);
        let text = self
            .texts
            .get(place..(place + length).min(self.texts.len()))?;
        Some(text.trim_end_matches(['|', '\0']))
    }

    /// Returns whether a raster's coordinates are those of its cells' centres, and not of their corners.
    pub fn pixel_is_point(&self) -> bool {
        self.code(RASTER_TYPE) == Some(PIXEL_IS_POINT)
    }

    pub fn has_vertical_crs(&self) -> bool {
        self.entry(VERTICAL_CRS).is_some()
    }

    pub fn reference(&self) -> Reference {
        let of_crs = || vertical_unit_m(self.code(VERTICAL_CRS)?);
        let own = Reference {
            crs: self.crs(),
            z_unit_m: self.code(VERTICAL_UNIT).and_then(unit_m).or_else(of_crs),
        };
        own.or(self.cited())
    }

    /// Reads the system from a citation, where ArcGIS puts its whole definition.
    fn cited(&self) -> Reference {
        let citations = [PROJECTED_CITATION, CITATION].map(|key| self.text(key));
        let mut definitions = citations
            .into_iter()
            .flatten()
            .filter_map(|text| text.split_once("PE String = "));
        definitions
            .next()
            .map(|(_, text)| Reference::of_text(text))
            .unwrap_or_default()
    }

    fn crs(&self) -> Option<Crs> {
        let is_projected = match self.code(MODEL_TYPE) {
            Some(model) => model != GEOGRAPHIC_MODEL,
            None => self.code(PROJECTED_CRS).or(self.code(METHOD)).is_some(),
        };
        if !is_projected {
            let plain = || self.code(MODEL_TYPE).map(|_| Crs::wgs84());
            return self
                .base()
                .and_then(|base| Crs::new(&base))
                .map(Crs::identified)
                .or_else(plain);
        }

        let own_size = self
            .number(&[LINEAR_UNIT_SIZE])
            .filter(|size| (1e-4..1e4).contains(size));
        let unit_m = self.code(LINEAR_UNIT).and_then(unit_m).or(own_size);
        let code = self.code(PROJECTED_CRS);
        if let Some(crs) = code
            .and_then(Crs::from_epsg)
            .filter(|crs| !crs.is_geographic())
        {
            return Some(unit_m.map_or(crs.clone(), |size| crs.in_unit(size).identified()));
        }
        if let Some(crs) = self.cited().crs {
            return Some(crs);
        }

        let unit_m = unit_m.unwrap_or(1.0);
        let name = self.text(PROJECTED_CITATION).or(self.text(CITATION));
        let name = name
            .filter(|name| !wkt::is_wkt(name))
            .unwrap_or("an unnamed system");
        let defined = || projected_on(&self.base()?, self.method(unit_m)?, unit_m);
        let unsupported = || {
            code.or(self.code(METHOD)).or(self.code(PROJECTION))?;
            let tag = code.map(|code| format!(",AUTHORITY[\"EPSG\",\"{code}\"]"));
            let name = name.replace('"', "");
            let text = format!(
                "PROJCS[\"{name}\",UNIT[\"unit\",{unit_m}]{}]",
                tag.unwrap_or_default()
            );
            Some(Crs::unsupported(&name, code, &text, Some(unit_m)))
        };
        defined()
            .map(|crs| crs.named(name).identified())
            .or_else(unsupported)
    }

    /// Returns the geographic system that the keys name or define.
    fn base(&self) -> Option<CrsDef> {
        if let Some(code) = self.code(GEOGRAPHIC_CRS) {
            return proj_core::lookup_epsg(code).filter(CrsDef::is_geographic);
        }
        if self
            .number(&[PRIME_MERIDIAN])
            .is_some_and(|degrees| degrees != 0.0)
        {
            return None;
        }

        let by_axes = || {
            let axis_m = self.number(&[SEMI_MAJOR_AXIS])?;
            let flattening = match self
                .number(&[INVERSE_FLATTENING])
                .filter(|inverse| *inverse > 0.0)
            {
                Some(inverse) => inverse.recip(),
                None => 1.0 - self.number(&[SEMI_MINOR_AXIS])? / axis_m,
            };
            Datum::new(
                Ellipsoid::from_a_f(axis_m, flattening).ok()?,
                DatumToWgs84::Unknown,
            )
            .ok()
        };
        let datum = self
            .code(DATUM)
            .and_then(proj_core::lookup_datum_epsg)
            .or_else(by_axes)?;
        Some(CrsDef::Geographic(GeographicCrsDef::new(0, datum, "")))
    }

    /// Reads the projection. The numbers are GeoTIFF's codes for coordinate transformations and for their parameters'
    /// keys.
    fn method(&self, unit_m: f64) -> Option<ProjectionMethod> {
        if let Some(utm) = self.code(PROJECTION).and_then(utm_zone) {
            return Some(utm);
        }
        let kind = match self.code(METHOD)? {
            1 => ProjectionKind::TransverseMercator,
            3 => ProjectionKind::ObliqueMercator {
                is_from_centre: false,
            },
            8 | 9 => ProjectionKind::LambertConic,
            10 => ProjectionKind::LambertAzimuthal,
            11 => ProjectionKind::Albers,
            16 => ProjectionKind::ObliqueStereographic,
            9815 => ProjectionKind::ObliqueMercator {
                is_from_centre: true,
            },
            _ => return None,
        };

        // Writers differ in which of several keys they use.
        let value = |parameter: Parameter| {
            self.number(match parameter {
                Parameter::Longitude => &[3080, 3084, 3088],
                Parameter::Latitude => &[3081, 3085, 3089],
                Parameter::FirstParallel => &[3078],
                Parameter::SecondParallel => &[3079],
                Parameter::Scale => &[3092, 3093],
                Parameter::FalseEasting => &[3082, 3086, 3090],
                Parameter::FalseNorthing => &[3083, 3087, 3091],
                Parameter::Azimuth => &[3094],
                Parameter::GridAngle => &[3096],
            })
        };
        methods::method(kind, value, unit_m)
    }
}

/// Returns the UTM projection with this EPSG code: 16000 plus the zone in the north, and 16100 plus the zone in the
/// south.
fn utm_zone(code: u32) -> Option<ProjectionMethod> {
    let (zone, false_northing) = match code {
        16001..=16060 => (code - 16000, 0.0),
        16101..=16160 => (code - 16100, 1e7),
        _ => return None,
    };
    Some(ProjectionMethod::TransverseMercator {
        lon0: f64::from(zone) * 6.0 - 183.0,
        lat0: 0.0,
        k0: 0.9996,
        false_easting: 500_000.0,
        false_northing,
    })
}

/// Returns the size in metres of the unit with this EPSG code.
fn unit_m(code: u32) -> Option<f64> {
    match code {
        1025 => Some(0.001),
        1033 => Some(0.01),
        9001 => Some(1.0),
        9002 => Some(FOOT_M),
        9003 => Some(US_SURVEY_FOOT_M),
        9036 => Some(1000.0),
        _ => None,
    }
}
