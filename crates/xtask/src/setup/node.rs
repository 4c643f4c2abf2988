//! Node, and the packages that `package-lock.json` pins.

use std::{ffi::OsString, fs, path::Path, process::Command};

use anyhow::Result;

use super::system::{self, Package};
use crate::{
    files,
    shell::{self, CommandExt, step},
};

const OLDEST: (u32, u32) = (20, 19);
/// Installed into the cache where the system's is older.
const PINNED: &str = "node@22.20.0";
const NPM: &str = if cfg!(windows) { "npm.cmd" } else { "npm" };
/// The program that shows npm to be there. On Windows it comes with Node, and is no `.exe`.
const NPM_SIGN: &str = if cfg!(windows) { "node" } else { "npm" };

pub(crate) struct Node {
    /// PATH, with a recent enough Node first.
    path: OsString,
}

impl Node {
    pub(crate) fn prepare() -> Result<Self> {
        system::require(&[Package::with("nodejs", "node"), Package::with("npm", NPM_SIGN)])?;
        let own = files::cache("node")?;
        let node = Self { path: shell::path_with(&own.join("node_modules/.bin"))? };
        if node.version().is_none_or(|version| version < OLDEST) {
            step("Installing a recent Node", "seconds", || {
                node.npm("install --prefix").arg(&own).arg(PINNED).run()
            })?;
        }
        node.install_packages()?;
        Ok(node)
    }

    pub(crate) fn if_present() -> Option<Self> {
        shell::find("node").and(shell::find(NPM_SIGN))?;
        let left_out = |error: &anyhow::Error| {
            eprintln!("    no compiled sketches and no search, since Node failed: {error:#}")
        };
        Self::prepare().inspect_err(left_out).ok()
    }

    /// Lets scripts find the programs in `folder`.
    pub(crate) fn add_to_path(&mut self, folder: &Path) -> Result<()> {
        self.path = shell::prepend(folder, &self.path)?;
        Ok(())
    }

    pub(crate) fn node(&self, words: &str) -> Command {
        self.command("node", words)
    }

    pub(crate) fn npm(&self, words: &str) -> Command {
        let mut command = self.command(NPM, "--no-audit --no-fund --loglevel=error");
        command.words(words);
        command
    }

    /// A script from one of the packages.
    pub(crate) fn tool(&self, script: &str) -> Command {
        self.node(&format!("node_modules/{script}"))
    }

    fn command(&self, program: &str, words: &str) -> Command {
        let mut command = Command::new(program);
        command.env("PATH", &self.path).words(words);
        command
    }

    fn version(&self) -> Option<(u32, u32)> {
        let version = self.node("--version").read()?;
        let mut numbers = version.trim_start_matches('v').split('.');
        let major = numbers.next()?.parse().ok()?;
        let minor = numbers.next()?.parse().ok()?;
        Some((major, minor))
    }

    /// The packages live in the cache, and `node_modules` links to them.
    fn install_packages(&self) -> Result<()> {
        let lock = files::fingerprint(fs::read("package-lock.json")?);
        let folder = files::cache(&format!("npm-{lock}"))?;
        let finished = folder.join("finished");
        if !finished.exists() {
            for file in ["package.json", "package-lock.json"] {
                fs::copy(file, folder.join(file))?;
            }
            step("Installing npm packages", "under a minute", || {
                self.npm("ci --ignore-scripts").current_dir(&folder).run()
            })?;
            fs::write(finished, "")?;
        }
        link(&folder.join("node_modules"), Path::new("node_modules"))
    }
}

#[cfg(unix)]
fn link(modules: &Path, link: &Path) -> Result<()> {
    if fs::read_link(link).is_ok_and(|target| target == modules) {
        return Ok(());
    }
    if link.symlink_metadata().is_ok() {
        fs::remove_dir_all(link)?;
    }
    Ok(std::os::unix::fs::symlink(modules, link)?)
}

/// Links need privileges on Windows.
#[cfg(not(unix))]
fn link(modules: &Path, link: &Path) -> Result<()> {
    files::copy_all(modules, link)
}
