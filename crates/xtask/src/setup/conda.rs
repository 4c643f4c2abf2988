//! Programs that Debian lacks, from conda-forge.

use std::{path::PathBuf, process::Command};

use anyhow::{Context, Result};

use crate::{
    files,
    shell::{self, CommandExt, step},
};

/// The program of that name: the one on PATH, or else one that micromamba installs on first use.
pub(crate) fn require(program: &str) -> Result<PathBuf> {
    let root = files::cache("conda")?;
    let own = root.join(program).join("bin").join(program);
    if let Some(found) = shell::find(program) {
        return Ok(found);
    }
    if own.exists() {
        return Ok(own);
    }
    let micromamba = shell::find("micromamba").with_context(|| {
        format!("install {program}, or micromamba to fetch it, then run this again")
    })?;
    step(&format!("Installing {program}"), "seconds, once", || {
        let mut create = Command::new(micromamba);
        create.words("create --quiet --yes --override-channels --channel conda-forge --prefix");
        create.arg(root.join(program)).arg(program).run()
    })?;
    Ok(own)
}
