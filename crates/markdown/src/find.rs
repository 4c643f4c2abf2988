//! Where the blocks are: fenced ones, and those that an earlier run has kept in a comment.

use std::ops::Range;

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub(crate) const COMMENT_START: &str = "<!-- perigee";
pub(crate) const COMMENT_END: &str = "-->";

pub(crate) struct Found {
    /// Without its last line end. A comment's includes the picture after it.
    pub(crate) span: Range<usize>,
    pub(crate) options: String,
    pub(crate) script: String,
}

pub(crate) fn all(page: &str) -> Vec<Found> {
    let text = page.trim_start_matches('\u{FEFF}');
    let in_page = |span: Range<usize>| {
        let start = span.start + page.len() - text.len();
        start..start + text[span].trim_end_matches(['\r', '\n']).len()
    };
    let mut events = Parser::new_ext(text, Options::ENABLE_TABLES).into_offset_iter().peekable();
    let mut all = Vec::new();
    while let Some((event, span)) = events.next() {
        let Event::Start(tag @ (Tag::CodeBlock(_) | Tag::HtmlBlock)) = event else { continue };
        let mut contents = String::new();
        while let Some((Event::Text(part) | Event::Html(part), _)) = events.next() {
            contents += &part.replace('\r', "");
        }
        let Some((options, script)) = options_and_script(&tag, &contents) else { continue };
        let mut span = in_page(span);
        if tag == Tag::HtmlBlock {
            events.next_if(|(event, _)| *event == Event::Start(Tag::Paragraph));
            if let Some((_, picture)) =
                events.next_if(|(event, _)| matches!(event, Event::Start(Tag::Image { .. })))
            {
                events.find(|(event, _)| *event == Event::End(TagEnd::Image));
                span.end = in_page(picture).end;
            }
        }
        all.push(Found { span, options: options.trim().into(), script: script.into() });
    }
    all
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
