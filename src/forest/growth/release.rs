//! What a felling gives the trees that remain.

use super::{crowding, model::Model};

/// The stand just before the first tree of a year's felling comes down.
pub struct BeforeFelling {
    crowding: Option<crowding::BeforeFelling>,
    /// The DBH increment that each tree would have had without the felling, indexed by row.
    dbh_gains_cm: Vec<f64>,
}

impl BeforeFelling {
    pub fn of(model: &Model) -> Self {
        let crowding = model.crowding.as_ref();
        Self {
            crowding: crowding.map(|own| own.before_felling(&model.records, model.stocking())),
            dbh_gains_cm: model.rates().iter().map(|rates| rates.dbh_cm).collect(),
        }
    }

    /// Credits each remaining tree with its release. It is called once the felled trees are down.
    pub fn release(self, model: &mut Model) {
        let stand = model.stocking();
        if let Some((crowding, before)) = model.crowding.as_mut().zip(self.crowding) {
            crowding.release(&before, &model.records, stand);
        }

        let gains_cm = self.dbh_gains_cm.into_iter().zip(model.rates());
        for (record, (before_cm, now)) in model.records.iter_mut().zip(gains_cm) {
            if before_cm > 0.0 && now.dbh_cm > 0.0 {
                record.release += (now.dbh_cm / before_cm).ln();
            }
        }
    }
}

/// Keeps this share of each tree's release, as the gaps close.
pub fn fade(model: &mut Model, kept: f64) {
    for record in &mut model.records {
        record.release *= kept;
    }
}
