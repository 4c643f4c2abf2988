//! Where each port's journal is kept between runs.

use std::{env, fs, io, path::PathBuf};

use anyhow::{Context, Result};
use etcetera::BaseStrategy;
use perigee_flasher::JournalStore;

use crate::output::remark;

pub(super) struct JournalFile(PathBuf);

impl JournalFile {
    pub(super) fn of(port: &str) -> Result<Self> {
        let folder = match env::var_os("PERIGEE_STATE") {
            Some(folder) => folder.into(),
            None => {
                let user = etcetera::choose_base_strategy()
                    .context("there is no home folder; set PERIGEE_STATE")?;
                user.state_dir().unwrap_or_else(|| user.data_dir()).join("perigee")
            }
        };
        // A port has one journal under all its names. A pseudo-terminal's own is soon another's.
        let device =
            fs::canonicalize(port).ok().filter(|it| cfg!(unix) && !it.starts_with("/dev/pts"));
        let name = device.or_else(|| std::path::absolute(port).ok()).unwrap_or(port.into());
        let name = name.to_string_lossy().replace(|it: char| !it.is_ascii_alphanumeric(), "-");
        Ok(Self(folder.join(format!("{}.json", name.trim_start_matches('-')))))
    }

    /// By way of a second file, so that being killed cannot leave half of one.
    fn write(&self, text: &str) -> io::Result<()> {
        self.0.parent().map_or(Ok(()), fs::create_dir_all)?;
        let draft = self.0.with_extension("new");
        fs::write(&draft, text).and_then(|()| fs::rename(&draft, &self.0))
    }
}

impl JournalStore for JournalFile {
    fn load(&self) -> Option<String> {
        fs::read(&self.0).ok().map(|bytes| String::from_utf8_lossy(&bytes).into())
    }

    fn save(&self, text: &str) {
        if let Err(error) = self.write(text) {
            remark(format_args!(
                "warning: cannot write {}: {error}. If this run is cut short, switch the display off and on before the next",
                self.0.display()
            ));
        }
    }
}
