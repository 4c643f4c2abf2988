//! The site's WebAssembly modules, compiled together and then given their bindings one by one.

use std::{
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result};

use crate::{
    setup::{TARGET, Wasm},
    shell::{CommandExt, step},
};

pub(crate) const PACKAGES: &str =
    "-p perigee-web -p perigee-embed -p perigee-embed-flash -p perigee-board";

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Profile {
    /// Soon compiled, and large. A panic says where it happened.
    Quick,
    /// As small as can be, on a standard library that is rebuilt with the lean flags.
    Release,
    /// A release that may use the stock standard library, if the lean flags fail.
    ReleaseWithFallback,
}

pub(crate) struct Modules {
    profile: Profile,
    /// Where cargo has put them.
    folder: PathBuf,
    bindgen: PathBuf,
}

impl Modules {
    pub(crate) fn compile(wasm: &Wasm, profile: Profile) -> Result<Self> {
        let folder = step("Compiling the WebAssembly", "2 minutes at first", || {
            match profile {
            Profile::Quick => compile_quickly(wasm),
            Profile::Release => compile_lean(wasm).context(
                "the lean flags do not work here; `cargo xtask build --allow-fallback` makes a larger site without them",
            ),
            Profile::ReleaseWithFallback => compile_lean(wasm).or_else(|error| {
                eprintln!("    the lean flags do not work here, so the site will be larger: {error}");
                compile_on_stock_library(wasm)
            }),
        }
        })?;
        Ok(Self { profile, folder, bindgen: wasm.bindgen.join("wasm-bindgen") })
    }

    pub(crate) fn is_release(&self) -> bool {
        self.profile != Profile::Quick
    }

    /// Makes `package` into `name.js` and `name_bg.wasm` in `folder`.
    pub(crate) fn bundle(&self, package: &str, name: &str, folder: &Path) -> Result<()> {
        // Cargo keeps a program's hyphens, and changes a library's.
        let program = self.folder.join(format!("{package}.wasm"));
        let library = self.folder.join(format!("{}.wasm", package.replace('-', "_")));
        Command::new(&self.bindgen)
            .words("--target web --remove-producers-section")
            .args(["--out-name", name])
            .arg("--out-dir")
            .arg(folder)
            .arg(if program.exists() { program } else { library })
            .run()
    }
}

/// The development profile shares its macros with the native tests, and its libraries with the adapters'.
fn compile_quickly(wasm: &Wasm) -> Result<PathBuf> {
    wasm.cargo("build")?.words(PACKAGES).run()?;
    Ok(wasm.compiler.target_folder().join(TARGET).join("debug"))
}

fn compile_on_stock_library(wasm: &Wasm) -> Result<PathBuf> {
    wasm.cargo("build")?.words(PACKAGES).words("--profile web").run()?;
    Ok(wasm.compiler.target_folder().join(TARGET).join("web"))
}

/// Rebuilds the standard library for size, with panics as bare traps. These flags are unstable, so
/// a new compiler may refuse them.
fn compile_lean(wasm: &Wasm) -> Result<PathBuf> {
    let flags = [
        "-Zunstable-options",
        "-Cpanic=immediate-abort",
        "-Zlocation-detail=none",
        // The data follows the stack, and lower addresses take fewer bytes to write.
        "-Clink-arg=-zstack-size=262144",
        // Their table costs more than it saves.
        "-Ctarget-feature=-reference-types",
    ];
    wasm.compiler.add_library_source()?;
    let folder = wasm.compiler.target_folder().join("lean");
    wasm.cargo("build")?
        .words(PACKAGES)
        .words("--profile web -Zbuild-std=std,panic_abort -Zbuild-std-features=optimize_for_size")
        .arg("--target-dir")
        .arg(&folder)
        .env("RUSTC_BOOTSTRAP", "1")
        .env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"))
        .run()?;
    Ok(folder.join(TARGET).join("web"))
}
