//! Slow work on Bevy's task pool, whose result a system picks up when it is ready.

use bevy::{
    prelude::*,
    tasks::{AsyncComputeTaskPool, Task, block_on, futures::check_ready},
};
use std::{
    panic::{AssertUnwindSafe, catch_unwind},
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

/// At most one task at a time. Dropping it gives up the result.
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

    /// On threads of its own, rayon's too. Work that takes seconds would hold up the meshes in the shared pools.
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
