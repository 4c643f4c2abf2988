//! Running programs, and saying so.

use std::{
    env,
    ffi::{OsStr, OsString},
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
        let output = self.stderr(Stdio::null()).output().ok()?;
        if !output.status.success() {
            return None;
        }
        Some(String::from_utf8_lossy(&output.stdout).trim().into())
    }
}

/// The cargo that started us, without the variables that describe this crate. Build scripts that
/// watch those would otherwise be run again after every plain `cargo build`.
pub(crate) fn cargo(words: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(&name);
        }
    }
    command.words(words);
    command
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
pub(crate) fn path_with(folder: &Path) -> Result<OsString> {
    prepend(folder, &env::var_os("PATH").unwrap_or_default())
}

/// A list of folders in the form of PATH, with `folder` first.
pub(crate) fn prepend(folder: &Path, path: &OsStr) -> Result<OsString> {
    let mut folders = vec![folder.to_owned()];
    folders.extend(env::split_paths(path));
    Ok(env::join_paths(folders)?)
}
