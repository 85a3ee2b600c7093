//! Keeps a slow result up to date: coarse first, and then fine.

use crate::{
    app::background::Background,
    base::{Error, Message, Result, bail},
    stand::light::{Fineness, Watch},
};
use std::sync::{Arc, Mutex};

const LEVELS: [Fineness; 2] = [Fineness::Coarse, Fineness::Fine];

struct Job<R, T> {
    request: R,
    level: usize,
    task: Background<Result<T>>,
    /// The work stops when this is dropped.
    share_done: Arc<Mutex<f32>>,
}

/// Of some request `R`, the results `T`.
pub struct Refining<R, T> {
    job: Option<Job<R, T>>,
    /// What the results are for. They stay until those of a newer request come.
    request: Option<R>,
    /// The coarse one, and then the fine one.
    pub results: Vec<Arc<T>>,
    pub error: Option<Error>,
}

impl<R, T> Default for Refining<R, T> {
    fn default() -> Self {
        Self {
            job: None,
            request: None,
            results: Vec::new(),
            error: None,
        }
    }
}

impl<R: Clone + PartialEq + Send + 'static, T: Send + 'static> Refining<R, T> {
    /// Returns whether the results have changed. With nothing `wanted`, there are none.
    pub fn follow(
        &mut self,
        wanted: Option<&R>,
        work: fn(&R, Fineness, Watch) -> Result<T>,
    ) -> bool {
        let Some(wanted) = wanted else {
            return std::mem::take(self).request.is_some();
        };

        // A coarse job is left to finish, or nothing would show while the years play.
        self.job
            .take_if(|job| job.level > 0 && job.request != *wanted);
        let has_changed = self.take_finished();

        let is_current = self.request.as_ref() == Some(wanted);
        let level = if is_current { self.results.len() } else { 0 };
        let has_failed = is_current && self.error.is_some();
        if self.job.is_none() && level < LEVELS.len() && !has_failed {
            self.job = Some(start(wanted.clone(), level, work));
        }
        has_changed
    }

    fn take_finished(&mut self) -> bool {
        let outcome = self.job.as_mut().and_then(|job| job.task.take());
        let Some(job) = self.job.take_if(|job| !job.task.is_running()) else {
            return false;
        };

        self.request = Some(job.request);
        self.results.truncate(job.level);
        self.error = None;
        // It has no outcome after a panic, and must not be tried for ever.
        match outcome.unwrap_or(Err(Error::input(Message::Cancelled))) {
            Ok(result) => self.results.push(Arc::new(result)),
            Err(error) => self.error = Some(error),
        }
        true
    }

    /// While it works: about what share of all is done.
    pub fn progress(&self) -> Option<f32> {
        let job = self.job.as_ref()?;
        let share = *job
            .share_done
            .lock()
            .expect("nothing panics while holding it");
        Some(if job.level == 0 { 0.0 } else { share })
    }
}

fn start<R: Clone + Send + 'static, T: Send + 'static>(
    request: R,
    level: usize,
    work: fn(&R, Fineness, Watch) -> Result<T>,
) -> Job<R, T> {
    let share_done = Arc::new(Mutex::new(0.0f32));
    let wanted = Arc::downgrade(&share_done);
    let watch = move |share: f32| {
        let Some(share_done) = wanted.upgrade() else {
            bail!(Message::Cancelled)
        };
        let mut done = share_done.lock().expect("nothing panics while holding it");
        *done = done.max(share);
        Ok(())
    };

    let own = request.clone();
    Job {
        task: Background::start_apart(move || work(&own, LEVELS[level], &watch)),
        request,
        level,
        share_done,
    }
}
