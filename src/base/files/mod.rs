//! Files by name, from a [`Store`] that is the disk or memory. No other code reads or writes the user's files.

mod disk;
mod file;
mod memory;
mod mirror;
mod store;

#[cfg(test)]
mod tests;

pub use disk::{TemporaryPath, installed_page, program_path, state_folder, temporary_path};
pub use file::StoredFile;
pub use mirror::{FileChange, Mirror};
pub use store::{Bytes, Lock, Scratch, Store, sent_store};

use super::{BaseMessage, Result, bail};
use std::{io, path::Path};

/// The lower-case extension, looking through `.gz`.
pub fn extension(path: &Path) -> String {
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase();
    name.trim_end_matches(".gz")
        .rsplit_once('.')
        .map_or("", |(_, extension)| extension)
        .to_owned()
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

pub fn png_bytes(picture: &image::DynamicImage) -> Vec<u8> {
    let mut bytes = io::Cursor::new(Vec::new());
    picture
        .write_to(&mut bytes, image::ImageFormat::Png)
        .expect("memory takes any picture");
    bytes.into_inner()
}

/// Runs another crate's decoder on untrusted bytes, turning a panic inside it into an error.
pub fn guarded<T>(format: &str, decode: impl FnOnce() -> Result<T>) -> Result<T> {
    super::error::catching(decode).unwrap_or_else(|| {
        bail!(BaseMessage::DamagedData {
            format: format.to_string()
        })
    })
}

/// Returns a file's name without its folders.
pub fn name(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}
