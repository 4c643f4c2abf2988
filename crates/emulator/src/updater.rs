//! Turns a change of values into the fewest bytes that make the glass right.
//!
//! Each cell of a figure is signed with its step and its place in the figure. So the display itself
//! knows what still shows a value, whatever has been cleared, scrolled or written over since, and an
//! update is the difference between those cells and what they should hold.

use perigee_protocol::{Command, Decoder, Figure, Id, Step, Token};

use crate::{Cursor, Display, Values, figures, screen::Signature, warning::Problem};

/// Unchanged cells are written again where that is shorter than a `goto` over them.
const GOTO_LENGTH: usize = 4;

/// Performs a script's steps on a display, and keeps the cells that show its values current.
///
/// It returns all that it sends, so the display can stand for a real one that gets those bytes.
/// Only the latest values count: to drop stale ones, call [`update`](Self::update) when the line is free.
#[derive(Clone, Debug, Default)]
pub struct Updater {
    pub values: Values,
    /// Where the script had the cursor, while it is somewhere else.
    displaced: Option<Cursor>,
    has_begun: bool,
}

/// One cell of a figure, and what it should hold.
#[derive(Clone, Copy)]
struct Part {
    code: u8,
    signature: Signature,
}

/// Sends bytes to a display, and keeps a copy.
struct Pen<'a> {
    display: &'a mut Display,
    sent: Vec<u8>,
}

impl Updater {
    /// With the samples of `steps`.
    pub fn new(steps: &[Step<Vec<u8>>]) -> Self {
        Self { values: Values::of(steps), ..Self::default() }
    }

    /// Performs the step at `index`, and returns what that has sent on the serial line.
    pub fn perform(
        &mut self,
        steps: &[Step<Vec<u8>>],
        index: usize,
        display: &mut Display,
    ) -> Vec<u8> {
        let mut pen = self.pen(steps, display);
        let Some(step) = steps.get(index) else { return pen.sent };
        pen.display.sign_cells(index);
        if let Some(figure) = step.figure() {
            self.draw(figure, index, &mut pen);
        } else if let Some(bytes) = step.sent_in_turn() {
            self.return_cursor_for(bytes, &mut pen);
            pen.write(bytes);
        } else {
            match step {
                Step::I2cWrite { bytes, .. } => self.return_cursor_for(bytes, &mut pen),
                Step::PowerCycle(_) => self.displaced = None,
                _ => {}
            }
            pen.display.apply(step);
        }
        pen.sent
    }

    /// Rewrites the cells whose values have changed, and returns what that has sent. While the
    /// display is in the middle of a command, it sends nothing.
    pub fn update(&mut self, steps: &[Step<Vec<u8>>], display: &mut Display) -> Vec<u8> {
        let mut pen = self.pen(steps, display);
        if self.values.all().is_empty() || !pen.display.pending().is_empty() {
            return pen.sent;
        }
        let parts = self.parts(steps, pen.display);
        let columns = usize::from(pen.display.model().columns);
        let count = parts.len() - usize::from(!pen.display.can_write_last_cell());
        // The cell after the last one that was written.
        let mut next = None;
        for cell in 0..count {
            if parts[cell].is_none_or(|part| part.code == pen.display.cells()[cell]) {
                continue;
            }
            let is_near = |&next: &usize| {
                cell - next < GOTO_LENGTH
                    && cell % columns >= (cell - next).max(1)
                    && parts[next..cell].iter().all(Option::is_some)
            };
            let start = next.filter(is_near).unwrap_or_else(|| {
                self.leave_for(cell % columns + 1, cell / columns + 1, &mut pen);
                cell
            });
            for &part in parts[start..=cell].iter().flatten() {
                pen.print(part);
            }
            next = Some(cell + 1);
        }
        self.return_visible_cursor(&mut pen);
        pen.sent
    }

    /// As [`update`](Self::update), for a display that someone else may go on writing to.
    pub(crate) fn update_in_passing(&mut self, steps: &[Step<Vec<u8>>], display: &mut Display) {
        let displaced = self.displaced.take();
        self.update(steps, display);
        let mut pen = self.pen(steps, display);
        self.return_cursor(&mut pen);
        self.displaced = displaced;
    }

    /// For a script that starts again, on another display.
    pub(crate) const fn rewind(&mut self) {
        self.displaced = None;
        self.has_begun = false;
    }

    fn pen<'a>(&mut self, steps: &[Step<Vec<u8>>], display: &'a mut Display) -> Pen<'a> {
        // An earlier script's figures are signed with its steps, and would be taken for this one's.
        if !self.has_begun && steps.iter().any(|step| step.figure().is_some()) {
            display.forget_figures();
        }
        self.has_begun = true;
        Pen { display, sent: Vec::new() }
    }

    /// For each cell of the display, the part of a figure that it shows.
    fn parts(&self, steps: &[Step<Vec<u8>>], display: &Display) -> Vec<Option<Part>> {
        let mut latest = (None, Vec::new());
        let part_in = |cell: usize| {
            let signature = display.signature_of(cell)?;
            let place = usize::from(signature.part?);
            if latest.0 != Some(signature.author) {
                let figure = steps.get(signature.author as usize)?.figure()?;
                let codes = figures::cells(figure, &self.values, display.model().rom);
                latest = (Some(signature.author), codes);
            }
            Some(Part { code: *latest.1.get(place)?, signature })
        };
        (0..display.cells().len()).map(part_in).collect()
    }

    fn draw(&mut self, figure: &Figure<Vec<u8>>, index: usize, pen: &mut Pen) {
        // A host may have left a command unfinished, which would take the value for its rest.
        if let Some(warning) = pen.display.unfinished() {
            return pen.display.warn(warning.problem);
        }
        for (slot, dots) in figure.glyphs() {
            if pen.display.glyph(slot) != dots {
                pen.command(Command::DefineGlyph { slot, dots });
            }
        }
        let codes = figures::cells(figure, &self.values, pen.display.model().rom);
        let (width, _) = figure.size();
        for (place, code) in codes.into_iter().enumerate() {
            match figure.placing() {
                Some(at) if place % width == 0 => {
                    self.leave_for(at.column.into(), usize::from(at.row) + place / width, pen);
                }
                Some(_) => {}
                None => self.return_cursor(pen),
            }
            let signature = Signature { author: index as u32, part: u16::try_from(place).ok() };
            pen.print(Part { code, signature });
        }
        self.return_visible_cursor(pen);
    }

    fn leave_for(&mut self, column: usize, row: usize, pen: &mut Pen) {
        self.displaced.get_or_insert(pen.display.cursor());
        pen.command(Command::Goto { column: column as u8, row: row as u8 });
    }

    fn return_cursor(&mut self, pen: &mut Pen) {
        if let Some(Cursor { column, row }) = self.displaced.take() {
            pen.command(Command::Goto { column, row });
        }
    }

    fn return_visible_cursor(&mut self, pen: &mut Pen) {
        if pen.display.settings().underline || pen.display.settings().block {
            self.return_cursor(pen);
        }
    }

    /// Only if it matters to `bytes` where the cursor is.
    fn return_cursor_for(&mut self, mut bytes: &[u8], pen: &mut Pen) {
        use Id::*;
        if self.displaced.is_none() {
            return;
        }
        let first = match Decoder::new(pen.display.model()).take(&mut bytes) {
            Some(Token::Command(received)) if received.check().is_ok() => Some(received.spec.id),
            _ => None,
        };
        match first {
            Some(Clear | Home | Goto | LargeDigit | Reset) => self.displaced = None,
            None | Some(Back | Forward | UnderlineOn | BlockOn) => self.return_cursor(pen),
            Some(_) if bytes.is_empty() => {}
            Some(_) => self.return_cursor(pen),
        }
    }
}

impl Pen<'_> {
    fn write(&mut self, bytes: &[u8]) {
        self.display.write(bytes);
        self.sent.extend(bytes);
    }

    fn command(&mut self, command: Command) {
        if let Ok(frame) = command.encode(self.display.model()) {
            self.write(&frame);
        }
    }

    /// At the cursor, and without scrolling.
    fn print(&mut self, Part { code, signature }: Part) {
        let model = self.display.model();
        let is_last = self.display.cursor() == Cursor { column: model.columns, row: model.rows };
        if is_last && !self.display.can_write_last_cell() {
            return self.display.warn_of_last_byte(Problem::LastCellLeftOut);
        }
        let would_scroll = is_last && self.display.settings().scroll;
        if would_scroll {
            self.command(Command::ScrollOff);
        }
        self.display.print_part(code, signature);
        self.sent.push(code);
        if would_scroll {
            self.command(Command::ScrollOn);
        }
        // What a host writes from here on is no part of the figure.
        self.display.sign_cells(signature.author as usize);
    }
}
