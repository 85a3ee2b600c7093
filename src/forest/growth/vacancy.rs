//! The ground that a felling frees. Crowns and roots need some years to reach it, so it adds no growth at once.

use super::model::Model;

#[derive(Debug, Clone, Copy, Default)]
pub struct Vacancy {
    /// How fully the ground was used before this year's first felling.
    used_before_felling: Option<f64>,
    /// The use of the ground that felled trees had, and that the others have not taken over yet.
    pub unreached: f64,
}

impl Model {
    /// It must be called before any tree is felled.
    pub fn note_felling(&mut self) {
        if self.vacancy.used_before_felling.is_none() {
            self.vacancy.used_before_felling = Some(self.ground_used_by_all());
        }
    }

    /// Ends the year's fellings, and lets the remaining trees reach into the ground that is vacant.
    pub(super) fn reach_into_vacancy(&mut self) {
        if let Some(before) = self.vacancy.used_before_felling.take() {
            self.vacancy.unreached += (before - self.ground_used_by_all()).max(0.0);
        }
        self.vacancy.unreached *= self.refinements.share_left_vacant;
    }

    fn ground_used_by_all(&self) -> f64 {
        let of_stems = self.ground_used().into_iter().zip(&self.records);
        of_stems
            .map(|(used, record)| used * record.stems_per_ha)
            .sum()
    }
}
