//! Numbers a cruise's strata and clusters, and gives each stratum its share of the tract.

use crate::{
    base::{Amount, Quantity, Result, bail, listing, notes::Notes},
    forest::sampling::Membership,
    stand::StandMessage,
    survey::{Tract, folded_name},
};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;

const MAX_LISTED: usize = 12;
/// The strata's areas may miss the tract's by this share, as rounded figures do.
const AREA_SLACK: f64 = 0.01;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Stratum {
    pub name: String,
    pub plots: usize,
    /// This is its share of the tract's area.
    pub share: f64,
}

/// Gives out the numbers of strata and clusters, in the order in which their plots come.
#[derive(Default)]
pub(super) struct Numbering {
    strata: Vec<Stratum>,
    stratum_numbers: HashMap<String, usize>,
    cluster_numbers: HashMap<String, usize>,
    plots: usize,
}

impl Numbering {
    /// A plot without a cluster is a sampling unit by itself.
    pub fn add(&mut self, stratum: Option<&str>, cluster: Option<&str>) -> Membership {
        let name = stratum.unwrap_or_default();
        let next = self.strata.len();
        let stratum = *self
            .stratum_numbers
            .entry(folded_name(name))
            .or_insert(next);
        if stratum == next {
            self.strata.push(Stratum {
                name: name.into(),
                plots: 0,
                share: 0.0,
            });
        }
        self.strata[stratum].plots += 1;

        self.plots += 1;
        let own = self.plots;
        let shared = |name: &str| *self.cluster_numbers.entry(folded_name(name)).or_insert(own);
        Membership {
            stratum,
            cluster: cluster.map_or(own, shared),
        }
    }

    /// Returns the strata, and the tract's area if it is known.
    pub fn finish(
        mut self,
        tract: &Tract,
        notes: &mut Notes,
    ) -> Result<(Vec<Stratum>, Option<f64>)> {
        if tract.stratum_areas_ha.is_empty() {
            if self.strata.len() > 1 {
                notes.warn(StandMessage::StrataWeightedByPlots);
            }
            for stratum in &mut self.strata {
                stratum.share = stratum.plots as f64 / self.plots as f64;
            }
            return Ok((self.strata, tract.area_ha));
        }

        let areas_ha = self.areas_ha(tract)?;
        let sum_ha: f64 = areas_ha.iter().sum();
        let is_off = |tract_ha: &f64| (sum_ha / tract_ha - 1.0).abs() > AREA_SLACK;
        if let Some(tract_ha) = tract.area_ha.filter(is_off) {
            bail!(StandMessage::StrataMissTractArea {
                sum: Amount(Quantity::Land, sum_ha, 2),
                tract: Amount(Quantity::Land, tract_ha, 2)
            });
        }
        for (stratum, area_ha) in self.strata.iter_mut().zip(areas_ha) {
            stratum.share = area_ha / sum_ha;
        }
        Ok((self.strata, tract.area_ha.or(Some(sum_ha))))
    }

    fn areas_ha(&self, tract: &Tract) -> Result<Vec<f64>> {
        if tract.strata.is_none() {
            bail!(StandMessage::AreasNeedStrata);
        }
        let mut areas_ha = vec![None; self.strata.len()];
        for (name, area_ha) in &tract.stratum_areas_ha {
            let Some(&number) = self.stratum_numbers.get(&folded_name(name)) else {
                bail!(StandMessage::NoSuchStratum {
                    name: name.clone(),
                    strata: listing(self.strata.iter().map(|own| &own.name), MAX_LISTED)
                });
            };
            areas_ha[number] = Some(*area_ha);
        }

        let known = |(stratum, area_ha): (&Stratum, Option<f64>)| match area_ha {
            Some(area_ha) => Ok(area_ha),
            None => bail!(StandMessage::StratumWithoutArea {
                name: stratum.name.clone()
            }),
        };
        self.strata.iter().zip(areas_ha).map(known).collect()
    }
}
