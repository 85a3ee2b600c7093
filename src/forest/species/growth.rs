//! Each species' coefficients of growth and biomass. The built-in groups are in `assets/growth.toml`.

use super::{Habit, Species};
use crate::{
    base::{
        BaseMessage, Result, bail, listing,
        transfer::fields::{Name, named},
    },
    forest::ForestMessage,
};
use serde::{Deserialize, Serialize};
use std::sync::LazyLock;

/// Declares the coefficients once: as they are used, and as a species file may override them.
macro_rules! coefficients {
    ($($(#[$doc:meta])* $name:ident: $kind:ty,)*) => {
        /// The coefficients of one species. docs/growth-model.md has the equations that they go into.
        #[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize, Serialize)]
        #[serde(deny_unknown_fields)]
        pub struct Coefficients {
            $($(#[$doc])* pub $name: $kind,)*
            /// With `[a, b, c]`, stem volume in m³ is `a × DBH^b × height^c`.
            pub volume: Option<[f64; 3]>,
        }

        /// What a species file says under `growth`.
        #[derive(Debug, Clone, Default, Deserialize)]
        #[serde(deny_unknown_fields)]
        pub struct Overrides {
            group: Option<String>,
            $($name: Option<$kind>,)*
            volume: Option<[f64; 3]>,
            // Version 1 of the species file has these three, which no longer act.
            max_height_m: Option<f64>,
            k: Option<f64>,
            max_basal_area: Option<f64>,
        }

        impl Overrides {
            fn over(&self, base: Coefficients) -> Coefficients {
                Coefficients {
                    $($name: self.$name.unwrap_or(base.$name),)*
                    volume: self.volume.or(base.volume),
                }
            }
        }
    };
}

coefficients! {
    /// Whether the species demands light, and so suffers more from thicker trees than one that tolerates shade.
    needs_light: bool,
    /// The log of a tree's claim on the stand's growth, and how it falls with each centimetre of DBH.
    a: f64,
    b: f64,
    /// The top-height curve on the usual site: where it levels off, how fast it gets there, and how slowly it starts.
    asymptote_m: f64,
    height_rate: f64,
    height_shape: f64,
    /// The m²/ha of basal area that a full stand gains for each metre of top height.
    basal_area_per_m: f64,
    /// A stand that has stopped growing taller still gains basal area as if it grew this much in a year.
    lasting_growth_m: f64,
    /// The age at which the site index is stated.
    index_age: f64,
    /// The density index at which a stand thins itself.
    max_density: f64,
    /// Few of the plots behind the coefficients had a greater mean DBH.
    max_mean_dbh_cm: f64,
    /// The height of a forest tree with a DBH of 30 cm. It sets the height curve of a survey that has no heights.
    height_at_30_cm_m: f64,
    /// With `[a, b]`, the log of dry mass above ground in kg is `a + b × ln(DBH)`.
    biomass: [f64; 2],
}

#[derive(Deserialize)]
struct Group {
    name: String,
    fitted: Vec<String>,
    borrowed: Vec<String>,
    growth: Coefficients,
}

static GROUPS: LazyLock<Vec<Group>> = LazyLock::new(|| {
    #[derive(Deserialize)]
    struct File {
        group: Vec<Group>,
    }
    let file: File =
        toml::from_str(include_str!("../../../assets/growth.toml")).expect("growth.toml is valid");
    file.group
});

/// How one species grows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub struct Growth {
    #[serde(with = "named")]
    pub group: Name,
    /// The species had no plots among those that its group was fitted to.
    pub is_borrowed: bool,
    /// It stays as it was measured, since no model here fits a monocot.
    pub keeps_its_size: bool,
    pub has_biomass: bool,
    pub coefficients: Coefficients,
}

impl Growth {
    /// Finds the growth group that lists the species, or else its genus.
    pub(super) fn listed(latin: &str) -> Option<Self> {
        let of_name = |name: &str| {
            let lists = |names: &[String]| names.iter().any(|own| own == name);
            let group = GROUPS
                .iter()
                .find(|group| lists(&group.fitted) || lists(&group.borrowed))?;
            Some(Self {
                group: &group.name,
                is_borrowed: !lists(&group.fitted),
                keeps_its_size: false,
                has_biomass: true,
                coefficients: group.growth,
            })
        };
        of_name(latin).or_else(|| of_name(latin.split_once(' ')?.0))
    }

    pub(super) fn built_in(species: &Species) -> Self {
        let generic = match species.habit {
            Habit::Conifer => "Conifer",
            _ => "Broadleaf",
        };
        Self::listed(&species.latin)
            .or_else(|| Self::listed(generic))
            .expect("conifers and broadleaves have a group")
            .of_habit(species.habit)
    }

    pub(super) fn of_habit(self, habit: Habit) -> Self {
        Self {
            keeps_its_size: habit.is_monocot(),
            has_biomass: !habit.is_monocot(),
            ..self
        }
    }

    /// Applies a species file's overrides. A species whose yield the user gives does not count as borrowed.
    pub(super) fn with(mut self, overrides: &Overrides) -> Result<Self> {
        if let Some(name) = overrides.group.as_ref().filter(|name| *name != self.group) {
            let Some(group) = GROUPS.iter().find(|group| group.name == *name) else {
                bail!(ForestMessage::NoSuchGrowthGroup {
                    name: name.clone(),
                    groups: listing(GROUPS.iter().map(|group| &group.name), GROUPS.len())
                });
            };
            self = Self {
                group: &group.name,
                is_borrowed: true,
                coefficients: group.growth,
                ..self
            };
        }

        self.coefficients = overrides.over(self.coefficients);
        self.is_borrowed &= overrides.basal_area_per_m.is_none();
        self.has_biomass |= overrides.biomass.is_some();
        self.coefficients.check()?;
        Ok(self)
    }
}

impl Overrides {
    /// The keys that it has which no longer act. `a` is among them unless the yield is given too, since it used to set
    /// how fast a pure stand grows.
    pub(super) fn retired_keys(&self) -> impl Iterator<Item = &'static str> {
        let keys = [
            ("a", self.a.filter(|_| self.basal_area_per_m.is_none())),
            ("max_height_m", self.max_height_m),
            ("k", self.k),
            ("max_basal_area", self.max_basal_area),
        ];
        keys.into_iter()
            .filter_map(|(key, value)| value.map(|_| key))
    }
}

impl Coefficients {
    /// Refuses impossible coefficients. The limits are well beyond any tree's, and keep the arithmetic finite.
    fn check(&self) -> Result<()> {
        let [factor, of_dbh, of_height] = self.volume.unwrap_or([0.0, 2.0, 1.0]);
        for (name, value, low, high) in [
            ("a", self.a, -2.0, 6.0),
            ("b", self.b, -0.5, 0.0),
            ("asymptote_m", self.asymptote_m, 2.0, 120.0),
            ("height_rate", self.height_rate, 0.001, 1.0),
            ("height_shape", self.height_shape, 0.3, 5.0),
            ("basal_area_per_m", self.basal_area_per_m, 0.05, 20.0),
            ("lasting_growth_m", self.lasting_growth_m, 0.0, 2.0),
            ("index_age", self.index_age, 1.0, 300.0),
            ("max_density", self.max_density, 50.0, 5000.0),
            ("max_mean_dbh_cm", self.max_mean_dbh_cm, 1.0, 1000.0),
            ("height_at_30_cm_m", self.height_at_30_cm_m, 2.0, 60.0),
            ("biomass", self.biomass[0], -8.0, 2.0),
            ("biomass", self.biomass[1], 1.0, 4.0),
            ("volume", factor, 0.0, 0.01),
            ("volume", of_dbh, 0.5, 4.0),
            ("volume", of_height, 0.0, 3.0),
        ] {
            if !(low..=high).contains(&value) {
                bail!(BaseMessage::OutOfRange {
                    name: format!("growth.{name}"),
                    value,
                    low,
                    high
                });
            }
        }
        Ok(())
    }
}
