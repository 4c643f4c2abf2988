//! Making a built site small.

use std::{path::Path, thread};

use anyhow::{Result, anyhow};

use crate::{files, setup::Node, shell::CommandExt};

/// Chosen for the size after gzip, which the skipped passes would raise. The lowest memory is the
/// far end of the stack. The features are those that rustc assumes of every browser.
const WASM_OPT: &str = "-Oz --flatten --rereloop -Oz -Oz -aimfs=8 -ocimfs=100 --low-memory-unused \
    --skip-pass=memory-packing --skip-pass=local-cse --strip-target-features \
    --enable-bulk-memory --enable-nontrapping-float-to-int --enable-sign-ext \
    --enable-mutable-globals --enable-reference-types --enable-multivalue";

pub(crate) fn modules(folder: &Path, node: &Node) -> Result<()> {
    let modules =
        files::list(folder)?.into_iter().filter(|it| it.extension() == Some("wasm".as_ref()));
    thread::scope(|scope| {
        let runs = Vec::from_iter(modules.map(|it| scope.spawn(|| module(&folder.join(it), node))));
        runs.into_iter()
            .try_for_each(|run| run.join().map_err(|_| anyhow!("wasm-opt could not be run"))?)
    })
}

pub(crate) fn scripts(folder: &Path, node: &Node) -> Result<()> {
    node.node("crates/xtask/minify.js").arg(folder).run()
}

fn module(file: &Path, node: &Node) -> Result<()> {
    // In a module longer than gzip's window, this brings copies of generic code together.
    let is_long = file.metadata()?.len() > 300_000;
    let by_name = if is_long { "--reorder-functions-by-name" } else { "" };
    let mut wasm_opt = node.tool("binaryen/bin/wasm-opt");
    wasm_opt.words(WASM_OPT).words(by_name).arg("--strip-debug").arg(file).arg("-o").arg(file).run()
}
