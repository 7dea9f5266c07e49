//! Reading a saved file from the disk, and replacing one without ever losing it.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use super::container::{CHECKSUM_BYTES, HEADER_BYTES, check_size, stated_length};
use crate::error::{Error, Result, Status, ensure};
use crate::memory;

/// Gives `save` and `load` to a type that has `to_bytes` and `from_bytes`.
macro_rules! file_methods {
    () => {
        /// Saves to a file. If it fails, the file is as it was.
        pub fn save(&self, path: impl AsRef<std::path::Path>) -> $crate::Result<()> {
            $crate::archive::save(path.as_ref(), &self.to_bytes()?)
        }

        /// Loads from a file, as [`Self::from_bytes`] does.
        pub fn load(path: impl AsRef<std::path::Path>) -> $crate::Result<Self> {
            $crate::archive::load(path.as_ref(), Self::from_bytes)
        }
    };
}
pub(crate) use file_methods;

/// Reads a file and decodes it. One that is not ours is refused after its first few bytes.
pub(crate) fn load<T>(path: &Path, decode: impl FnOnce(&[u8]) -> Result<T>) -> Result<T> {
    let read = || {
        // Opening a pipe that has no writer would wait for ever.
        ensure!(fs::metadata(path).map_err(io_error)?.is_file(), Io, "it is not a regular file");
        let mut file = File::open(path).map_err(io_error)?;
        // The path may by now lead to a newer file, so the length is that of the one that is open.
        let metadata = file.metadata().map_err(io_error)?;
        let mut head = Vec::new();
        let least = (HEADER_BYTES + CHECKSUM_BYTES) as u64;
        (&mut file).take(least).read_to_end(&mut head).map_err(io_error)?;
        stated_length(&head)?;
        check_size(metadata.len())?;
        let mut bytes = memory::reserve(metadata.len() as usize)?;
        head.chain(file).take(metadata.len()).read_to_end(&mut bytes).map_err(io_error)?;
        decode(&bytes)
    };
    read().map_err(|error| error.within(format_args!("cannot load '{}'", path.display())))
}

/// Writes a new file beside the target, flushes it to the disk, and renames it over the target. So
/// the path holds the whole of the old file or the whole of the new one, whatever happens.
pub(crate) fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    let write = || {
        // Follow a link, so that it is the file that is replaced.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
        let old = fs::metadata(&target).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return Err(io::Error::other("it is not a regular file"));
        }
        let (mut file, temporary) = create_beside(&target)?;
        let outcome = (|| {
            old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
            file.write_all(bytes)?;
            file.sync_all()?;
            fs::rename(&temporary, &target)
        })();
        // The first error is the one to report.
        outcome.inspect_err(|_| drop(fs::remove_file(&temporary)))
    };
    write()
        .map_err(|error| io_error(error).within(format_args!("cannot save '{}'", path.display())))
}

fn create_beside(target: &Path) -> io::Result<(File, PathBuf)> {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    if target.file_name().is_none() {
        return Err(io::Error::other("the path names no file"));
    }
    // A name is taken only if a process with this id died in mid-save, or runs on another host.
    for _ in 0..1000 {
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let path =
            target.with_file_name(format!(".spherewarp-{}-{number}.tmp", std::process::id()));
        match OpenOptions::new().write(true).create_new(true).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            outcome => return outcome.map(|file| (file, path)),
        }
    }
    Err(io::Error::other("no name is free for a temporary file"))
}

fn io_error(error: io::Error) -> Error {
    Error::new(Status::Io, error.to_string())
}
