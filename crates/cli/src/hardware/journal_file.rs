//! Where each port's journal is kept between runs.

use std::{env, fs, path::PathBuf};

use anyhow::{Context, Result};
use etcetera::BaseStrategy;
use perigee_flasher::JournalStore;

use crate::output::{remark, replace_file};

pub(super) struct JournalFile(PathBuf);

/// Where the command keeps what outlives a run.
pub(super) fn state_folder() -> Result<PathBuf> {
    if let Some(folder) = env::var_os("PERIGEE_STATE") {
        return Ok(folder.into());
    }
    let user =
        etcetera::choose_base_strategy().context("there is no home folder; set PERIGEE_STATE")?;
    Ok(user.state_dir().unwrap_or_else(|| user.data_dir()).join("perigee"))
}

impl JournalFile {
    pub(super) fn of(port: &str) -> Result<Self> {
        let folder = state_folder()?;
        // A port has one journal under all its names. A pseudo-terminal's own is soon another's.
        let device =
            fs::canonicalize(port).ok().filter(|it| cfg!(unix) && !it.starts_with("/dev/pts"));
        let name = device.or_else(|| std::path::absolute(port).ok()).unwrap_or(port.into());
        let name = name.to_string_lossy().replace(|it: char| !it.is_ascii_alphanumeric(), "-");
        Ok(Self(folder.join(format!("{}.json", name.trim_start_matches('-')))))
    }
}

impl JournalStore for JournalFile {
    fn load(&self) -> Option<String> {
        fs::read(&self.0).ok().map(|bytes| String::from_utf8_lossy(&bytes).into())
    }

    fn save(&self, text: &str) {
        if let Err(error) = replace_file(&self.0, text.as_bytes()) {
            remark(format_args!(
                "warning: {error:#}. If this run is cut short, switch the display off and on before the next"
            ));
        }
    }
}
