//! The tree table. Only the rows in sight are laid out, and the order is kept until something changes it.

mod typing;

use super::{
    entry::{self, Finish, TreeEntry},
    import, narrow, theme, view, widgets,
};
use crate::{
    app::{
        actions::Actions,
        camera::Look,
        settings::Chosen,
        stand::{Appearance, MainStand, Selection},
        work::{FileAction, OpenDocument, ReadyToType},
    },
    base::{Phrase, locale, tr},
    forest::figures::{self, CountedTree, Shown, TreeFigure},
    project::Document,
    stand::view::{Dimensions, filter::Filter},
    survey::{Row, corrections::Property},
};
use bevy::prelude::{DetectChanges, InMut, Local, Res};
use bevy_egui::egui::{self, Align2, Sense, Ui, WidgetInfo, WidgetType, pos2, vec2};
use std::sync::LazyLock;
use typing::Adding;

const ROW_HEIGHT: f32 = 18.0;
const SCROLL_BAR_WIDTH: f32 = 14.0;
const CELL_PADDING: f32 = 6.0;
/// A tree that is picked elsewhere is scrolled to this many rows below the top.
const ROWS_ABOVE_PICKED: f32 = 2.0;

/// One tree: its figures, and its entity's components.
#[derive(Clone, Copy)]
struct Line<'a> {
    tree: CountedTree<'a>,
    shape: Dimensions,
    appearance: &'a Appearance,
}

#[derive(Clone, Copy)]
enum Content {
    Text(for<'a> fn(Line<'a>) -> &'a str),
    Number(&'static Shown<TreeFigure>),
}

#[derive(Clone, Copy)]
struct Column {
    header: Phrase,
    /// The columns share the table's width in proportion to this.
    width: f32,
    content: Content,
    /// This is what is corrected by typing in the column.
    property: Option<Property>,
}

const fn text(
    header: Phrase,
    width: f32,
    property: Option<Property>,
    cell: for<'a> fn(Line<'a>) -> &'a str,
) -> Column {
    Column {
        header,
        width,
        content: Content::Text(cell),
        property,
    }
}

const TEXT_COLUMNS: [Column; 4] = [
    text(Phrase("table-id"), 8.0, Some(Property::Id), |line| {
        &line.tree.record.label
    }),
    text(
        Phrase("common-species"),
        18.0,
        Some(Property::Species),
        |line| {
            let written = &line.tree.record.species;
            if written.starts_with(|c: char| c.is_ascii_digit())
                && line.tree.species.latin.contains(' ')
            {
                &line.tree.species.latin
            } else {
                written
            }
        },
    ),
    text(
        Phrase("table-status"),
        7.0,
        Some(Property::Status),
        |line| locale::name(line.shape.status.name()),
    ),
    text(Phrase("table-mark"), 7.0, None, |line| {
        locale::name(line.appearance.mark.name())
    }),
];
const MARK_COLUMN: usize = 3;
/// This leaves room for a header with its arrow, and for a map coordinate of seven digits.
const NUMBER_WIDTH: f32 = 11.0;

static COLUMNS: LazyLock<Vec<Column>> = LazyLock::new(|| {
    let number = |shown: &'static Shown<TreeFigure>| Column {
        header: shown.label,
        width: NUMBER_WIDTH,
        content: Content::Number(shown),
        property: Property::ALL
            .into_iter()
            .find(|own| own.key() == shown.figure.key),
    };
    TEXT_COLUMNS
        .into_iter()
        .chain(figures::tree::TABLE.iter().map(number))
        .collect()
});

impl Column {
    fn width_in(&self, table_width: f32) -> f32 {
        table_width * self.width / COLUMNS.iter().map(|column| column.width).sum::<f32>()
    }
}

#[derive(Clone, Copy, PartialEq)]
struct Sorting {
    column: usize,
    is_descending: bool,
}

#[derive(Default)]
pub struct Table {
    sorting: Option<Sorting>,
    /// Every row of the stand, in order.
    sorted: Vec<Row>,
    /// Those of them that pass the filter.
    listed: Vec<Row>,
    /// How many there are to see in this year.
    present: usize,
    /// The row that was last clicked here, which needs no scrolling to.
    clicked: Option<Row>,
    correcting: Option<TreeEntry>,
    adding: Option<Adding>,
}

fn line_of<'a>(stand: &'a MainStand, row: Row) -> Line<'a> {
    let (shape, appearance) = stand.of_row(row);
    let scene = stand.scene();
    Line {
        tree: shape.counted(&scene.stand.trees[row], &scene.catalogue, stand.market()),
        shape,
        appearance,
    }
}

pub fn show(
    InMut(ui): InMut<Ui>,
    (stand, document): (MainStand, Res<OpenDocument>),
    (selection, filter): (Res<Selection>, Res<Chosen<Filter>>),
    new_plot: Option<Res<ReadyToType>>,
    mut table: Local<Table>,
    mut actions: Actions,
) {
    let is_by_mark = table
        .sorting
        .is_some_and(|sorting| sorting.column == MARK_COLUMN);
    if stand.is_reshaped() || (is_by_mark && stand.has_changed()) {
        table.sort(&stand);
    } else if stand.has_changed() {
        table.list(&stand);
    }
    table.correcting.take_if(|own| !own.follow(&document));
    if new_plot.is_some() {
        table.adding = Some(Adding::begin(ui.ctx()));
    }

    ui.add_space(4.0);
    ui.horizontal_wrapped(|ui| {
        view::filter(ui, &filter, &mut actions);
        ui.weak(tr!(
            "table-listed",
            listed = table.listed.len(),
            all = table.present
        ));
        table.buttons(ui, &document, selection.row(stand.scene()), &mut actions);
    });

    let width = ui.available_width() - SCROLL_BAR_WIDTH;
    table.foot(ui, width, &document, &mut actions);
    ui.spacing_mut().item_spacing.y = 0.0;
    if let Some(sorting) = header(ui, width, table.sorting) {
        table.sorting = Some(sorting);
        table.sort(&stand);
    }

    let mut scrolling = egui::ScrollArea::vertical()
        .auto_shrink(false)
        .stick_to_bottom(table.adding.is_some());
    let picked_elsewhere = selection
        .row(stand.scene())
        .filter(|&row| selection.is_changed() && Some(row) != table.clicked);
    let out_of_sight = table
        .correcting
        .as_ref()
        .filter(|own| own.entry.awaits_focus() && Some(own.row) != table.clicked);
    let wanted = out_of_sight.map(|own| own.row).or(picked_elsewhere);
    if let Some(place) =
        wanted.and_then(|wanted| table.listed.iter().position(|&row| row == wanted))
    {
        scrolling = scrolling
            .vertical_scroll_offset((place as f32 - ROWS_ABOVE_PICKED).max(0.0) * ROW_HEIGHT);
    }

    scrolling.show_rows(ui, ROW_HEIGHT, table.listed.len(), |ui, places| {
        for place in places {
            table.row(ui, width, place, &stand, &document, &mut actions);
        }
    });
}

impl Table {
    fn buttons(
        &mut self,
        ui: &mut Ui,
        document: &Document,
        selected: Option<Row>,
        actions: &mut Actions,
    ) {
        let Some(scene) = document.scene() else {
            return;
        };
        let can_add = document.stand_to_correct(None).is_some();
        let add = egui::Button::new(tr!("correct-add-trees")).selected(self.adding.is_some());
        if scene.seen.is_none()
            && ui
                .add_enabled(can_add, add)
                .on_disabled_hover_text(tr!("correct-only-surveyed"))
                .clicked()
        {
            self.adding = self.adding.is_none().then(|| Adding::begin(ui.ctx()));
        }
        // These two are there with no tree picked too, so that a first click does not move the rows.
        if scene.seen.is_none()
            && let Some((_, row)) = entry::button(ui, tr!("correct-this-tree"), document, selected)
        {
            self.clicked = None;
            self.correcting = typing::open_row(ui.ctx(), document, row, Property::Dbh);
        }
        let wants_to_walk =
            widgets::button_if(ui, selected.is_some(), tr!("table-walk-to-this-tree"));
        if let Some((row, state)) = selected.zip(document.state()).filter(|_| wants_to_walk) {
            actions.send(Look::WalkTo(state.scene.register().id(row)));
        }

        // A plot that is typed in has no file to tell its size.
        if let Some(own) = document
            .project()
            .source
            .as_ref()
            .filter(|own| own.is_typed_in())
        {
            let mut source = own.clone();
            import::plot_size::show(ui, Some(scene), &mut source);
            if source != *own {
                actions.send(FileAction::CorrectImport(Box::new(source)));
            }
        }
        if document.has_unread_corrections() {
            ui.spinner();
        }
    }

    /// Shows the row for a new tree, and why an entry was refused.
    fn foot(&mut self, ui: &mut Ui, width: f32, document: &Document, actions: &mut Actions) {
        if self.adding.is_none() && self.correcting.is_none() {
            return;
        }
        let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(0, 3));
        egui::Panel::bottom("table foot")
            .frame(frame)
            .show_inside(ui, |ui| {
                if let Some(correcting) = &self.correcting {
                    ui.horizontal_wrapped(|ui| {
                        correcting.entry.reason(ui);
                        widgets::remark(ui, tr!("correct-row-keys"));
                    });
                }
                let Some((adding, stand)) =
                    self.adding.as_mut().zip(document.stand_to_correct(None))
                else {
                    return;
                };
                if adding.show(ui, width, document, stand, actions) {
                    self.correct_place(
                        ui.ctx(),
                        self.listed.len().checked_sub(1),
                        Property::Dbh,
                        document,
                        actions,
                    );
                }
            });
    }

    /// Opens the cells of the row in that place of the list. With none there, typing goes on at the foot.
    fn correct_place(
        &mut self,
        ctx: &egui::Context,
        place: Option<usize>,
        property: Property,
        document: &Document,
        actions: &mut Actions,
    ) {
        let row = place.and_then(|place| self.listed.get(place));
        self.clicked = None;
        self.correcting = row.and_then(|row| typing::open_row(ctx, document, *row, property));
        match (
            self.correcting.as_ref().zip(document.scene()),
            &mut self.adding,
        ) {
            (Some((own, scene)), _) => {
                actions.send(Look::Select(Some(scene.register().id(own.row))))
            }
            (None, Some(adding)) => adding.take_keyboard(ctx),
            (None, None) => {}
        }
    }

    fn row(
        &mut self,
        ui: &mut Ui,
        width: f32,
        place: usize,
        stand: &MainStand,
        document: &Document,
        actions: &mut Actions,
    ) {
        let row = self.listed[place];
        if let Some(correcting) = self.correcting.as_mut().filter(|own| own.row == row) {
            if let Some((finish, property)) =
                typing::show_row(ui, width, correcting, document, actions)
            {
                let next = match finish {
                    Finish::Up => Some(place.saturating_sub(1)),
                    Finish::Down => Some(place + 1),
                    Finish::Enter | Finish::Escape => None,
                };
                self.correct_place(ui.ctx(), next, property, document, actions);
            }
            return;
        }

        let line = line_of(stand, row);
        let response = tree_row(ui, width, line, place % 2 == 1);
        if response.double_clicked() {
            actions.send(Look::WalkTo(stand.id_of(row)));
        } else if response.clicked() && line.appearance.is_selected {
            let pointer = response.interact_pointer_pos();
            let property = pointer.and_then(|at| property_at(at.x - response.rect.left(), width));
            self.clicked = Some(row);
            self.correcting =
                typing::open_row(ui.ctx(), document, row, property.unwrap_or(Property::Dbh));
        } else if response.clicked() {
            self.clicked = Some(row);
            actions.send(Look::Select(Some(stand.id_of(row))));
        }
    }

    fn sort(&mut self, stand: &MainStand) {
        self.sorted = Row::all(stand.scene().stand.trees.len()).collect();
        match self.sorting.map(|sorting| &COLUMNS[sorting.column].content) {
            // Whole numbers sort by size, and before words.
            Some(Content::Text(cell)) => self.sorted.sort_by_cached_key(|&row| {
                let text = cell(line_of(stand, row));
                (text.parse().unwrap_or(u64::MAX), text)
            }),
            Some(Content::Number(shown)) => {
                /// Sorting by whole numbers is quicker, and no figure is shown more finely than this.
                const STEPS_PER_UNIT: f64 = 1e6;
                let value = |row| (shown.figure.of)(&line_of(stand, row).tree);
                self.sorted
                    .sort_by_cached_key(|&row| (value(row) * STEPS_PER_UNIT) as i64);
            }
            None => {}
        }

        if self.sorting.is_some_and(|sorting| sorting.is_descending) {
            self.sorted.reverse();
        }
        self.list(stand);
    }

    fn list(&mut self, stand: &MainStand) {
        self.present = self
            .sorted
            .iter()
            .filter(|row| !stand.of_row(**row).1.is_absent)
            .count();
        let passes = |row: &Row| !stand.of_row(*row).1.is_left_out();
        self.listed = self.sorted.iter().copied().filter(passes).collect();
    }
}

/// What is corrected in the column that lies so far from the table's left edge.
fn property_at(mut offset: f32, width: f32) -> Option<Property> {
    let holds_it = |column: &&Column| {
        offset -= column.width_in(width);
        offset < 0.0
    };
    COLUMNS.iter().find(holds_it)?.property
}

/// Returns the sorting that a click asks for.
fn header(ui: &mut Ui, width: f32, current: Option<Sorting>) -> Option<Sorting> {
    let mut asked = None;
    narrow::close_up_rows(ui);
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        for (number, column) in COLUMNS.iter().enumerate() {
            let own = current.filter(|sorting| sorting.column == number);
            let arrow = own.map_or("", |sorting| {
                if sorting.is_descending {
                    " ⏷"
                } else {
                    " ⏶"
                }
            });

            let button = egui::Button::new(format!("{}{arrow}", column.header.text()))
                .corner_radius(0)
                .truncate();
            let response = ui.add_sized([column.width_in(width), ROW_HEIGHT + 2.0], button);
            if widgets::explained(response, column.header).clicked() {
                asked = Some(Sorting {
                    column: number,
                    is_descending: own.is_some_and(|sorting| !sorting.is_descending),
                });
            }
        }
    });
    asked
}

fn tree_row(ui: &mut Ui, width: f32, line: Line, is_striped: bool) -> egui::Response {
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
    let is_selected = line.appearance.is_selected;
    response.widget_info(|| {
        WidgetInfo::selected(
            WidgetType::SelectableLabel,
            true,
            is_selected,
            tr!("table-row", label = line.tree.record.label),
        )
    });

    if is_selected {
        ui.painter()
            .rect_filled(rect, 0.0, ui.visuals().selection.bg_fill);
    } else if is_striped {
        ui.painter()
            .rect_filled(rect, 0.0, ui.visuals().faint_bg_color);
    }

    let mut left = rect.left();
    for column in COLUMNS.iter() {
        let size = vec2(column.width_in(width), ROW_HEIGHT);
        let cell = egui::Rect::from_min_size(pos2(left, rect.top()), size)
            .shrink2(vec2(CELL_PADDING, 0.0));
        paint_cell(ui, cell, &column.content, line);
        left += size.x;
    }
    response
}

/// Estimated values are in amber, with a tilde.
fn paint_cell(ui: &Ui, cell: egui::Rect, content: &Content, line: Line) {
    let (text, anchor, colour) = match content {
        Content::Text(text) => (
            text(line).replace('\n', " "),
            Align2::LEFT_CENTER,
            theme::TEXT,
        ),
        Content::Number(Shown {
            figure, decimals, ..
        }) => {
            let number = figure.quantity.written((figure.of)(&line.tree), *decimals);
            if line.shape.estimated.has(figure.rests_on) {
                (format!("~{number}"), Align2::RIGHT_CENTER, theme::WARNING)
            } else {
                (number, Align2::RIGHT_CENTER, theme::TEXT)
            }
        }
    };
    let painter = ui.painter().with_clip_rect(cell);
    painter.text(
        anchor.pos_in_rect(&cell),
        anchor,
        text,
        super::widgets::LABEL_FONT,
        colour,
    );
}
