//! What is done with a file that the user has chosen or dropped.

use super::{Action, Clerk, Desk, Purpose};
use crate::{
    app::{loading::Request, settings::Mode},
    base::{Error, Result, bail, files},
    lidar,
    scene::{
        Source,
        compare::{self, Slot},
        output,
        project::{self, Project},
    },
};
use bevy::{
    prelude::*,
    render::view::screenshot::{Screenshot, ScreenshotCaptured},
};
use std::path::{Path, PathBuf};

impl Clerk<'_, '_> {
    /// Changes what is being imported, or else reads the open stand again with its edits.
    pub(super) fn reread(&mut self, is_reviewed: bool, change: impl FnOnce(&mut Source)) -> Result<()> {
        if self.loader.request.is_none()
            && let Some(project) = self.session.project()
        {
            let (path, is_unsaved) = (self.session.work.path.clone(), self.session.is_unsaved());
            self.loader.start(Request { project, path, is_reviewed, is_unsaved, ..default() });
        }
        let Some(request) = &mut self.loader.request else {
            bail!("This is added to a stand, and none is open. Open the survey first.");
        };
        change(&mut request.project.source);
        Ok(())
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: PathBuf) -> Result<()> {
        let named =
            |extension: &str| if path.extension().is_none() { path.with_extension(extension) } else { path.clone() };
        let inputs = self.session.open.as_ref().map(|open| open.scene.source.files()).unwrap_or_default();
        let output = |allowed: &[&str]| {
            let path = named(allowed[0]);
            output::check_extension(&path, allowed).and_then(|()| files::protect_inputs(&path, &inputs)).map(|()| path)
        };
        match purpose {
            Purpose::Open => return self.open_any(path),
            Purpose::Terrain => self.reread(false, |source| source.terrain = Some(path))?,
            Purpose::Cloud => self.reread(false, |source| source.cloud = Some(path))?,
            Purpose::Species => self.reread(false, |source| source.species_files.push(path))?,
            Purpose::Slot => return self.perform(Action::Compare(Box::new(Slot::named(&path.to_string_lossy())))),
            Purpose::Save => {
                let path = output(&[project::EXTENSION])?;
                self.session.save(&path)?;
                self.desk.report(Ok(path));
            }
            Purpose::Export => {
                let (path, style) = (output(&output::EXTENSIONS)?, self.providers.find(&self.session.settings.style)?);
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

    pub(super) fn take_screenshot(&mut self) {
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
