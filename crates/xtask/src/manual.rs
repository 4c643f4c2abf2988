//! The manual: every page of `docs/` as a page of the site. `docs/index.md` is its first page, and
//! the links in that page's lists and tables are its contents.

mod sections;

use std::{fs, path::Path};

use anyhow::{Context, Result};
use pulldown_cmark::{Event, Options, Parser, Tag, TextMergeStream, html::push_html};
use serde_json::Value;

use self::sections::Section;
use crate::{files, policy::POLICY, setup::Node};

const SOURCE: &str = "docs";

const SEARCH: &str = r#"<div role="search"><input type="search" aria-label="Search the manual" placeholder="Search" autocomplete="off">
<div class="results" hidden><p role="status"></p><ol></ol></div></div>"#;
const NO_SEARCH: &str =
    r#"<p class="no-search">There is no search, as this site was built without Node.</p>"#;

/// The search library comes from npm, so without Node the pages say that there is no search.
pub(crate) fn build(folder: &Path, node: Option<&Node>) -> Result<()> {
    files::copy_all(Path::new(SOURCE), folder)?;
    let theme = fs::read_to_string("web/style/theme.css")?;
    let styles = theme + &fs::read_to_string("web/style/manual.css")?;
    fs::write(folder.join("manual.css"), styles.replace("url(\"", "url(\"../"))?;
    files::copy_all(Path::new("web/js/manual"), folder)?;

    let defaults = perigee_markdown::Defaults { options: "bezel autoplay".into() };
    let index = fs::read_to_string(folder.join("index.md"))?;
    let search = if node.is_some() { SEARCH } else { NO_SEARCH };
    let mut searched = Vec::new();
    for file in files::list(folder)?.iter().filter(|it| it.extension() == Some("md".as_ref())) {
        let path = folder.join(file);
        let source = fs::read_to_string(&path)?;
        let markdown =
            perigee_markdown::replace(&source, &defaults, |block| match block.warnings().first() {
                Some(warning) => Err(format!("the example draws a warning on {warning}")),
                None => Ok(block.element()),
            })
            .with_context(|| format!("{SOURCE}/{}", file.display()))?;
        let title = markdown.lines().next().and_then(|line| line.strip_prefix("# "));
        let page = Page {
            title: title.with_context(|| format!("{} must start with a title", file.display()))?,
            top: "../".repeat(file.components().count() - 1),
            body: to_html(&markdown),
            // The source still has its scripts as text, which is worth finding.
            sections: sections::of(&parse(&source)),
        };
        let contents = contents(&index, file, &page.top);
        fs::write(path.with_extension("html"), page.framed(&contents, search))?;
        if file.starts_with("hardware") {
            fs::write(path.with_extension("bare.html"), page.bare())?;
        }
        let address = file.with_extension("html").to_string_lossy().replace('\\', "/");
        searched.extend(page.sections.iter().map(|it| it.for_search(&address, page.title)));
        fs::remove_file(path)?;
    }
    if node.is_some() {
        fs::write(folder.join("sections.json"), Value::from(searched).to_string())?;
        fs::copy("node_modules/minisearch/LICENSE.txt", folder.join("minisearch-LICENSE.txt"))?;
    }
    Ok(())
}

struct Page<'a> {
    title: &'a str,
    /// The way from this page to the manual's own folder.
    top: String,
    body: String,
    sections: Vec<Section>,
}

impl Page<'_> {
    /// In a narrow window the contents are a popover, and in a wide one they are always shown.
    fn framed(&self, contents: &str, search: &str) -> String {
        let top = &self.top;
        let body = self.body.replacen("</h1>", &format!("</h1>{}", self.outline()), 1);
        format!(
            r#"{}<body><header><a class="brand" href="{top}../">Perigee</a>{search}<a class="wide" href="{top}../">Open the app</a>
<button popovertarget="contents">Contents</button></header>
<main>{body}</main><nav id="contents" aria-label="Contents" popover><a href="{top}index.html">The manual</a>{contents}</nav>
<script type="module" src="{top}manual.js"></script></body></html>"#,
            self.head()
        )
    }

    /// Links to the page's main sections, if there is a choice.
    fn outline(&self) -> String {
        let main = self.sections.iter().filter(|it| it.is_main());
        let links = Vec::from_iter(
            main.map(|it| format!(r##"<a href="#{}">{}</a>"##, it.anchor, escaped(&it.heading))),
        );
        if links.len() < 2 {
            return String::new();
        }
        let links = links.concat();
        format!(
            r#"<nav class="outline" aria-label="On this page"><p>On this page</p>{links}</nav>"#
        )
    }

    /// For the app's Reference. Links to other pages open beside the app.
    fn bare(&self) -> String {
        let body = self.body.replace("<a href=\"", "<a target=\"_blank\" href=\"");
        let body = body.replace("<a target=\"_blank\" href=\"#", "<a href=\"#");
        format!("{}<body class=\"bare\"><article>{body}</article></body></html>", self.head())
    }

    fn head(&self) -> String {
        let title = escaped(self.title);
        let top = &self.top;
        let embed = match self.body.contains("<perigee-display") {
            true => format!(r#"<script type="module" src="{top}../embed/perigee.js"></script>"#),
            false => String::new(),
        };
        format!(
            r#"<!doctype html><html lang="en"><head><meta charset="utf-8"><title>{title} · Perigee</title>
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="{POLICY}"><link rel="icon" href="{top}../icon.svg">
<link rel="stylesheet" href="{top}manual.css">{embed}</head>"#
        )
    }
}

/// The index's section headings, each with the pages that it leads to.
fn contents(index: &str, current: &Path, top: &str) -> String {
    let entry = |line: &str| {
        if let Some(heading) = line.strip_prefix("## ") {
            return Some(format!("<p>{}</p>", escaped(heading)));
        }
        let (title, rest) = line.strip_prefix("- [")?.split_once("](")?;
        let (page, _) = rest.split_once(')')?;
        let mark = if Path::new(page) == current { r#" aria-current="page""# } else { "" };
        Some(format!(r#"<a href="{top}{}"{mark}>{}</a>"#, on_site(page), escaped(title)))
    };
    index.lines().filter_map(entry).collect()
}

fn parse(markdown: &str) -> Vec<Event<'_>> {
    TextMergeStream::new(Parser::new_ext(markdown, Options::ENABLE_TABLES)).collect()
}

fn to_html(markdown: &str) -> String {
    let events = parse(markdown);
    let rewritten = events.iter().enumerate().map(|(at, event)| {
        let mut event = event.clone();
        match &mut event {
            Event::Start(Tag::Link { dest_url, .. }) => *dest_url = on_site(dest_url).into(),
            Event::Start(Tag::Heading { id, .. }) => {
                *id = Some(sections::anchor(&sections::heading(&events[at..])).into());
            }
            _ => {}
        }
        event
    });
    let mut html = String::new();
    push_html(&mut html, rewritten);
    // What scrolls must be within the keyboard's reach.
    html.replace("<pre>", r#"<pre tabindex="0">"#).replace("<table>", r#"<table tabindex="0">"#)
}

fn on_site(link: &str) -> String {
    if link.contains("://") { link.into() } else { link.replacen(".md", ".html", 1) }
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn links_and_headings_are_made_for_the_site() {
        let html = to_html("## The `pty`, again\n[a](b.md#c)");
        assert!(html.contains(r#"<h2 id="the-pty-again">"#) && html.contains(r#"href="b.html#c""#));
    }
}
