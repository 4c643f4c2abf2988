//! Debian's packages.

use std::process::Command;

use anyhow::{Result, bail};

use crate::shell::{self, CommandExt, step};

/// Makes sure of packages, each known by a program that it brings; an empty name stands for none.
pub(crate) fn require(programs_and_packages: &[(&str, &str)]) -> Result<()> {
    let is_installed = |package: &str| {
        let status = Command::new("dpkg-query")
            .args(["--show", "--showformat=${db:Status-Status}", package])
            .read();
        status.is_some_and(|status| status == "installed")
    };
    let has_apt = shell::find("apt-get").is_some();
    let is_missing = |(program, package): &&(&str, &str)| match *program {
        "" => has_apt && !is_installed(package),
        _ => shell::find(program).is_none(),
    };
    let missing: Vec<&str> =
        programs_and_packages.iter().filter(is_missing).map(|(_, package)| *package).collect();
    let names = missing.join(" ");
    if missing.is_empty() {
        return Ok(());
    }
    if !has_apt {
        bail!(
            "install your system's versions of these Debian packages, then run this again: {names}"
        );
    }
    if Command::new("id").arg("-u").read().is_none_or(|id| id != "0") {
        bail!(
            "some system packages are missing. Run this, then try again:\n\n    sudo apt-get update && sudo apt-get install --no-install-recommends {names}\n"
        );
    }
    step(&format!("Installing {names}"), "a minute or two", || {
        let apt = |words: &str| {
            Command::new("apt-get").env("DEBIAN_FRONTEND", "noninteractive").words(words).run()
        };
        apt("update -qq")?;
        apt(&format!("install -qqy --no-install-recommends {names}"))
    })
}
