//! The manual: every page of `docs/` as a page of the site. `docs/index.md` is its first page, and
//! the links in that page's lists and tables are its contents.

use std::{fs, path::Path};

use anyhow::{Context, Result};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd, TextMergeStream, html::push_html};

use crate::{files, policy::POLICY};

const SOURCE: &str = "docs";

pub(crate) fn build(folder: &Path) -> Result<()> {
    files::copy_all(Path::new(SOURCE), folder)?;
    let theme = fs::read_to_string("web/style/theme.css")?;
    let styles = theme + &fs::read_to_string("web/style/manual.css")?;
    fs::write(folder.join("manual.css"), styles.replace("url(\"", "url(\"../"))?;

    let defaults = perigee_markdown::Defaults { options: "bezel autoplay".into() };
    let index = fs::read_to_string(folder.join("index.md"))?;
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
        };
        fs::write(path.with_extension("html"), page.framed(&contents(&index, file, &page.top)))?;
        if file.starts_with("hardware") {
            fs::write(path.with_extension("bare.html"), page.bare())?;
        }
        fs::remove_file(path)?;
    }
    Ok(())
}

struct Page<'a> {
    title: &'a str,
    /// The way from this page to the manual's own folder.
    top: String,
    body: String,
}

impl Page<'_> {
    fn framed(&self, contents: &str) -> String {
        let Self { top, body, .. } = self;
        format!(
            r#"{}<body><header><a class="brand" href="{top}../">Perigee</a><a href="{top}index.html">Manual</a><a href="{top}../">Open the app</a></header>
<main>{body}</main><nav aria-label="Contents">{contents}</nav></body></html>"#,
            self.head()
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

fn to_html(markdown: &str) -> String {
    let parser = Parser::new_ext(markdown, Options::ENABLE_TABLES);
    let events = Vec::from_iter(TextMergeStream::new(parser));
    let rewritten = events.iter().enumerate().map(|(at, event)| {
        let mut event = event.clone();
        match &mut event {
            Event::Start(Tag::Link { dest_url, .. }) => *dest_url = on_site(dest_url).into(),
            Event::Start(Tag::Heading { id, .. }) => *id = Some(anchor(&events[at + 1..]).into()),
            _ => {}
        }
        event
    });
    let mut html = String::new();
    push_html(&mut html, rewritten);
    // What scrolls must be within the keyboard's reach.
    html.replace("<pre>", r#"<pre tabindex="0">"#).replace("<table>", r#"<table tabindex="0">"#)
}

/// The id that GitHub gives the heading that these events start with.
fn anchor(events: &[Event]) -> String {
    let heading = events.iter().take_while(|it| !matches!(it, Event::End(TagEnd::Heading(_))));
    let words = heading.filter_map(|event| match event {
        Event::Text(words) | Event::Code(words) => Some(words.to_lowercase().replace(' ', "-")),
        _ => None,
    });
    String::from_iter(words).chars().filter(|&it| it.is_alphanumeric() || it == '-').collect()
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
