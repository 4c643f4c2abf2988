//! What a program calls its glyphs, keys and values.

use perigee_protocol::{
    Decoder, Digits, Feature, Figure, Glyph, Key, Kind, Model, Placing, Step, Token, glyph::ICONS,
};
use perigee_readers::syntax::Shape;

use crate::{Script, lex};

const MAX_WORDS: usize = 3;

pub(super) struct Names {
    model: &'static Model,
    /// The first name for some dots is the best.
    glyphs: Vec<(Glyph, String)>,
    /// If so, the keypad no longer says which key sends a code.
    has_own_keymap: bool,
}

impl Names {
    pub(super) fn new(text: &str, steps: &[Step<Vec<u8>>], model: &'static Model) -> Self {
        let mut glyphs =
            Vec::from_iter(lex::lines(text).filter_map(|it| commented_glyph(it, model)));
        glyphs.extend(ICONS.map(|(name, dots)| (dots, name.to_ascii_uppercase())));
        let gauge = Figure::Gauge { name: (), at: Placing::new(1, 1), cells: 1 };
        let sets = [
            ("BAR", gauge.shapes()),
            ("LARGE", Digits::Large.shapes()),
            ("MEDIUM", Digits::Medium.shapes()),
        ];
        for (set, shapes) in sets {
            glyphs
                .extend((1..).zip(shapes).map(|(number, &dots)| (dots, format!("{set}_{number}"))));
        }
        let mut decoder = Decoder::new(model);
        let mut bytes = steps.iter().filter_map(Step::sent_in_turn).flatten();
        let has_own_keymap = bytes.any(|&byte| match decoder.push(byte) {
            Some(Token::Command(it)) => {
                it.spec.parameters.iter().any(|it| it.kind == Kind::KeyCodes)
            }
            _ => false,
        });
        Self { model, glyphs, has_own_keymap }
    }

    /// One that has no better name is called after the slot that it first goes in.
    pub(super) fn glyph(&self, dots: &[u8], slot: u8) -> String {
        match self.glyphs.iter().find(|(known, _)| known == dots) {
            Some((_, name)) => format!("GLYPH_{name}"),
            None => format!("GLYPH_IN_SLOT_{slot}"),
        }
    }

    pub(super) fn key(&self, code: u8) -> String {
        let keypad = self.model.keypad;
        let sends_it = |key: &Key| {
            keypad.is_fitted(*key)
                && keypad.index(*key).map(|it| keypad.factory_code(it)) == Some(code)
        };
        let Some(key) = keypad.keys().find(sends_it).filter(|_| !self.has_own_keymap) else {
            return format!("KEY_CODE_{code}");
        };
        let name = match (key.row, key.column) {
            (row, column) if !self.model.has(Feature::Panel) => {
                &format!("ROW_{row}_COLUMN_{column}")
            }
            (1, 1) => "TOP_LEFT",
            (1, 2) => "UP",
            (2, 1) => "LEFT",
            (2, 2) => "CENTRE",
            (3, 1) => "BOTTOM_LEFT",
            (3, 2) => "DOWN",
            _ => "RIGHT",
        };
        format!("KEY_{name}")
    }
}

/// The dots that a line defines, and the first words of its comment.
fn commented_glyph(line: &str, model: &'static Model) -> Option<(Glyph, String)> {
    lex::words(line).take(2).find(|word| word.is("glyph"))?;
    let comment = lex::words(line).find(|word| word.shape == Shape::Comment)?.text;
    let phrase = comment.split([',', '.', ':', ';', '(']).next()?.to_ascii_uppercase();
    let words = phrase.split(|it: char| !it.is_alphanumeric());
    let words = words.filter(|it| it.is_ascii() && !["", "A", "AN", "THE"].contains(it));
    let name = Vec::from_iter(words.take(MAX_WORDS)).join("_");
    let dots = *Script::parse(line, model).ok()?.bytes().last_chunk()?;
    (!name.is_empty()).then_some((dots, name))
}

/// `name`, with a number after it if it is taken.
pub(super) fn unique(name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut unique = String::from(name);
    let mut number = 1;
    while is_taken(&unique) {
        number += 1;
        unique = format!("{name}_{number}");
    }
    unique
}
