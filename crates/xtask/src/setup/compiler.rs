//! A compiler with the WebAssembly standard library: rustup's, or Debian's where rustup cannot
//! download. `PERIGEE_COMPILER=debian` chooses the second outright.

use std::{
    env, fs,
    path::{Path, PathBuf},
    process::Command,
};

use anyhow::{Context, Result, ensure};

use super::system::{self, Package};
use crate::{
    files,
    shell::{self, CommandExt, step},
};

pub(crate) const TARGET: &str = "wasm32-unknown-unknown";

pub(crate) enum Compiler {
    Own,
    /// Debian ships no WebAssembly library for its recent compiler, so one is built into `sysroot`.
    Debian {
        sysroot: PathBuf,
    },
}

impl Compiler {
    pub(super) fn prepare() -> Result<Self> {
        let may_use_own = !env::var("PERIGEE_COMPILER").is_ok_and(|choice| choice == "debian");
        if may_use_own && has_own_target() {
            return Ok(Self::Own);
        }
        if let Ok(sysroot) = debian_sysroot()
            && library_in(&sysroot).exists()
        {
            return Ok(Self::Debian { sysroot });
        }
        if may_use_own && add_own_target().is_ok() {
            return Ok(Self::Own);
        }
        install_debians()?;
        let sysroot = debian_sysroot()?;
        step("Building the WebAssembly standard library", "about a minute", || {
            build_library(&sysroot)
        })?;
        Ok(Self::Debian { sysroot })
    }

    pub(super) fn cargo(&self) -> Result<Command> {
        let Self::Debian { sysroot } = self else { return Ok(shell::cargo("")) };
        let mut command = debian("cargo")?;
        command.env("CARGO_TARGET_DIR", self.target_folder());
        command.env("CARGO_ENCODED_RUSTFLAGS", format!("--sysroot={}", sysroot.display()));
        Ok(command)
    }

    /// Makes sure of the standard library's source. Debian's came with its compiler.
    pub(crate) fn add_library_source(&self) -> Result<()> {
        let sysroot = Command::new("rustc").words("--print sysroot").read().unwrap_or_default();
        let has_source = Path::new(&sysroot).join("lib/rustlib/src").exists();
        if has_source || matches!(self, Self::Debian { .. }) {
            return Ok(());
        }
        step("Adding the standard library's source", "seconds", || {
            Command::new("rustup").words("component add rust-src").run()
        })
    }

    /// Two compilers cannot share one.
    pub(crate) fn target_folder(&self) -> PathBuf {
        match self {
            Self::Own => files::target(),
            Self::Debian { .. } => files::target().join("debian"),
        }
    }
}

/// Makes sure of rustfmt and clippy, which a minimal installation of Rust lacks.
pub(crate) fn add_components() -> Result<()> {
    if ["fmt", "clippy"].iter().all(|tool| shell::cargo(tool).arg("--version").read().is_some()) {
        return Ok(());
    }
    step("Adding rustfmt and clippy", "seconds", || {
        Command::new("rustup").words("component add rustfmt clippy").run()
    })
}

fn has_own_target() -> bool {
    let library = Command::new("rustc").words("--print target-libdir --target").arg(TARGET).read();
    library.is_some_and(|folder| Path::new(&folder).exists())
}

fn add_own_target() -> Result<()> {
    step("Adding rustup's WebAssembly target", "seconds", || {
        Command::new("rustup").args(["target", "add", TARGET]).run()
    })
}

fn install_debians() -> Result<()> {
    ensure!(
        system::has_apt(),
        "Rust's {TARGET} target is missing; add it with `rustup target add {TARGET}`"
    );
    eprintln!("    rustup has no target to give, so Debian's compiler will build the WebAssembly");
    let names = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-llvm", "rust-web-clippy"];
    system::require(&names.map(Package::library))?;

    // The linker must come from the same LLVM as the compiler.
    let about = debian("rustc")?.arg("-vV").read().context("Debian's rustc does not run")?;
    let (_, llvm) = about.split_once("LLVM version: ").context("Debian's rustc names no LLVM")?;
    let major = llvm.split('.').next().unwrap_or(llvm);
    system::require(&[Package::library(&format!("lld-{major}"))])
}

/// One of Debian's tools, free of what rustup's cargo passed down to us.
fn debian(tool: &str) -> Result<Command> {
    let mut command = Command::new(Path::new("/usr/bin").join(tool));
    for variable in ["CARGO", "RUSTUP_TOOLCHAIN", "LD_LIBRARY_PATH"] {
        command.env_remove(variable);
    }
    // Cargo looks for `cargo-clippy` in its home first, unless that is on PATH.
    command.env("PATH", shell::path_with(Path::new("/usr/bin"))?).env("RUSTC", "/usr/bin/rustc");
    Ok(command)
}

fn debian_sysroot() -> Result<PathBuf> {
    let version =
        debian("rustc")?.arg("--version").read().context("Debian's rustc is not installed")?;
    files::cache(&format!("sysroot-{}", files::fingerprint(version)))
}

fn library_in(sysroot: &Path) -> PathBuf {
    sysroot.join("lib/rustlib").join(TARGET).join("lib")
}

fn build_library(sysroot: &Path) -> Result<()> {
    let seed = sysroot.join("seed");
    files::empty(sysroot)?;
    debian("cargo")?.words("new --quiet --lib --vcs none").arg(&seed).run()?;
    debian("cargo")?
        .current_dir(&seed)
        .env("RUSTC_BOOTSTRAP", "1")
        .env("RUSTFLAGS", "-Zforce-unstable-if-unmarked -Cembed-bitcode=yes")
        .words(
            "build --release --target-dir out -Zbuild-std=std,panic_abort,test,proc_macro --target",
        )
        .arg(TARGET)
        .run()?;

    let library = library_in(sysroot);
    fs::create_dir_all(library.parent().context("the library has no folder")?)?;
    fs::rename(seed.join("out").join(TARGET).join("release/deps"), library)?;
    Ok(fs::remove_dir_all(seed)?)
}
