//! Everything the user can ask for, whether by menu, key or dropped file, and doing it.

use super::{
    Step,
    compare::Booth,
    job::Job,
    loading::{Loader, Request},
    saving::Session,
    settings::Mode,
    styles::Providers,
    walk::Controls,
};
use crate::{
    base::{Error, Message, Result},
    scene::{
        compare::{self, MAX_SLOTS, Slot},
        project::View,
    },
    survey::Mark,
};
use bevy::{prelude::*, window::WindowCloseRequested};
use bevy_egui::EguiInputSet;
use std::path::PathBuf;

mod files;
mod keys;
mod screenshot;

pub use keys::SHORTCUTS;

pub fn plugin(app: &mut App) {
    let before_typing = keys::hold_for_panels
        .after(EguiInputSet::InitReading)
        .before(EguiInputSet::ReadBevyMessages);
    app.init_resource::<Desk>()
        .add_systems(PreUpdate, before_typing)
        .add_systems(Update, (keys::read, read_window).in_set(Step::Input))
        .add_systems(Update, (act, screenshot::take).chain().in_set(Step::Act));
}

/// What a file is being chosen for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Purpose {
    Open,
    Terrain,
    Cloud,
    Species,
    Slot,
    Save,
    Export,
    Screenshot,
    Grammar(usize),
    SlotMesh(usize),
}

#[derive(Debug, Clone)]
pub enum Action {
    Choose(Purpose),
    Use(Purpose, PathBuf),
    /// Files that were dropped together.
    Dropped(Vec<PathBuf>),
    /// Replaces the open stand, after asking about unsaved work.
    Load(Box<Request>),
    /// Reads the open stand again through the import dialog, keeping its edits.
    Reimport,
    Save,
    Quit,
    Show(View),
    Tour,
    HoldPointer,
    Escape,
    SwitchMode(Mode),
    WalkTo(usize),
    Compare(Box<Slot>),
    /// Marks the selected tree, or takes that mark off again.
    Mark(Mark),
    Fell,
    Undo,
    Redo,
    BeforeAfter,
}

/// What is asked, and what the user is being asked or told in return.
#[derive(Resource, Default)]
pub struct Desk {
    pub actions: Vec<Action>,
    /// A file dialog should open.
    pub choosing: Option<Purpose>,
    /// Waits for an answer about unsaved work.
    pub held: Option<Action>,
    /// The answer was to go ahead: with saving first, or without.
    pub goes_ahead: Option<bool>,
    pub error: Option<Error>,
    /// News of what was done, and when.
    pub news: Option<(String, std::time::Instant)>,
    /// Frames until the screenshot is taken, during which the panels stay away.
    pub screenshot: Option<(PathBuf, u8)>,
    pub writing: Job<Result<PathBuf>>,
}

impl Desk {
    pub fn ask(&mut self, action: Action) {
        self.actions.push(action);
    }

    pub fn load(&mut self, request: Request) {
        self.ask(Action::Load(Box::new(request)));
    }

    fn report(&mut self, written: Result<PathBuf>) {
        match written {
            Ok(path) => {
                self.news = Some((
                    format!("Saved {}", path.display()),
                    std::time::Instant::now(),
                ))
            }
            Err(error) => self.error = Some(error),
        }
    }
}

fn read_window(
    mut desk: ResMut<Desk>,
    mut closing: MessageReader<WindowCloseRequested>,
    mut drops: MessageReader<FileDragAndDrop>,
) {
    closing.read().for_each(|_| desk.ask(Action::Quit));
    let path_of = |event: &FileDragAndDrop| match event {
        FileDragAndDrop::DroppedFile { path_buf, .. } => Some(path_buf.clone()),
        _ => None,
    };
    let paths: Vec<PathBuf> = drops.read().filter_map(path_of).collect();
    if !paths.is_empty() {
        desk.ask(Action::Dropped(paths));
    }
}

#[derive(bevy::ecs::system::SystemParam)]
struct Clerk<'w, 's> {
    commands: Commands<'w, 's>,
    session: Session<'w>,
    desk: ResMut<'w, Desk>,
    loader: ResMut<'w, Loader>,
    controls: ResMut<'w, Controls>,
    providers: Res<'w, Providers>,
}

fn act(mut clerk: Clerk) {
    if let Some(written) = clerk.desk.writing.take() {
        clerk.desk.report(written);
    }
    for action in std::mem::take(&mut clerk.desk.actions) {
        let discards = matches!(action, Action::Load(_) | Action::Quit);
        if discards && clerk.session.is_unsaved() {
            (clerk.desk.held, clerk.desk.goes_ahead) = (Some(action), None);
        } else if let Err(error) = clerk.perform(action) {
            (clerk.desk.error, clerk.desk.held) = (Some(error), None);
        }
    }
    if clerk
        .desk
        .goes_ahead
        .is_some_and(|saves_first| !saves_first || !clerk.session.is_unsaved())
    {
        clerk.desk.goes_ahead = None;
        clerk.desk.error = clerk
            .desk
            .held
            .take()
            .and_then(|action| clerk.perform(action).err());
    }
}

impl Clerk<'_, '_> {
    fn perform(&mut self, action: Action) -> Result<()> {
        let session = &mut self.session;
        match action {
            Action::Choose(purpose) => self.desk.choosing = Some(purpose),
            Action::Use(purpose, path) => self.use_file(purpose, path)?,
            Action::Dropped(paths) => self.open_all(paths)?,
            Action::Load(request) => self.loader.start(*request),
            Action::Reimport => self.reread(true, |_| {})?,
            Action::Save => {
                return self.perform(
                    self.session
                        .work
                        .path
                        .clone()
                        .map_or(Action::Choose(Purpose::Save), |path| {
                            Action::Use(Purpose::Save, path)
                        }),
                );
            }
            Action::Quit => {
                self.desk.writing.wait();
                session.work.drop_copy();
                self.commands.write_message(AppExit::Success);
            }
            Action::HoldPointer => self.controls.pointer_is_held ^= true,
            Action::Escape if self.controls.pointer_is_held => {
                self.controls.pointer_is_held = false
            }
            Action::SwitchMode(mode) => {
                session.settings.mode = mode;
                if session.stage.booths.is_empty() && mode == Mode::Compare {
                    session.stage.booths = compare::preset("pears")
                        .into_iter()
                        .flatten()
                        .map(Booth::new)
                        .collect();
                }
            }
            Action::Compare(slot) => {
                session.settings.mode = Mode::Compare;
                if session.stage.booths.len() >= MAX_SLOTS {
                    return Err(Error::input(Message::CompareViewFull { limit: MAX_SLOTS }));
                }
                session.stage.booths.push(Booth::new(*slot));
            }
            on_stand => self.perform_on_stand(&on_stand),
        }
        Ok(())
    }

    fn perform_on_stand(&mut self, action: &Action) {
        let Session {
            open: Some(open),
            settings,
            rig,
            ..
        } = &mut self.session
        else {
            return;
        };
        match *action {
            Action::Show(view) => {
                settings.mode = Mode::Stand;
                rig.show(view, open, None);
            }
            _ if settings.mode != Mode::Stand => {}
            Action::Tour => (rig.view, rig.is_touring) = (View::Walk, !rig.is_touring),
            Action::WalkTo(row) => {
                (rig.view, rig.is_touring, rig.walker) = (
                    View::Walk,
                    false,
                    rig.walker.facing(&open.scene, &open.layout, row),
                )
            }
            Action::Escape => (open.selected, rig.is_touring) = (None, false),
            Action::Mark(mark) => {
                let toggled = open.selected.map(|row| {
                    (
                        row,
                        if open.tree(row).mark == mark {
                            Mark::None
                        } else {
                            mark
                        },
                    )
                });
                open.scene.mark(toggled);
            }
            Action::Fell => {
                open.scene.fell_marked();
                settings.shows_before = false;
            }
            Action::Undo => open.scene.undo(),
            Action::Redo => open.scene.redo(),
            Action::BeforeAfter => settings.shows_before ^= true,
            _ => {}
        }
    }
}
