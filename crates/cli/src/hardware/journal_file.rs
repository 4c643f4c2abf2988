//! Where each port's journal is kept between runs.

use std::{env, fs, path::PathBuf};

use anyhow::{Context, Result};
use etcetera::BaseStrategy;
use perigee_flasher::{JournalStore, Platform};

use super::port::PLATFORM;
use crate::{files, output::remark};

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
        Ok(Self(state_folder()?.join(file_name(port, PLATFORM))))
    }
}

fn file_name(port: &str, platform: Platform) -> String {
    // On Windows a port's name is no path, and making it absolute would add the current folder.
    let device = if platform == Platform::Windows { port.into() } else { device_path(port) };
    let name = device.to_string_lossy().replace(|it: char| !it.is_ascii_alphanumeric(), "-");
    format!("{}.json", name.trim_start_matches('-'))
}

/// A port has one journal under all its names. A pseudo-terminal's own is soon another's.
fn device_path(port: &str) -> PathBuf {
    match fs::canonicalize(port) {
        Ok(device) if !device.starts_with("/dev/pts") => device,
        _ => std::path::absolute(port).unwrap_or(port.into()),
    }
}

impl JournalStore for JournalFile {
    fn load(&self) -> Option<String> {
        fs::read(&self.0).ok().map(|bytes| String::from_utf8_lossy(&bytes).into())
    }

    fn save(&self, text: &str) {
        if let Err(error) = files::replace(&self.0, text.as_bytes()) {
            remark(format_args!(
                "warning: {error:#}. If this run is cut short, switch the display off and on before the next"
            ));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_journal_on_windows_is_named_after_its_port_alone() {
        assert_eq!(file_name("COM10", Platform::Windows), "COM10.json");
        assert_eq!(file_name(r"\\.\COM10", Platform::Windows), "COM10.json");
    }

    /// The first release made the name absolute, which for COM1 to COM9 only adds this prefix.
    #[test]
    fn the_first_nine_ports_keep_their_journals() {
        assert_eq!(file_name(r"\\.\COM3", Platform::Windows), "COM3.json");
        assert_eq!(file_name("COM3", Platform::Windows), "COM3.json");
    }
}
