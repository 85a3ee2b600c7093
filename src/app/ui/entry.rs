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
        identity::TreeId,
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
    /// This cell is to get the keyboard. That may take a frame or two, after a click or a dialog.
    awaits_focus: Option<Property>,
}

impl Entry {
    pub fn new(name: &'static str, draft: Draft) -> Self {
        Self {
            name,
            draft,
            refusal: None,
            awaits_focus: None,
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
    pub fn focus(&mut self, ctx: &Context, property: Property) {
        self.awaits_focus = Some(property);
        let is_shown = ctx.read_response(self.id(property)).is_some();
        if is_shown {
            self.take_focus(ctx, property);
        }
    }

    fn take_focus(&self, ctx: &Context, property: Property) {
        if ctx.memory(|memory| memory.top_modal_layer().is_none()) {
            ctx.memory_mut(|memory| memory.request_focus(self.id(property)));
            self.select_all(ctx, property);
        }
    }

    pub fn awaits_focus(&self) -> bool {
        self.awaits_focus.is_some()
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
        let is_awaited = self.awaits_focus == Some(property);
        if is_awaited && self.focused(ui.ctx()) != Some(property) {
            self.take_focus(ui.ctx(), property);
        }
        let field = TextEdit::singleline(self.draft.text_mut(property))
            .id(id)
            .hint_text(hint);
        let response = put(ui, field.margin(egui::vec2(4.0, 1.0)));
        let name = format!("{} {}", self.name, property.label().text());
        response.widget_info(|| WidgetInfo::labeled(WidgetType::TextEdit, true, &name));

        // The click that asked for the cell takes the focus away again, while a key that leaves the cell is meant to.
        let is_click = ui.input(|input| input.pointer.any_click());
        let has_had_focus = response.has_focus() || (response.lost_focus() && !is_click);
        self.awaits_focus.take_if(|_| is_awaited && has_had_focus);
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
}

/// The open cells of a surveyed tree.
pub struct TreeEntry {
    pub entry: Entry,
    pub row: Row,
    /// Another tree may come into the row, as when another plot is opened.
    id: TreeId,
    /// This is what the cells would hold if nothing had been typed.
    untouched: Draft,
}

impl TreeEntry {
    pub fn open(name: &'static str, document: &Document, row: Row) -> Option<Self> {
        let untouched = Draft::of(&document.stand_to_correct(Some(row))?.trees[row]);
        let id = document.scene()?.register().id(row);
        Some(Self {
            entry: Entry::new(name, untouched.clone()),
            row,
            id,
            untouched,
        })
    }

    /// Brings the cells that have not been typed in up to date. Returns whether the tree is still there to correct.
    pub fn follow(&mut self, document: &Document) -> bool {
        let Some(now) =
            Self::open(self.entry.name, document, self.row).filter(|now| now.id == self.id)
        else {
            return false;
        };
        for property in Property::ALL {
            let [old, new] = [&self.untouched, &now.untouched].map(|draft| draft.text(property));
            if old != new && self.entry.draft.text(property) == old {
                *self.entry.draft.text_mut(property) = new.into();
            }
        }
        self.untouched = now.untouched;
        true
    }

    /// Corrects the tree to what is typed. Returns whether the entry was taken.
    pub fn correct(&mut self, ctx: &Context, document: &Document, actions: &mut Actions) -> bool {
        let Some(stand) = document.stand_to_correct(Some(self.row)) else {
            return true;
        };
        match self
            .entry
            .draft
            .as_change(stand, self.row, document.tree_corrections())
        {
            Ok(Some(correction)) => actions.send(Edit::CorrectTrees(vec![correction])),
            Ok(None) => {}
            Err(refusal) => {
                self.entry.refuse(ctx, refusal);
                return false;
            }
        }
        true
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
pub struct Form(Option<TreeEntry>);

impl Form {
    pub fn open(&mut self, ctx: &Context, document: &Document, row: Row) {
        self.0 = TreeEntry::open(tr!("correct-tree-cell"), document, row);
        if let Some(open) = &mut self.0 {
            open.entry.focus(ctx, Property::Dbh);
        }
    }

    pub fn show(&mut self, ui: &mut Ui, document: &Document, selected: Row, actions: &mut Actions) {
        const FIELD_WIDTH: f32 = 130.0;

        self.0
            .take_if(|open| open.row != selected || !open.follow(document));
        let Some(open) = &mut self.0 else {
            return;
        };
        let entry = &mut open.entry;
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
            Some(Finish::Enter) => open.correct(ui.ctx(), document, actions),
            other => other == Some(Finish::Escape),
        };
        self.0.take_if(|_| is_done);
    }
}
