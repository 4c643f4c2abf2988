use std::{fs::File, net::Ipv4Addr, path::Path};

use anyhow::{Result, anyhow};
use tiny_http::{Header, Request, Response, Server};

use crate::{
    files,
    modules::{Modules, Profile},
    setup::{Node, Wasm},
    site::{self, Purpose},
};

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The first port to try
    #[arg(long, default_value_t = 8080)]
    port: u16,
    /// Do not open a browser
    #[arg(long)]
    no_open: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let folder = files::target().join("site");
    let modules = Modules::compile(&Wasm::prepare()?, Profile::Quick)?;
    // Only compiled sketches and the search need Node, so it is used if present, and never installed.
    let node = Node::if_present();
    site::build(&folder, &modules, node.as_ref(), Purpose::Development)?;

    let mut ports = options.port..=options.port.saturating_add(20);
    let server = ports.find_map(|port| Server::http((Ipv4Addr::LOCALHOST, port)).ok());
    let server = server.ok_or_else(|| {
        anyhow!("no port from {} on is free; choose another with --port", options.port)
    })?;
    let address = format!("http://{}/", server.server_addr());
    println!("Perigee is at {address} (Ctrl+C stops it)");
    if !options.no_open {
        // Without a desktop there is no browser to open, and the address above serves.
        _ = open::that_detached(&address);
    }
    for request in server.incoming_requests() {
        // A browser that hangs up is no reason to stop.
        _ = answer(request, &folder);
    }
    Ok(())
}

fn answer(request: Request, folder: &Path) -> Result<()> {
    let path = request.url().split('?').next().unwrap_or_default();
    let index = if path.ends_with('/') { "index.html" } else { "" };
    let name = format!("{}{index}", path.trim_start_matches('/'));
    // Only what is in the listing, so that no path leads out of the folder.
    let Some(file) = files::list(folder)?.into_iter().find(|file| file == Path::new(&name)) else {
        return Ok(request.respond(Response::empty(404))?);
    };
    let kind = match file.extension().and_then(|it| it.to_str()) {
        Some("html") => "text/html; charset=utf-8",
        Some("js") => "text/javascript",
        Some("json") => "application/json",
        Some("css") => "text/css",
        Some("svg") => "image/svg+xml",
        Some("wasm") => "application/wasm",
        Some("woff2") => "font/woff2",
        Some("png") => "image/png",
        _ => "text/plain",
    };
    let mut response = Response::from_file(File::open(folder.join(file))?);
    // Other origins may load the embed, as they can from GitHub Pages.
    for (name, value) in [
        ("Content-Type", kind),
        ("Cache-Control", "no-cache"),
        ("Access-Control-Allow-Origin", "*"),
    ] {
        response.add_header(
            Header::from_bytes(name, value).map_err(|()| anyhow!("bad header {name}"))?,
        );
    }
    Ok(request.respond(response)?)
}
