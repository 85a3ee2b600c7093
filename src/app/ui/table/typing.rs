//! Typing in the Table: a row that is corrected where it stands, and the row at the foot that adds trees.

use super::{COLUMNS, ROW_HEIGHT};
use crate::{
    app::{
        actions::Actions,
        ui::{
            entry::{Entry, Finish, TreeEntry},
            theme, widgets,
        },
        work::Edit,
    },
    base::tr,
    project::Document,
    survey::{
        Row, Stand,
        corrections::{
            Property,
            typing::{Draft, NEW_TREE},
        },
    },
};
use bevy_egui::egui::{self, Context, Event, RichText, Sense, TextEdit, Ui, pos2, vec2};
use std::collections::VecDeque;

/// Shows the cells of those properties under their columns.
fn cells(
    ui: &mut Ui,
    width: f32,
    entry: &mut Entry,
    properties: &[Property],
    hint: impl Fn(Property) -> &'static str,
) -> Option<Finish> {
    let (rect, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::hover());
    let mut left = rect.left();
    let mut finish = None;
    for column in COLUMNS.iter() {
        let size = vec2(column.width_in(width), ROW_HEIGHT);
        let place = egui::Rect::from_min_size(pos2(left, rect.top()), size).shrink2(vec2(1.0, 0.0));
        left += size.x;
        if let Some(property) = column.property.filter(|own| properties.contains(own)) {
            let put =
                |ui: &mut Ui, field: TextEdit| ui.place(place, field.font(widgets::LABEL_FONT));
            finish = finish.or(entry.cell(ui, property, hint(property), put));
        }
    }
    finish
}

/// Opens the cells of that row, with the keyboard in one of them.
pub fn open_row(
    ctx: &Context,
    document: &Document,
    row: Row,
    property: Property,
) -> Option<TreeEntry> {
    let mut open = TreeEntry::open(tr!("correct-row-cell"), document, row)?;
    open.entry.focus(ctx, property);
    Some(open)
}

/// Returns the key that has closed the row, and the cell that it was pressed in.
pub fn show_row(
    ui: &mut Ui,
    width: f32,
    open: &mut TreeEntry,
    document: &Document,
    actions: &mut Actions,
) -> Option<(Finish, Property)> {
    let property = open.entry.focused(ui.ctx()).unwrap_or(Property::Dbh);
    let finish = cells(ui, width, &mut open.entry, &Property::ALL, |_| "")?;
    let is_closed = finish == Finish::Escape || open.correct(ui.ctx(), document, actions);
    is_closed.then_some((finish, property))
}

/// The row for the next tree.
pub struct Adding {
    entry: Entry,
    /// These pasted rows were refused. Each comes into the cells in its turn.
    waiting: VecDeque<Draft>,
    /// The last paste had these columns, which were not read.
    unused_headers: Vec<String>,
}

impl Adding {
    pub fn begin(ctx: &Context) -> Self {
        let mut adding = Self {
            entry: Entry::new(tr!("correct-new-cell"), Draft::default()),
            waiting: VecDeque::new(),
            unused_headers: Vec::new(),
        };
        adding.take_keyboard(ctx);
        adding
    }

    pub fn take_keyboard(&mut self, ctx: &Context) {
        self.entry.focus(ctx, Property::Species);
    }

    /// Returns whether the user wants to go up into the table.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        width: f32,
        document: &Document,
        stand: &Stand,
        actions: &mut Actions,
    ) -> bool {
        let ctx = &ui.ctx().clone();
        if let Some((first, text)) = self
            .entry
            .focused(ctx)
            .and_then(|first| Some((first, pasted_cells(ctx)?)))
        {
            let (mut rows, unused_headers) = Draft::pasted(&text, first);
            // A column of sizes that is pasted after a species is of that species.
            let species = self.entry.draft.text(Property::Species).to_owned();
            for row in rows
                .iter_mut()
                .filter(|row| first > Property::Species && row.text(Property::Species).is_empty())
            {
                row.text_mut(Property::Species).clone_from(&species);
            }
            self.unused_headers = unused_headers;
            self.add(ctx, rows, document, stand, actions);
        }

        let hint = |property: Property| property.label().text();
        let finish = cells(ui, width, &mut self.entry, &NEW_TREE, hint);
        match finish {
            Some(Finish::Enter) => {
                let draft = std::mem::take(&mut self.entry.draft);
                self.entry.refusal = None;
                self.add(ctx, vec![draft], document, stand, actions);
            }
            Some(Finish::Escape) if self.entry.refusal.take().is_some() => {
                self.entry.draft = Draft::default();
                self.add(ctx, Vec::new(), document, stand, actions);
            }
            _ => {}
        }
        self.explain(ui);
        finish == Some(Finish::Up)
    }

    /// Adds the good rows as one step of undo, and puts the first that is refused into the cells.
    fn add(
        &mut self,
        ctx: &Context,
        rows: Vec<Draft>,
        document: &Document,
        stand: &Stand,
        actions: &mut Actions,
    ) {
        // The next tree is likely of the same species.
        let species = rows
            .last()
            .map(|last| last.text(Property::Species).to_owned());
        let (corrections, refused) = Draft::as_new_trees(rows, stand, document.tree_corrections());
        if !corrections.is_empty() {
            actions.send(Edit::CorrectTrees(corrections));
        }
        for draft in refused.into_iter().rev() {
            self.waiting.push_front(draft);
        }
        // A row that was half typed before a paste stays in the cells.
        let is_typed_in = |property: &Property| {
            *property != Property::Species && !self.entry.draft.text(*property).is_empty()
        };
        if self.entry.refusal.is_some() || NEW_TREE.iter().any(is_typed_in) {
            return;
        }

        match self.waiting.pop_front() {
            Some(draft) => {
                let refusal = draft.as_new_tree(stand, document.tree_corrections()).err();
                self.entry.draft = draft;
                self.entry.focus(ctx, Property::Id);
                refusal
                    .into_iter()
                    .for_each(|own| self.entry.refuse(ctx, own));
            }
            None => {
                *self.entry.draft.text_mut(Property::Species) = species.unwrap_or_default();
                self.entry.focus(ctx, Property::Species);
            }
        }
    }

    fn explain(&self, ui: &mut Ui) {
        let caution = |ui: &mut Ui, text: String| {
            ui.label(
                RichText::new(text)
                    .color(theme::WARNING)
                    .size(widgets::SMALL_TEXT),
            )
        };
        ui.horizontal_wrapped(|ui| {
            self.entry.reason(ui);
            if !self.waiting.is_empty() {
                caution(ui, tr!("correct-rows-wait", count = self.waiting.len()));
            }
            if !self.unused_headers.is_empty() {
                caution(
                    ui,
                    tr!(
                        "correct-columns-unused",
                        headers = self.unused_headers.join(", ")
                    ),
                );
            }
            let keys = match self.entry.refusal {
                Some(_) => tr!("correct-refused-keys"),
                None => tr!("correct-adding-keys"),
            };
            widgets::remark(ui, keys);
        });
    }
}

/// Takes a paste of more than one cell out of the frame's events, so that no single cell gets it.
fn pasted_cells(ctx: &Context) -> Option<String> {
    let has_cells = |event: &Event| matches!(event, Event::Paste(text) if text.trim_end().contains(['\t', '\n']));
    ctx.input_mut(|input| {
        match input
            .events
            .remove(input.events.iter().position(has_cells)?)
        {
            Event::Paste(text) => Some(text),
            _ => None,
        }
    })
}
