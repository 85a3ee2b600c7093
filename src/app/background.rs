//! Slow work on Bevy's task pool, whose result a system picks up when it is ready.

use bevy::{
    prelude::*,
    tasks::{AsyncComputeTaskPool, Task, block_on, futures::check_ready},
};
use std::panic::{AssertUnwindSafe, catch_unwind};

pub fn plugin(app: &mut App) {
    app.init_resource::<Busy>();
    app.add_systems(First, |mut busy: ResMut<Busy>| busy.0 = false);
}

/// Set by any system that has work in the background. A picture waits until a frame leaves it clear.
#[derive(Resource, Default)]
pub struct Busy(pub bool);

/// At most one task at a time. Dropping it gives up the result.
pub struct Background<T> {
    /// It gives `None` after a panic. That is a bug, and has been printed, but the user's work must outlive it.
    task: Option<Task<Option<T>>>,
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
            task: Some(task),
            is_outdated: false,
        }
    }

    pub fn is_running(&self) -> bool {
        self.task.is_some()
    }

    /// The result, once and only when it is ready.
    pub fn take(&mut self) -> Option<T> {
        let result = check_ready(self.task.as_mut()?)?;
        self.task = None;
        result
    }

    pub fn wait(&mut self) -> Option<T> {
        block_on(self.task.take()?)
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
