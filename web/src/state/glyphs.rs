//! The glyph editor's five banks.

use perigee_emulator::{Display, Memory};
use perigee_flasher::StoredGlyph;
use perigee_protocol::{
    Command, Glyph, Model, Step,
    glyph::{self, FULL_ROW},
};
use perigee_script::{describe, input};

pub(crate) type Banks = [[Glyph; 8]; 5];

const MAX_UNDO: usize = 200;

pub(crate) const STARTERS: [(&str, Glyph); 12] = [
    ("Heart", [0, 10, 31, 31, 14, 4, 0, 0]),
    ("Bell", [4, 14, 14, 14, 31, 0, 4, 0]),
    ("Note", [2, 3, 2, 2, 14, 30, 12, 0]),
    ("Tick", [0, 1, 3, 22, 28, 8, 0, 0]),
    ("Lock", [14, 17, 17, 31, 27, 27, 31, 0]),
    ("Battery", [14, 27, 17, 17, 31, 31, 31, 31]),
    ("Drop", [4, 4, 10, 10, 17, 17, 14, 0]),
    ("Thermometer", [4, 10, 10, 14, 14, 31, 31, 14]),
    ("Signal", [0, 1, 1, 5, 5, 21, 21, 0]),
    ("Smile", [0, 10, 10, 0, 17, 14, 0, 0]),
    ("Euro", [6, 9, 28, 8, 28, 9, 6, 0]),
    ("Block", [31; 8]),
];

pub(crate) struct Glyphs {
    pub(crate) banks: Banks,
    pub(crate) bank: usize,
    pub(crate) slot: usize,
    /// The keyboard's dot, across and down.
    pub(crate) dot: (usize, usize),
    /// During a drag, whether it lights dots or clears them.
    pub(crate) brush: Option<bool>,
    pub(crate) import_text: String,
    /// What came of the last import or export.
    pub(crate) remark: String,
    undo: Vec<Banks>,
}

#[derive(Clone, Copy)]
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

/// Starters in bank 0, and the simulator's bars and digits in the others.
pub(super) fn first_banks() -> Banks {
    let mut banks = Memory::factory(Model::DEFAULT).banks;
    banks[0][..4].copy_from_slice(&[0, 1, 2, 3].map(|index| STARTERS[index].1));
    banks
}

impl Glyphs {
    pub(super) fn new(banks: Banks) -> Self {
        let (import_text, remark, undo) = Default::default();
        Self { banks, bank: 0, slot: 0, dot: (0, 0), brush: None, import_text, remark, undo }
    }

    pub(crate) fn is_lit(&self, slot: usize, (x, y): (usize, usize)) -> bool {
        glyph::is_lit(&self.banks[self.bank][slot], x, y)
    }

    /// Begins a stroke, which turns dots to the opposite of the first one.
    pub(crate) fn begin_stroke(&mut self, slot: usize, dot: (usize, usize)) {
        self.checkpoint();
        self.brush = Some(!self.is_lit(slot, dot));
        self.paint(slot, dot);
    }

    pub(crate) fn paint(&mut self, slot: usize, (x, y): (usize, usize)) {
        if let Some(lit) = self.brush {
            (self.slot, self.dot) = (slot, (x, y));
            let row = &mut self.banks[self.bank][slot][y];
            *row = *row & !(0x10 >> x) | u8::from(lit) << (4 - x);
        }
    }

    pub(crate) fn apply(&mut self, tool: Tool) {
        let mut glyph = self.banks[self.bank][self.slot];
        match tool {
            Tool::Invert => glyph = glyph.map(|row| !row),
            Tool::Mirror => glyph = glyph.map(|row| row.reverse_bits() >> 3),
            Tool::Flip => glyph.reverse(),
            Tool::Left => glyph = glyph.map(|row| row << 1 | row >> 4),
            Tool::Right => glyph = glyph.map(|row| row >> 1 | row << 4),
            Tool::Up => glyph = std::array::from_fn(|row| glyph[(row + 1) % 8]),
            Tool::Down => glyph = std::array::from_fn(|row| glyph[(row + 7) % 8]),
            Tool::Clear => glyph = [0; 8],
        }
        self.set(glyph.map(|row| row & FULL_ROW));
    }

    pub(crate) fn set(&mut self, glyph: Glyph) {
        self.checkpoint();
        self.banks[self.bank][self.slot] = glyph;
    }

    pub(super) fn replace(&mut self, banks: Banks) {
        self.checkpoint();
        self.banks = banks;
    }

    pub(crate) fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub(crate) fn undo(&mut self) {
        self.banks = self.undo.pop().unwrap_or(self.banks);
    }

    /// Fills slots from the selected one on, into the following banks if need be.
    pub(crate) fn import(&mut self) {
        let start = self.bank * 8 + self.slot;
        self.remark = match input::glyphs(&self.import_text) {
            Err(error) => format!("Not imported. In {error}."),
            Ok(glyphs) if start + glyphs.len() > 40 => {
                format!("Not imported: {} glyphs do not fit from this slot on.", glyphs.len())
            }
            Ok(glyphs) => {
                self.checkpoint();
                self.banks.as_flattened_mut()[start..][..glyphs.len()].copy_from_slice(&glyphs);
                format!("Imported {} from slot {} on.", glyphs.len(), self.slot)
            }
        };
    }

    /// The bank's glyphs that are not blank, as lines of a script.
    pub(crate) fn script(&self, model: &'static Model) -> String {
        let drawn = self.stored().filter(|glyph| glyph.rows != [0; 8]);
        let frames = drawn.filter_map(|it| {
            Command::DefineGlyph { slot: it.slot, dots: it.rows }.encode(model).ok()
        });
        frames.map(|frame| describe(&Step::Send(frame), model)).collect::<Vec<_>>().join("\n")
    }

    pub(crate) fn stored(&self) -> impl Iterator<Item = StoredGlyph> {
        (0..).zip(self.banks[self.bank]).map(|(slot, rows)| StoredGlyph {
            bank: self.bank as u8,
            slot,
            rows,
        })
    }

    /// The bank on a display: apart, and then side by side.
    pub(super) fn display(&self, model: &'static Model) -> Display {
        super::after(
            &format!("clear\n{}\n'⓪ ① ② ③ ④ ⑤ ⑥ ⑦'\ngoto 1 2\n'⓪①②③④⑤⑥⑦'", self.script(model)),
            model,
        )
    }

    fn checkpoint(&mut self) {
        if self.undo.len() == MAX_UNDO {
            self.undo.remove(0);
        }
        self.undo.push(self.banks);
    }
}
