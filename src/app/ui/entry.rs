//! The cells in which a tree is typed, in the Table and in the Tree tab.

use super::{theme, widgets};
use crate::{
    app::{actions::Actions, work::Edit},
    base::tr,
    project::Document,
    survey::{
        Row, Stand,
        corrections::{
            Property,
            typing::{Draft, Refusal},
        },
    },
};
use bevy_egui::egui::{
    self, Context, Id, Key, Response, RichText, StrokeKind, TextEdit, Ui, WidgetInfo, WidgetType,
    text::{CCursor, CCursorRange},
};

/// What a key in a cell asks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Finish {
    Enter,
    Escape,
    Up,
    Down,
}

/// A tree that is being typed.
pub struct Entry {
    /// It tells these cells from those of other entries.
    name: &'static str,
    pub draft: Draft,
    pub refusal: Option<Refusal>,
}

impl Entry {
    pub fn new(name: &'static str, draft: Draft) -> Self {
        Self {
            name,
            draft,
            refusal: None,
        }
    }

    fn id(&self, property: Property) -> Id {
        Id::new((self.name, property))
    }

    pub fn focused(&self, ctx: &Context) -> Option<Property> {
        let has_focus =
            |property: &Property| ctx.memory(|memory| memory.has_focus(self.id(*property)));
        Property::ALL.into_iter().find(has_focus)
    }

    /// Puts the keyboard into that cell, so that typing replaces its text.
    pub fn focus(&self, ctx: &Context, property: Property) {
        ctx.memory_mut(|memory| memory.request_focus(self.id(property)));
        self.select_all(ctx, property);
    }

    fn select_all(&self, ctx: &Context, property: Property) {
        let mut state = TextEdit::load_state(ctx, self.id(property)).unwrap_or_default();
        let end = CCursor::new(self.draft.text(property).chars().count());
        state
            .cursor
            .set_char_range(Some(CCursorRange::two(CCursor::new(0), end)));
        state.store(ctx, self.id(property));
    }

    pub fn refuse(&mut self, ctx: &Context, refusal: Refusal) {
        self.focus(ctx, refusal.property);
        self.refusal = Some(refusal);
    }

    /// Shows one cell, which `put` lays out.
    pub fn cell(
        &mut self,
        ui: &mut Ui,
        property: Property,
        hint: &str,
        put: impl FnOnce(&mut Ui, TextEdit) -> Response,
    ) -> Option<Finish> {
        let id = self.id(property);
        let field = TextEdit::singleline(self.draft.text_mut(property))
            .id(id)
            .hint_text(hint);
        let response = put(ui, field.margin(egui::vec2(4.0, 1.0)));
        let name = format!("{} {}", self.name, property.label().text());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::TextEdit, true, &name));

        if response.gained_focus() && !response.hovered() {
            self.select_all(ui.ctx(), property);
        }
        self.refusal
            .take_if(|refusal| refusal.property == property && response.changed());
        if self
            .refusal
            .as_ref()
            .is_some_and(|refusal| refusal.property == property)
        {
            ui.painter()
                .rect_stroke(response.rect, 2.0, (2.0, theme::ERROR), StrokeKind::Inside);
        }

        let keys = [
            (Key::Enter, Finish::Enter, response.lost_focus()),
            (Key::Escape, Finish::Escape, response.lost_focus()),
            (Key::ArrowUp, Finish::Up, response.has_focus()),
            (Key::ArrowDown, Finish::Down, response.has_focus()),
        ];
        let mut own = keys.into_iter().filter(|(.., is_for_cell)| *is_for_cell);
        // The key is used up, so that the cell which gets the focus next does not see it too.
        let pressed = own
            .find(|(key, ..)| ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, *key)));
        pressed.map(|(_, finish, _)| finish)
    }

    /// Shows why the entry was refused, if it was.
    pub fn reason(&self, ui: &mut Ui) {
        if let Some(refusal) = &self.refusal {
            let text = RichText::new(refusal.error.message().as_sentence());
            ui.label(text.color(theme::ERROR).size(widgets::SMALL_TEXT));
        }
    }

    /// Corrects that row's tree to what is typed. Returns whether the entry was taken.
    pub fn correct(
        &mut self,
        ctx: &Context,
        document: &Document,
        row: Row,
        actions: &mut Actions,
    ) -> bool {
        let Some(stand) = document.stand_to_correct(Some(row)) else {
            return true;
        };
        match self
            .draft
            .as_change(stand, row, document.tree_corrections())
        {
            Ok(correction) => {
                correction
                    .into_iter()
                    .for_each(|own| actions.send(Edit::CorrectTrees(vec![own])));
                true
            }
            Err(refusal) => {
                self.refuse(ctx, refusal);
                false
            }
        }
    }
}

/// Shows a button for something that is done to a surveyed tree, and returns that tree's stand and row if it was clicked.
pub fn button<'a>(
    ui: &mut Ui,
    name: &str,
    document: &'a Document,
    row: Option<Row>,
) -> Option<(&'a Stand, Row)> {
    let tree = document.stand_to_correct(row).zip(row);
    let why_not = if row.is_some() {
        tr!("correct-only-surveyed")
    } else {
        tr!("tree-none-picked")
    };
    let button = ui.add_enabled(tree.is_some(), egui::Button::new(name));
    let is_clicked = button.on_disabled_hover_text(why_not).clicked();
    tree.filter(|_| is_clicked)
}

/// The Tree tab's form. It is open for the tree that it names.
#[derive(Default)]
pub struct Form(Option<(Row, Entry)>);

impl Form {
    pub fn open(&mut self, ctx: &Context, document: &Document, row: Row) {
        if let Some(stand) = document.stand_to_correct(Some(row)) {
            let entry = Entry::new(tr!("correct-tree-cell"), Draft::of(&stand.trees[row]));
            entry.focus(ctx, Property::Dbh);
            self.0 = Some((row, entry));
        }
    }

    pub fn close(&mut self) {
        self.0 = None;
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, selected: Row, actions: &mut Actions) {
        const FIELD_WIDTH: f32 = 130.0;

        self.0.take_if(|(row, _)| *row != selected);
        let Some((row, entry)) = &mut self.0 else {
            return;
        };
        let mut finish = None;
        egui::Grid::new("correct").show(ui, |ui| {
            for property in Property::ALL {
                ui.label(property.label().text());
                let put = |ui: &mut Ui, field: TextEdit| ui.add_sized([FIELD_WIDTH, 18.0], field);
                finish = finish.or(entry.cell(ui, property, tr!("correct-not-measured"), put));
                ui.label(property.unit());
                ui.end_row();
            }
        });
        entry.reason(ui);
        ui.horizontal(|ui| {
            if ui
                .add(widgets::main_button(ui, tr!("correct-apply")))
                .clicked()
            {
                finish = Some(Finish::Enter);
            }
            if ui.button(tr!("common-cancel")).clicked() {
                finish = Some(Finish::Escape);
            }
        });
        ui.separator();

        let is_done = match finish {
            Some(Finish::Enter) => entry.correct(ui.ctx(), document, *row, actions),
            other => other == Some(Finish::Escape),
        };
        self.0.take_if(|_| is_done);
    }
}
