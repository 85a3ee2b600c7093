//! Tells cloud formats apart, and hands over their points one by one.

mod e57;
mod las;
mod pcd;
mod ply;
mod text;

use crate::{
    base::{Error, Message, Result, StoredFile, bail, files, limits, plane::Extent, text::key},
    formats::geo::{Reference, sidecars},
    scans::ScanMessage,
};
use glam::DVec3;
use std::{
    io::{BufRead, BufReader, Cursor, Read, Seek, SeekFrom},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicU64, Ordering},
    },
};

const EXTENSIONS: [&str; 7] = ["las", "laz", "ply", "xyz", "pts", "e57", "pcd"];
const GROUND_CLASS: f64 = 2.0;
const NOISE_CLASSES: [f64; 2] = [7.0, 18.0];

/// The names of x, y, z, the class and the tree id. Where a file has several of one, the first here wins.
const NAMES: [&[&str]; 5] = [
    &["x", "xm", "easting"],
    &["y", "ym", "northing"],
    &["z", "zm", "elevation", "height"],
    &["classification", "class"],
    &[
        "treeid",
        "tree",
        "idtree",
        "treenumber",
        "segmentid",
        "instance",
        "instanceid",
        "predinstance",
    ],
];

/// One point of a cloud, in its file's coordinates.
#[derive(Debug, Clone, Copy)]
pub struct Point {
    pub at: DVec3,
    pub is_ground: bool,
    /// The tree id as it was written, which may be any number. It is NaN if the point has none.
    pub id: f64,
}

/// What a file says before its points.
#[derive(Debug, Clone, Default)]
pub struct Header {
    pub reference: Reference,
    pub extent: Option<Extent>,
}

pub trait Bytes: BufRead + Seek + Send + Sync + 'static {}
impl<T: BufRead + Seek + Send + Sync + 'static> Bytes for T {}

/// A cloud's bytes, on disk or in memory.
pub struct Stream {
    bytes: Box<dyn Bytes>,
    size: u64,
    format: Format,
    /// How many bytes have been read from the store so far.
    bytes_read: Arc<AtomicU64>,
}

/// A file that counts the bytes that are read from it.
struct CountingReader {
    file: Box<dyn files::Bytes>,
    bytes_read: Arc<AtomicU64>,
}

impl Read for CountingReader {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.file.read(buffer)?;
        self.bytes_read.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

impl Seek for CountingReader {
    fn seek(&mut self, to: SeekFrom) -> std::io::Result<u64> {
        self.file.seek(to)
    }
}

#[derive(Clone, Copy)]
enum Format {
    Las,
    Ply,
    E57,
    Pcd,
    Text,
}

/// Takes each point's x, y, z, class and tree id from a reader, and passes on the points that are not noise.
struct Sink<'a> {
    visit: &'a mut dyn FnMut(Point) -> Result<()>,
    count: usize,
}

pub fn is_cloud_file(path: &Path) -> bool {
    EXTENSIONS.contains(&files::extension(path).as_str())
}

/// Reads a cloud's header, and adds what a `.prj` file beside it says.
pub fn header_of(file: &StoredFile) -> Result<Header> {
    let header = Stream::open(file)?
        .header()
        .map_err(|error| error.within(file))?;
    Ok(Header {
        reference: header
            .reference
            .or(sidecars::prj(file)?)
            .for_extent(header.extent),
        ..header
    })
}

impl Stream {
    pub fn open(file: &StoredFile) -> Result<Self> {
        if file.is_packed()? {
            return Ok(Self::of(file.read()?));
        }

        let (opened, size) = file.open()?;
        let bytes_read = Arc::<AtomicU64>::default();
        Ok(Self {
            format: Format::of(&file.head()?),
            size,
            bytes: Box::new(BufReader::with_capacity(
                1 << 16,
                CountingReader {
                    file: opened,
                    bytes_read: bytes_read.clone(),
                },
            )),
            bytes_read,
        })
    }

    pub fn of(bytes: Vec<u8>) -> Self {
        Self {
            format: Format::of(&bytes),
            size: bytes.len() as u64,
            bytes: Box::new(Cursor::new(bytes)),
            bytes_read: Arc::default(),
        }
    }

    pub fn size(&self) -> u64 {
        self.size
    }

    /// Returns a function that tells what share of the bytes is read. It can be called while the stream is being read.
    pub fn share_read(&self) -> impl Fn() -> f32 + use<> {
        let (bytes_read, size) = (self.bytes_read.clone(), self.size.max(1));
        move || (bytes_read.load(Ordering::Relaxed) as f32 / size as f32).min(1.0)
    }

    pub fn header(self) -> Result<Header> {
        match self.format {
            Format::Las => files::guarded("LAS", || las::header(self)),
            Format::E57 => files::guarded("E57", || e57::header(self)),
            Format::Ply | Format::Pcd | Format::Text => Ok(Header::default()),
        }
    }

    /// Visits every point, except for noise and withheld points.
    pub fn for_each(self, visit: &mut dyn FnMut(Point) -> Result<()>) -> Result<()> {
        let sink = &mut Sink { visit, count: 0 };
        match self.format {
            Format::Las => files::guarded("LAS", || las::read(self, sink)),
            Format::Ply => files::guarded("PLY", || ply::read(self, sink)),
            Format::E57 => files::guarded("E57", || e57::read(self, sink)),
            Format::Pcd => files::guarded("PCD", || pcd::read(self, sink)),
            Format::Text => text::read(self, sink),
        }
    }
}

impl Format {
    fn of(head: &[u8]) -> Self {
        let starts = |marks: &[&[u8]]| marks.iter().any(|mark| head.starts_with(mark));
        if starts(&[b"LASF"]) {
            Self::Las
        } else if starts(&[b"ply"]) {
            Self::Ply
        } else if starts(&[b"ASTM-E57"]) {
            Self::E57
        } else if pcd::is_pcd(head) {
            Self::Pcd
        } else {
            Self::Text
        }
    }
}

impl Sink<'_> {
    fn add(&mut self, [x, y, z, class, id]: [f64; 5]) -> Result<()> {
        self.count += 1;
        let at = DVec3::new(x, y, z);
        if !at.abs().cmple(DVec3::splat(limits::COORDINATE_M)).all() {
            bail!(ScanMessage::PointNotFinite {
                point: self.count,
                x,
                y,
                z
            });
        }

        if NOISE_CLASSES.contains(&class) {
            return Ok(());
        }
        let is_ground = class == GROUND_CLASS;
        (self.visit)(Point { at, is_ground, id })
    }
}

/// Finds the indices of x, y, z, the class and the tree id among a file's attributes.
fn columns(names: impl IntoIterator<Item = impl AsRef<str>>) -> [Option<usize>; 5] {
    let keys: Vec<String> = names.into_iter().map(|name| key(name.as_ref())).collect();
    let exactly = |wanted: &&str| keys.iter().position(|key| key == wanted);
    // CloudCompare writes "scalar_" before all but the coordinates.
    let as_scalar = |wanted: &&str| {
        keys.iter()
            .position(|key| key.strip_prefix("scalar") == Some(wanted))
    };
    NAMES.map(|names| {
        names
            .iter()
            .find_map(|name| exactly(name).or_else(|| as_scalar(name)))
    })
}

fn damaged(format: &str, reason: Message) -> Error {
    Error::input(ScanMessage::DamagedCloud {
        format: format.to_string(),
        reason,
    })
}

/// Returns a function that turns an error of a format's library into ours.
fn unreadable<E: std::fmt::Display>(format: &str) -> impl Fn(E) -> Error {
    move |error| damaged(format, Message::verbatim(error))
}
