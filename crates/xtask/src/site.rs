//! The static site. `index.html` is written for Trunk; this reads the same `data-trunk` links, and
//! adds what Trunk's page cannot have: a strict security policy, the embed, the manual and offline use.

use std::{fs, path::Path};

use anyhow::{Context, Result};

use crate::{embed, files, manual, modules::Modules, setup::Node, shell::step, shrink};

pub(crate) const POLICY: &str = "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; \
    img-src 'self' blob: data:; font-src 'self'; frame-src 'self'; connect-src 'self'; worker-src 'self'; \
    base-uri 'none'; form-action 'none'";

/// With Node the site is shrunk and works offline; without, it is for development.
pub(crate) fn build(folder: &Path, modules: &Modules, node: Option<&Node>) -> Result<()> {
    files::empty(folder)?;
    modules.bundle("perigee-web", "app", folder)?;
    embed::build(&folder.join("embed"), modules)?;
    fs::copy("web/js/boot.js", folder.join("boot.js"))?;
    write_page(folder, node.is_some())?;
    manual::build(&folder.join("manual"))?;

    // The bindings' own types are only for checking our scripts.
    let types = files::target().join("types");
    fs::create_dir_all(&types)?;
    for file in files::list(folder)? {
        let name = file.file_name().and_then(|it| it.to_str()).context("a file has no name")?;
        if name.ends_with(".d.ts") {
            fs::copy(folder.join(&file), types.join(name))?;
            fs::remove_file(folder.join(&file))?;
        }
    }
    let Some(node) = node else { return Ok(()) };
    if modules.is_release() {
        step("Shrinking the WebAssembly", "a minute", || shrink::modules(folder, node))?;
    }
    shrink::scripts(folder, node)?;
    write_worker(folder)
}

fn write_page(folder: &Path, offline: bool) -> Result<()> {
    let (mut page, mut styles) = (String::new(), String::new());
    for line in fs::read_to_string("index.html")?.lines() {
        let attribute = |name| line.split(&format!(" {name}=\"")).nth(1)?.split('"').next();
        match attribute("rel").zip(attribute("href")).filter(|_| line.contains("data-trunk")) {
            Some(("css", source)) => styles += &fs::read_to_string(source)?,
            Some(("icon", source)) => {
                fs::copy(source, folder.join("icon.svg"))?;
                page += "    <link rel=\"icon\" href=\"icon.svg\" />\n";
            }
            Some(("copy-file", source)) => {
                let name = Path::new(source).file_name().context("a file has no name")?;
                fs::copy(source, folder.join(name))?;
            }
            Some(_) => {
                page += &format!(
                    "    <meta http-equiv=\"Content-Security-Policy\" content=\"{POLICY}\" />\n"
                );
                page += if offline {
                    "    <meta name=\"perigee-worker\" content=\"worker.js\" />\n"
                } else {
                    ""
                };
                page += "    <link rel=\"stylesheet\" href=\"app.css\" />\n";
                page +=
                    "    <link rel=\"preload\" href=\"app_bg.wasm\" as=\"fetch\" crossorigin />\n";
                page += "    <link rel=\"modulepreload\" href=\"app.js\" />\n";
                page += "    <script type=\"module\" src=\"boot.js\"></script>\n";
            }
            None => page.extend([line, "\n"]),
        }
    }
    fs::write(folder.join("app.css"), styles)?;
    Ok(fs::write(folder.join("index.html"), page)?)
}

/// Any change to the site changes the worker, which is how browsers learn of an update.
fn write_worker(folder: &Path) -> Result<()> {
    let files = files::list(folder)?;
    let contents: Vec<Vec<u8>> =
        files.iter().map(|file| fs::read(folder.join(file))).collect::<Result<_, _>>()?;
    let release = serde_json::json!({ "version": files::fingerprint(contents), "files": files });
    let worker = format!("const RELEASE = {release};\n{}", fs::read_to_string("web/js/worker.js")?);
    Ok(fs::write(folder.join("worker.js"), worker)?)
}
