//! Slow work on Bevy's task pool, whose result a system picks up when it is ready.

use crate::{
    base::{
        BaseMessage, Result, bail,
        progress::{Progress, Stage},
    },
    facade::Job,
};
use bevy::{
    prelude::*,
    tasks::{AsyncComputeTaskPool, Task, block_on, futures::check_ready},
};
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
    sync::{Arc, Mutex},
    thread::JoinHandle,
};

pub fn plugin(app: &mut App) {
    app.init_resource::<Busy>();
    app.add_systems(First, |mut busy: ResMut<Busy>| busy.0 = false);
}

/// Set by any system that has work in the background. A picture waits until a frame leaves it clear.
#[derive(Resource, Default)]
pub struct Busy(pub bool);

/// It gives `None` after a panic. That is a bug, and has been printed, but the user's work must outlive it.
enum Running<T> {
    Pooled(Task<Option<T>>),
    Apart(JoinHandle<T>),
}

/// It runs at most one task at a time. Dropping it gives up the result.
pub struct Background<T> {
    task: Option<Running<T>>,
    /// The inputs have changed since the running task began.
    is_outdated: bool,
}

impl<T> Default for Background<T> {
    fn default() -> Self {
        Self {
            task: None,
            is_outdated: false,
        }
    }
}

impl<T: Send + 'static> Background<T> {
    pub fn start(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let task = AsyncComputeTaskPool::get()
            .spawn(async move { catch_unwind(AssertUnwindSafe(work)).ok() });
        Self {
            task: Some(Running::Pooled(task)),
            is_outdated: false,
        }
    }

    /// Runs the work on threads of its own. In the shared pools, work that takes seconds would hold up the meshes.
    pub fn start_apart(work: impl FnOnce() -> T + Send + 'static) -> Self {
        let thread = std::thread::spawn(|| match rayon::ThreadPoolBuilder::new().build() {
            Ok(pool) => pool.install(work),
            Err(_) => work(),
        });
        Self {
            task: Some(Running::Apart(thread)),
            is_outdated: false,
        }
    }

    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    /// The result, once and only when it is ready.
    pub fn take(&mut self) -> Option<T> {
        match self.task.as_mut()? {
            Running::Pooled(task) => {
                let result = check_ready(task)?;
                self.task = None;
                result
            }
            Running::Apart(thread) if thread.is_finished() => self.wait(),
            Running::Apart(_) => None,
        }
    }

    pub fn wait(&mut self) -> Option<T> {
        match self.task.take()? {
            Running::Pooled(task) => block_on(task),
            Running::Apart(thread) => thread.join().ok(),
        }
    }

    /// Keeps a result up to date, and gives each new one. While inputs keep changing, as under a dragged slider, each
    /// task is left to finish, and the next starts from the latest inputs.
    pub fn refresh<W>(&mut self, inputs_changed: bool, prepare: impl FnOnce() -> W) -> Option<T>
    where
        W: FnOnce() -> T + Send + 'static,
    {
        let finished = self.take();
        self.is_outdated |= inputs_changed;
        if self.is_outdated && !self.is_running() {
            *self = Self::start(prepare());
        }
        finished
    }
}

/// Hears the progress of work on another thread. Dropping it cancels that work.
#[derive(Default)]
pub struct Watcher(Arc<Mutex<Option<Stage>>>);

impl Watcher {
    /// What the work is to be given as its progress.
    pub fn listener(&self) -> impl Fn(Stage) -> Result<()> + Send + Sync + use<> {
        let latest = Arc::downgrade(&self.0);
        move |stage| {
            let Some(latest) = latest.upgrade() else {
                bail!(BaseMessage::Cancelled)
            };
            *latest.lock().expect("nothing panics while holding it") = Some(stage);
            Ok(())
        }
    }

    /// `None` until the work has first told.
    pub fn stage(&self) -> Option<Stage> {
        *self.0.lock().expect("nothing panics while holding it")
    }
}

/// A job of the facade that runs in the background. Dropping it cancels the job.
#[derive(Deref, DerefMut)]
pub struct RunningJob<T> {
    #[deref]
    task: Background<T>,
    watcher: Watcher,
}

impl<T> Default for RunningJob<T> {
    fn default() -> Self {
        Self {
            task: default(),
            watcher: default(),
        }
    }
}

impl<T: Send + 'static> RunningJob<T> {
    pub fn start(job: impl Job<Output = T>) -> Self {
        let watcher = Watcher::default();
        let listener = watcher.listener();
        Self {
            task: Background::start(move || job.run(&listener)),
            watcher,
        }
    }

    /// See [`Background::start_apart`].
    pub fn start_apart(work: impl FnOnce(Progress) -> T + Send + 'static) -> Self {
        let watcher = Watcher::default();
        let listener = watcher.listener();
        Self {
            task: Background::start_apart(move || work(&listener)),
            watcher,
        }
    }

    pub fn stage(&self) -> Option<Stage> {
        self.watcher.stage()
    }

    /// The job ends at its next report of progress. It can still be waited for.
    pub fn cancel(&mut self) {
        self.watcher = default();
    }
}
