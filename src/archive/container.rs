//! The container that everything saved shares. `docs/internals/file-format.md` specifies it.
//!
//! A file is a header, a list of records and a checksum. A record is a tag and an array of doubles.
//! Version 2 grows by new tags: a reader passes over an unknown one that is [`OPTIONAL`], and
//! refuses any other. A file that needs nothing of version 2 is written as version 1.

use std::fmt::Display;

use crate::error::{Error, Result, Status, ensure};
use crate::limits::MAX_FILE_BYTES;
use crate::memory;

/// The newest version of the format. This library reads every version up to this one, and writes
/// the oldest that can hold what is saved.
pub const FORMAT_VERSION: u32 = 2;

/// The bit of a tag that lets a reader of version 2 pass over a record that it does not know.
pub(crate) const OPTIONAL: u32 = 1 << 31;

/// The high bit and the line feed show a transfer in text mode for what it is.
const MAGIC: [u8; 8] = *b"\x89SPHWRP\n";

pub(super) const HEADER_BYTES: usize = 24;
pub(super) const CHECKSUM_BYTES: usize = 4;

/// What a file holds.
#[derive(Clone, Copy, PartialEq, Eq, strum::FromRepr)]
pub(crate) enum Content {
    Warp = 1,
    Model = 2,
    Analysis = 3,
    Flow = 4,
    Hyperwarp = 5,
    Boundaries = 6,
}

impl Content {
    fn first_version(self) -> u32 {
        if matches!(self, Self::Warp | Self::Model) { 1 } else { 2 }
    }

    /// Its name, and its name with an article.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Warp => ("warp", "a warp"),
            Self::Model => ("model", "a model"),
            Self::Analysis => ("analysis", "an analysis"),
            Self::Flow => ("flow", "a flow"),
            Self::Hyperwarp => ("hyperwarp", "a hyperwarp"),
            Self::Boundaries => ("set of boundaries", "a set of boundaries"),
        }
    }

    /// Fails unless this is what the caller asked to load.
    pub fn expect(self, wanted: Self) -> Result<()> {
        let ((name, found), (_, asked)) = (self.names(), wanted.names());
        ensure!(
            self == wanted,
            BadFormat,
            "the data is a saved {name}, not {asked}; load it as {found}"
        );
        Ok(())
    }
}

pub(crate) struct Writer(Vec<u8>);

impl Writer {
    pub fn new(content: Content) -> Self {
        let (version, content) = (content.first_version(), content as u32);
        Self([&MAGIC[..], &version.to_le_bytes(), &content.to_le_bytes(), &[0; 8]].concat())
    }

    /// Marks the file as holding a tag, a code or a size that version 1 lacks.
    pub fn require_version_2(&mut self) {
        self.0[8..12].copy_from_slice(&2u32.to_le_bytes());
    }

    pub fn record(&mut self, tag: u32, values: &[f64]) -> Result<()> {
        if tag & OPTIONAL != 0 {
            self.require_version_2();
        }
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

    /// Writes a record that holds the records which `write` writes.
    pub fn nest(&mut self, tag: u32, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.record(tag, &[])?;
        let start = self.0.len();
        write(self)?;
        let count = ((self.0.len() - start) / 8) as u32;
        self.0[start - 4..start].copy_from_slice(&count.to_le_bytes());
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
pub(crate) struct Records<'a> {
    rest: &'a [u8],
    version: u32,
}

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
        let records = Self { rest: &body[HEADER_BYTES..], version: word(&bytes[8..]) };
        let kind = word(&bytes[12..]);
        let content = Content::from_repr(kind as usize)
            .filter(|content| content.first_version() <= records.version)
            .ok_or_else(|| records.unknown(format_args!("content of the unknown kind {kind}")))?;
        Ok((content, records.checked()?))
    }

    /// The records that one of these holds: see [`Writer::nest`].
    pub fn nested(self, record: Record<'a>) -> Result<Self> {
        Self { rest: record.values.as_flattened(), ..self }.checked()
    }

    fn checked(self) -> Result<Self> {
        let mut end = self;
        end.by_ref().for_each(drop);
        ensure!(end.rest.is_empty(), BadFormat, "a record is longer than the data that holds it");
        Ok(self)
    }

    pub fn version(&self) -> u32 {
        self.version
    }

    /// Passes over a record with a tag that the reader does not know, if the tag allows it.
    pub fn skip_unknown(&self, tag: u32) -> Result<()> {
        if self.version >= 2 && tag & OPTIONAL != 0 {
            return Ok(());
        }
        Err(self.unknown(format_args!("a record with the unknown tag {tag}")))
    }

    /// The error for a tag or code that this release lacks. Version 1 is closed, so there it is
    /// damage.
    pub fn unknown(&self, what: impl Display) -> Error {
        match self.version {
            1 => Error::new(Status::BadFormat, format!("the data holds {what}")),
            _ => Error::new(
                Status::NewerFormat,
                format!("the data holds {what}, from a newer spherewarp; upgrade this one"),
            ),
        }
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let (head, rest) = self.rest.split_at_checked(8)?;
        let (values, rest) = rest.split_at_checked((word(&head[4..]) as usize).checked_mul(8)?)?;
        self.rest = rest;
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

    /// The first `N` values, with NaN for any that it lacks.
    pub fn head<const N: usize>(&self) -> [f64; N] {
        let mut values = self.values();
        std::array::from_fn(|_| values.next().unwrap_or(f64::NAN))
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
pub(super) fn stated_length(bytes: &[u8]) -> Result<u64> {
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

pub(super) fn check_size(bytes: u64) -> Result<()> {
    ensure!(
        bytes <= MAX_FILE_BYTES as u64,
        LimitExceeded,
        "the saved form has {bytes} bytes, and may have at most {MAX_FILE_BYTES}"
    );
    Ok(())
}
