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
    base::{Error, Result, files},
    lidar,
    scene::{
        Source,
        compare::{self, MOST_SLOTS, Slot},
        output,
        project::{self, Project, View},
    },
    survey::Mark,
};
use bevy::{
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
    window::WindowCloseRequested,
};
use std::path::{Path, PathBuf};

mod keys;

pub use keys::SHORTCUTS;

pub fn plugin(app: &mut App) {
    app.init_resource::<Desk>()
        .add_systems(Update, (keys::read, read_window).in_set(Step::Input))
        .add_systems(Update, act.in_set(Step::Act));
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
            Ok(path) => self.news = Some((format!("Saved {}", path.display()), std::time::Instant::now())),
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
    for dropped in drops.read() {
        if let FileDragAndDrop::DroppedFile { path_buf, .. } = dropped {
            desk.ask(Action::Use(Purpose::Open, path_buf.clone()));
        }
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
    if clerk.desk.goes_ahead.is_some_and(|saves_first| !saves_first || !clerk.session.is_unsaved()) {
        clerk.desk.goes_ahead = None;
        clerk.desk.error = clerk.desk.held.take().and_then(|action| clerk.perform(action).err());
    }
    clerk.take_screenshot();
}

impl Clerk<'_, '_> {
    fn perform(&mut self, action: Action) -> Result<()> {
        let session = &mut self.session;
        match action {
            Action::Choose(purpose) => self.desk.choosing = Some(purpose),
            Action::Use(purpose, path) => self.use_file(purpose, path)?,
            Action::Load(request) => self.loader.start(*request),
            Action::Reimport => self.reread(true, |_| {}),
            Action::Save => {
                return self.perform(
                    self.session
                        .work
                        .path
                        .clone()
                        .map_or(Action::Choose(Purpose::Save), |path| Action::Use(Purpose::Save, path)),
                );
            }
            Action::Quit => {
                self.desk.writing.wait();
                session.work.drop_copy();
                self.commands.write_message(AppExit::Success);
            }
            Action::HoldPointer => self.controls.pointer_is_held ^= true,
            Action::Escape if self.controls.pointer_is_held => self.controls.pointer_is_held = false,
            Action::SwitchMode(mode) => {
                session.settings.mode = mode;
                if session.stage.booths.is_empty() && mode == Mode::Compare {
                    session.stage.booths = compare::preset("pears").into_iter().flatten().map(Booth::new).collect();
                }
            }
            Action::Compare(slot) => {
                session.settings.mode = Mode::Compare;
                if session.stage.booths.len() >= MOST_SLOTS {
                    return Err(Error::Input(format!("The compare view holds {MOST_SLOTS} trees; remove one first.")));
                }
                session.stage.booths.push(Booth::new(*slot));
            }
            on_stand => self.perform_on_stand(&on_stand),
        }
        Ok(())
    }

    fn perform_on_stand(&mut self, action: &Action) {
        let Session { open: Some(open), settings, rig, .. } = &mut self.session else { return };
        match *action {
            Action::Show(view) => {
                settings.mode = Mode::Stand;
                rig.show(view, open, None);
            }
            _ if settings.mode != Mode::Stand => {}
            Action::Tour => (rig.view, rig.is_touring) = (View::Walk, !rig.is_touring),
            Action::WalkTo(row) => {
                (rig.view, rig.is_touring, rig.walker) =
                    (View::Walk, false, rig.walker.facing(&open.scene, &open.layout, row))
            }
            Action::Escape => (open.selected, rig.is_touring) = (None, false),
            Action::Mark(mark) => {
                let toggled =
                    open.selected.map(|row| (row, if open.tree(row).mark == mark { Mark::None } else { mark }));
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

    /// Changes what is being imported, or else reads the open stand again with its edits.
    fn reread(&mut self, is_reviewed: bool, change: impl FnOnce(&mut Source)) {
        if self.loader.request.is_none()
            && let Some(project) = self.session.project()
        {
            let (path, is_unsaved) = (self.session.work.path.clone(), self.session.is_unsaved());
            self.loader.start(Request { project, path, is_reviewed, is_unsaved, ..default() });
        }
        if let Some(request) = &mut self.loader.request {
            change(&mut request.project.source);
        }
    }

    fn use_file(&mut self, purpose: Purpose, path: PathBuf) -> Result<()> {
        let named =
            |extension: &str| if path.extension().is_none() { path.with_extension(extension) } else { path.clone() };
        let inputs = self.session.open.as_ref().map(|open| open.scene.source.files()).unwrap_or_default();
        let output = |allowed: &[&str]| {
            let path = named(allowed[0]);
            output::check_extension(&path, allowed).and_then(|()| files::protect_inputs(&path, &inputs)).map(|()| path)
        };
        match purpose {
            Purpose::Open => return self.open_any(path),
            Purpose::Terrain => self.reread(false, |source| source.terrain = Some(path)),
            Purpose::Cloud => self.reread(false, |source| source.cloud = Some(path)),
            Purpose::Species => self.reread(false, |source| source.species_files.push(path)),
            Purpose::Slot => return self.perform(Action::Compare(Box::new(Slot::named(&path.to_string_lossy())))),
            Purpose::Save => {
                let path = output(&[project::EXTENSION])?;
                self.session.save(&path)?;
                self.desk.report(Ok(path));
            }
            Purpose::Export => {
                let (path, style) =
                    (output(&["csv", "glb", "obj", "svs"])?, self.providers.find(&self.session.settings.style)?);
                if let Some(scene) = self.session.open.as_ref().map(|open| open.scene.clone()) {
                    self.desk
                        .writing
                        .start(move || output::write(&scene, &path, &*style, None, &|_| {}).map(|()| path));
                }
            }
            Purpose::Screenshot => self.desk.screenshot = Some((output(&["png"])?, 3)),
            Purpose::Grammar(place) => self.save_grammar(place, &output(&["lsys"])?)?,
            Purpose::SlotMesh(place) => {
                let (path, styles, age) =
                    (output(&["glb", "obj"])?, (**self.providers).clone(), self.session.stage.age.into());
                let Some(slot) = self.session.stage.booths.get(place).map(|booth| booth.slot.clone()) else {
                    return Ok(());
                };
                let scene = self.session.open.as_ref().map(|open| open.scene.clone());
                self.desk.writing.start(move || {
                    let exhibit = slot.build(age, scene.as_ref(), &styles)?;
                    output::write_plant(&path, &slot.title(), &exhibit.mesh, &exhibit.species, glam::DVec3::ZERO)
                        .map(|()| path)
                });
            }
        }
        Ok(())
    }

    /// A file is taken for what its name says it is.
    fn open_any(&mut self, path: PathBuf) -> Result<()> {
        let purpose = match files::extension(&path).as_str() {
            "tif" | "tiff" | "asc" | "png" => Purpose::Terrain,
            "toml" => Purpose::Species,
            "lsys" => Purpose::Slot,
            _ if lidar::is_cloud_file(&path) && self.session.settings.mode == Mode::Compare => Purpose::Slot,
            project::EXTENSION => {
                self.desk.load(Request { project: Project::load(&path)?, path: Some(path), ..default() });
                return Ok(());
            }
            _ => {
                self.desk.load(Request { project: Project::new(Source::of(path)), is_reviewed: true, ..default() });
                return Ok(());
            }
        };
        self.use_file(purpose, path)
    }

    fn save_grammar(&mut self, place: usize, path: &Path) -> Result<()> {
        let Some(slot) = self.session.stage.booths.get_mut(place).map(|booth| &mut booth.slot) else { return Ok(()) };
        if let Some(form) = slot.form().transpose()? {
            files::write_atomically(path, |out| out.write_all(form.text.as_bytes()))?;
            (slot.subject, slot.text, slot.label) = (compare::Subject::File(path.into()), None, None);
            self.desk.report(Ok(path.into()));
        }
        Ok(())
    }

    fn take_screenshot(&mut self) {
        let Some((path, frames)) = &mut self.desk.screenshot else { return };
        *frames = frames.saturating_sub(1);
        if *frames == 1 {
            let path = path.clone();
            self.commands.spawn(Screenshot::primary_window()).observe(
                move |shot: On<ScreenshotCaptured>, mut desk: ResMut<Desk>| {
                    let picture = shot
                        .image
                        .clone()
                        .try_into_dynamic()
                        .map_err(|error| Error::Input(format!("cannot read the window's picture: {error}")));
                    desk.screenshot = None;
                    desk.report(
                        picture
                            .and_then(|picture| files::write_png(&path, &picture.into_rgb8().into()))
                            .map(|()| path.clone()),
                    );
                },
            );
        }
    }
}
