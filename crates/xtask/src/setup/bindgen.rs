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
    let lock = fs::read_to_string("Cargo.lock")?;
    let version =
        lock.split("name = \"wasm-bindgen\"").nth(1).and_then(|entry| entry.split('"').nth(1));
    let version = version.context("Cargo.lock has no wasm-bindgen")?;
    let root = files::cache(&format!("wasm-bindgen-{version}"))?;
    let cached = root.join("bin");
    let on_path =
        shell::find("wasm-bindgen-test-runner").and_then(|it| it.parent().map(Path::to_owned));
    if let Some(folder) =
        on_path.into_iter().chain([cached.clone()]).find(|it| has_version(it, version))
    {
        return Ok(folder);
    }
    if step("Downloading wasm-bindgen", "seconds", || download(version, &cached)).is_err() {
        step("No download is to be had, so building wasm-bindgen", "a minute, once", || {
            crates::build("wasm-bindgen-cli", version, &root)
        })?;
    }
    Ok(cached)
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
