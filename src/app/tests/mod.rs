//! The app with no window and no graphics device.

mod charts;
mod comparing;
mod exercises;
mod growing;
mod light;
mod maps;
mod panels;
mod plans;
mod pruning;
mod scans;
mod surveys;
mod views;
mod wording;
mod work;

use super::{
    actions::Action,
    add_logic,
    background::Busy,
    camera::Look,
    graphics,
    stand::{Appearance, MainView, StandView, TreeShape},
    work::{Dialog, Dialogs, Edit, OpenDocument},
};
use crate::{
    base::Store,
    facade::launch::{Launch, Quality},
    plants::geometry::styles::Styles,
    project::{Document, Project, providers::Providers},
    stand::scene::Source,
    survey::{Mark, Row, Status},
};
use bevy::{prelude::*, state::app::StatesPlugin};
use std::{
    fs,
    path::PathBuf,
    time::{Duration, Instant},
};

/// A line of three trees from west to east, 10 m apart. Their basal areas are as 4 to 9 to 16.
pub const THREE_TREES: &str = "id,species,x,y,dbh,height,crown base\na,spruce,0,0,20,18,9\nb,spruce,10,0,30,22,11\nc,beech,20,0,40,26,13\n";

pub struct Headless {
    pub app: App,
    pub folder: tempfile::TempDir,
}

impl Headless {
    pub fn with_survey(text: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("trees.csv");
        fs::write(&path, text).unwrap();
        Self::start(folder, Project::new(Source::of(path)))
    }

    pub fn start(folder: tempfile::TempDir, project: Project) -> Self {
        let launch = Launch {
            source: project.source.clone(),
            is_comparing: project.source.is_none(),
            document: Document::new(project, &Store::disk()),
            providers: Providers::new(&Styles::built_in(), &Store::disk()),
            appearance: default(),
            viewpoint: default(),
            dropped: Vec::new(),
            exercise: None,
        };

        let mut app = App::new();
        app.add_plugins((MinimalPlugins.set(graphics::task_pools()), StatesPlugin));
        add_logic(&mut app, &launch, Quality::Low);
        super::work::begin(
            app.world_mut(),
            launch,
            Store::disk().file(folder.path().join("recovery")),
        );

        let mut headless = Self { app, folder };
        headless.settle();
        headless
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> PathBuf {
        fs::write(self.path(name), text).unwrap();
        self.path(name)
    }

    pub fn is_busy(&self) -> bool {
        self.app.world().resource::<Busy>().0
    }

    pub fn settle(&mut self) {
        until_quiet(|| {
            self.app.update();
            self.is_busy()
        });
    }

    /// Without running a frame.
    pub fn ask(&mut self, action: impl Into<Action>) {
        self.app.world_mut().write_message(action.into());
    }

    pub fn act(&mut self, action: impl Into<Action>) {
        self.ask(action);
        self.settle();
    }

    pub fn document(&self) -> &Document {
        self.app.world().resource::<OpenDocument>()
    }

    pub fn dialog(&self) -> Option<&Dialog> {
        self.app.world().resource::<Dialogs>().current()
    }

    pub fn select(&mut self, row: usize) {
        let tree = self
            .document()
            .scene()
            .unwrap()
            .register()
            .id(Row::new(row));
        self.act(Look::Select(Some(tree)));
    }

    pub fn fell(&mut self, row: usize) {
        self.select(row);
        self.act(Edit::Mark(Mark::Fell));
        self.act(Edit::Fell);
    }

    /// The entities of the main view's trees, or of the second view's, by row.
    pub fn trees(&mut self, of_main: bool) -> Vec<Entity> {
        let world = self.app.world_mut();
        let mut views = world.query::<(&StandView, Has<MainView>)>();
        let (view, _) = views
            .iter(world)
            .find(|(_, is_main)| *is_main == of_main)
            .unwrap();
        Row::all(view.stand.scene.stand.trees.len())
            .map(|row| view.tree_of(row))
            .collect()
    }

    pub fn statuses(&mut self, of_main: bool) -> Vec<Status> {
        let trees = self.trees(of_main);
        trees
            .iter()
            .map(|&tree| {
                self.app
                    .world()
                    .get::<TreeShape>(tree)
                    .unwrap()
                    .get()
                    .status
            })
            .collect()
    }

    pub fn appearances(&mut self) -> Vec<Appearance> {
        let trees = self.trees(true);
        trees
            .iter()
            .map(|&tree| *self.app.world().get::<Appearance>(tree).unwrap())
            .collect()
    }
}

/// Runs frames, each of which says whether it was busy, until three in a row were not.
pub fn until_quiet(mut frame: impl FnMut() -> bool) {
    let start = Instant::now();
    let mut quiet_frames = 0;
    while quiet_frames < 3 {
        quiet_frames = if frame() { 0 } else { quiet_frames + 1 };
        std::thread::sleep(Duration::from_millis(1));
        assert!(
            start.elapsed().as_secs() < 300,
            "the app never came to rest"
        );
    }
}
