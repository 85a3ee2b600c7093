//! What other Rust programs can call. It is kept small, since whatever is released here stays for good.

mod error;
mod stand;

pub use error::Error;
pub use stand::{OpenOptions, Stand, Thinning, TreeValue};

use crate::{
    base::{self, Store},
    plants::lsystem::{Grammar, Modules},
};
use error::in_words;
use std::{io::Read, path::Path};

impl Grammar {
    /// Compiles the text of a grammar. An error gives the line and column.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::compile(text).map_err(in_words)
    }

    /// Rewrites the axiom `steps` times. The same seed gives the same string.
    pub fn derive(&self, steps: u32, seed: u64) -> Result<Modules, Error> {
        self.modules_after(steps, seed).map_err(in_words)
    }
}

impl Store {
    /// Puts a file into the store, in place of any of that name.
    pub fn write(&self, path: impl AsRef<Path>, contents: impl AsRef<[u8]>) -> Result<(), Error> {
        self.file(path.as_ref())
            .write_bytes(contents.as_ref())
            .map_err(in_words)
    }

    /// The bytes of a file, such as an export, just as they are stored.
    pub fn read(&self, path: impl AsRef<Path>) -> Result<Vec<u8>, Error> {
        let path = path.as_ref();
        let (mut opened, _) = self.file(path).unprotected().open().map_err(in_words)?;
        let mut bytes = Vec::new();
        let read = opened.read_to_end(&mut bytes);
        read.map_err(|error| in_words(base::Error::reading(path, &error)))?;
        Ok(bytes)
    }
}
