//! Writing a file whole or not at all.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// A path that was found writable, to be written later and atomically.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("answer.txt");
/// let output = location_io::Output::new(&path)?;
/// assert!(!path.exists());
/// output.write(|file| writeln!(file, "42"))?;
/// assert_eq!(std::fs::read_to_string(&path)?, "42\n");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    path: PathBuf,
    /// A pipe or a device cannot be replaced.
    replaces: bool,
}

impl Output {
    /// Checks that the file can be written, and leaves nothing behind.
    ///
    /// # Errors
    /// When the path is a folder or read-only, or its folder is missing or closed.
    pub fn new(path: impl AsRef<Path>) -> io::Result<Self> {
        let path = path.as_ref();
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            found => found.ok(),
        };
        let slash = path.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(name), false) = (path.file_name(), slash || path.is_dir()) else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let path = match existing {
            Some(found) if !found.is_file() => {
                return Ok(Self { path: path.to_owned(), replaces: false });
            }
            Some(_) => {
                OpenOptions::new().append(true).open(path).and_then(|_| path.canonicalize())?
            }
            None => path.with_file_name(".").canonicalize()?.join(name),
        };
        let output = Self { path, replaces: true };
        output.scratch()?;
        Ok(output)
    }

    /// The file that will be written, with links resolved.
    pub fn path(&self) -> &Path {
        &self.path
    }

    fn scratch(&self) -> io::Result<NamedTempFile> {
        // Unlike the default of a temporary file, this gives the usual permissions.
        let create = |path: &Path| File::create_new(path);
        tempfile::Builder::new().prefix(".facloc-").make_in(self.path.with_file_name("."), create)
    }

    /// Writes `content` beside the file and then puts it in the file's place.
    ///
    /// # Errors
    /// When `content` or the file system fails. An earlier file is then left as it was.
    pub fn write(&self, content: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let fill = |file: &File| {
            let mut buffer = BufWriter::new(file);
            content(&mut buffer).and_then(|()| buffer.flush())
        };
        if !self.replaces {
            return fill(&OpenOptions::new().write(true).open(&self.path)?);
        }
        let scratch = self.scratch()?;
        if let Ok(earlier) = fs::metadata(&self.path) {
            scratch.as_file().set_permissions(earlier.permissions())?;
        }
        fill(scratch.as_file())?;
        scratch.as_file().sync_all()?;
        scratch.persist(&self.path).map(drop).map_err(|failure| failure.error)
    }
}
