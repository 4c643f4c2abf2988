//! Programs that are built from crates.io.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::{
    files,
    shell::{CommandExt, cargo, step},
};

/// The folder that holds the programs of `package`, which is built on first use.
pub(crate) fn require(package: &str, version: &str) -> Result<PathBuf> {
    let root = files::cache(&format!("{package}-{version}"))?;
    if !root.join("bin").exists() {
        step(&format!("Building {package}"), "a minute, once", || build(package, version, &root))?;
    }
    Ok(root.join("bin"))
}

/// Leaves the programs in `root/bin`, unoptimised: they take longer to build than to run.
pub(super) fn build(package: &str, version: &str, root: &Path) -> Result<()> {
    let install = |flags| {
        cargo("install --quiet --force --debug --no-default-features")
            .words(flags)
            .args([package, "--version", version, "--root"])
            .arg(root)
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .run()
    };
    // A registry mirror may lack the versions in the package's own lock file.
    install("--locked").or_else(|_| {
        eprintln!("    trying again, with the versions that the registry has");
        install("")
    })
}
