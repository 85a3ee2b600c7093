//! What a column can mean.

use clap::ValueEnum;
use serde::{Deserialize, Serialize};
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, ValueEnum)]
#[serde(rename_all = "snake_case")]
#[value(rename_all = "snake_case")]
pub enum Field {
    Id,
    Species,
    Genus,
    Stand,
    Plot,
    Subplot,
    Stem,
    Visit,
    Status,
    Dead,
    Alive,
    X,
    Y,
    Lon,
    Lat,
    Azimuth,
    Distance,
    Elevation,
    Dbh,
    Girth,
    Height,
    BrokenHeight,
    CrownBase,
    CrownLength,
    CrownRatio,
    CrownWidest,
    CrownWidth,
    WidthEw,
    WidthNs,
    CrownRadius,
    RadiusN,
    RadiusE,
    RadiusS,
    RadiusW,
    B1,
    B2,
    Form,
    Mark,
    Count,
    PerHa,
    PerAcre,
    BasalAreaFactor,
    PlotArea,
    PlotRadius,
    FallAzimuth,
    Estimated,
    Boundary,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    Text,
    Length,
    Area,
    Angle,
    Number,
}

impl Field {
    pub const RADII: [Self; 4] = [Self::RadiusN, Self::RadiusE, Self::RadiusS, Self::RadiusW];

    pub const POSITIONS: [Self; 6] = [
        Self::X,
        Self::Y,
        Self::Lon,
        Self::Lat,
        Self::Azimuth,
        Self::Distance,
    ];
    /// A tree needs at least one of these sizes.
    pub const SIZES: [Self; 3] = [Self::Dbh, Self::Girth, Self::Height];

    pub fn quantity(self) -> Quantity {
        use Field::*;
        match self {
            Id | Species | Genus | Stand | Plot | Stem | Visit | Status | Dead | Alive | Form
            | Mark | Estimated | Boundary => Quantity::Text,
            Lon | Lat | Azimuth | FallAzimuth => Quantity::Angle,
            Subplot | CrownRatio | B1 | B2 | Count | PerHa | PerAcre | BasalAreaFactor => {
                Quantity::Number
            }
            PlotArea => Quantity::Area,
            _ => Quantity::Length,
        }
    }

    /// Returns the fields that give the same quantity in another form. Choosing one of them switches the rest off.
    pub fn alternatives(self) -> &'static [Self] {
        use Field::*;
        match self {
            Dbh => &[Girth],
            Girth => &[Dbh],
            X | Y => &[Lon, Lat, Azimuth, Distance],
            Lon | Lat => &[X, Y, Azimuth, Distance],
            Azimuth | Distance => &[X, Y, Lon, Lat],
            CrownBase => &[CrownLength, CrownRatio],
            CrownLength => &[CrownBase, CrownRatio],
            CrownRatio => &[CrownBase, CrownLength],
            CrownWidth => &[
                CrownRadius,
                WidthEw,
                WidthNs,
                RadiusN,
                RadiusE,
                RadiusS,
                RadiusW,
            ],
            PerHa => &[PerAcre],
            PerAcre => &[PerHa],
            CrownRadius => &[
                CrownWidth, WidthEw, WidthNs, RadiusN, RadiusE, RadiusS, RadiusW,
            ],
            _ => &[],
        }
    }

    /// Returns whether an exported tree list holds all that the field's column did, so that the column need not be kept
    /// as well.
    pub fn is_exported(self) -> bool {
        use Field::*;
        !matches!(
            self,
            Genus
                | Stand
                | Plot
                | Subplot
                | Stem
                | Visit
                | Lon
                | Lat
                | Azimuth
                | Distance
                | BrokenHeight
                | Count
                | BasalAreaFactor
                | PlotArea
                | PlotRadius
        )
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(
            self.to_possible_value()
                .expect("no field is hidden")
                .get_name(),
        )
    }
}
