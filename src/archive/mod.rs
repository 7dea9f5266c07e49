//! The container that saved warps and models share. `docs/file-format.md` specifies it.
//!
//! A file is a header, a list of records and a checksum. A record is a tag and an array of doubles.

mod file;

pub(crate) use file::{load, save};

use crate::error::{Error, Result, Status, ensure, fail};
use crate::limits::MAX_FILE_BYTES;
use crate::memory;

/// The version of the format that this library writes. It reads every version up to this one.
pub const FORMAT_VERSION: u32 = 1;

/// The high bit and the line feed show a transfer in text mode for what it is.
const MAGIC: [u8; 8] = *b"\x89SPHWRP\n";

const HEADER_BYTES: usize = 24;
const CHECKSUM_BYTES: usize = 4;

/// What a file holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Warp = 1,
    Model = 2,
}

pub(crate) struct Writer(Vec<u8>);

impl Writer {
    pub fn new(content: Content) -> Self {
        let fields =
            [&MAGIC[..], &FORMAT_VERSION.to_le_bytes(), &(content as u32).to_le_bytes(), &[0; 8]];
        Self(fields.concat())
    }

    pub fn record(&mut self, tag: u32, values: &[f64]) -> Result<()> {
        let needed = self.0.len() + 8 + 8 * values.len() + CHECKSUM_BYTES;
        check_size(needed as u64)?;
        if needed > self.0.capacity() {
            let mut larger = memory::reserve(needed.max(2 * self.0.len()))?;
            larger.extend_from_slice(&self.0);
            self.0 = larger;
        }
        self.0.extend(tag.to_le_bytes());
        self.0.extend((values.len() as u32).to_le_bytes());
        self.0.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        Ok(())
    }

    pub fn finish(mut self) -> Vec<u8> {
        let length = (self.0.len() + CHECKSUM_BYTES) as u64;
        self.0[16..HEADER_BYTES].copy_from_slice(&length.to_le_bytes());
        let checksum = crc32fast::hash(&self.0);
        self.0.extend(checksum.to_le_bytes());
        self.0
    }
}

/// The records of a file whose header, lengths and checksum are right.
#[derive(Clone, Copy)]
pub(crate) struct Records<'a>(&'a [u8]);

#[derive(Clone, Copy)]
pub(crate) struct Record<'a> {
    pub tag: u32,
    values: &'a [[u8; 8]],
}

impl<'a> Records<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<(Content, Self)> {
        let length = stated_length(bytes)?;
        ensure!(
            length == bytes.len() as u64,
            BadFormat,
            "the data is truncated or damaged: its header states {length} bytes, but there are {}",
            bytes.len()
        );
        let (body, checksum) = bytes.split_at(bytes.len() - CHECKSUM_BYTES);
        ensure!(
            crc32fast::hash(body) == word(checksum),
            BadFormat,
            "the data is damaged: its checksum does not match"
        );
        let content = match word(&bytes[12..]) {
            1 => Content::Warp,
            2 => Content::Model,
            other => fail!(BadFormat, "the data holds content of the unknown kind {other}"),
        };
        let records = Self(&body[HEADER_BYTES..]);
        let mut rest = records;
        rest.by_ref().for_each(drop);
        ensure!(rest.0.is_empty(), BadFormat, "a record is longer than the data that holds it");
        Ok((content, records))
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let (head, rest) = self.0.split_at_checked(8)?;
        let (values, rest) = rest.split_at_checked((word(&head[4..]) as usize).checked_mul(8)?)?;
        self.0 = rest;
        Some(Record { tag: word(head), values: values.as_chunks().0 })
    }
}

impl Record<'_> {
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = f64> {
        self.values.iter().map(|bytes| f64::from_le_bytes(*bytes))
    }

    /// The values of a record that must have exactly `N`, all finite.
    pub fn finite<const N: usize>(&self) -> Result<[f64; N]> {
        ensure!(
            self.len() == N && self.values().all(f64::is_finite),
            BadFormat,
            "a record with tag {} must hold {N} finite numbers",
            self.tag
        );
        Ok(std::array::from_fn(|index| f64::from_le_bytes(self.values[index])))
    }
}

/// A count or code that a file stores as a double.
pub(crate) fn whole(value: f64) -> Option<usize> {
    (value >= 0.0 && value <= f64::from(u32::MAX) && value.fract() == 0.0).then_some(value as usize)
}

/// Makes a failed check on what a file holds into a fault of the file.
pub(crate) fn blame_file(error: Error) -> Error {
    match error.status() {
        Status::InvalidArgument | Status::InvalidData | Status::NotInvertible => {
            Error::new(Status::BadFormat, error.to_string())
        }
        _ => error,
    }
}

fn word(bytes: &[u8]) -> u32 {
    u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]])
}

/// Checks the start of a file, and gives the length that it states.
fn stated_length(bytes: &[u8]) -> Result<u64> {
    let shared = bytes.len().min(MAGIC.len());
    ensure!(bytes[..shared] == MAGIC[..shared], BadFormat, "this is not a saved warp or model");
    ensure!(
        bytes.len() >= HEADER_BYTES + CHECKSUM_BYTES,
        BadFormat,
        "the data is truncated: {} bytes are too few for a saved warp or model",
        bytes.len()
    );
    let version = word(&bytes[8..]);
    ensure!(version > 0, BadFormat, "the data is damaged: its format version is 0");
    ensure!(
        version <= FORMAT_VERSION,
        NewerFormat,
        "the data has format version {version}, from a newer spherewarp; this one reads up to \
         version {FORMAT_VERSION}, so upgrade it"
    );
    let length = u64::from(word(&bytes[16..])) | u64::from(word(&bytes[20..])) << 32;
    check_size(length)?;
    Ok(length)
}

fn check_size(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_FILE_BYTES as u64,
        LimitExceeded,
        "the saved form has {bytes} bytes, and may have at most {MAX_FILE_BYTES}"
    );
    Ok(())
}
