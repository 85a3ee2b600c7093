//! Checks the stand that came out of a file against what forests are like.

use super::sample::{AreaSource, Sample};
use crate::{
    base::{Amount, BaseMessage, Quantity, listing, maths::median, notes::Notes},
    forest::ForestMessage,
    survey::{BoundarySource, Estimated, Stand, Tree},
};

/// A basal area above this many m²/ha is doubted. Only old redwood and a few other giant forests have more.
const MAX_BASAL_AREA: f64 = 150.0;
/// Fewer stems a hectare than this are a park or a savanna, or the area is that of the whole stand.
const MIN_STEMS_PER_HA: f64 = 5.0;

/// A stem is likelier a typing error than a veteran if it is thicker than this, and also `GIANT_FACTOR` times as thick
/// as the next.
const GIANT_DBH_CM: f64 = 200.0;
const GIANT_FACTOR: f64 = 2.5;
/// A thinner one is doubted if it is this many times as thick as the next, and this many times as stout as the usual tree.
const STOUT_LEAD: f64 = 1.6;
const STOUT_FACTOR: f64 = 2.3;

pub fn check(stand: &Stand, notes: &mut Notes) {
    let sample = Sample::of(stand);
    let live = || {
        stand
            .trees
            .iter()
            .filter(|tree| tree.is_live() && sample.holds(tree))
    };

    if sample.is_per_hectare() {
        let mut basal_area = 0.0;
        let mut stems = 0.0;
        for tree in live() {
            basal_area += tree.basal_area_m2() * sample.weight(tree);
            stems += sample.weight(tree);
        }
        if basal_area > MAX_BASAL_AREA {
            notes.warn(ForestMessage::BasalAreaTooHigh {
                basal_area: Amount(Quantity::BasalAreaPerLand, basal_area, 0),
            });
        } else if stems > 0.0 && stems < MIN_STEMS_PER_HA && stand.stated_area.is_some() {
            notes.warn(ForestMessage::StemsTooFew {
                stems: Amount(Quantity::PerLand, stems, 2),
            });
        }
    }

    if sample.source == AreaSource::ExpansionFactors && sample.area_ha.is_none() {
        let unweighted: Vec<&Tree> = live().filter(|tree| tree.per_ha.is_nan()).collect();
        if !unweighted.is_empty() {
            notes.warn(ForestMessage::TreesWithoutFactor {
                count: unweighted.len(),
                ids: listing(unweighted.iter().map(|tree| &tree.label), 8),
            });
        }
    }

    let is_clipped = stand
        .area
        .as_ref()
        .is_some_and(|area| area.source == BoundarySource::Given);
    if is_clipped && has_uneven_factors(stand) {
        notes.warn(ForestMessage::BoundsOverruleFactors);
    }
    check_giant(stand, notes);
}

fn has_uneven_factors(stand: &Stand) -> bool {
    let mut factors = stand
        .trees
        .iter()
        .map(|tree| tree.per_ha)
        .filter(|factor| factor.is_finite());
    let first = factors.next();
    factors.any(|factor| Some(factor) != first)
}

fn check_giant(stand: &Stand, notes: &mut Notes) {
    let measured = || {
        stand
            .trees
            .iter()
            .filter(|tree| !tree.estimated.has(Estimated::DBH))
    };
    let Some(giant) = measured().max_by(|a, b| a.dbh_cm.total_cmp(&b.dbh_cm)) else {
        return;
    };
    let thinner = measured()
        .map(|tree| tree.dbh_cm)
        .filter(|dbh_cm| *dbh_cm < giant.dbh_cm);
    let Some(next_cm) = thinner.reduce(f64::max) else {
        return;
    };

    let slenderness = |tree: &Tree| {
        (tree.is_live() && !tree.estimated.has(Estimated::HEIGHT))
            .then(|| tree.height_m / tree.dbh_cm)
    };
    let is_stout = |own: f64| {
        median(measured().filter_map(slenderness)).is_some_and(|usual| own * STOUT_FACTOR < usual)
    };
    let dbh = Amount(Quantity::Diameter, giant.dbh_cm, 0);
    let message = if giant.dbh_cm > GIANT_DBH_CM && giant.dbh_cm > GIANT_FACTOR * next_cm {
        ForestMessage::GiantTree {
            dbh,
            next: Amount(Quantity::Diameter, next_cm, 0),
        }
    } else if giant.dbh_cm > STOUT_LEAD * next_cm && slenderness(giant).is_some_and(is_stout) {
        ForestMessage::StoutTree {
            dbh,
            height: Amount(Quantity::Length, giant.height_m, 0),
        }
    } else {
        return;
    };
    notes.warn(BaseMessage::OnLine {
        file: notes.file.clone(),
        line: giant.line,
        message: message.into(),
    });
}
