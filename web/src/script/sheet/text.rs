//! Changing one cell by changing the line of text that wrote it, as a person would.

use std::ops::Range;

use perigee_emulator::Cursor;
use perigee_protocol::{Command, Figure, PREFIX};
use perigee_script::assist::{self, Highlight};

use super::Sheet;
use crate::module::editor::BLANK;

/// Text this many blanks after other text joins its line.
const MAX_GAP: usize = 2;
/// How many of a line's equal characters are tried as the one that is in a cell.
const MAX_GUESSES: usize = 8;

/// A part of the text in a line's quotes, and the step that sends it.
#[derive(Clone, PartialEq)]
enum Piece {
    Code(u8),
    /// As it is written, with its braces.
    Field {
        step: usize,
        source: String,
    },
}

/// Where a line's words are, without its indent and comment.
pub(super) fn words_of(line: &str) -> Range<usize> {
    let mut words = assist::highlight(line);
    words.retain(|(_, kind)| *kind != Highlight::Comment);
    let start = words.first().map_or(0, |(range, _)| range.start);
    start..words.last().map_or(0, |(range, _)| range.end)
}

/// Each `{…}` of a line.
pub(super) fn fields_of(line: &str) -> impl Iterator<Item = &str> {
    let words = assist::highlight(line).into_iter();
    let arguments = words.filter(|(_, kind)| *kind == Highlight::Argument);
    arguments.map(|(range, _)| &line[range]).filter(|word| word.starts_with('{'))
}

impl Sheet {
    pub(super) fn with_code(&self, cell: usize, code: u8) -> Option<Self> {
        let shows_it =
            |it: &Self| it.display.cells()[cell] == code && it.agrees_with(self, &[cell]);
        let is_clean = |it: &Self| shows_it(it) && it.warnings() <= self.warnings();

        let overwritten = self.guesses(cell).map(|(line, mut pieces, index)| {
            pieces[index] = Piece::Code(code);
            (line, pieces)
        });
        let in_row = (cell % self.columns()).min(MAX_GAP + 1);
        let before = (cell - in_row..cell).rev().find(|&it| self.display.author_of(it).is_some());
        let extended = before.into_iter().flat_map(|last| {
            self.guesses(last).map(move |(line, mut pieces, index)| {
                let added = std::iter::repeat_n(BLANK, cell - last - 1).chain([code]);
                pieces.splice(index + 1..index + 1, added.map(Piece::Code));
                (line, pieces)
            })
        });
        for (line, pieces) in overwritten.chain(extended) {
            if let Some(sheet) = self.tidiest(line, &pieces, &is_clean) {
                return Some(sheet);
            }
        }

        let goto: &str =
            &format!("goto {} {}", cell % self.columns() + 1, cell / self.columns() + 1);
        let text: &str = &assist::quote(&[code], self.model());
        let Cursor { column, row } = self.display.cursor();
        let back: &str = &format!("goto {column} {row}");
        // The last cell scrolls, and what is sent after a `wait` may go on at the cursor.
        let wordings: [&[&str]; 4] =
            [&[text], &[goto, text], &[goto, text, back], &["scroll off", goto, text]];
        let follows_clear = cell == 0 && self.top() == self.end();
        let added = |lines: &&[&str]| {
            self.with(self.end()..self.end(), &Vec::from_iter(lines.iter().map(|&it| it.into())))
                .ok()
        };
        wordings[usize::from(!follows_clear)..].iter().filter_map(added).find(shows_it)
    }

    /// Blanks take the field's place, so that the rest of its line stays where it is.
    pub(super) fn without_field(&self, step: usize, cells: &[usize]) -> Option<Self> {
        let line = self.step_lines[step];
        let blanked = self.pieces(line).into_iter().flatten().flat_map(|piece| match piece {
            Piece::Field { step: own, .. } if own == step => vec![Piece::Code(BLANK); cells.len()],
            other => vec![other],
        });
        let pieces = Vec::from_iter(blanked);
        let is_gone = |it: &Self| {
            it.agrees_with(self, cells)
                && cells.iter().all(|&cell| it.display.cells()[cell] == BLANK)
        };
        self.tidiest(line, &pieces, &is_gone)
    }

    fn columns(&self) -> usize {
        self.model().columns.into()
    }

    /// The line with these pieces, if that passes the test. Blanks at either end and an empty line
    /// go, with its `goto`, as far as it then still passes.
    fn tidiest(&self, line: usize, pieces: &[Piece], test: &dyn Fn(&Self) -> bool) -> Option<Self> {
        let whole = self.reworded(line, &self.quoted(pieces)).ok().filter(test)?;
        let is_blank = |piece: &&Piece| **piece == Piece::Code(BLANK);
        let kept = &pieces[..pieces.len() - pieces.iter().rev().take_while(is_blank).count()];
        let leading = kept.iter().take_while(is_blank).count();
        let above = self.step_lines.iter().position(|&it| it + 1 == line);
        let goto = above.and_then(|step| self.command(step));

        let mut tidier = Vec::new();
        if let Some(Command::Goto { column, row }) = goto {
            if kept.is_empty() {
                tidier.push(self.without(line - 1..line + 1));
            } else if leading > 0 {
                let moved = self
                    .reworded(line - 1, &format!("goto {} {row}", usize::from(column) + leading));
                tidier.push(moved.and_then(|it| it.reworded(line, &self.quoted(&kept[leading..]))));
            }
        }
        if kept.is_empty() {
            tidier.push(self.without(line..line + 1));
        } else if kept.len() < pieces.len() {
            tidier.push(self.reworded(line, &self.quoted(kept)));
        }
        Some(tidier.into_iter().flatten().find(test).unwrap_or(whole))
    }

    /// Their comments stay, as the text may only be moving or being typed again.
    fn without(&self, lines: Range<usize>) -> Result<Self, String> {
        let remarks = lines.clone().map(|line| self.remark_on(line).trim().to_owned());
        self.with(lines, &Vec::from_iter(remarks.filter(|it| !it.is_empty())))
    }

    /// The line of text that wrote a cell, with each of its pieces that may be that cell.
    fn guesses(&self, cell: usize) -> impl Iterator<Item = (usize, Vec<Piece>, usize)> {
        let line_of = |cell| Some(self.step_lines[self.display.author_of(cell)?]);
        let line = line_of(cell);
        let pieces = line.and_then(|line| self.pieces(line)).unwrap_or_default();
        let code = Piece::Code(self.display.cells()[cell]);
        let is_same = |&it: &usize| {
            line_of(it) == line && self.display.cells()[it] == self.display.cells()[cell]
        };
        let earlier = (0..cell).filter(is_same).count();
        let places = Vec::from_iter((0..pieces.len()).filter(|&it| pieces[it] == code));
        // The likeliest is the one with as many of its like before it as the cell has.
        let first = earlier.min(places.len()).saturating_sub(MAX_GUESSES / 2);
        let near = (earlier..places.len()).take(MAX_GUESSES / 2).chain((first..earlier).rev());
        near.filter_map(move |rank| Some((line?, pieces.clone(), *places.get(rank)?)))
    }

    /// None unless the line is only text in quotes.
    fn pieces(&self, line: usize) -> Option<Vec<Piece>> {
        let source = &self.lines[line];
        assist::highlight(source).first().filter(|(_, kind)| *kind == Highlight::Text)?;
        let mut fields = fields_of(source);
        let mut pieces = Vec::new();
        for step in (0..self.steps.len()).filter(|&step| self.step_lines[step] == line) {
            let codes = match self.steps[step].figure() {
                Some(Figure::Label(codes)) => codes,
                Some(_) => {
                    pieces.push(Piece::Field { step, source: fields.next()?.into() });
                    continue;
                }
                None => self.steps[step].sent_in_turn()?,
            };
            pieces.extend(codes.iter().copied().map(Piece::Code));
        }
        (!pieces.contains(&Piece::Code(PREFIX))).then_some(pieces)
    }

    fn quoted(&self, pieces: &[Piece]) -> String {
        let has_fields = pieces.iter().any(|piece| matches!(piece, Piece::Field { .. }));
        let mut text = String::from(if has_fields { "f\"" } else { "\"" });
        for piece in pieces {
            match *piece {
                Piece::Field { ref source, .. } => text.push_str(source),
                Piece::Code(brace @ (b'{' | b'}')) if has_fields => {
                    text.extend([char::from(brace); 2])
                }
                Piece::Code(code) => {
                    let quoted = assist::quote(&[code], self.model());
                    text.push_str(&quoted[1..quoted.len() - 1]);
                }
            }
        }
        text + "\""
    }
}
