//! Debian's packages.

use std::process::Command;

use anyhow::{Result, ensure};

use crate::shell::{self, CommandExt, step};

pub(crate) struct Package<'a> {
    name: &'a str,
    /// A program that it brings, by which it is known on any system.
    program: Option<&'a str>,
}

impl<'a> Package<'a> {
    pub(crate) const fn with(name: &'a str, program: &'a str) -> Self {
        Self { name, program: Some(program) }
    }

    pub(crate) const fn named_for(program: &'a str) -> Self {
        Self::with(program, program)
    }

    /// One that only dpkg can tell of. Other systems are taken to have it.
    pub(crate) const fn library(name: &'a str) -> Self {
        Self { name, program: None }
    }

    fn is_present(&self) -> bool {
        if let Some(program) = self.program {
            return shell::find(program).is_some();
        }
        let mut query = Command::new("dpkg-query");
        query.words("--show --showformat=${db:Status-Status}").arg(self.name);
        !has_apt() || query.read().as_deref() == Some("installed")
    }
}

/// Installs what is missing as root, and tells anyone else how to.
pub(crate) fn require(packages: &[Package]) -> Result<()> {
    let missing: Vec<&str> =
        packages.iter().filter(|it| !it.is_present()).map(|it| it.name).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    ensure!(
        has_apt(),
        "install your system's versions of these Debian packages, then run this again: {names}"
    );
    ensure!(
        is_root(),
        "some system packages are missing. Run this, then try again:\n\n    sudo apt-get update && sudo apt-get install --no-install-recommends {names}\n"
    );
    step(&format!("Installing {names}"), "a minute or two", || {
        apt("update -qq")?;
        apt(&format!("install -qqy --no-install-recommends {names}"))
    })
}

pub(crate) fn is_root() -> bool {
    Command::new("id").arg("-u").read().as_deref() == Some("0")
}

pub(super) fn has_apt() -> bool {
    shell::find("apt-get").is_some()
}

fn apt(words: &str) -> Result<()> {
    Command::new("apt-get").env("DEBIAN_FRONTEND", "noninteractive").words(words).run()
}
