//! The title screen, which lies over the living forest: three ways to begin, and the list of exercises.

use super::{
    OpenPanels,
    files::name_and_folder,
    icons::{self, Icon},
    narrow, preferences, theme,
    widgets::{self, GAP, LABEL_FONT, LARGE_TEXT, TITLE_TEXT},
};
use crate::app::work::SlotEdit;
use crate::base::locale;
use crate::plants::lsystem::Training;
use crate::{
    app::{
        actions::{Action, Actions},
        exercise::{Play, Session},
        preferences::Preferences,
        settings::{Chosen, Mode, Setting},
        work::{FileAction, Purpose, TitlePage},
    },
    base::{Phrase, tr},
    training::Exercise,
};
use bevy::prelude::{InMut, Local, Res, ResMut};
use bevy_egui::egui::{
    self, Align, Align2, Color32, FontId, Layout, Mesh, Rect, RichText, Ui, UiBuilder, vec2,
};
use std::sync::Arc;

const WIDTH: f32 = 440.0;
const MARGIN: egui::Vec2 = vec2(56.0, 36.0);
/// A phone has this margin, upright or on its side.
const SMALL_MARGIN: egui::Vec2 = vec2(12.0, 16.0);
/// Beyond the words, the shade fades over this width.
const FADE: f32 = 260.0;
const NAME_TEXT: f32 = 54.0;
const ENTRY_HEIGHT: f32 = 66.0;
const ENTRY_ICON: f32 = 32.0;
/// More would not fit a small screen. The File menu has them all.
const MAX_RECENT: usize = 4;

pub fn show(
    InMut(root): InMut<Ui>,
    (page, remembered): (Res<TitlePage>, Res<Chosen<Preferences>>),
    (mut panels, session): (ResMut<OpenPanels>, Option<Res<Session>>),
    mut exercises: Local<Vec<(&'static str, Arc<Exercise>)>>,
    mut actions: Actions,
) {
    if exercises.is_empty() {
        exercises.extend(Exercise::built_in().map(|(name, exercise)| (name, Arc::new(exercise))));
    }
    let screen = root.ctx().viewport_rect();
    shade(root, screen);

    let room = screen.shrink2(if narrow::is_small(root) {
        SMALL_MARGIN
    } else {
        MARGIN
    });
    let column = room.with_max_x(room.right().min(room.left() + WIDTH));
    let mut ui = root.new_child(
        UiBuilder::new()
            .max_rect(column)
            .layout(Layout::bottom_up(Align::Min)),
    );
    ui.horizontal(|ui| {
        if icons::button(ui, icons::SETTINGS, tr!("common-settings"), panels.settings).clicked() {
            panels.settings = !panels.settings;
        }
        let name = if session.is_some() {
            tr!("start-resume")
        } else {
            tr!("start-close")
        };
        if icons::button(ui, icons::WALK, name, session.is_some()).clicked() {
            actions.send(FileAction::Title(None));
        }
        preferences::language(ui, &mut actions);
    });
    ui.with_layout(Layout::top_down(Align::Min), |ui| {
        egui::ScrollArea::vertical().show(ui, |ui| match *page {
            TitlePage::Home => home(ui, &remembered, &mut actions),
            TitlePage::Learn => learn(ui, &exercises, &remembered, &mut actions),
        })
    });

    let has_dialog = root
        .ctx()
        .memory(|memory| memory.top_modal_layer().is_some())
        || panels.settings;
    if !has_dialog && root.input(|input| input.key_pressed(egui::Key::Escape)) {
        actions.send(FileAction::Title(
            (*page == TitlePage::Learn && session.is_none()).then_some(TitlePage::Home),
        ));
    }
}

/// Darkens the left of the forest, so that the words can be read.
fn shade(ui: &Ui, screen: Rect) {
    const OPACITY: u8 = 238;
    /// On a phone the words cover all of the forest, so more of it shows through.
    const OPACITY_ON_PHONE: u8 = 215;

    let opacity = if narrow::is_narrow(ui) {
        OPACITY_ON_PHONE
    } else {
        OPACITY
    };
    let dark = Color32::from_rgba_unmultiplied(10, 16, 12, opacity);
    let mut mesh = Mesh::default();
    for (x, colour) in [
        (0.0, dark),
        (MARGIN.x + WIDTH, dark),
        (MARGIN.x + WIDTH + FADE, Color32::TRANSPARENT),
    ] {
        mesh.colored_vertex(screen.left_top() + vec2(x, 0.0), colour);
        mesh.colored_vertex(screen.left_bottom() + vec2(x, 0.0), colour);
    }
    for corner in 0..4 {
        mesh.add_triangle(corner, corner + 1, corner + 2);
    }
    ui.painter().add(mesh);
}

fn home(ui: &mut Ui, remembered: &Preferences, actions: &mut Actions) {
    ui.label(
        RichText::new("Standwalk")
            .size(NAME_TEXT)
            .color(Color32::WHITE),
    );
    ui.label(
        RichText::new(tr!("start-purpose"))
            .size(LARGE_TEXT)
            .color(theme::ACCENT),
    );
    ui.add_space(5.0 * GAP);

    let entries: [(Icon, Phrase, &[Action]); 3] = [
        (
            icons::LEARN,
            Phrase("start-learn"),
            &[FileAction::Title(Some(TitlePage::Learn)).into()],
        ),
        (
            icons::FOLDER,
            Phrase("start-open-a-survey"),
            &[FileAction::Choose(Purpose::Open).into()],
        ),
        (
            icons::COMPARE,
            Phrase("common-compare-trees"),
            &[
                FileAction::Title(None).into(),
                Setting::Mode(Mode::Compare).into(),
            ],
        ),
    ];
    for (number, (icon, name, steps)) in entries.into_iter().enumerate() {
        if menu_entry(
            ui,
            icon,
            name.text(),
            name.help().unwrap_or_default(),
            number == 0,
        ) {
            steps.iter().for_each(|step| actions.send(step.clone()));
        }
    }

    if ui.link(tr!("correct-type-in-a-plot")).clicked() {
        actions.send(FileAction::NewPlot);
    }

    ui.add_space(2.0 * GAP);
    if !remembered.recent.is_empty() {
        widgets::section(ui, tr!("start-recent-files"));
    }
    for path in remembered.recent.iter().take(MAX_RECENT) {
        let (name, folder) = name_and_folder(path);
        ui.horizontal(|ui| {
            if ui.link(name).clicked() {
                actions.send(FileAction::Chosen(Purpose::Open, path.clone()));
            }
            ui.add(egui::Label::new(RichText::new(folder).weak()).truncate());
        });
    }
}

/// A wide button with a title and a sentence. Returns whether it was clicked.
fn menu_entry(ui: &mut Ui, icon: Icon, title: &str, sentence: &str, is_suggested: bool) -> bool {
    let (response, colour) = icons::blank_button(
        ui,
        vec2(ui.available_width(), ENTRY_HEIGHT),
        title,
        is_suggested,
    );
    let rect = response.rect.shrink2(vec2(3.0 * GAP, GAP));
    icon.paint(
        ui.painter(),
        rect.left_center() + vec2(ENTRY_ICON / 2.0, 0.0),
        ENTRY_ICON,
        colour,
    );

    let size = if narrow::is_narrow(ui) {
        LARGE_TEXT
    } else {
        TITLE_TEXT
    };
    let words = rect.with_min_x(rect.left() + ENTRY_ICON + 3.0 * GAP);
    let small = ui
        .painter()
        .layout(sentence.into(), LABEL_FONT, theme::TEXT, words.width());
    let top = words.left_center() - vec2(0.0, (size + 4.0 + small.size().y) / 2.0);
    let heading = ui.painter().text(
        top,
        Align2::LEFT_TOP,
        title,
        FontId::proportional(size),
        Color32::WHITE,
    );
    ui.painter().galley(heading.left_bottom(), small, colour);
    response.clicked()
}

fn learn(
    ui: &mut Ui,
    exercises: &[(&str, Arc<Exercise>)],
    remembered: &Preferences,
    actions: &mut Actions,
) {
    ui.horizontal(|ui| {
        if ui.button(tr!("start-back")).clicked() {
            actions.send(FileAction::Title(Some(TitlePage::Home)));
        }
        let passed = exercises
            .iter()
            .filter(|(name, _)| remembered.passed.contains(*name))
            .count();
        ui.colored_label(
            theme::ACCENT,
            tr!("start-passed", passed, count = exercises.len()),
        );
    });
    ui.add_space(GAP);

    let next = exercises
        .iter()
        .position(|(name, _)| !remembered.passed.contains(*name));
    for (number, (name, exercise)) in exercises.iter().enumerate() {
        let icon = if remembered.passed.contains(*name) {
            icons::MET
        } else {
            icons::OPEN
        };
        let opening = exercise.brief.shown().lines().next().unwrap_or_default();
        if menu_entry(
            ui,
            icon,
            exercise.title.shown(),
            opening,
            next == Some(number),
        ) {
            actions.send(Play::Start(exercise.clone()));
        }
    }

    ui.horizontal_wrapped(|ui| {
        ui.label(tr!("start-pruning-exercises"));
        for goal in Training::ALL {
            let name = goal.name().replace('-', " ");
            if ui
                .button(locale::name(&name))
                .on_hover_text(goal.title().text())
                .clicked()
            {
                actions.send(FileAction::Title(None));
                actions.send(SlotEdit::Preset(goal.exercise_name()));
            }
        }
    });

    ui.add_space(2.0 * GAP);
    ui.horizontal_wrapped(|ui| {
        for (name, purpose) in [
            (tr!("start-open-an-exercise"), Purpose::Open),
            (tr!("class-open"), Purpose::Answers),
        ] {
            if icons::button(ui, icons::FOLDER, name, false).clicked() {
                actions.send(FileAction::Choose(purpose));
            }
        }
    });
}
