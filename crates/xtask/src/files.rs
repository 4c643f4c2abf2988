//! Where things are kept, and work on whole folders.

use std::{
    env, fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

pub(crate) fn root() -> Result<PathBuf> {
    let own = env::var_os("CARGO_MANIFEST_DIR").context("run this as `cargo xtask`")?;
    Path::new(&own).ancestors().nth(2).map(Into::into).context("xtask is not in its workspace")
}

/// Where cargo puts what it builds.
pub(crate) fn target() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").unwrap_or("target".into()).into()
}

/// A folder in the user's own cache of tools.
pub(crate) fn cache(name: &str) -> Result<PathBuf> {
    let folder = cache_root().context("set PERIGEE_CACHE to a folder for tools")?.join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

fn cache_root() -> Option<PathBuf> {
    let places = [
        ("PERIGEE_CACHE", ""),
        ("XDG_CACHE_HOME", "perigee"),
        ("LOCALAPPDATA", "perigee"),
        ("HOME", ".cache/perigee"),
    ];
    for (variable, below) in places {
        if let Some(base) = env::var_os(variable) {
            return Some(Path::new(&base).join(below));
        }
    }
    None
}

/// Makes `folder` exist, and be empty.
pub(crate) fn empty(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// Every file under `folder`, relative to it, in order.
pub(crate) fn list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    let entries =
        fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?;
    for entry in entries {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            let name = PathBuf::from(entry.file_name());
            files.extend(list(&entry.path())?.iter().map(|file| name.join(file)));
        } else {
            files.push(entry.file_name().into());
        }
    }
    files.sort();
    Ok(files)
}

pub(crate) fn copy_all(from: &Path, to: &Path) -> Result<()> {
    for file in list(from)? {
        let copy = to.join(&file);
        if let Some(folder) = copy.parent() {
            fs::create_dir_all(folder)?;
        }
        fs::copy(from.join(&file), copy)?;
    }
    Ok(())
}

/// Tells contents apart; it is no defence against forgery.
pub(crate) fn fingerprint(contents: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
