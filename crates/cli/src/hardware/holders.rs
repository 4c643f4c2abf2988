//! The other processes that have a port open. Exclusive use stops only those that come later, so
//! the earlier ones are looked for in Linux's `/proc`, which shows other users' only to root.

use std::{
    fs::{self, Metadata},
    os::unix::fs::{FileTypeExt, MetadataExt},
    path::{Path, PathBuf},
    process,
};

use anyhow::{Result, ensure};

/// Call it before the port is opened, since opening changes the rate under whoever holds it.
pub(super) fn refuse_if_held(name: &str) -> Result<()> {
    // Opening will say what is wrong with such a port.
    let Some(port) = Node::at(name) else { return Ok(()) };
    let mut holders = Vec::new();
    for folder in entries(Path::new("/proc")) {
        let Some(pid) = number_in_name(&folder) else { continue };
        if pid != process::id() && port.is_held_by(&folder) {
            holders.push(format!("{} (pid {pid})", program_name(&folder)));
        }
    }
    ensure!(
        holders.is_empty(),
        "{name} is in use by {}. Bytes from two programs get mixed, and the display may store the mixture. Stop the other program, or add --share-port",
        holders.join(" and ")
    );
    Ok(())
}

/// A port's file under `/dev`.
struct Node {
    metadata: Metadata,
    /// Its number, if it is a pseudo-terminal.
    terminal: Option<u32>,
}

impl Node {
    fn at(name: &str) -> Option<Self> {
        let path = fs::canonicalize(name).ok()?;
        let metadata = fs::metadata(&path).ok().filter(|it| it.file_type().is_char_device())?;
        let terminal = if path.starts_with("/dev/pts") { number_in_name(&path) } else { None };
        Some(Self { metadata, terminal })
    }

    /// Whoever holds a pseudo-terminal's master is the far end of the cable, and no rival.
    fn is_held_by(&self, process: &Path) -> bool {
        let mut is_held = false;
        for descriptor in entries(&process.join("fd")) {
            let Ok(target) = fs::read_link(&descriptor) else { continue };
            if target.ends_with("ptmx") && self.has_master(process, &descriptor) {
                return false;
            }
            // Asking about any other file could hang on a network's file system.
            is_held |= target.starts_with("/dev") && self.is_behind(&descriptor);
        }
        is_held
    }

    fn is_behind(&self, descriptor: &Path) -> bool {
        let Ok(other) = fs::metadata(descriptor) else { return false };
        // Each container numbers its pseudo-terminals afresh, while a real port's number is unique.
        let is_comparable = self.terminal.is_none() || other.dev() == self.metadata.dev();
        is_comparable && other.file_type().is_char_device() && other.rdev() == self.metadata.rdev()
    }

    /// `descriptor` is some pseudo-terminal's master. A kernel that does not say whose leaves it
    /// the benefit of the doubt.
    fn has_master(&self, process: &Path, descriptor: &Path) -> bool {
        let Some(terminal) = self.terminal else { return false };
        let path = process.join("fdinfo").join(descriptor.file_name().unwrap_or_default());
        let details = fs::read_to_string(path).unwrap_or_default();
        let index = details.lines().find_map(|line| line.strip_prefix("tty-index:"));
        index.is_none_or(|index| index.trim().parse() == Ok(terminal))
    }
}

/// Empty for a process that has ended, or that is another user's.
fn entries(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else { return Vec::new() };
    entries.flatten().map(|entry| entry.path()).collect()
}

fn number_in_name(path: &Path) -> Option<u32> {
    path.file_name()?.to_str()?.parse().ok()
}

fn program_name(process: &Path) -> String {
    match fs::read_to_string(process.join("comm")) {
        Ok(name) => name.replace(char::is_control, ""),
        Err(_) => "a program".into(),
    }
}
