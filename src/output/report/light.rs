//! The report's section on the light at the floor.

use super::html;
use crate::{
    base::{Result, files, notes::Note, progress::Progress, tr},
    output::light_map,
    stand::{
        light::{Fineness, Layer, Model, Part, Settings},
        scenario::StandState,
    },
};

/// A report has several maps, and fine ones of a larger plot would take seconds.
const MAX_FINE_AREA_M2: f64 = 1000.0;
/// A floor counts as bright from this share of full light, which is about what light-demanding seedlings need.
const BRIGHT: f32 = 0.3;

/// The floor at one moment.
pub struct Floor {
    name: String,
    state: StandState,
    layer: Layer,
    /// If not, only its mean is shown.
    is_stem_map: bool,
    pub notes: Vec<Note>,
}

impl Floor {
    pub fn of(
        name: String,
        state: &StandState,
        settings: &Settings,
        progress: Progress,
    ) -> Result<Self> {
        let model = Model::new(state, settings, false)?;
        let is_small = model.outline.area_m2() <= MAX_FINE_AREA_M2;
        let fineness = if is_small {
            Fineness::Fine
        } else {
            Fineness::Coarse
        };
        Ok(Self {
            name,
            state: state.clone(),
            layer: model.map(fineness, 0.0, progress)?.layer(Part::Total),
            is_stem_map: model.is_stem_map,
            notes: model.notes,
        })
    }

    fn row(&self) -> [String; 5] {
        let percent = |share: Option<f64>| {
            share.map_or("-".into(), |share| format!("{:.0} %", share * 100.0))
        };
        let spread = |share: Option<f64>| percent(share.filter(|_| self.is_stem_map));
        [
            self.name.clone(),
            percent(self.layer.mean()),
            spread(self.layer.quantile(0.1)),
            spread(self.layer.quantile(0.9)),
            spread(self.layer.share_from(BRIGHT)),
        ]
    }

    fn figure(&self) -> String {
        let png = files::png_bytes(&light_map::picture(&self.layer, &self.state).into());
        html::picture_of("png", &png, &self.name)
    }
}

/// `cautions` is HTML already.
pub fn section(floors: &[Floor], cautions: &str) -> String {
    if floors.is_empty() {
        return String::new();
    }
    let bright = tr!(
        "report-bright-floor",
        percent = format!("{:.0}", BRIGHT * 100.0)
    );
    let header = [
        "",
        tr!("report-mean"),
        tr!("report-darkest-tenth-up-to"),
        tr!("report-brightest-tenth-from"),
        &bright,
    ]
    .map(String::from);
    let rows: Vec<[String; 5]> = [header]
        .into_iter()
        .chain(floors.iter().map(Floor::row))
        .collect();
    let figures: String = floors
        .iter()
        .filter(|floor| floor.is_stem_map)
        .map(Floor::figure)
        .collect();

    format!(
        "<section>{}{}{}<div class=\"pair\">{figures}</div>\n{cautions}</section>\n",
        html::tag("h2", tr!("report-light-at-the-floor")),
        html::tag("p", tr!("report-light-key")),
        html::table(&rows),
    )
}
