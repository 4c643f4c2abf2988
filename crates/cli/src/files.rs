//! Writing a file whole or not at all.

use std::{
    fs,
    io::{self, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use tempfile::{Builder, NamedTempFile};

/// A file's new contents, safely on the disk beside it. Dropping it leaves the file as it was.
pub(crate) struct Draft {
    path: PathBuf,
    file: NamedTempFile,
}

impl Draft {
    pub(crate) fn new(path: &Path, bytes: &[u8]) -> Result<Self> {
        // A link stays a link.
        let real = path.canonicalize().unwrap_or(path.into());
        let file = write_beside(&real, bytes).with_context(|| cannot_write(path))?;
        Ok(Self { path: real, file })
    }

    pub(crate) fn commit(self) -> Result<()> {
        let outcome = self.file.persist(&self.path).map_err(|failure| failure.error);
        outcome.map(drop).with_context(|| cannot_write(&self.path))
    }
}

pub(crate) fn replace(path: &Path, bytes: &[u8]) -> Result<()> {
    // A terminal or a pipe, such as /dev/stderr, has no contents to lose.
    if path.starts_with("/dev/") && !path.starts_with("/dev/shm")
        || path.metadata().is_ok_and(|it| !it.is_file())
    {
        return fs::write(path, bytes).with_context(|| cannot_write(path));
    }
    Draft::new(path, bytes)?.commit()
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

fn write_beside(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|it| it.permissions().readonly()) {
        return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
    }
    let folder = path.parent().filter(|it| *it != Path::new("")).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made in this way, it has the permissions of any new file, and not those of a secret.
    let mut draft =
        Builder::new().prefix(".perigee-").make_in(folder, |it| fs::File::create_new(it))?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and only root would otherwise take it.
            _ = fchown(draft.as_file(), Some(old.uid()), Some(old.gid()));
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}
