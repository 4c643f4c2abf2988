//! Where the blocks are: fenced ones, and those that an earlier run has kept in a comment.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag};

use crate::Image;

pub(crate) const COMMENT_START: &str = "<!-- perigee";
pub(crate) const COMMENT_END: &str = "-->";

pub(crate) struct Found {
    /// Without its last line end.
    pub(crate) span: Range<usize>,
    pub(crate) is_comment: bool,
    pub(crate) image: Option<Image>,
    pub(crate) options: String,
    pub(crate) script: String,
}

pub(crate) fn all(page: &str) -> Vec<Found> {
    let text = &*with_boxes_as_lists(after_front_matter(page.trim_start_matches('\u{FEFF}')));
    let in_page = |span: Range<usize>| {
        let start = span.start + page.len() - text.len();
        start..start + text[span].trim_end_matches(['\r', '\n']).len()
    };
    let options = Options::ENABLE_TABLES | Options::ENABLE_FOOTNOTES;
    let mut events = Parser::new_ext(text, options).into_offset_iter().peekable();
    let mut all = Vec::new();
    while let Some((event, span)) = events.next() {
        let Event::Start(tag @ (Tag::CodeBlock(_) | Tag::HtmlBlock)) = event else { continue };
        let mut contents = String::new();
        while let Some((Event::Text(part) | Event::Html(part), _)) = events.next() {
            contents += &part.replace('\r', "");
        }
        let Some((options, script)) = options_and_script(&tag, &contents) else { continue };
        let is_comment = tag == Tag::HtmlBlock;
        let mut image = None;
        if is_comment {
            events.next_if(|(event, _)| *event == Event::Start(Tag::Paragraph));
            events.next_if(|(event, _)| matches!(event, Event::Start(Tag::Link { .. })));
            if let Some((Event::Start(Tag::Image { dest_url, .. }), span)) = events.peek() {
                image = Image::at(page, in_page(span.clone()), dest_url);
            }
        }
        let script = if is_comment { unindented(script) } else { script.into() };
        all.push(Found {
            span: in_page(span),
            is_comment,
            image,
            options: options.trim().into(),
            script,
        });
    }
    all
}

/// Lines between two of `---` at a page's start are its tool's settings, if the first is a `name:`.
fn after_front_matter(page: &str) -> &str {
    let mut lines = page.split_inclusive('\n');
    let Some(opening) = lines.next().filter(|line| line.trim_end() == "---") else { return page };
    if !lines.clone().next().is_some_and(|line| line.contains(':')) {
        return page;
    }
    let mut length = opening.len();
    for line in lines {
        length += line.len();
        if line.trim_end() == "---" {
            return &page[length..];
        }
    }
    page
}

/// MkDocs indents what is in a note or a tab, which Markdown takes for code unless it is in a list.
/// Every byte keeps its place.
fn with_boxes_as_lists(page: &str) -> String {
    let mut text = String::new();
    for line in page.split_inclusive('\n') {
        let words = line.trim_start_matches(' ');
        text += &line[..line.len() - words.len()];
        match ["!!! ", "??? ", "???+ ", "=== \""].iter().find(|it| words.starts_with(*it)) {
            Some(marker) => text.extend([&"-   x"[..marker.len()], &words[marker.len()..]]),
            None => text += words,
        }
    }
    text
}

/// A fence's indentation is no part of its script, and neither is that of a comment's last line.
fn unindented(script: &str) -> String {
    let last = script.rsplit('\n').next().unwrap_or_default();
    let indent = if last.trim().is_empty() { last } else { "" };
    script.split_inclusive('\n').map(|line| line.strip_prefix(indent).unwrap_or(line)).collect()
}

/// `None` for a block of code or HTML that is not one of ours.
fn options_and_script<'a>(tag: &'a Tag, contents: &'a str) -> Option<(&'a str, &'a str)> {
    let (options, script) = match tag {
        Tag::CodeBlock(CodeBlockKind::Fenced(info)) => (info.strip_prefix("perigee")?, contents),
        Tag::HtmlBlock => {
            let (first, script) = contents.trim().strip_suffix(COMMENT_END)?.split_once('\n')?;
            (first.strip_prefix(COMMENT_START)?, script)
        }
        _ => return None,
    };
    let is_whole_word = options.is_empty() || options.starts_with([' ', ',', '\t']);
    is_whole_word.then_some((options, script))
}
