//! Which reader takes a text.

use perigee_protocol::Model;

use crate::{
    Error, Form, Radix, Transcript, configuration, dump, literals,
    log::Tool,
    program::Language,
    syntax::{Fault, Parsed},
    traffic::Traffic,
};

/// A text, and the reader that takes it.
pub struct Source<'a> {
    text: &'a str,
    kind: SourceKind,
}

enum SourceKind {
    Literals,
    /// A dump is recognised by reading it.
    Dump(Parsed<Traffic>),
    Log(Tool),
    Program(Language),
    /// With the words that refuse it.
    Configuration(&'static str),
}

impl<'a> Source<'a> {
    /// `None` if no reader recognises `text`.
    pub fn of(text: &'a str) -> Option<Self> {
        let kind = if let Some(refusal) = configuration::refusal(text) {
            SourceKind::Configuration(refusal)
        } else if let Some(tool) = Tool::of(text) {
            SourceKind::Log(tool)
        } else if let Some(traffic) = dump::read(text) {
            SourceKind::Dump(traffic)
        } else if literals::is_plain(text) {
            SourceKind::Literals
        } else {
            SourceKind::Program(Language::of(text)?)
        };
        Some(Self { text, kind })
    }

    /// Takes `text` for numbers, strings and escapes, whatever it looks like.
    pub fn literals(text: &'a str) -> Self {
        Self { text, kind: SourceKind::Literals }
    }

    /// Whether it is read as numbers, strings and escapes.
    pub fn is_literals(&self) -> bool {
        matches!(self.kind, SourceKind::Literals)
    }

    /// Bare numbers are read in `radix`; without one, the numbers themselves must settle it, or
    /// the error is [`ambiguous`](Error::ambiguous).
    pub fn read(self, model: &'static Model, radix: Option<Radix>) -> Result<Transcript, Error> {
        let text = self.text;
        self.transcribe(model, radix).map_err(|fault| fault.locate(text, 1))
    }

    /// For a program that is refused, what it is sure to send before that. `None` for other text.
    #[doc(hidden)]
    pub fn read_part(self, model: &'static Model) -> Option<Transcript> {
        let SourceKind::Program(language) = self.kind else { return None };
        let sent = language.read(self.text).unwrap_or_else(Fault::into_sent);
        let transcribe = |traffic| Transcript::of(traffic, Form::Code, self.text, model).ok();
        transcribe(sent.sure_part()).or_else(|| transcribe(Traffic::default()))
    }

    fn transcribe(self, model: &'static Model, radix: Option<Radix>) -> Parsed<Transcript> {
        let text = self.text;
        match self.kind {
            SourceKind::Literals => {
                let (form, traffic) = literals::read(text, radix)?;
                Transcript::of(traffic, form, text, model)
            }
            SourceKind::Dump(traffic) => Transcript::of(traffic?, Form::HexDump, text, model),
            SourceKind::Log(tool) => {
                Transcript::of(tool.read(text, radix)?, Form::Log, text, model)
            }
            SourceKind::Configuration(refusal) => Err(Fault::at(0, refusal)),
            SourceKind::Program(language) => language
                .read(text)
                .and_then(|traffic| Transcript::of(traffic, Form::Code, text, model))
                .map_err(|fault| fault.with_remedy(language.remedy(text))),
        }
    }
}
