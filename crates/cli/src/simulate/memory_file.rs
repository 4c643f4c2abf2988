use std::{
    fs, io,
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};
use perigee_emulator::{Display, Memory};
use perigee_protocol::Model;
use perigee_script::input;

use crate::files;

/// Keeps a file equal to a display's saved memory.
pub(super) struct MemoryFile {
    path: PathBuf,
    writes: u32,
}

impl MemoryFile {
    /// A missing file is made, for a new display; a damaged one is left untouched.
    pub(super) fn open(path: &Path, model: &'static Model) -> Result<(Self, Memory)> {
        let context = || format!("cannot use {} as the memory of the {model}", path.display());
        let memory = match fs::read(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Memory::factory(model),
            bytes => Memory::from_file(&input::decode(&bytes.with_context(context)?).0, model)
                .with_context(context)?,
        };
        let file = Self { path: path.into(), writes: memory.writes };
        file.save(&memory, model)?;
        Ok((file, memory))
    }

    pub(super) fn update(&mut self, display: &Display) -> Result<()> {
        let before = std::mem::replace(&mut self.writes, display.memory().writes);
        if before == self.writes { Ok(()) } else { self.save(display.memory(), display.model()) }
    }

    fn save(&self, memory: &Memory, model: &'static Model) -> Result<()> {
        files::replace(&self.path, memory.to_file(model).as_bytes())
    }
}
