//! Work on another thread, whose result a system picks up when it is ready.

use std::thread::{self, JoinHandle};

pub struct Job<T>(Option<JoinHandle<T>>);

impl<T> Default for Job<T> {
    fn default() -> Self {
        Self(None)
    }
}

impl<T: Send + 'static> Job<T> {
    /// Whatever this job was doing before is left to finish unheard.
    pub fn start(&mut self, work: impl FnOnce() -> T + Send + 'static) {
        self.0 = Some(thread::spawn(work));
    }

    pub fn is_running(&self) -> bool {
        self.0.is_some()
    }

    /// A panic is a bug, and has been printed; the window outlives it.
    pub fn take(&mut self) -> Option<T> {
        self.0.take_if(|thread| thread.is_finished())?.join().ok()
    }

    pub fn wait(&mut self) -> Option<T> {
        self.0.take()?.join().ok()
    }
}

/// The inputs that something was last made from.
pub struct Made<K>(Option<K>);

impl<K> Default for Made<K> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq> Made<K> {
    /// Whether it must be made again. From now on it counts as made from `inputs`.
    pub fn renew(&mut self, inputs: K) -> bool {
        let is_stale = self.0.as_ref() != Some(&inputs);
        self.0 = Some(inputs);
        is_stale
    }
}
