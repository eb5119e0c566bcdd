//! Output files that appear whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use anapole::{Error, Result};
use tempfile::TempPath;

/// What a shell reports for a program ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// Every unfinished file, with the path it is meant for. Dropping one deletes it.
static UNFINISHED: Mutex<Vec<(TempPath, PathBuf)>> = Mutex::new(Vec::new());

fn unfinished() -> MutexGuard<'static, Vec<(TempPath, PathBuf)>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The outputs of one command. Unless it is committed, it leaves nothing behind.
pub struct Destinations {
    /// The inputs and the outputs so far, with links resolved.
    taken: Vec<PathBuf>,
    has_stdout: bool,
}

/// A writer whose errors name its file.
pub struct Destination {
    path: PathBuf,
    writer: Box<dyn Write + Send>,
    /// Whether to go on without a reader, because files are being written too.
    pub outlives_reader: bool,
}

impl Destinations {
    pub fn new(inputs: impl IntoIterator<Item = PathBuf>) -> Self {
        // Without the handler only the hidden temporary files could stay behind.
        let _ = ctrlc::set_handler(|| {
            let mut files = unfinished();
            files.clear();
            std::process::exit(INTERRUPTED);
        });
        Self { taken: inputs.into_iter().filter_map(|path| path.canonicalize().ok()).collect(), has_stdout: false }
    }

    pub fn has_stdout(&self) -> bool {
        self.has_stdout
    }

    pub fn has_files() -> bool {
        !unfinished().is_empty()
    }

    /// Opens `path` at once, so that an unwritable one is refused before any work.
    pub fn open(&mut self, path: &Path) -> Result<Destination> {
        let writer: Box<dyn Write + Send> = if path == Path::new("-") {
            if std::mem::replace(&mut self.has_stdout, true) {
                return Err(Error::Invalid("two outputs are `-`; standard output can carry only one".into()));
            }
            Box::new(io::stdout())
        } else {
            Box::new(self.open_file(path).map_err(|error| cannot_write(path, &error))?)
        };
        Ok(Destination { path: path.into(), writer, outlives_reader: false })
    }

    fn open_file(&mut self, path: &Path) -> io::Result<File> {
        let existing = fs::metadata(path).ok();
        match &existing {
            Some(metadata) if metadata.is_dir() => return Err(io::Error::other("it is a folder")),
            // A device or a pipe is written to, never replaced.
            Some(metadata) if !metadata.is_file() => return OpenOptions::new().write(true).open(path),
            Some(metadata) if metadata.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            None => {
                // Such as a name that is too long, which only the final rename would meet otherwise.
                fs::symlink_metadata(path)
                    .err()
                    .filter(|error| error.kind() != io::ErrorKind::NotFound)
                    .map_or(Ok(()), Err)?;
            }
            Some(_) => (),
        }
        let name = path
            .file_name()
            .filter(|_| !path.to_string_lossy().ends_with(std::path::is_separator))
            .ok_or(io::Error::other("it names no file"))?;
        let folder = path.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
        let target = path.canonicalize().or_else(|_| folder.canonicalize().map(|folder| folder.join(name)))?;
        if self.taken.contains(&target) {
            return Err(io::Error::other("it is an input or another output of this command"));
        }
        let mut files = unfinished();
        let create = |temporary: &Path| OpenOptions::new().write(true).create_new(true).open(temporary);
        let (file, temporary) = tempfile::Builder::new()
            .prefix(".anapole-")
            .make_in(target.parent().unwrap_or(folder), create)?
            .into_parts();
        if let Some(metadata) = existing {
            file.set_permissions(metadata.permissions())?;
        }
        self.taken.push(target.clone());
        files.push((temporary, target));
        Ok(file)
    }

    /// Moves every file into place. The lock keeps Ctrl-C from stopping that halfway.
    pub fn commit(self) -> Result<()> {
        let mut files = unfinished();
        files.drain(..).try_for_each(|(temporary, target)| {
            temporary.persist(&target).map_err(|failure| cannot_write(&target, &failure.error))
        })
    }
}

impl Drop for Destinations {
    fn drop(&mut self) {
        unfinished().clear();
    }
}

pub fn cannot_write(path: &Path, reason: &io::Error) -> Error {
    Error::Invalid(format!("cannot write {}: {reason}; choose another path", path.display()))
}

impl Destination {
    fn checked<T>(&self, result: io::Result<T>, if_unread: T) -> io::Result<T> {
        match result {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && self.outlives_reader => Ok(if_unread),
            other => other.map_err(|error| io::Error::new(error.kind(), format!("{}: {error}", self.path.display()))),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let result = self.writer.write(bytes);
        self.checked(result, bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let result = self.writer.flush();
        self.checked(result, ())
    }
}
