//! Reading within limits, and writing atomically.

use super::{Error, Message, Result, bail, limits, text};
use std::{
    env,
    fs::{self, File},
    io::{self, BufWriter, Read, Write},
    path::{Path, PathBuf},
};

const GZIP_MARK: [u8; 2] = [0x1f, 0x8b];

/// The whole file, unpacked if it is gzip.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    read_at_most(path, limits::FILE_BYTES)
}

/// Its first bytes, unpacked if it is gzip. They are enough to tell its format.
pub fn head(path: &Path) -> Result<Vec<u8>> {
    const HEAD_BYTES: u64 = 4096;

    let failed = |error: io::Error| Error::reading(path, &error);
    let file = File::open(path).map_err(failed)?;
    let mut head = Vec::new();
    if is_packed(path)? {
        // Whoever reads the rest reports any damage.
        let unpacked = flate2::read::MultiGzDecoder::new(file);
        unpacked.take(HEAD_BYTES).read_to_end(&mut head).ok();
    } else {
        file.take(HEAD_BYTES)
            .read_to_end(&mut head)
            .map_err(failed)?;
    }
    Ok(head)
}

pub fn is_packed(path: &Path) -> Result<bool> {
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(GZIP_MARK.len() as u64).read_to_end(&mut start))
        .map_err(|error| Error::reading(path, &error))?;
    Ok(start == GZIP_MARK)
}

/// A small text file that people type, in any encoding.
pub fn read_typed(path: &Path) -> Result<String> {
    let bytes = read_at_most(path, limits::TYPED_FILE_BYTES)?;
    Ok(text::decode(bytes, None)
        .map_err(|e| e.within(path.display()))?
        .0)
}

fn read_at_most(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |error: io::Error| Error::reading(path, &error);
    let too_large = || {
        Error::input(Message::FileTooLarge {
            path: path.to_path_buf(),
            limit_mib: limit >> 20,
        })
    };

    let file = File::open(path).map_err(failed)?;
    let size = file.metadata().map_err(failed)?.len();
    if size > limit {
        return Err(too_large());
    }

    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(failed)?;

    if bytes.starts_with(&GZIP_MARK) {
        let damaged = |e: io::Error| {
            Error::input(Message::DamagedGzip {
                path: path.to_path_buf(),
                reason: e.to_string(),
            })
        };

        let unpack = || flate2::read::MultiGzDecoder::new(bytes.as_slice()).take(limit + 1);
        // Measured before it is kept, so that an oversized archive costs no memory.
        let size = io::copy(&mut unpack(), &mut io::sink()).map_err(damaged)?;
        if size > limit {
            return Err(too_large());
        }

        let mut unpacked = Vec::with_capacity(size as usize + 1);
        unpack().read_to_end(&mut unpacked).map_err(damaged)?;
        bytes = unpacked;
    }

    if bytes.len() as u64 > limit {
        Err(too_large())
    } else {
        Ok(bytes)
    }
}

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

/// Refuses an output that is one of the inputs, under whatever name.
pub fn protect_inputs(output: &Path, inputs: &[PathBuf]) -> Result<()> {
    if let Ok(target) = output.canonicalize()
        && inputs
            .iter()
            .any(|input| input.canonicalize().is_ok_and(|input| input == target))
    {
        bail!(Message::OutputIsInput {
            path: output.to_path_buf()
        });
    }
    Ok(())
}

/// Writes beside `path` and renames, so that `path` is always either the old file or the whole new one.
pub fn write_atomically(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let existing = fs::metadata(&target).ok();
    let attempt = || -> io::Result<()> {
        if existing.as_ref().is_some_and(|old| !old.is_file()) {
            // A device or a pipe cannot be replaced, only written to.
            let mut out = BufWriter::new(File::options().write(true).open(&target)?);
            return fill(&mut out).and_then(|()| out.flush());
        }

        let mut draft = tempfile::Builder::new()
            .prefix(".standwalk-")
            .make_in(folder_of(&target), |name| File::create_new(name))?;
        let mut out = BufWriter::with_capacity(1 << 16, draft.as_file_mut());
        fill(&mut out)?;
        out.into_inner()
            .map_err(io::IntoInnerError::into_error)?
            .sync_all()?;

        if let Some(old) = &existing {
            draft.as_file().set_permissions(old.permissions())?;
        }

        draft
            .persist(&target)
            .map(drop)
            .map_err(|failure| failure.error)
    };

    attempt().map_err(|error| Error::writing(path, &error))
}

pub fn write_png(path: &Path, picture: &image::DynamicImage) -> Result<()> {
    write_atomically(path, |out| out.write_all(&png_bytes(picture)))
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
        bail!(Message::DamagedData {
            format: format.to_string()
        })
    })
}

/// The user's folder for program state.
pub fn state_folder() -> PathBuf {
    let within_home = if cfg!(target_os = "macos") {
        "Library/Application Support"
    } else {
        ".local/state"
    };
    let named = env::var_os("XDG_STATE_HOME")
        .or(env::var_os("LOCALAPPDATA"))
        .map(PathBuf::from);
    let state = named.or_else(|| Some(env::home_dir()?.join(within_home)));
    state.unwrap_or_else(env::temp_dir).join("standwalk")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_draft() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.csv");
        fs::write(&path, "old").unwrap();
        let error = write_atomically(&path, |out| {
            out.write_all(&[b'x'; 200_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().to_string().contains("free some space"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn the_limit_applies_to_unpacked_bytes() {
        let file = tempfile::NamedTempFile::new().unwrap();
        let mut packer = flate2::write::GzEncoder::new(file.as_file(), flate2::Compression::fast());
        packer.write_all(&vec![b'0'; 3 << 20]).unwrap();
        packer.finish().unwrap();

        assert!(
            read_at_most(file.path(), 2 << 20)
                .unwrap_err()
                .to_string()
                .contains("limit of 2 MiB")
        );

        assert_eq!(read_at_most(file.path(), 3 << 20).unwrap().len(), 3 << 20);
    }
}
