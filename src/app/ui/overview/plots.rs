//! The list of plots, which can be sorted, and their map. A click on either walks into a plot.

use crate::{
    app::{
        actions::Actions,
        ui::{narrow, theme, widgets},
        work::Cruising,
    },
    base::{plane::Extent, tr},
    stand::{
        cruise::{Cruise, Table, TableKind, TableOptions},
        view::palette,
    },
    survey::Part,
};
use bevy_egui::egui::{
    self, Align2, Button, Rect, Sense, Stroke, Ui, WidgetInfo, WidgetType, pos2, vec2,
};
use glam::DVec2;
use std::collections::HashSet;

const ROW_HEIGHT: f32 = 20.0;
const HEADER_HEIGHT: f32 = 34.0;
const SCROLL_BAR_WIDTH: f32 = 14.0;
const CELL_PADDING: f32 = 6.0;
/// The first column is this many times as wide as the others, since inventories have long names for plots.
const NAME_WIDTH: f32 = 1.7;
/// A narrower list is scrolled sideways.
const MIN_LIST_WIDTH: f32 = 640.0;
const MAP_MARGIN: f32 = 14.0;
const DOT_RADIUS: f32 = 5.0;
/// The map is coloured by this figure, the basal area, until the list is sorted by another.
const USUAL_FIGURE: usize = 1;

#[derive(Default)]
pub struct List {
    /// Without a cruise there is none, and the plots are only named.
    table: Option<Table>,
    /// These are the numbers of the plots, in the order in which they are listed.
    order: Vec<usize>,
    /// The list is sorted by this column, and downward if the flag is set.
    sorting: Option<(usize, bool)>,
    map: Vec<(usize, DVec2)>,
    hovered: Option<usize>,
    /// These plots have no trees to walk among.
    bare: HashSet<String>,
    /// The last click was on a plot that cannot be opened.
    was_refused: bool,
}

impl List {
    pub fn fill(&mut self, cruise: Option<&Cruise>) {
        self.table =
            cruise.and_then(|cruise| cruise.table(TableKind::Plots, TableOptions::default()));
        self.map = cruise.map(Cruise::map).unwrap_or_default();
        self.hovered = None;
        let plots = cruise.iter().flat_map(|cruise| &cruise.plots);
        self.bare = plots
            .filter(|plot| plot.is_bare)
            .map(|plot| plot.name.clone())
            .collect();
        self.sort();
    }

    fn sort(&mut self) {
        let Some(table) = &self.table else { return };
        self.order = (0..table.rows.len() - 1).collect();
        self.sorting
            .take_if(|(column, _)| *column >= table.rows[0].len());
        if let Some((column, is_descending)) = self.sorting {
            // Numbers sort by size, and before words.
            let key = |plot: usize| {
                (
                    number_in(table, plot, column).unwrap_or(f64::MAX),
                    &table.rows[plot + 1][column],
                )
            };
            self.order.sort_by(|a, b| {
                let [a, b] = [*a, *b].map(key);
                a.0.total_cmp(&b.0).then(a.1.cmp(b.1))
            });
            if is_descending {
                self.order.reverse();
            }
        }
    }

    pub fn show(&mut self, ui: &mut Ui, part: &Part, height: f32, actions: &mut Actions) {
        widgets::remark(
            ui,
            if self.was_refused {
                tr!("overview-cannot-open")
            } else {
                tr!("overview-click-a-plot")
            },
        );
        let mut clicked = None;
        let has_map = self.table.is_some() && self.map.len() > 1;
        let is_beside = has_map && ui.available_width() - height > MIN_LIST_WIDTH;
        let list_width = ui.available_width()
            - if is_beside {
                height + 2.0 * widgets::GAP
            } else {
                0.0
            };

        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(list_width);
                narrow::at_least(ui, MIN_LIST_WIDTH, |ui| {
                    clicked = self.list(ui, part, height)
                });
            });
            if is_beside {
                clicked = clicked.take().or(self.map(ui, height));
            }
        });
        if has_map && !is_beside {
            clicked = clicked.or(self.map(ui, height.min(ui.available_width())));
        }

        if let Some(name) = clicked {
            // The cruise gives new names to the plots that it has split from their namesakes.
            let is_listed = part.plots.iter().any(|(own, _)| *own == name);
            self.was_refused = !is_listed || self.bare.contains(&name);
            if !self.was_refused {
                actions.send(Cruising::WalkInto(name));
            }
        }
    }

    /// Returns the name of the plot that was clicked.
    fn list(&mut self, ui: &mut Ui, part: &Part, height: f32) -> Option<String> {
        let width = ui.available_width() - SCROLL_BAR_WIDTH;
        narrow::close_up_rows(ui);
        ui.spacing_mut().item_spacing.y = 0.0;
        self.header(ui, width);

        let count = self
            .table
            .as_ref()
            .map_or(part.plots.len(), |_| self.order.len());
        let scrolling = egui::ScrollArea::vertical()
            .id_salt("plots")
            .max_height(height - HEADER_HEIGHT);
        let mut clicked = None;
        scrolling
            .min_scrolled_height(height - HEADER_HEIGHT)
            .show_rows(ui, ROW_HEIGHT, count, |ui, places| {
                for place in places {
                    let (plot, cells, text_columns) = match &self.table {
                        Some(table) => (
                            self.order[place],
                            &table.rows[self.order[place] + 1][..],
                            table.text_columns,
                        ),
                        None => (place, std::slice::from_ref(&part.plots[place].0), 1),
                    };
                    let is_open = part.plot.as_ref() == Some(&cells[0]);
                    let response = row(ui, width, cells, text_columns, self.hovered == Some(plot));
                    if is_open {
                        ui.painter().rect_stroke(
                            response.rect,
                            0.0,
                            (1.0, theme::ACCENT),
                            egui::StrokeKind::Inside,
                        );
                    }
                    if response.hovered() || response.has_focus() {
                        self.hovered = Some(plot);
                    }
                    if response.clicked() {
                        clicked = Some(cells[0].clone());
                    }
                }
            });
        clicked
    }

    fn header(&mut self, ui: &mut Ui, width: f32) {
        let Some(table) = &self.table else { return };
        let (rect, _) = ui.allocate_exact_size(vec2(width, HEADER_HEIGHT), Sense::hover());
        let before = self.sorting;
        for (column, (label, place)) in table.rows[0]
            .iter()
            .zip(columns_in(rect, table.rows[0].len()))
            .enumerate()
        {
            let own = before.filter(|(sorted, _)| *sorted == column);
            let arrow = own.map_or(
                "",
                |(_, is_descending)| if is_descending { " ⏷" } else { " ⏶" },
            );
            let text = egui::RichText::new(format!("{label}{arrow}")).size(widgets::SMALL_TEXT);
            if ui
                .place(place, Button::new(text).corner_radius(0).wrap())
                .clicked()
            {
                self.sorting = Some((column, own.is_some_and(|(_, is_descending)| !is_descending)));
            }
        }
        if self.sorting != before {
            self.sort();
        }
    }

    /// Returns the name of the plot that was clicked.
    fn map(&mut self, ui: &mut Ui, side: f32) -> Option<String> {
        let table = self.table.as_ref()?;
        let (response, painter) = ui.allocate_painter(vec2(side, side), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::Image, true, tr!("overview-map")));
        let rect = response.rect;
        painter.rect_filled(rect, 5.0, ui.visuals().extreme_bg_color);

        let extent = Extent::around(self.map.iter().map(|(_, at)| *at))?;
        let scale =
            f64::from(side - 4.0 * MAP_MARGIN) / extent.size().max_element().max(f64::MIN_POSITIVE);
        let on_screen = |at: DVec2| {
            let offset = ((at - extent.centre()) * scale).as_vec2();
            rect.center() + vec2(offset.x, -offset.y)
        };

        let sorted = self
            .sorting
            .map(|(column, _)| column)
            .filter(|column| *column >= table.text_columns);
        let column = sorted.unwrap_or(table.text_columns + USUAL_FIGURE);
        let value = |plot: usize| number_in(table, plot, column).unwrap_or(0.0);
        let most = self
            .map
            .iter()
            .map(|(plot, _)| value(*plot))
            .fold(f64::MIN_POSITIVE, f64::max);
        for &(plot, at) in &self.map {
            let colour = theme::colour(palette::ramp((value(plot) / most).max(0.0) as f32));
            painter.circle(
                on_screen(at),
                DOT_RADIUS,
                colour,
                Stroke::new(0.5f32, theme::FAINT),
            );
        }
        let caption = tr!(
            "overview-map-caption",
            figure = table.rows[0][column],
            most = format!("{most:.0}")
        );
        painter.text(
            rect.left_bottom() + vec2(CELL_PADDING, -CELL_PADDING),
            Align2::LEFT_BOTTOM,
            caption,
            widgets::LABEL_FONT,
            theme::FAINT,
        );
        painter.text(
            rect.center_top(),
            Align2::CENTER_TOP,
            tr!("lighting-n"),
            widgets::LABEL_FONT,
            theme::TEXT,
        );

        if let Some(pointer) = response.hover_pos() {
            let distances = self
                .map
                .iter()
                .map(|(plot, at)| (*plot, on_screen(*at).distance(pointer)));
            let nearest = distances.min_by(|a, b| a.1.total_cmp(&b.1));
            self.hovered = nearest
                .filter(|(_, distance)| *distance < MAP_MARGIN)
                .map(|(plot, _)| plot);
        }
        let &(plot, at) = self
            .map
            .iter()
            .find(|(plot, _)| Some(*plot) == self.hovered)?;
        let name = &table.rows[plot + 1][0];
        painter.circle_stroke(
            on_screen(at),
            DOT_RADIUS + 2.0,
            Stroke::new(2.0f32, theme::HIGHLIGHT),
        );
        widgets::tag(
            &painter,
            rect.left_top() + vec2(MAP_MARGIN, CELL_PADDING),
            Align2::LEFT_TOP,
            name,
        );
        response.clicked().then(|| name.clone())
    }
}

fn number_in(table: &Table, plot: usize, column: usize) -> Option<f64> {
    table.rows[plot + 1][column].parse().ok()
}

fn columns_in(row: Rect, count: usize) -> impl Iterator<Item = Rect> {
    let unit = row.width() / (count as f32 - 1.0 + NAME_WIDTH);
    let edge = move |column: usize| match column {
        0 => row.left(),
        _ => row.left() + unit * (column as f32 - 1.0 + NAME_WIDTH),
    };
    (0..count).map(move |column| {
        Rect::from_min_max(
            pos2(edge(column), row.top()),
            pos2(edge(column + 1), row.bottom()),
        )
    })
}

fn row(
    ui: &mut Ui,
    width: f32,
    cells: &[String],
    text_columns: usize,
    is_lit: bool,
) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
    response.widget_info(|| {
        WidgetInfo::labeled(
            WidgetType::Button,
            true,
            tr!("overview-row", name = cells[0]),
        )
    });
    if is_lit {
        ui.painter()
            .rect_filled(rect, 0.0, ui.visuals().selection.bg_fill);
    }
    for (column, (text, place)) in cells.iter().zip(columns_in(rect, cells.len())).enumerate() {
        let anchor = if column < text_columns {
            Align2::LEFT_CENTER
        } else {
            Align2::RIGHT_CENTER
        };
        let place = place.shrink2(vec2(CELL_PADDING, 0.0));
        let painter = ui.painter().with_clip_rect(place);
        painter.text(
            anchor.pos_in_rect(&place),
            anchor,
            text,
            widgets::LABEL_FONT,
            theme::TEXT,
        );
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}
