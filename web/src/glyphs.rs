//! The glyph editor's five banks.

mod panel;

use perigee_emulator::{Display, Memory};
use perigee_flasher::StoredGlyph;
use perigee_protocol::{Command, Glyph, Model, Step, glyph::FULL_ROW};
use perigee_script::{describe, input};

pub(crate) use panel::Panel;

use crate::{
    module::{self, ICONS},
    ui::Stroke,
};

pub(crate) type Banks = [[Glyph; 8]; 5];

const MAX_UNDO: usize = 200;

#[derive(Clone)]
pub(crate) struct Glyphs {
    banks: Banks,
    bank: usize,
    slot: usize,
    undo: Vec<Banks>,
    import_text: String,
    /// What came of the last import.
    import_outcome: Option<Result<String, String>>,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    ChooseBank(usize),
    ChooseSlot(usize),
    Paint { slot: usize, stroke: Stroke },
    Apply(Tool),
    Set(Glyph),
    Replace(Box<Banks>),
    Undo,
    TypeImport(String),
    Import,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Tool {
    Invert,
    Mirror,
    Flip,
    Left,
    Right,
    Up,
    Down,
    Clear,
}

/// Icons in bank 0, and the simulator's bars and digits in the others.
pub(crate) fn first_banks() -> Banks {
    let mut banks = Memory::factory(Model::DEFAULT).banks;
    for (slot, (_, icon)) in banks[0].iter_mut().zip(&ICONS[..4]) {
        *slot = *icon;
    }
    banks
}

impl Glyphs {
    pub(crate) const fn new(banks: Banks) -> Self {
        Self {
            banks,
            bank: 0,
            slot: 0,
            undo: Vec::new(),
            import_text: String::new(),
            import_outcome: None,
        }
    }

    pub(crate) fn reduce(&mut self, action: Action) {
        match action {
            Action::ChooseBank(bank) => self.bank = bank,
            Action::ChooseSlot(slot) => self.slot = slot,
            Action::Paint { slot, stroke } => {
                if !stroke.continues {
                    self.checkpoint();
                }
                self.slot = slot;
                self.banks[self.bank][slot] = module::painted(self.selected(), stroke);
            }
            Action::Apply(tool) => self.reduce(Action::Set(tool.applied_to(self.selected()))),
            Action::Set(glyph) => {
                self.checkpoint();
                self.banks[self.bank][self.slot] = glyph;
            }
            Action::Replace(banks) => {
                self.checkpoint();
                self.banks = *banks;
            }
            Action::Undo => self.banks = self.undo.pop().unwrap_or(self.banks),
            Action::TypeImport(text) => self.import_text = text,
            Action::Import => self.import_outcome = Some(self.import()),
        }
    }

    pub(crate) const fn banks(&self) -> &Banks {
        &self.banks
    }

    /// The bank on a display: apart, and then side by side.
    pub(crate) fn display(&self, model: &'static Model) -> Display {
        module::after(
            &format!("clear\n{}\n'⓪ ① ② ③ ④ ⑤ ⑥ ⑦'\ngoto 1 2\n'⓪①②③④⑤⑥⑦'", self.script(model)),
            model,
        )
    }

    const fn selected(&self) -> Glyph {
        self.banks[self.bank][self.slot]
    }

    /// The bank's glyphs that are not blank, as lines of a script.
    fn script(&self, model: &'static Model) -> String {
        let drawn = self.stored().filter(|glyph| glyph.rows != [0; 8]);
        let frames = drawn.filter_map(|it| {
            Command::DefineGlyph { slot: it.slot, dots: it.rows }.encode(model).ok()
        });
        frames.map(|frame| describe(&Step::Send(frame), model)).collect::<Vec<_>>().join("\n")
    }

    fn stored(&self) -> impl Iterator<Item = StoredGlyph> {
        (0..).zip(self.banks[self.bank]).map(|(slot, rows)| StoredGlyph {
            bank: self.bank as u8,
            slot,
            rows,
        })
    }

    /// Fills slots from the selected one on, into the following banks if need be.
    fn import(&mut self) -> Result<String, String> {
        let glyphs = input::glyphs(&self.import_text)
            .map_err(|error| format!("Not imported. In {error}."))?;
        let first = self.bank * 8 + self.slot;
        let slots = first..first + glyphs.len();
        if slots.end > self.banks.as_flattened().len() {
            return Err(format!(
                "Not imported: {} glyphs do not fit from this slot on.",
                glyphs.len()
            ));
        }
        self.checkpoint();
        self.banks.as_flattened_mut()[slots].copy_from_slice(&glyphs);
        Ok(format!("Imported {} from slot {} on.", glyphs.len(), self.slot))
    }

    fn checkpoint(&mut self) {
        if self.undo.len() == MAX_UNDO {
            self.undo.remove(0);
        }
        self.undo.push(self.banks);
    }
}

impl Tool {
    fn applied_to(self, glyph: Glyph) -> Glyph {
        let rows = match self {
            Self::Invert => glyph.map(|row| !row),
            Self::Mirror => glyph.map(|row| row.reverse_bits() >> 3),
            Self::Flip => std::array::from_fn(|row| glyph[7 - row]),
            Self::Left => glyph.map(|row| row << 1 | row >> 4),
            Self::Right => glyph.map(|row| row >> 1 | row << 4),
            Self::Up => std::array::from_fn(|row| glyph[(row + 1) % 8]),
            Self::Down => std::array::from_fn(|row| glyph[(row + 7) % 8]),
            Self::Clear => [0; 8],
        };
        rows.map(|row| row & FULL_ROW)
    }
}

#[cfg(test)]
mod tests {
    use perigee_protocol::Hex;

    use super::*;

    #[test]
    fn each_tool_transforms_the_selected_glyph_and_a_drag_is_undone_whole() {
        let mut glyphs = Glyphs::new(Banks::default());
        let paint = |x, y, continues| Action::Paint {
            slot: 4,
            stroke: Stroke { x, y, is_lit: true, continues },
        };
        for (action, rows) in [
            (paint(0, 0, false), "10 00 00 00 00 00 00 00"),
            (paint(2, 1, false), "10 04 00 00 00 00 00 00"),
            (paint(1, 1, true), "10 0C 00 00 00 00 00 00"),
            (Action::Undo, "10 00 00 00 00 00 00 00"),
            (Action::Apply(Tool::Mirror), "01 00 00 00 00 00 00 00"),
            (Action::Apply(Tool::Right), "10 00 00 00 00 00 00 00"),
            (Action::Apply(Tool::Left), "01 00 00 00 00 00 00 00"),
            (Action::Apply(Tool::Up), "00 00 00 00 00 00 00 01"),
            (Action::Apply(Tool::Flip), "01 00 00 00 00 00 00 00"),
            (Action::Apply(Tool::Down), "00 01 00 00 00 00 00 00"),
            (Action::Apply(Tool::Invert), "1F 1E 1F 1F 1F 1F 1F 1F"),
            (Action::Apply(Tool::Clear), "00 00 00 00 00 00 00 00"),
        ] {
            glyphs.reduce(action);
            assert_eq!(Hex(&glyphs.banks[0][4]).to_string(), rows);
        }
    }

    #[test]
    fn an_import_that_does_not_fit_changes_nothing() {
        let mut glyphs = Glyphs::new(Banks::default());
        let two =
            "byte a[] = { B00001, 2, 3, 4, 5, 6, 7, 0x08 }; byte b[] = { 1, 1, 1, 1, 1, 1, 1, 1 };";
        for action in [
            Action::TypeImport(two.into()),
            Action::ChooseBank(4),
            Action::ChooseSlot(7),
            Action::Import,
        ] {
            glyphs.reduce(action);
        }
        assert!(
            glyphs.import_outcome.clone().unwrap().is_err() && glyphs.banks == Banks::default()
        );
        glyphs.reduce(Action::ChooseSlot(6));
        glyphs.reduce(Action::Import);
        assert_eq!(
            glyphs.script(Model::DEFAULT),
            "glyph 6 1 2 3 4 5 6 7 8\nglyph 7 1 1 1 1 1 1 1 1"
        );
    }
}
