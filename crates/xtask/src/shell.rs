//! Running programs, and saying so.

use std::{
    env,
    ffi::OsStr,
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Instant,
};

use anyhow::{Context, Result, ensure};

/// Announces some work with its usual length on two cores, does it, and says how long it took.
pub(crate) fn step<T>(what: &str, usual: &str, work: impl FnOnce() -> Result<T>) -> Result<T> {
    eprintln!("==> {what} ({usual})");
    let started = Instant::now();
    let result = work().with_context(|| format!("{what} failed"))?;
    eprintln!("    took {:.0?}", started.elapsed());
    Ok(result)
}

pub(crate) trait CommandExt {
    /// Adds arguments that are parted by spaces.
    fn words(&mut self, words: &str) -> &mut Self;
    fn run(&mut self) -> Result<()>;
    /// What it prints, if it succeeds.
    fn read(&mut self) -> Option<String>;
}

impl CommandExt for Command {
    fn words(&mut self, words: &str) -> &mut Self {
        self.args(words.split_whitespace())
    }

    fn run(&mut self) -> Result<()> {
        let status = self
            .status()
            .with_context(|| format!("cannot start {}", self.get_program().display()))?;
        let line: Vec<_> = self.get_args().map(OsStr::to_string_lossy).collect();
        ensure!(
            status.success(),
            "`{} {}` ended with {status}",
            self.get_program().display(),
            line.join(" ")
        );
        Ok(())
    }

    fn read(&mut self) -> Option<String> {
        let output =
            self.stderr(Stdio::null()).output().ok().filter(|output| output.status.success())?;
        Some(String::from_utf8_lossy(&output.stdout).trim().into())
    }
}

/// The cargo that started us, without the variables that describe this crate. Build scripts that
/// watch those would otherwise be run again after every plain `cargo build`.
pub(crate) fn cargo(words: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    for (name, _) in env::vars_os() {
        if name
            .to_str()
            .is_some_and(|it| it.starts_with("CARGO_PKG_") || it.starts_with("CARGO_MANIFEST_"))
        {
            command.env_remove(name);
        }
    }
    command.words(words);
    command
}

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
    let under = |variable, path| env::var_os(variable).map(|base| Path::new(&base).join(path));
    let usual = || {
        under("XDG_CACHE_HOME", "perigee")
            .or(under("LOCALAPPDATA", "perigee"))
            .or(under("HOME", ".cache/perigee"))
    };
    let folder = under("PERIGEE_CACHE", "")
        .or_else(usual)
        .context("set PERIGEE_CACHE to a folder for tools")?
        .join(name);
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Finds a program on PATH, or where Debian keeps servers.
pub(crate) fn find(program: &str) -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let name = format!("{program}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&path)
        .chain(["/usr/sbin".into()])
        .map(|folder| folder.join(&name))
        .find(|it| it.is_file())
}

/// PATH, with `folder` first.
pub(crate) fn path_with(folder: &Path) -> Result<std::ffi::OsString> {
    let path = env::var_os("PATH").unwrap_or_default();
    Ok(env::join_paths([folder.into()].into_iter().chain(env::split_paths(&path)))?)
}

/// Makes `folder` exist, and be empty.
pub(crate) fn empty(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// Every file under `folder`, relative to it, in order.
pub(crate) fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))?
    {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            files.extend(
                files_in(&entry.path())?
                    .iter()
                    .map(|file| Path::new(&entry.file_name()).join(file)),
            );
        } else {
            files.push(entry.file_name().into());
        }
    }
    files.sort();
    Ok(files)
}

pub(crate) fn copy_all(from: &Path, to: &Path) -> Result<()> {
    for file in files_in(from)? {
        to.join(&file).parent().map(fs::create_dir_all).transpose()?;
        fs::copy(from.join(&file), to.join(&file))?;
    }
    Ok(())
}

/// Tells contents apart; it is no defence against forgery.
pub(crate) fn fingerprint(contents: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}
