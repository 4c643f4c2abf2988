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
mod options;

use std::fmt;

pub use block::Block;
pub use options::Defaults;

/// Why a block cannot be shown, and where in the page.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// Counted from 1.
    pub line: usize,
    pub message: String,
}

/// The page, with what `show` gives in place of each block. That may be several lines, and works
/// inside a list or a quotation too.
pub fn replace(
    page: &str,
    defaults: &Defaults,
    mut show: impl FnMut(&Block) -> Result<String, String>,
) -> Result<String, Error> {
    // The parser finds no fence among lines that end in CR alone.
    if page.contains('\r') && !page.contains('\n') {
        return Ok(replace(&page.replace('\r', "\n"), defaults, show)?.replace('\n', "\r"));
    }
    let line_end = if page.contains("\r\n") { "\r\n" } else { "\n" };
    let mut replaced = String::new();
    let mut done = 0;
    let mut line = 1;
    for found in find::all(page) {
        let before = &page[done..found.span.start];
        line += before.matches('\n').count();
        let block = Block::new(&found.options, found.script, line, defaults)?;
        let shown = show(&block).map_err(|message| Error { line, message })?;
        let margin = margin(&page[..found.span.start]);
        replaced.extend([before, &shown.replace('\n', &format!("{line_end}{margin}"))]);
        // Only a blank line ends HTML or a paragraph, where a fence had ended itself.
        let next = page[found.span.end..].lines().nth(1).unwrap_or_default();
        if !next.trim_start_matches([' ', '\t', '>']).is_empty() {
            replaced.extend([line_end, margin.trim_end()]);
        }
        line += page[found.span.clone()].matches('\n').count();
        done = found.span.end;
    }
    Ok(replaced + &page[done..])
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
