//! Turns the fenced `perigee` blocks of a Markdown page into displays, and leaves every other byte
//! of the page as it is.
//!
//! ```
//! use perigee_markdown::{Defaults, replace};
//!
//! let page = "Intro\n\n```perigee model=LK202-25 bezel\nclear\n\"Hello\"\n```\n";
//! let with_element = replace(page, &Defaults::default(), |block| Ok(block.element()))?;
//! assert!(with_element.starts_with("Intro\n\n<div><perigee-display model=\"LK202-25\""));
//! # Ok::<(), perigee_markdown::Error>(())
//! ```

mod block;
mod find;
mod image;
mod options;

use std::{fmt, ops::Range};

pub use block::Block;
use find::Found;
pub use image::Image;
pub use options::Defaults;

/// Why a block cannot be shown, and where in the page.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

/// Where a block's picture is, and what [`refresh`] may do to the image that follows its comment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Illustration {
    /// Any such image is the author's, so this one goes before it.
    New { path: String },
    /// That image is the block's own, and gets this path and the block's words.
    Renewed { path: String },
    /// The same, but its words are the author's.
    Moved { path: String },
}

impl Illustration {
    pub fn path(&self) -> &str {
        let (Self::New { path } | Self::Renewed { path } | Self::Moved { path }) = self;
        path
    }
}

/// A stretch of the page, and what takes its place.
type Edit = (Range<usize>, String);

/// The page, with what `show` gives in place of each block, and of a comment's own picture. That
/// may be several lines, and works inside a list or a quotation too.
pub fn replace(
    page: &str,
    defaults: &Defaults,
    mut show: impl FnMut(&Block) -> Result<String, String>,
) -> Result<String, Error> {
    edit_blocks(page, defaults, &mut |page, found, block| {
        let is_alone = |image: &&Image| !page[..image.words_span.start].ends_with("[![");
        let own = found.image.as_ref().filter(is_alone).filter(|it| it.looks_generated());
        let span = found.span.start..own.map_or(found.span.end, |image| image.end);
        Ok(vec![(span.clone(), lines_at(page, span, &show(block)?))])
    })
}

/// The page, with each block as a comment that is followed by its picture. A comment that is there
/// already stays exactly as it is.
pub fn refresh(
    page: &str,
    defaults: &Defaults,
    mut illustrate: impl FnMut(&Block) -> Result<Illustration, String>,
) -> Result<String, Error> {
    use Illustration::*;
    edit_blocks(page, defaults, &mut |page, found, block| {
        let span = found.span.clone();
        let address = |it: &Image, path| (it.address_span.clone(), image::written_address(path));
        Ok(match (&illustrate(block)?, &found.image) {
            (Moved { path }, Some(image)) => vec![address(image, path)],
            (Renewed { path }, Some(image)) => {
                let words = image::written_words(&block.description());
                vec![(image.words_span.clone(), words), address(image, path)]
            }
            (New { path } | Renewed { path } | Moved { path }, _) => {
                let comment = if found.is_comment { String::new() } else { block.comment() };
                let start = if found.is_comment { span.end } else { span.start };
                let lines = format!("{comment}\n{}", block.image(path));
                vec![(start..span.end, lines_at(page, span, &lines))]
            }
        })
    })
}

fn edit_blocks(
    page: &str,
    defaults: &Defaults,
    edit: &mut impl FnMut(&str, &Found, &Block) -> Result<Vec<Edit>, String>,
) -> Result<String, Error> {
    // The parser finds no fence among lines that end in CR alone.
    if page.contains('\r') && !page.contains('\n') {
        return Ok(edit_blocks(&page.replace('\r', "\n"), defaults, edit)?.replace('\n', "\r"));
    }
    let mut edited = String::new();
    let mut done = 0;
    for found in find::all(page) {
        let line = 1 + page[..found.span.start].matches('\n').count();
        let block = Block::new(&found, line, defaults)?;
        for (span, text) in edit(page, &found, &block).map_err(|message| Error { line, message })? {
            edited.extend([&page[done..span.start], &text]);
            done = span.end;
        }
    }
    Ok(edited + &page[done..])
}

/// `text` with the page's line ends, and with the margin of the block at `span`.
fn lines_at(page: &str, span: Range<usize>, text: &str) -> String {
    let line_end = if page.contains("\r\n") { "\r\n" } else { "\n" };
    let margin = margin(&page[..span.start]);
    let mut lines = text.replace('\n', &format!("{line_end}{margin}"));
    // Only a blank line ends HTML or a paragraph, where a fence had ended itself.
    let next = page[span.end..].lines().nth(1).unwrap_or_default();
    if !next.trim_start_matches([' ', '\t', '>']).is_empty() {
        lines.extend([line_end, margin.trim_end()]);
    }
    lines
}

/// What keeps further lines in the list or quotation that `before` ends in.
fn margin(before: &str) -> String {
    let start = before.rsplit('\n').next().unwrap_or_default().trim_start_matches('\u{FEFF}');
    start.chars().map(|it| if matches!(it, '>' | '\t') { it } else { ' ' }).collect()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)
    }
}

impl std::error::Error for Error {}
