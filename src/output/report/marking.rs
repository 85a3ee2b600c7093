//! The report's section on the next felling: its tally, its logs, a numbered map and a list of the trees.

use super::{html, map_frame::MapFrame, pictures::Jpeg};
use crate::{
    base::{Phrase, plane::bearing, tr},
    forest::{
        figures::{self, CountedTree, tree},
        tally::Tally,
        value::logs,
    },
    project::Document,
    stand::{
        scenario::StandState,
        view::{View, Viewpoint},
    },
    survey::{Estimated, Mark, Row, Stand, Tree},
};
use glam::DVec2;
use std::sync::Arc;

/// More numbers than this could not be read on one map, and nobody marks so many trees from a list.
const MAX_LISTED: usize = 600;
/// With more standing trees than this, the map shows only the marked ones.
const MAX_DOTS: usize = 6000;
/// The trees are numbered in the order of a walk to and fro, along strips of this width.
const STRIP_M: f64 = 10.0;
/// A stem's dot has this radius for each centimetre of DBH, within these limits, in units of the drawing.
const DOT_PER_CM: f64 = 0.08;
const DOT_RADII: [f64; 2] = [0.9, 4.0];

/// The spots for the pictures are tried on a grid of so many a side, each in so many directions.
const SPOTS_A_SIDE: u32 = 8;
const DIRECTIONS: u32 = 8;
/// The camera stands at least this far from any stem. It sees the trees up to this far ahead, within this angle.
const ELBOW_ROOM_M: f64 = 1.5;
const SIGHT_M: f64 = 15.0;
const HALF_VIEW_DEG: f64 = 35.0;

pub struct Marking {
    /// The stand just before the felling, with its marks.
    pub state: StandState,
    stand: Arc<Stand>,
    /// The live trees that are to be felled, in the order of their numbers.
    pub rows: Vec<Row>,
    pub tally: Tally,
    /// The stand before the felling and after it.
    pub pictures: [Option<Jpeg>; 2],
}

impl Marking {
    /// The trees that the document's scenario fells in that year, or has marked to fell. It is `None` if there are none.
    pub fn in_year(document: &Document, year: u32) -> Option<Self> {
        let state = document.before_felling(year)?;
        let stand = state.stand();
        let mut rows = state.rows_to_fell();
        rows.retain(|row| stand.trees[*row].is_live());

        let along_walk = |row: &Row| {
            let at = stand.trees[*row].position_m;
            let strip = ((state.scene.extent.max.y - at.y) / STRIP_M).floor();
            (strip, if strip % 2.0 == 0.0 { at.x } else { -at.x })
        };
        rows.sort_by(|a, b| {
            along_walk(a)
                .partial_cmp(&along_walk(b))
                .expect("every tree has a place")
        });
        (!rows.is_empty()).then(|| Self {
            tally: state.tally(),
            state,
            stand,
            rows,
            pictures: [None, None],
        })
    }

    pub fn is_clear_fell(&self) -> bool {
        self.rows.len()
            == self
                .stand
                .trees
                .iter()
                .filter(|tree| tree.is_live())
                .count()
    }

    fn felled(&self) -> impl Iterator<Item = &Tree> {
        self.rows.iter().map(|row| &self.stand.trees[*row])
    }

    /// The spot at eye level from which most of the felled basal area is seen.
    pub fn viewpoint(&self) -> Viewpoint {
        let extent = self.state.scene.extent;
        let spot = |number: u32| {
            let place = DVec2::new(
                f64::from(number % SPOTS_A_SIDE),
                f64::from(number / SPOTS_A_SIDE),
            );
            extent.min + extent.size() * (place + 0.5) / f64::from(SPOTS_A_SIDE)
        };
        let is_free = |eye: &DVec2| {
            let mut standing = self
                .stand
                .trees
                .iter()
                .filter(|tree| tree.status.is_standing());
            standing.all(|tree| tree.position_m.distance(*eye) > ELBOW_ROOM_M)
        };
        let seen = |(eye, heading_deg): &(DVec2, f64)| -> f64 {
            let is_seen = |tree: &&Tree| {
                let toward = tree.position_m - *eye;
                toward.length() < SIGHT_M
                    && toward.angle_to(bearing(*heading_deg)).abs() < HALF_VIEW_DEG.to_radians()
            };
            self.felled().filter(is_seen).map(Tree::basal_area_m2).sum()
        };

        let headings = || (0..DIRECTIONS).map(|number| f64::from(360 * number / DIRECTIONS));
        let eyes = (0..SPOTS_A_SIDE * SPOTS_A_SIDE).map(spot).filter(is_free);
        let views = eyes.flat_map(|eye| headings().map(move |heading_deg| (eye, heading_deg)));
        let best = views
            .map(|view| (seen(&view), view))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, view)| view);
        Viewpoint {
            view: Some(View::Walk),
            eye_m: best.map(|(eye, _)| eye),
            heading_deg: best.map(|(_, heading_deg)| heading_deg as f32),
            pitch_deg: None,
        }
    }

    pub fn picture_pair(&self) -> String {
        let year = self.state.year;
        let [before, after] = &self.pictures;
        html::pair(
            &html::picture(
                before.as_deref(),
                &tr!("report-before-felling-picture", year),
            ),
            &html::picture(after.as_deref(), tr!("report-after-felling-picture")),
        )
    }

    pub fn section(&self) -> String {
        let tally = &self.tally;
        let logs = logs::table(&tally.logs, tally.is_per_hectare, &self.state.market);
        let is_surveyed = |row: &Row| row.index() < self.state.surveyed_scene().stand.trees.len();
        let trees = match self.rows.len() {
            // Nobody marks a clear-fell, or trees that are not there yet.
            _ if self.is_clear_fell() || !self.rows.iter().any(is_surveyed) => String::new(),
            ..=MAX_LISTED => {
                self.map()
                    + &html::tag("h3", tr!("report-felling-list"))
                    + &html::table(&self.list())
            }
            count => html::tag("p", &tr!("report-too-many-to-list", count)),
        };
        format!(
            "<section class=\"new-page\">{}{}{trees}</section>\n",
            html::tag("h2", &tr!("report-the-felling", year = self.state.year)),
            html::pair(&html::table(&tally.table()), &html::table(&logs)),
        )
    }

    fn map(&self) -> String {
        let frame = MapFrame::around(self.state.scene.extent);
        let dot = |tree: &Tree, class: &str| {
            let DVec2 { x, y } = frame.place(tree.position_m);
            let radius = (DOT_PER_CM * tree.dbh_cm).clamp(DOT_RADII[0], DOT_RADII[1]);
            format!("<circle class=\"{class}\" cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius:.1}\"/>")
        };

        let mut svg = frame.begin(&self.stand, tr!("report-marking-map"));
        let live = Vec::from_iter(self.stand.trees.iter().filter(|tree| tree.is_live()));
        for tree in &live {
            match tree.mark {
                Mark::None if live.len() <= MAX_DOTS => svg += &dot(tree, "stays"),
                Mark::Keep => svg += &dot(tree, "kept"),
                Mark::None | Mark::Fell => {}
            }
        }
        for (tree, number) in self.felled().zip(1..) {
            let DVec2 { x, y } = frame.place(tree.position_m);
            svg += &dot(tree, "goes");
            svg += &format!(
                "<text class=\"number\" x=\"{x:.1}\" y=\"{y:.1}\" dx=\"3\" dy=\"-2\">{number}</text>"
            );
        }

        let scattered = self
            .felled()
            .filter(|tree| tree.estimated.has(Estimated::POSITION))
            .count();
        let mut caption = tr!("report-marking-map").to_owned();
        if scattered > 0 {
            caption = format!("{caption} {}", tr!("report-unmapped", scattered));
        }
        html::figure(&(svg + &frame.end()), &caption)
    }

    fn list(&self) -> Vec<Vec<String>> {
        let market = &*self.state.market;
        let columns = [
            (&tree::DBH, Phrase("tree-dbh-column")),
            (&tree::HEIGHT, Phrase("tree-height-column")),
            (&tree::VOLUME, Phrase("table-volume")),
            (&tree::NET_VALUE, Phrase("tree-net-value")),
        ];
        let words = [
            tr!("report-number"),
            tr!("report-id"),
            tr!("figure-species"),
            tr!("tree-quality"),
        ]
        .map(String::from);
        let headings = columns
            .map(|(figure, label)| figures::heading(label, figure.quantity, market.currency()));

        let row = |(number, tree): (usize, &Tree)| {
            let counted = CountedTree::single(tree, &self.state.scene.catalogue, market);
            let grade = tree.surveyed_grade.map_or("", |grade| grade.name());
            let words = [
                (number + 1).to_string(),
                tree.label.to_string(),
                tree.species.to_string(),
                grade.into(),
            ];
            let numbers = columns.map(|(figure, _)| {
                figure
                    .quantity
                    .written((figure.of)(&counted), figure.decimals)
            });
            [words, numbers].concat()
        };
        [[words, headings].concat()]
            .into_iter()
            .chain(self.felled().enumerate().map(row))
            .collect()
    }
}
