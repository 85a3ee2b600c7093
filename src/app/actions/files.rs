//! What is done with a file that the user has chosen or dropped.

use super::{Action, Clerk, Purpose};
use crate::{
    app::{loading::Request, settings::Mode},
    base::{Message, Result, bail, files},
    lidar,
    scene::{
        Source,
        compare::{self, Slot},
        output,
        project::{self, Project},
    },
};
use bevy::prelude::default;
use std::path::{Path, PathBuf};

fn purpose_of(path: &Path, together: &[PathBuf], is_comparing: bool) -> Purpose {
    let is_survey = |other: &PathBuf| {
        !lidar::is_cloud_file(other) && purpose_of(other, &[], false) == Purpose::Open
    };
    match files::extension(path).as_str() {
        "tif" | "tiff" | "asc" | "png" => Purpose::Terrain,
        "toml" => Purpose::Species,
        "lsys" => Purpose::Slot,
        _ if lidar::is_cloud_file(path) && together.iter().any(is_survey) => Purpose::Cloud,
        _ if lidar::is_cloud_file(path) && is_comparing => Purpose::Slot,
        _ => Purpose::Open,
    }
}

fn add_to(source: &mut Source, purpose: Purpose, path: PathBuf) {
    match purpose {
        Purpose::Terrain => source.terrain = Some(path),
        Purpose::Cloud => source.cloud = Some(path),
        _ => source.species_files.push(path),
    }
}

impl Clerk<'_, '_> {
    /// Changes what is being imported, or else reads the open stand again with its edits.
    pub(super) fn reread(
        &mut self,
        is_reviewed: bool,
        change: impl FnOnce(&mut Source),
    ) -> Result<()> {
        if self.loader.request.is_none()
            && let Some(project) = self.session.project()
        {
            let (path, is_unsaved) = (self.session.work.path.clone(), self.session.is_unsaved());
            self.loader.start(Request {
                project,
                path,
                is_reviewed,
                is_unsaved,
                ..default()
            });
        }
        let Some(request) = &mut self.loader.request else {
            bail!(Message::NoStandToAddTo);
        };
        change(&mut request.project.source);
        Ok(())
    }

    pub(super) fn use_file(&mut self, purpose: Purpose, path: PathBuf) -> Result<()> {
        let named = |extension: &str| {
            if path.extension().is_none() {
                path.with_extension(extension)
            } else {
                path.clone()
            }
        };
        let inputs = self
            .session
            .open
            .as_ref()
            .map(|open| open.scene.source.files())
            .unwrap_or_default();
        let output = |allowed: &[&str]| {
            let path = named(allowed[0]);
            output::check_extension(&path, allowed)
                .and_then(|()| files::protect_inputs(&path, &inputs))
                .map(|()| path)
        };
        match purpose {
            Purpose::Open => return self.open_all(vec![path]),
            Purpose::Terrain | Purpose::Cloud | Purpose::Species => {
                self.reread(false, |source| add_to(source, purpose, path))?
            }
            Purpose::Slot => {
                return self.perform(Action::Compare(Box::new(Slot::named(
                    &path.to_string_lossy(),
                ))));
            }
            Purpose::Save => {
                let path = output(&[project::EXTENSION])?;
                self.session.save(&path)?;
                self.desk.report(Ok(path));
            }
            Purpose::Export => {
                let (path, style) = (
                    output(&output::EXTENSIONS)?,
                    self.providers.find(&self.session.settings.style)?,
                );
                if let Some(scene) = self.session.open.as_ref().map(|open| open.scene.clone()) {
                    self.desk.writing.start(move || {
                        output::write(&scene, &path, &*style, None, &|_| {}).map(|()| path)
                    });
                }
            }
            Purpose::Screenshot => self.desk.screenshot = Some((output(&["png"])?, 3)),
            Purpose::Grammar(place) => self.save_grammar(place, &output(&["lsys"])?)?,
            Purpose::SlotMesh(place) => {
                let (path, styles, age) = (
                    output(&["glb", "obj"])?,
                    (**self.providers).clone(),
                    self.session.stage.age.into(),
                );
                let Some(slot) = self
                    .session
                    .stage
                    .booths
                    .get(place)
                    .map(|booth| booth.slot.clone())
                else {
                    return Ok(());
                };
                let scene = self.session.open.as_ref().map(|open| open.scene.clone());
                self.desk.writing.start(move || {
                    let exhibit = slot.build(age, scene.as_ref(), &styles)?;
                    output::write_plant(
                        &path,
                        &slot.title(),
                        &exhibit.mesh,
                        &exhibit.species,
                        glam::DVec3::ZERO,
                    )
                    .map(|()| path)
                });
            }
        }
        Ok(())
    }

    /// Each file is taken for what its name says it is. Those that come with a survey or project are added to it.
    pub(super) fn open_all(&mut self, paths: Vec<PathBuf>) -> Result<()> {
        let is_comparing = self.session.settings.mode == Mode::Compare;
        let mut files: Vec<_> = paths
            .iter()
            .map(|path| (purpose_of(path, &paths, is_comparing), path.clone()))
            .collect();
        let stands: Vec<PathBuf> = files
            .extract_if(.., |(purpose, _)| *purpose == Purpose::Open)
            .map(|(_, path)| path)
            .collect();
        let mut request = match &stands[..] {
            [] => {
                return files
                    .into_iter()
                    .try_for_each(|(purpose, path)| self.use_file(purpose, path));
            }
            [path] if project::is_project(path) => Request {
                project: Project::load(path)?,
                path: Some(path.clone()),
                ..default()
            },
            [path] => Request {
                project: Project::new(Source::of(path)),
                is_reviewed: true,
                ..default()
            },
            _ => bail!(Message::SeveralSurveysDropped {
                count: stands.len()
            }),
        };
        for (purpose, path) in files {
            match purpose {
                Purpose::Slot => request
                    .project
                    .slots
                    .push(Slot::named(&path.to_string_lossy())),
                _ => add_to(&mut request.project.source, purpose, path),
            }
        }
        self.desk.load(request);
        Ok(())
    }

    fn save_grammar(&mut self, place: usize, path: &Path) -> Result<()> {
        let Some(slot) = self
            .session
            .stage
            .booths
            .get_mut(place)
            .map(|booth| &mut booth.slot)
        else {
            return Ok(());
        };
        if let Some(form) = slot.form().transpose()? {
            files::write_atomically(path, |out| out.write_all(form.text.as_bytes()))?;
            (slot.subject, slot.text, slot.label) =
                (compare::Subject::File(path.into()), None, None);
            self.desk.report(Ok(path.into()));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cloud_is_an_overlay_only_beside_a_survey() {
        let purposes = |names: &[&str], is_comparing| {
            let paths: Vec<PathBuf> = names.iter().map(PathBuf::from).collect();
            paths
                .iter()
                .map(|path| purpose_of(path, &paths, is_comparing))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            purposes(&["a.laz", "b.TIF", "c.xlsx"], false),
            [Purpose::Cloud, Purpose::Terrain, Purpose::Open]
        );
        assert_eq!(
            purposes(&["a.laz", "b.asc"], false),
            [Purpose::Open, Purpose::Terrain]
        );
        assert_eq!(purposes(&["a.laz", "b.lsys"], true), [Purpose::Slot; 2]);
    }
}
