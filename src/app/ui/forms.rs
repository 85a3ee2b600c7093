//! The compare view's panel: its slots, time, and each slot's settings.

use super::{State, grammar, theme};
use crate::{
    app::{
        actions::{Action, Desk, Purpose},
        compare::{Booth, Stage},
    },
    lsystem::{Form, TropismModel},
    scene::compare::{self, MAX_SLOTS, PRESETS, Slot, Subject},
};
use bevy_egui::egui::{self, Button, DragValue, Slider, SliderClamping, Ui};

#[derive(Default)]
pub struct Forms {
    current: usize,
    known_count: usize,
    is_editing: bool,
}

impl Forms {
    pub fn show(&mut self, ui: &mut Ui, state: &mut State) {
        let (stage, desk) = (&mut *state.session.stage, &mut *state.desk);
        if std::mem::replace(&mut self.known_count, stage.booths.len()) + 1 == stage.booths.len() {
            self.current = stage.booths.len() - 1;
        }
        ui.horizontal(|ui| menus(ui, stage, desk));
        ui.horizontal(|ui| {
            if ui
                .button(if stage.is_playing { "Pause" } else { "Grow" })
                .clicked()
            {
                stage.age = if stage.age >= 1.0 { 0.0 } else { stage.age };
                stage.is_playing ^= true;
            }
            stage.is_playing &= !ui
                .add(
                    Slider::new(&mut stage.age, 0.0..=1.0)
                        .clamping(SliderClamping::Edits)
                        .fixed_decimals(2)
                        .text("time"),
                )
                .dragged();
        });
        ui.separator();
        ui.horizontal_wrapped(|ui| {
            stage.booths.iter().enumerate().for_each(|(place, booth)| {
                drop(ui.selectable_value(&mut self.current, place, booth.slot.title()))
            })
        });
        self.current = self.current.min(stage.booths.len().saturating_sub(1));
        let Some(booth) = stage.booths.get_mut(self.current) else {
            return;
        };
        ui.separator();
        let removes = ui.horizontal(|ui| {
            if booth.slot.has_grammar() {
                ui.toggle_value(&mut self.is_editing, "Edit grammar");
            }
            if ui.button("Export mesh…").clicked() {
                desk.ask(Action::Choose(Purpose::SlotMesh(self.current)));
            }
            ui.button("Remove").clicked()
        });
        booth
            .error
            .iter()
            .for_each(|error| drop(ui.colored_label(theme::ERROR, error.to_string())));
        ui.checkbox(&mut booth.slot.leaves, "Leaves");
        if let Subject::Tree(_) = booth.slot.subject {
            theme::style_choice(ui, &state.providers, &mut booth.slot.style);
        } else {
            theme::choice(ui, "Colour", &mut booth.slot.colour);
            ui.horizontal(|ui| {
                ui.label("Seed");
                ui.add(
                    DragValue::new(&mut booth.slot.options.seed)
                        .range(0..=u32::MAX)
                        .clamp_existing_to_range(false),
                );
                booth.slot.options.seed = booth
                    .slot
                    .options
                    .seed
                    .wrapping_add(u64::from(ui.button("Next").clicked()));
            });
            if booth.slot.has_grammar() {
                growth(ui, booth)
            } else {
                fitting(ui, &mut booth.slot)
            }
        }
        if removes.inner {
            stage.booths.remove(self.current);
        }
    }

    pub fn show_editor(&mut self, root: &mut Ui, state: &mut State) {
        if let Some(booth) = state
            .session
            .stage
            .booths
            .get_mut(self.current)
            .filter(|booth| self.is_editing && booth.slot.has_grammar())
            && egui::Panel::left("grammar")
                .default_size(440.0)
                .show_inside(root, |ui| grammar::show(ui, booth))
                .inner
        {
            state
                .desk
                .ask(Action::Choose(Purpose::Grammar(self.current)));
        }
    }
}

fn menus(ui: &mut Ui, stage: &mut Stage, desk: &mut Desk) {
    ui.menu_button("Presets", |ui| {
        for (name, title) in PRESETS {
            if ui.button(title).clicked() {
                // An edited grammar stays, so that no work is lost to a click.
                stage.booths.retain(|booth| booth.slot.text.is_some());
                stage
                    .booths
                    .extend(compare::preset(name).into_iter().flatten().map(Booth::new));
                stage.booths.truncate(MAX_SLOTS);
            }
        }
    });
    ui.add_enabled_ui(stage.booths.len() < MAX_SLOTS, |ui| {
        ui.menu_button("Add a form", |ui| {
            for form in Form::built_in() {
                if ui
                    .button(&form.name)
                    .on_hover_text(form.description())
                    .clicked()
                {
                    desk.ask(Action::Compare(Box::new(Slot {
                        subject: Subject::Form(form.name),
                        ..Slot::default()
                    })));
                }
            }
        });
        if ui
            .button("Add a file…")
            .on_hover_text(
                "A grammar, or one tree's point cloud. A stand's tree is added from its Tree tab.",
            )
            .clicked()
        {
            desk.ask(Action::Choose(Purpose::Slot));
        }
    });
}

fn growth(ui: &mut Ui, booth: &mut Booth) {
    let (options, Some(exhibit)) = (&mut booth.slot.options, &booth.exhibit) else {
        return;
    };
    let mut steps = options.steps.unwrap_or(exhibit.steps.into());
    if ui
        .add(
            Slider::new(&mut steps, 0.0..=f64::from(exhibit.steps + 4))
                .integer()
                .clamping(SliderClamping::Never)
                .text("steps"),
        )
        .changed()
    {
        options.steps = Some(steps.max(0.0));
    }
    theme::section(ui, "Tropism");
    let mut model = options.tropism.unwrap_or(exhibit.tropism);
    theme::choice(ui, "Model", &mut model);
    options.tropism = (model != exhibit.tropism || options.tropism.is_some()).then_some(model);
    if model != TropismModel::None {
        ui.horizontal(|ui| {
            let mut force = options.force.clone().unwrap_or_default();
            ui.label("Force");
            ui.add(
                egui::TextEdit::singleline(&mut force)
                    .hint_text("x,y,z")
                    .desired_width(110.0),
            )
            .on_hover_text("Blank keeps the grammar's; each part may use `level`");
            options.force = Some(force).filter(|force| !force.is_empty());
            let mut levels = options.influence.unwrap_or(exhibit.influence);
            if model == TropismModel::Taper
                && ui
                    .add(DragValue::new(&mut levels).range(1..=50).prefix("m = "))
                    .on_hover_text("How many levels are averaged")
                    .changed()
            {
                options.influence = Some(levels);
            }
        });
    }
    theme::section(ui, "Parameters");
    for parameter in &exhibit.parameters {
        let mut value = options
            .set
            .get(&parameter.name)
            .copied()
            .unwrap_or(parameter.value);
        let slider = Slider::new(&mut value, parameter.range.0..=parameter.range.1)
            .clamping(SliderClamping::Never)
            .text(&parameter.name);
        if ui
            .add(slider)
            .on_hover_text(&parameter.description)
            .changed()
        {
            options.set.insert(parameter.name.clone(), value);
        }
    }
    if ui
        .add_enabled(
            !options.set.is_empty() || options.steps.is_some(),
            Button::new("Reset"),
        )
        .clicked()
    {
        (options.set, options.steps) = Default::default();
    }
}

fn fitting(ui: &mut Ui, slot: &mut Slot) {
    ui.checkbox(&mut slot.points, "Points");
    theme::choice(ui, "Method", &mut slot.method);
    theme::section(ui, "Stage");
    for (stage, name) in [
        (1, "1  Frame"),
        (2, "2  Empty interior"),
        (3, "3  Among the points"),
    ] {
        ui.radio_value(&mut slot.stage, stage, name);
    }
}
