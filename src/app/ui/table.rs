//! The tree table. Only the rows in sight are laid out, and the order is kept until something changes it.

use super::{theme, view};
use crate::{
    app::{
        actions::{Action, Desk},
        job::Made,
        settings::Settings,
        stand::Open,
    },
    survey::{Estimated, Tree},
};
use bevy_egui::egui::{self, Align2, FontId, Sense, Ui, pos2, vec2};

const ROW: f32 = 18.0;

enum Cell {
    Text(fn(&Tree) -> &str),
    Number(fn(&Tree) -> f64, Estimated),
}

/// Header, share of the width, and content.
const COLUMNS: [(&str, f32, Cell); 10] = [
    ("Id", 0.08, Cell::Text(|tree| &tree.id)),
    ("Species", 0.2, Cell::Text(|tree| &tree.species)),
    ("Status", 0.07, Cell::Text(|tree| tree.status.name())),
    ("Mark", 0.07, Cell::Text(|tree| tree.mark.name())),
    (
        "DBH cm",
        0.09,
        Cell::Number(|tree| tree.dbh_cm, Estimated::DBH),
    ),
    (
        "Height m",
        0.09,
        Cell::Number(|tree| tree.height_m, Estimated::HEIGHT),
    ),
    (
        "Base m",
        0.09,
        Cell::Number(|tree| tree.crown_base_m, Estimated::CROWN_BASE),
    ),
    (
        "Width m",
        0.09,
        Cell::Number(Tree::crown_width_m, Estimated::CROWN_WIDTH),
    ),
    (
        "x m",
        0.11,
        Cell::Number(|tree| tree.position_m.x, Estimated::POSITION),
    ),
    (
        "y m",
        0.11,
        Cell::Number(|tree| tree.position_m.y, Estimated::POSITION),
    ),
];

/// A column, and whether it runs downward.
type Sorting = Option<(usize, bool)>;

#[derive(Default)]
pub struct Table {
    sorting: Sorting,
    sorted: Vec<usize>,
    listed: Vec<usize>,
    sorted_for: Made<(u64, u64, Sorting)>,
    listed_for: Made<u64>,
    followed: Option<usize>,
}

impl Table {
    pub fn show(&mut self, ui: &mut Ui, open: &mut Open, settings: &mut Settings, desk: &mut Desk) {
        self.refresh(open);
        ui.add_space(4.0);
        ui.horizontal(|ui| {
            view::filter(ui, &mut settings.filter);
            ui.weak(format!("{} of {}", self.listed.len(), self.sorted.len()));
            if let Some(row) = open.selected
                && ui.button("Walk to this tree").clicked()
            {
                desk.ask(Action::WalkTo(row));
            }
        });
        ui.spacing_mut().item_spacing.y = 0.0;
        let width = ui.available_width() - 14.0;
        self.header(ui, width);
        let mut scrolling = egui::ScrollArea::vertical().auto_shrink(false);
        if std::mem::replace(&mut self.followed, open.selected) != open.selected
            && let Some(place) = self
                .listed
                .iter()
                .position(|row| Some(*row) == open.selected)
        {
            scrolling = scrolling.vertical_scroll_offset((place as f32 - 2.0).max(0.0) * ROW);
        }
        scrolling.show_rows(ui, ROW, self.listed.len(), |ui, places| {
            for place in places {
                let (row, (rect, response)) = (
                    self.listed[place],
                    ui.allocate_exact_size(vec2(width, ROW), Sense::click()),
                );
                if open.selected == Some(row) || place % 2 == 1 {
                    ui.painter().rect_filled(
                        rect,
                        0.0,
                        if open.selected == Some(row) {
                            ui.visuals().selection.bg_fill
                        } else {
                            ui.visuals().faint_bg_color
                        },
                    );
                }
                paint_row(ui, rect, open.tree(row));
                if response.clicked() {
                    (open.selected, self.followed) = (Some(row), Some(row));
                }
                if response.double_clicked() {
                    desk.ask(Action::WalkTo(row));
                }
            }
        });
    }

    fn refresh(&mut self, open: &Open) {
        // Of the columns, only status and mark can be edited.
        let revision = if matches!(self.sorting, Some((2 | 3, _))) {
            open.scene.history.revision
        } else {
            0
        };
        let is_resorted = self
            .sorted_for
            .renew((open.edition, revision, self.sorting));
        if is_resorted {
            let trees = &open.scene.stand.trees;
            self.sorted = (0..trees.len()).collect();
            match self.sorting.map(|(column, _)| &COLUMNS[column].2) {
                // Whole numbers sort by size, and before words.
                Some(Cell::Text(text)) => self.sorted.sort_by_cached_key(|&row| {
                    (
                        text(&trees[row]).parse().unwrap_or(u64::MAX),
                        text(&trees[row]),
                    )
                }),
                Some(Cell::Number(value, _)) => self
                    .sorted
                    .sort_by_cached_key(|&row| (value(&trees[row]) * 1e6) as i64),
                None => {}
            }
            if matches!(self.sorting, Some((_, true))) {
                self.sorted.reverse();
            }
        }
        if self.listed_for.renew(open.restylings) || is_resorted {
            self.listed = self
                .sorted
                .iter()
                .copied()
                .filter(|&row| open.shown[row])
                .collect();
        }
    }

    fn header(&mut self, ui: &mut Ui, width: f32) {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for (column, (name, share, _)) in COLUMNS.iter().enumerate() {
                let direction = self
                    .sorting
                    .filter(|(sorted, _)| *sorted == column)
                    .map(|(_, is_downward)| is_downward);
                let arrow =
                    direction.map_or("", |is_downward| if is_downward { " ⏷" } else { " ⏶" });
                if ui
                    .add_sized(
                        [width * share, ROW + 2.0],
                        egui::Button::new(format!("{name}{arrow}"))
                            .corner_radius(0)
                            .truncate(),
                    )
                    .clicked()
                {
                    self.sorting = Some((column, direction == Some(false)));
                }
            }
        });
    }
}

/// Estimated values are in amber, with a tilde.
fn paint_row(ui: &Ui, rect: egui::Rect, tree: &Tree) {
    let mut left = rect.left();
    for (_, share, content) in &COLUMNS {
        let cell =
            egui::Rect::from_min_size(pos2(left, rect.top()), vec2(rect.width() * share, ROW))
                .shrink2(vec2(6.0, 0.0));
        let (text, at, anchor, colour) = match content {
            Cell::Text(text) => (
                text(tree).replace('\n', " "),
                cell.left_center(),
                Align2::LEFT_CENTER,
                theme::TEXT,
            ),
            Cell::Number(value, flag) if tree.estimated.has(*flag) => (
                format!("~{:.1}", value(tree)),
                cell.right_center(),
                Align2::RIGHT_CENTER,
                theme::WARNING,
            ),
            Cell::Number(value, _) => (
                format!("{:.1}", value(tree)),
                cell.right_center(),
                Align2::RIGHT_CENTER,
                theme::TEXT,
            ),
        };
        ui.painter().with_clip_rect(cell).text(
            at,
            anchor,
            text,
            FontId::proportional(12.5),
            colour,
        );
        left += rect.width() * share;
    }
}
