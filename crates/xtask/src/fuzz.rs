//! `cargo xtask fuzz`: cargo-fuzz on every parser.

use std::{fs, path::Path};

use anyhow::Result;

use crate::{
    files,
    setup::{
        crates,
        system::{self, Package},
    },
    shell::{self, CommandExt, cargo, step},
};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// How long to fuzz each target
    #[arg(long, default_value_t = 180)]
    seconds: u32,
    /// The targets, from fuzz/fuzz_targets; all if none is named
    targets: Vec<String>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    system::require(&[Package::named_for("g++")])?;
    let path = shell::path_with(&crates::require("cargo-fuzz", "0.13.1")?)?;
    for file in files::list(Path::new("fuzz/fuzz_targets"))? {
        let target = file.with_extension("").display().to_string();
        if !options.targets.is_empty() && !options.targets.contains(&target) {
            continue;
        }
        let corpus = format!("fuzz/corpus/{target}");
        fs::create_dir_all(&corpus)?;
        step(&format!("Fuzzing {target}"), &format!("{} s", options.seconds), || {
            // There is no unsafe code to sanitise, and without a sanitiser stable Rust will do.
            cargo("fuzz run --sanitizer none --debug-assertions")
                .args([&target, &corpus])
                .words("tests/fixtures web/examples --")
                .words("-dict=fuzz/words.dict -max_len=4096 -timeout=10 -verbosity=0 -print_final_stats=1")
                .arg(format!("-max_total_time={}", options.seconds))
                .env("PATH", &path)
                .run()
        })?;
    }
    Ok(())
}
