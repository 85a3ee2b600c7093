//! One figure of every scenario over the years, as SVG.

use super::{Future, html};
use crate::{
    base::{maths::round_step, tr},
    forest::figures::Shown,
    stand::{scenario::yield_table::Curve, view::palette},
};

const WIDTH: f64 = 300.0;
const HEIGHT: f64 = 200.0;
/// The room for the title and the labels.
const LEFT: f64 = 38.0;
const RIGHT: f64 = 12.0;
const TOP: f64 = 26.0;
const BOTTOM: f64 = 32.0;
/// An axis has at least this many steps.
const MIN_STEPS: f64 = 3.0;
const RANGE_OPACITY: f64 = 0.13;

struct Axes {
    last_year: f64,
    top: f64,
}

impl Axes {
    fn x(&self, year: f64) -> f64 {
        LEFT + (WIDTH - LEFT - RIGHT) * year / self.last_year
    }

    fn y(&self, value: f64) -> f64 {
        HEIGHT - BOTTOM - (HEIGHT - TOP - BOTTOM) * value / self.top
    }

    fn points<'a>(&self, curve: impl Iterator<Item = &'a [f64; 2]>) -> String {
        curve
            .map(|[year, value]| format!("{:.1},{:.1} ", self.x(*year), self.y(*value)))
            .collect()
    }

    fn grid(&self, value_step: f64) -> String {
        let ticks = |step: f64, most: f64| {
            (0..=(most / step + 1e-9) as u32).map(move |number| f64::from(number) * step)
        };
        let level = |value: f64| {
            let y = self.y(value);
            let label_x = LEFT - 5.0;
            format!(
                "<path class=\"grid\" d=\"M{LEFT} {y:.1}H{}\"/><text x=\"{label_x}\" y=\"{y:.1}\" dy=\"3\" text-anchor=\"end\">{}</text>",
                WIDTH - RIGHT,
                value as f32
            )
        };
        let year = |year: f64| {
            format!(
                "<text x=\"{:.1}\" y=\"{}\" text-anchor=\"middle\">{year}</text>",
                self.x(year),
                HEIGHT - BOTTOM + 14.0
            )
        };

        let year_step = round_step(self.last_year / MIN_STEPS).max(1.0);
        let name = format!(
            "<text x=\"{:.1}\" y=\"{}\" text-anchor=\"middle\">{}</text>",
            self.x(self.last_year / 2.0),
            HEIGHT - 4.0,
            tr!("report-years-from-the-survey")
        );
        ticks(value_step, self.top)
            .map(level)
            .chain(ticks(year_step, self.last_year).map(year))
            .chain([name])
            .collect()
    }
}

pub fn of(column: &Shown, futures: &[Future], years: u32) -> String {
    let lines: Vec<[Curve; 2]> = futures
        .iter()
        .map(|future| future.projection.curves(column.figure))
        .collect();
    let ranges: Vec<Option<[Curve; 2]>> = futures
        .iter()
        .map(|future| future.projection.range_curves(column.figure))
        .collect();

    let points = lines
        .iter()
        .chain(ranges.iter().flatten())
        .flatten()
        .flatten();
    let most = points.map(|[_, value]| *value).fold(MIN_STEPS, f64::max);
    let step = round_step(most / MIN_STEPS);
    let axes = Axes {
        last_year: years.into(),
        top: (most / step).ceil() * step,
    };

    let title = html::text(column.label.text());
    let mut svg = format!(
        "<svg class=\"chart\" viewBox=\"0 0 {WIDTH} {HEIGHT}\" role=\"img\" aria-label=\"{title}\">"
    );
    svg += &format!(
        "<text class=\"title\" x=\"{LEFT}\" y=\"14\">{title}</text>{}",
        axes.grid(step)
    );
    for (place, ([supported, extrapolated], range)) in lines.iter().zip(&ranges).enumerate() {
        let colour = html::colour(palette::of_scenario(place));
        if let Some([low, high]) = range {
            let outline = axes.points(low.iter().chain(high.iter().rev()));
            svg += &format!(
                "<polygon points=\"{outline}\" fill=\"{colour}\" opacity=\"{RANGE_OPACITY}\"/>"
            );
        }
        svg += &format!(
            "<polyline points=\"{}\" stroke=\"{colour}\"/>",
            axes.points(supported.iter())
        );
        svg += &format!(
            "<polyline points=\"{}\" stroke=\"{colour}\" stroke-dasharray=\"4 3\"/>",
            axes.points(extrapolated.iter())
        );
    }
    svg + "</svg>\n"
}
