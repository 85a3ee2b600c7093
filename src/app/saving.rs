//! Saving the project, knowing what is unsaved, and keeping a copy of that against a crash.

use super::{
    Step,
    compare::Stage,
    job::{Job, Made},
    rig::Rig,
    settings::Settings,
    stand::Open,
};
use crate::{
    base::{Result, notes::say},
    scene::{
        project::Project,
        recovery::{self, Recovery},
    },
};
use bevy::{ecs::system::SystemParam, prelude::*};
use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

pub fn plugin(app: &mut App) {
    let abandoned = recovery::abandoned(&recovery::usual_folder())
        .into_iter()
        .next()
        .map(|copy| (Project::load(&copy), copy));
    app.insert_resource(Work {
        abandoned,
        ..default()
    })
    .add_systems(
        Update,
        (keep_copy, set_title)
            .after(Step::Act)
            .run_if(resource_exists::<Open>),
    );
}

/// The stand's revision, and the grammars as edited.
type Version = (u64, Vec<String>);

#[derive(Resource, Default)]
pub struct Work {
    pub path: Option<PathBuf>,
    saved: Option<Version>,
    /// The newest copy left by a window that did not close properly, and its file.
    pub abandoned: Option<(Result<Project>, PathBuf)>,
    recovered_from: Option<PathBuf>,
    recovery: Option<Arc<Recovery>>,
    copied: Made<Version>,
    copying: Job<Result<()>>,
}

impl Work {
    pub fn grammars(stage: &Stage) -> Vec<String> {
        stage
            .booths
            .iter()
            .filter_map(|booth| booth.slot.text.clone())
            .collect()
    }

    /// A stand has been opened; whatever was unsaved before has been given up.
    pub fn begin(
        &mut self,
        path: Option<PathBuf>,
        saved: Option<Version>,
        recovered_from: Option<PathBuf>,
    ) {
        self.drop_copy();
        (self.path, self.saved, self.recovered_from) = (path, saved, recovered_from);
    }

    pub fn drop_copy(&mut self) {
        self.copying.wait();
        self.copied = default();
        if let Some(recovery) = self.recovery.take().and_then(Arc::into_inner) {
            recovery.finish();
        }
    }
}

/// All that goes into a project.
#[derive(SystemParam)]
pub struct Session<'w> {
    pub open: Option<ResMut<'w, Open>>,
    pub settings: ResMut<'w, Settings>,
    pub rig: ResMut<'w, Rig>,
    pub stage: ResMut<'w, Stage>,
    pub work: ResMut<'w, Work>,
}

impl Session<'_> {
    fn version(&self) -> Option<Version> {
        self.open
            .as_ref()
            .map(|open| (open.scene.history.revision, Work::grammars(&self.stage)))
    }

    pub fn is_unsaved(&self) -> bool {
        let Some((revision, grammars)) = self.version() else {
            return false;
        };
        // A grammar that was saved to its own file, or dropped, is no longer at risk.
        self.work.saved.as_ref().is_none_or(|(saved, kept)| {
            *saved != revision || grammars.iter().any(|text| !kept.contains(text))
        })
    }

    pub fn project(&self) -> Option<Project> {
        let open = self.open.as_ref()?;
        let mut project = Project::of(&open.scene);
        (project.camera, project.style, project.slots) = (
            Some(self.rig.saved(open)),
            Some(self.settings.style.clone()),
            self.stage.slots(),
        );
        Some(project)
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        self.project()
            .map_or(Ok(()), |project| project.save(path))?;
        let (version, old_copy) = (self.version(), self.work.recovered_from.take());
        old_copy.inspect(|copy| recovery::discard(copy));
        self.work.begin(Some(path.into()), version, None);
        Ok(())
    }
}

fn keep_copy(mut session: Session) {
    match session.work.copying.take() {
        Some(Ok(())) => drop(
            session
                .work
                .recovered_from
                .take()
                .inspect(|copy| recovery::discard(copy)),
        ),
        Some(Err(error)) => say("warning", &error.to_string()),
        None => {}
    }
    let Some(version) = session
        .version()
        .filter(|_| session.is_unsaved() && !session.work.copying.is_running())
    else {
        return;
    };
    if !session.work.copied.renew(version) {
        return;
    }
    let started = session.work.recovery.clone().map_or_else(
        || Recovery::start(&recovery::usual_folder()).map(Arc::new),
        Ok,
    );
    session.work.recovery = started.clone().ok();
    let project = session.project().expect("a stand is open");
    session.work.copying.start(move || started?.keep(project));
}

fn set_title(session: Session, mut window: Single<&mut Window>) {
    let Some(open) = &session.open else { return };
    let selected = open.selected.map_or(String::new(), |row| {
        format!(" - tree {}", open.tree(row).id)
    });
    let title = format!(
        "{}{}{selected} - Standwalk",
        open.scene.stand.name,
        if session.is_unsaved() { " *" } else { "" }
    )
    .replace(char::is_control, " ");
    if window.title != title {
        window.title = title;
    }
}
