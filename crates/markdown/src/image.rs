//! An image as a page has it, and how its words and its address are written.

use std::{fmt::Write, ops::Range};

use perigee_protocol::Model;

/// The image that directly follows a comment. It may be that comment's picture, or the author's own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Image {
    /// As they are written, and where in the page.
    words: String,
    address: String,
    pub(crate) words_span: Range<usize>,
    pub(crate) address_span: Range<usize>,
    pub(crate) end: usize,
}

impl Image {
    /// `None` unless `span` is `![words](address)`, with or without a title.
    pub(crate) fn at(page: &str, span: Range<usize>, address: &str) -> Option<Self> {
        let words_end = span.start + page[span.clone()].rfind(&format!("]({address}"))?;
        let words_span = span.start + "![".len()..words_end;
        let address_start = words_end + "](".len();
        Some(Self {
            words: page.get(words_span.clone())?.into(),
            address: address.into(),
            words_span,
            address_span: address_start..address_start + address.len(),
            end: span.end,
        })
    }

    /// The path that its address stands for.
    pub fn path(&self) -> String {
        let mut bytes = Vec::new();
        let mut rest = self.address.as_bytes();
        while let Some((&byte, later)) = rest.split_first() {
            let digits =
                later.get(..2).filter(|_| byte == b'%').and_then(|it| str::from_utf8(it).ok());
            let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
            bytes.push(escaped.unwrap_or(byte));
            rest = &later[if escaped.is_some() { 2 } else { 0 }..];
        }
        String::from_utf8_lossy(&bytes).into()
    }

    /// Whether its `alt` is exactly what Perigee writes for that description.
    pub fn says(&self, description: &str) -> bool {
        self.words == written_words(description)
    }

    /// What comes before `-1.svg` in its file's name, if that is named as a block's picture is.
    pub fn stem(&self) -> Option<String> {
        let path = self.path();
        let (stem, number) = path.rsplit('/').next()?.strip_suffix(".svg")?.rsplit_once('-')?;
        number.parse::<u32>().is_ok().then(|| stem.into())
    }

    /// Whether its `alt` starts as Perigee's own do.
    pub fn describes_a_display(&self) -> bool {
        self.words.split_once(" display: ").is_some_and(|(name, _)| Model::named(name).is_some())
    }

    /// As far as can be told without reading its file.
    pub(crate) fn looks_generated(&self) -> bool {
        self.describes_a_display() || self.stem().is_some() && self.address.starts_with("displays/")
    }
}

pub(crate) fn written_words(description: &str) -> String {
    let mut words = String::new();
    for character in description.chars() {
        if "\\[]*_`<>&~|$".contains(character) {
            words.push('\\');
        }
        words.push(character);
    }
    words
}

/// Anything that Markdown or a browser might read as more than a name is escaped.
pub(crate) fn written_address(path: &str) -> String {
    let mut address = String::new();
    for character in path.chars() {
        if character.is_alphanumeric() || "/.-_~+,=@".contains(character) {
            address.push(character);
        } else {
            for byte in character.to_string().bytes() {
                _ = write!(address, "%{byte:02X}");
            }
        }
    }
    address
}
