//! TIFF and GeoTIFF, decoded a few blocks at a time.

use super::{Placement, Window};
use crate::{
    base::{
        Error, Result, StoredFile, bail,
        files::{self, Bytes},
    },
    formats::{
        FormatMessage,
        geo::{
            geokeys::{self, GeoKeys},
            sidecars::{self, GdalMetadata},
        },
    },
};
use glam::{DAffine2, DVec2, USizeVec2};
use std::{
    io::{Read, Seek, SeekFrom},
    sync::{Arc, Mutex},
};
use tiff_reader::source::TiffSource;
use tiff_reader::{ColorModel, ExtraSample, Ifd, OpenOptions, RasterLayout, TiffError, TiffFile};

const SUBFILE_TYPE_TAG: u16 = 254;
const PIXEL_SCALE_TAG: u16 = 33550;
const TIE_POINT_TAG: u16 = 33922;
const TRANSFORMATION_TAG: u16 = 34264;
const GDAL_METADATA_TAG: u16 = 42112;
const GDAL_NODATA_TAG: u16 = 42113;

/// These are bits of the subfile type.
const IS_OVERVIEW: u32 = 1;
const IS_MASK: u32 = 4;
/// This is the code of LERC compression.
const LERC: u16 = 34887;
/// These are the codes of sample formats. The others are unsigned.
const SIGNED: u16 = 2;
const FLOATING: u16 = 3;

/// Thin strips are decoded this many rows at a time, so that both threads have work.
const MIN_ROWS_AT_ONCE: usize = 256;
/// A window is decoded in pieces no wider than this, which keeps a huge one out of memory.
const MAX_COLUMNS_AT_ONCE: usize = 16_384;

pub struct Tiff {
    file: TiffFile,
    /// This mask comes from a `.msk` file beside the raster.
    mask_file: Option<TiffFile>,
    pub metadata: GdalMetadata,
    /// The TIFF itself says where it lies, with no sidecar file.
    pub places_itself: bool,
}

/// The image or one of its overviews.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    tiff: &'a Tiff,
    ifd: &'a Ifd,
}

impl Tiff {
    pub fn open(file: &StoredFile) -> Result<Self> {
        let mut tiff = files::guarded("TIFF", || {
            let tiff = open_file(file)?;
            let metadata = metadata_of(tiff.ifd(0).map_err(unreadable)?)?;
            let mask_file = sidecars::appended(file, ".msk").map(|mask| open_file(&mask));
            Ok(Self {
                file: tiff,
                mask_file: mask_file.transpose()?,
                places_itself: metadata.placement.is_some(),
                metadata,
            })
        })?;
        tiff.metadata = tiff.metadata.with_sidecars_of(file)?;
        tiff.full().layout()?;
        Ok(tiff)
    }

    pub fn full(&self) -> Level<'_> {
        Level {
            tiff: self,
            ifd: &self.file.ifds()[0],
        }
    }

    /// Returns the coarsest level whose cells are at most `step` of the image's across.
    pub fn level_for(&self, step: f64) -> Level<'_> {
        let full = self.full();
        let is_fine_enough = |ifd: &&Ifd| {
            subfile_type(ifd) == IS_OVERVIEW
                && ifd.height() > 0
                && f64::from(ifd.width()) * step >= f64::from(full.ifd.width())
        };
        let overviews = self.file.ifds().iter().filter(is_fine_enough);
        let ifd = overviews.min_by_key(|ifd| ifd.width()).unwrap_or(full.ifd);
        Level { ifd, ..full }
    }

    pub fn is_in_colour(&self) -> bool {
        !matches!(
            self.full().ifd.color_model(),
            Ok(ColorModel::Grayscale { .. }) | Err(_)
        )
    }

    pub fn has_palette(&self) -> bool {
        matches!(
            self.full().ifd.color_model(),
            Ok(ColorModel::Palette { .. })
        )
    }
}

impl Level<'_> {
    pub fn size(self) -> USizeVec2 {
        size_of(self.ifd)
    }

    /// Returns the level's placement, or `None` if nothing says where the raster lies.
    pub fn placement(self) -> Result<Option<Placement>> {
        let metadata = &self.tiff.metadata;
        let coarseness = self.tiff.full().size().as_dvec2() / self.size().as_dvec2();
        let place = |to_map: DAffine2| {
            let to_map = to_map * DAffine2::from_scale(coarseness);
            Placement::new(self.size(), to_map, metadata.reference.clone())
        };
        metadata.placement.map(place).transpose()
    }

    fn layout(self) -> Result<RasterLayout> {
        let layout = self.ifd.raster_layout().map_err(unreadable)?;
        if layout.sample_format > FLOATING || self.size().min_element() == 0 {
            bail!(FormatMessage::TiffWithoutPlainNumbers);
        }
        Ok(layout)
    }

    /// Returns the value of white, if the samples are unsigned integers of at most 16 bits, as those of a picture are.
    pub fn white(self) -> Option<f64> {
        let layout = self.layout().ok()?;
        let is_unsigned = ![SIGNED, FLOATING].contains(&layout.sample_format);
        let bits = u32::from(layout.bits_per_sample);
        (is_unsigned && bits <= 16).then(|| f64::from((1_u32 << bits) - 1))
    }

    /// Visits the first band's value, as it is stored, in each cell of the window that has one.
    pub fn read_values(self, window: Window, mut visit: impl FnMut(USizeVec2, f64)) -> Result<()> {
        let layout = self.layout()?;
        let nodata = self
            .tiff
            .metadata
            .nodata
            .map(|value| as_stored(value, &layout));

        self.for_each_piece(window, |piece, is_valid| {
            let mut bytes = band(&self.tiff.file, self.ifd, 0, piece)?;
            self.put_in_order(&mut bytes, &layout);
            let values = bytes
                .chunks_exact(layout.bytes_per_sample)
                .map(|bytes| number(bytes, &layout));
            for ((cell, value), is_valid) in cells(piece).zip(values).zip(is_valid) {
                if is_valid && Some(value) != nodata {
                    visit(cell - window.first, value);
                }
            }
            Ok(())
        })
    }

    /// Visits red, green and blue in each cell of the window that has them. They run to [`Self::white`] at most.
    pub fn read_colours(
        self,
        window: Window,
        mut visit: impl FnMut(USizeVec2, [f32; 3]),
    ) -> Result<()> {
        let layout = self.ifd.decoded_raster_layout().map_err(unreadable)?;
        let nodata = self
            .tiff
            .metadata
            .nodata
            .map(|value| as_stored(value, &layout) as f32);
        let channels = if layout.samples_per_pixel < 3 {
            [0; 3]
        } else {
            [0, 1, 2]
        };
        let size = layout.bytes_per_sample;

        self.for_each_piece(window, |piece, is_valid| {
            let Window {
                first,
                size: across,
            } = piece;
            let file = &self.tiff.file;
            let bytes = file
                .read_decoded_window_bytes_from_ifd(self.ifd, first.y, first.x, across.y, across.x);
            let mut bytes = bytes.map_err(unreadable)?;
            self.put_in_order(&mut bytes, &layout);

            let pixels = bytes.chunks_exact(size * layout.samples_per_pixel);
            for ((cell, pixel), is_valid) in cells(piece).zip(pixels).zip(is_valid) {
                let colour = channels
                    .map(|channel| number(&pixel[channel * size..][..size], &layout) as f32);
                if is_valid
                    && !colour
                        .iter()
                        .all(|value| Some(*value) == nodata || value.is_nan())
                {
                    visit(cell - window.first, colour);
                }
            }
            Ok(())
        })
    }

    /// Restores the byte order. In a big-endian file, GDAL swaps the bytes of each number before it compresses them
    /// with LERC.
    fn put_in_order(self, bytes: &mut [u8], layout: &RasterLayout) {
        if self.ifd.compression() == LERC
            && self.tiff.file.byte_order() == tiff_reader::ByteOrder::BigEndian
        {
            bytes
                .chunks_exact_mut(layout.bytes_per_sample)
                .for_each(<[u8]>::reverse);
        }
    }

    fn block_size(self) -> USizeVec2 {
        let tile = self.ifd.tile_width().zip(self.ifd.tile_height());
        let (columns, rows) = tile.unwrap_or((self.ifd.width(), self.ifd.rows_per_strip()));
        USizeVec2::new(columns as usize, rows as usize).max(USizeVec2::ONE)
    }

    /// Reads a window in pieces, each with a flag for each cell that has data. Rows are split where blocks end, so that
    /// no strip is decoded twice.
    fn for_each_piece(
        self,
        window: Window,
        mut read: impl FnMut(Window, Vec<bool>) -> Result<()>,
    ) -> Result<()> {
        let rows_at_once = MIN_ROWS_AT_ONCE.next_multiple_of(self.block_size().y);
        let runs = |first: usize, count: usize, step: usize| {
            let starts = (first / step * step..first + count).step_by(step);
            starts.map(move |start| start.max(first)..(start + step).min(first + count))
        };

        files::guarded("TIFF", || {
            for rows in runs(window.first.y, window.size.y, rows_at_once) {
                for columns in runs(window.first.x, window.size.x, MAX_COLUMNS_AT_ONCE) {
                    let piece = Window {
                        first: USizeVec2::new(columns.start, rows.start),
                        size: USizeVec2::new(columns.len(), rows.len()),
                    };
                    super::check_size(piece.size.x, piece.size.y)?;
                    read(piece, self.validity(piece)?)?;
                }
            }
            Ok(())
        })
    }

    /// Returns which cells have data. A cell has none if its block was never written, or if a mask or an alpha band
    /// says so.
    fn validity(self, piece: Window) -> Result<Vec<bool>> {
        let counts = self
            .ifd
            .tile_byte_counts()
            .or_else(|| self.ifd.strip_byte_counts());
        let counts = counts.unwrap_or_default();
        let block = self.block_size();
        let blocks_across = self.size().x.div_ceil(block.x);
        let is_written = |cell: USizeVec2| {
            counts.get(cell.y / block.y * blocks_across + cell.x / block.x) != Some(&0)
        };
        let mut is_valid: Vec<bool> = match counts.contains(&0) {
            true => cells(piece).map(is_written).collect(),
            false => vec![true; piece.size.element_product()],
        };

        if let Some((file, ifd, index)) = self.mask() {
            let bytes = band(file, ifd, index, piece)?;
            let samples = bytes.chunks_exact(bytes.len() / is_valid.len());
            for (is_valid, sample) in is_valid.iter_mut().zip(samples) {
                *is_valid &= sample.iter().any(|byte| *byte != 0);
            }
        }
        Ok(is_valid)
    }

    /// Returns the file, the image and the band that hold this level's mask, if it has one.
    fn mask(&self) -> Option<(&TiffFile, &Ifd, usize)> {
        let has_same_size = |ifd: &&Ifd| size_of(ifd) == self.size();
        let own = &self.tiff.file;
        let masks = own
            .ifds()
            .iter()
            .filter(|ifd| subfile_type(ifd) & IS_MASK != 0);
        let inner = masks.clone().find(has_same_size).map(|ifd| (own, ifd, 0));
        let outer = || {
            let file = self.tiff.mask_file.as_ref()?;
            Some((file, file.ifds().iter().find(has_same_size)?, 0))
        };

        let alpha = || {
            let extras = self.ifd.extra_samples().ok()?;
            let is_alpha = |extra: &ExtraSample| {
                matches!(
                    extra,
                    ExtraSample::AssociatedAlpha | ExtraSample::UnassociatedAlpha
                )
            };
            let first_extra =
                usize::from(self.ifd.samples_per_pixel()).checked_sub(extras.len())?;
            Some((
                own,
                self.ifd,
                first_extra + extras.iter().position(is_alpha)?,
            ))
        };
        inner.or_else(outer).or_else(alpha)
    }
}

fn open_file(file: &StoredFile) -> Result<TiffFile> {
    let options = OpenOptions {
        block_cache_bytes: 0,
        ..OpenOptions::default()
    };
    let opened = if file.is_packed()? {
        TiffFile::from_bytes_with_options(file.read()?, options)
    } else {
        let (bytes, length) = file.open()?;
        let bytes = Mutex::new(bytes);
        TiffFile::from_source_with_options(Arc::new(OpenFile { bytes, length }), options)
    };
    opened.map_err(unreadable)
}

/// A stored file as the TIFF decoder reads it, a piece at a time.
struct OpenFile {
    bytes: Mutex<Box<dyn Bytes>>,
    length: u64,
}

impl TiffSource for OpenFile {
    fn len(&self) -> u64 {
        self.length
    }

    fn read_exact_at(&self, offset: u64, len: usize) -> std::result::Result<Vec<u8>, TiffError> {
        // A damaged file may ask for more than memory holds.
        if offset.saturating_add(len as u64) > self.length {
            return Err(TiffError::OffsetOutOfBounds {
                offset,
                length: len as u64,
                data_len: self.length,
            });
        }
        let mut piece = vec![0; len];
        let mut bytes = self.bytes.lock().expect("nothing panics while holding it");
        bytes
            .seek(SeekFrom::Start(offset))
            .and_then(|_| bytes.read_exact(&mut piece))
            .map_err(|error| TiffError::Io(error, "the file".into()))?;
        Ok(piece)
    }
}

fn unreadable(error: TiffError) -> Error {
    Error::input(FormatMessage::UnreadableTiff {
        reason: error.to_string(),
    })
}

fn size_of(ifd: &Ifd) -> USizeVec2 {
    USizeVec2::new(ifd.width() as usize, ifd.height() as usize)
}

fn subfile_type(ifd: &Ifd) -> u32 {
    let tag = ifd.tag(SUBFILE_TYPE_TAG);
    tag.and_then(|tag| tag.value.as_u32()).unwrap_or(0)
}

fn cells(window: Window) -> impl Iterator<Item = USizeVec2> {
    let row = move |y: usize| (0..window.size.x).map(move |x| window.first + USizeVec2::new(x, y));
    (0..window.size.y).flat_map(row)
}

fn band(
    file: &TiffFile,
    ifd: &Ifd,
    index: usize,
    Window { first, size }: Window,
) -> Result<Vec<u8>> {
    file.read_band_window_bytes_from_ifd(ifd, index, first.y, first.x, size.y, size.x)
        .map_err(unreadable)
}

fn number(bytes: &[u8], layout: &RasterLayout) -> f64 {
    use bytemuck::pod_read_unaligned as read;

    match (layout.sample_format, bytes.len()) {
        (FLOATING, 2) => half::f16::from_bits(read(bytes)).into(),
        (FLOATING, 4) => read::<f32>(bytes).into(),
        (FLOATING, 8) => read::<f64>(bytes),
        (SIGNED, 1) => read::<i8>(bytes).into(),
        (SIGNED, 2) => read::<i16>(bytes).into(),
        (SIGNED, 4) => read::<i32>(bytes).into(),
        (SIGNED, 8) => read::<i64>(bytes) as f64,
        (FLOATING | SIGNED, _) => f64::NAN,
        (_, 1) => bytes[0].into(),
        (_, 2) => read::<u16>(bytes).into(),
        (_, 4) => read::<u32>(bytes).into(),
        (_, 8) => read::<u64>(bytes) as f64,
        _ => f64::NAN,
    }
}

/// Rounds the nodata value as the cells are rounded. It is written as text, with more digits than they hold.
fn as_stored(value: f64, layout: &RasterLayout) -> f64 {
    match (layout.sample_format, layout.bytes_per_sample) {
        (FLOATING, 2) => half::f16::from_f64(value).into(),
        (FLOATING, 4) => (value as f32).into(),
        _ => value,
    }
}

fn metadata_of(ifd: &Ifd) -> Result<GdalMetadata> {
    let value = |tag: u16| ifd.tag(tag).map(|tag| &tag.value);
    let numbers = |tag: u16| {
        value(tag)
            .and_then(|value| value.as_f64_vec())
            .unwrap_or_default()
    };
    let text = |tag: u16| value(tag).and_then(|value| value.as_str());

    let directory = value(geokeys::DIRECTORY_TAG).and_then(|value| value.as_u16_slice());
    let keys = GeoKeys {
        directory: directory.unwrap_or_default().into(),
        numbers: numbers(geokeys::NUMBERS_TAG),
        texts: text(geokeys::TEXTS_TAG).unwrap_or_default().into(),
    };

    let [scale, ties, matrix] = [PIXEL_SCALE_TAG, TIE_POINT_TAG, TRANSFORMATION_TAG].map(numbers);
    let placement = match (&scale[..], &ties[..], &matrix[..]) {
        (&[across, down, ..], &[column, row, _, x, y, ..], _) => {
            Some([across, 0.0, 0.0, -down, x - column * across, y + row * down])
        }
        (_, _, &[xx, xy, _, x, yx, yy, _, y, ..]) => Some([xx, yx, xy, yy, x, y]),
        ([], [_, _, _, _, _, _, _, ..], _) => bail!(FormatMessage::RasterByControlPoints),
        _ => None,
    };
    let to_corner = DVec2::splat(if keys.pixel_is_point() { -0.5 } else { 0.0 });

    // Beside a vertical system, GDAL keeps a band's scale and offset as the third of these numbers.
    let of_z = match (&scale[..], &ties[..]) {
        (&[_, _, factor, ..], &[_, _, stored, _, _, z, ..])
            if factor != 0.0 && keys.has_vertical_crs() =>
        {
            Some((factor, z - stored * factor))
        }
        _ => None,
    };
    let own = GdalMetadata {
        reference: keys.reference(),
        placement: placement.map(|numbers| {
            DAffine2::from_cols_array(&numbers) * DAffine2::from_translation(to_corner)
        }),
        nodata: text(GDAL_NODATA_TAG).and_then(|text| text.trim_matches([' ', '\0']).parse().ok()),
        scale: of_z.map(|(scale, _)| scale),
        offset: of_z.map(|(_, offset)| offset),
    };
    let of_gdal = text(GDAL_METADATA_TAG)
        .map(GdalMetadata::parse)
        .transpose()?;
    Ok(of_gdal.unwrap_or_default().or(own))
}
