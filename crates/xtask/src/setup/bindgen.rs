//! wasm-bindgen's programs, in exactly the version that `Cargo.lock` has of its library.

use std::{
    env::consts::{ARCH, OS},
    fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use super::crates;
use crate::{
    files,
    shell::{self, CommandExt, step},
};

/// The folder that holds them.
pub(super) fn prepare() -> Result<PathBuf> {
    let version = &locked_version()?;
    if let Some(runner) = shell::find("wasm-bindgen-test-runner")
        && let Some(folder) = runner.parent()
        && has_version(folder, version)
    {
        return Ok(folder.into());
    }
    let root = files::cache(&format!("wasm-bindgen-{version}"))?;
    let cached = root.join("bin");
    if has_version(&cached, version) {
        return Ok(cached);
    }
    if step("Downloading wasm-bindgen", "seconds", || download(version, &cached)).is_err() {
        step("No download is to be had, so building wasm-bindgen", "a minute, once", || {
            crates::build("wasm-bindgen-cli", version, &root)
        })?;
    }
    Ok(cached)
}

fn locked_version() -> Result<String> {
    let lock = fs::read_to_string("Cargo.lock")?;
    let (_, entry) =
        lock.split_once("name = \"wasm-bindgen\"").context("Cargo.lock has no wasm-bindgen")?;
    let version = entry.split('"').nth(1).context("Cargo.lock gives wasm-bindgen no version")?;
    Ok(version.into())
}

fn has_version(folder: &Path, version: &str) -> bool {
    let answer = Command::new(folder.join("wasm-bindgen")).arg("--version").read();
    answer.is_some_and(|answer| answer.split(' ').nth(1) == Some(version))
}

fn download(version: &str, folder: &Path) -> Result<()> {
    let system = match OS {
        "macos" => "apple-darwin",
        "windows" => "pc-windows-msvc",
        _ => "unknown-linux-musl",
    };
    let name = format!("wasm-bindgen-{version}-{ARCH}-{system}.tar.gz");
    files::empty(folder)?;
    Command::new("curl")
        .current_dir(folder)
        .words("--fail --silent --location --proto =https --connect-timeout 10 --max-time 300 --remote-name")
        .arg(format!("https://github.com/wasm-bindgen/wasm-bindgen/releases/download/{version}/{name}"))
        .run()?;
    Command::new("tar").current_dir(folder).args(["--strip-components=1", "-xzf", &name]).run()?;
    ensure!(has_version(folder, version), "the download does not run here");
    Ok(())
}
