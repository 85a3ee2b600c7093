//! What growing needs of a scene: its earlier visits, and room for recruits.

use super::{Scene, Source, open};
use crate::{
    base::{Result, maths::round_to, notes::Notes},
    forest::growth::Remeasurement,
    survey::{Stand, Tree},
};
use std::{
    ops::RangeInclusive,
    sync::{Arc, OnceLock},
};

/// Calibration works best over an interval in this range. Over fewer years the tape's error hides the growth, and over
/// more the stand has changed too much.
const BEST_INTERVAL_YEARS: RangeInclusive<u32> = 5..=10;

impl Scene {
    pub fn has_earlier_visit(&self) -> bool {
        self.visit_number().is_some_and(|number| number > 0)
    }

    fn visit_number(&self) -> Option<usize> {
        let part = &self.stand.part;
        part.visits
            .iter()
            .position(|visit| Some(visit) == part.visit.as_ref())
    }

    /// Returns what the trees did since an earlier visit, up to the open one. The first call takes some time.
    pub fn remeasurement(&self) -> Option<&Remeasurement> {
        self.remeasurement
            .get_or_init(|| self.read_remeasurement())
            .as_ref()
    }

    fn read_remeasurement(&self) -> Option<Remeasurement> {
        let history = self.stand.history.as_ref()?;
        let now = self.visit_number()?;
        let years = history.years()?;

        // Choose the longest of the best intervals, or else the one that is nearest to them.
        let interval = |visit: usize| years[now].saturating_sub(years[visit]);
        let years_off_best = |visit: &usize| {
            interval(*visit).abs_diff(
                interval(*visit).clamp(*BEST_INTERVAL_YEARS.start(), *BEST_INTERVAL_YEARS.end()),
            )
        };
        let then = (0..now)
            .filter(|visit| interval(*visit) > 0)
            .min_by_key(years_off_best)?;

        let mut first = history.stand_at(then).ok()?;
        let source = Source {
            true_density: false,
            ..self.source.clone()
        };
        open::fill_gaps(
            &source,
            &self.store,
            &mut first,
            &self.catalogue,
            &mut Notes::default(),
        )
        .ok()?;

        let later = then + 1..=now;
        let by_visit: Vec<_> = later
            .clone()
            .map(|visit| history.sightings(&first.trees, visit))
            .collect();
        let of_row = |row: usize| by_visit.iter().map(|sightings| sightings[row]).collect();
        Some(Remeasurement {
            visits: [then, now].map(|visit| self.stand.part.visits[visit].clone()),
            years: later
                .map(|visit| years[visit].saturating_sub(years[then]))
                .collect(),
            sightings: (0..first.trees.len()).map(of_row).collect(),
            first,
        })
    }

    /// Returns the same scene with more trees after its own, which keep their rows and their identities.
    pub fn with_recruits(&self, recruits: &[Tree]) -> Result<Self> {
        let mut stand = Stand::clone(&self.stand);
        let cells = Arc::make_mut(&mut stand.other_cells);
        while cells.row_count() < stand.trees.len() + recruits.len() {
            cells.push_row(0, [""])?;
        }

        let on_ground = |tree: &Tree| Tree {
            ground_m: round_to(self.terrain.elevation_m(tree.position_m), 4),
            ..tree.clone()
        };
        stand.trees.extend(recruits.iter().map(on_ground));
        Ok(Self {
            source: self.source.clone(),
            store: self.store.clone(),
            stand: Arc::new(stand),
            terrain: self.terrain.clone(),
            catalogue: self.catalogue.clone(),
            extent: self.extent,
            origin: self.origin,
            overlay: self.overlay.clone(),
            aerial: self.aerial.clone(),
            scans: self.scans.clone(),
            seen: self.seen,
            tree_points: self.tree_points.clone(),
            matching: self.matching.clone(),
            notes: self.notes.clone(),
            forms: self.forms.clone(),
            register: OnceLock::new(),
            habitat: OnceLock::new(),
            remeasurement: OnceLock::new(),
            has_expansion_factors: OnceLock::new(),
            canopy_height_m: self.canopy_height_m().into(),
        })
    }
}
