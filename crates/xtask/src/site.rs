//! The static site. `index.html` is written for Trunk; this reads the same `data-trunk` links, and
//! adds what Trunk's page cannot have: a strict security policy, a first picture, the embed, the manual
//! and offline use.

use std::{fs, path::Path};

use anyhow::{Context, Result, bail};

use crate::{
    embed, files, manual,
    modules::Modules,
    picture,
    policy::{self, POLICY},
    setup::Node,
    shell::step,
    shrink,
};

const APP_TAGS: &str = r#"<link rel="stylesheet" href="app.css" />
<link rel="preload" href="app_bg.wasm" as="fetch" crossorigin />
<script type="module" src="boot.js"></script>
"#;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// It has no service worker, which would keep showing the build before.
    Development,
    Publication,
}

/// Without Node the site is not shrunk, runs no compiled sketches, and has no search.
pub(crate) fn build(
    folder: &Path,
    modules: &Modules,
    node: Option<&Node>,
    purpose: Purpose,
) -> Result<()> {
    files::empty(folder)?;
    modules.bundle("perigee-web", "app", folder)?;
    embed::build(&folder.join("embed"), modules)?;
    embed::add_firmware_worker(&folder.join("embed"), modules, node)?;
    fs::copy("web/js/boot.js", folder.join("boot.js"))?;
    write_page(folder, purpose)?;
    manual::build(&folder.join("manual"), node)?;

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

fn write_page(folder: &Path, purpose: Purpose) -> Result<()> {
    let mut page = String::new();
    let mut styles = String::new();
    for line in fs::read_to_string("index.html")?.lines() {
        let Some(TrunkLink { kind, source }) = TrunkLink::on(line) else {
            page += line;
            page += "\n";
            continue;
        };
        match kind {
            "css" => styles += &fs::read_to_string(source)?,
            "inline" => page += &format!("<script>{}</script>\n", fs::read_to_string(source)?),
            "rust" => page += APP_TAGS,
            "icon" => {
                fs::copy(source, folder.join("icon.svg"))?;
                page += "<link rel=\"icon\" href=\"icon.svg\" />\n";
            }
            "copy-file" => {
                let name = Path::new(source).file_name().context("a file has no name")?;
                fs::copy(source, folder.join(name))?;
            }
            _ => bail!("index.html has a data-trunk link of the unknown kind `{kind}`"),
        }
    }
    let mut settings =
        format!(r#"<meta http-equiv="Content-Security-Policy" content="{POLICY}" />"#);
    settings += r#"<meta name="perigee-firmware" content="embed/firmware.js" />"#;
    if purpose == Purpose::Publication {
        settings += r#"<meta name="perigee-worker" content="worker.js" />"#;
    }
    let page = page
        .replace("<!-- settings -->", &settings)
        .replace("<!-- welcome picture -->", &picture::welcome()?)
        .replace("<!-- blank picture -->", &picture::blank()?);
    fs::write(folder.join("app.css"), styles)?;
    Ok(fs::write(folder.join("index.html"), policy::allow_inline_script(&page)?)?)
}

/// A `<link data-trunk>`, which has a line to itself.
struct TrunkLink<'a> {
    kind: &'a str,
    source: &'a str,
}

impl<'a> TrunkLink<'a> {
    fn on(line: &'a str) -> Option<Self> {
        let (_, attributes) = line.split_once("<link data-trunk")?;
        let value_of = |name: &str| {
            let (_, rest) = attributes.split_once(&format!(" {name}=\""))?;
            rest.split('"').next()
        };
        Some(Self { kind: value_of("rel")?, source: value_of("href")? })
    }
}

/// Any change to what is kept changes the worker, which is how browsers learn of an update.
fn write_worker(folder: &Path) -> Result<()> {
    let mut files = files::list(folder)?;
    // Screenshots are heavy, and of little use to someone who has the app.
    files.retain(|file| file.extension() != Some("png".as_ref()));
    let contents: Vec<Vec<u8>> =
        files.iter().map(|file| fs::read(folder.join(file))).collect::<Result<_, _>>()?;
    let release = serde_json::json!({ "version": files::fingerprint(contents), "files": files });
    let worker = format!("const RELEASE = {release};\n{}", fs::read_to_string("web/js/worker.js")?);
    Ok(fs::write(folder.join("worker.js"), worker)?)
}
