//! A script as the glass's editor sees it. Each edit is tried on a simulated display, and the
//! first wording that has the wanted effect, and no other, is kept.

mod figures;
mod glyphs;
mod text;

use std::{ops::Range, rc::Rc, time::Duration};

use perigee_emulator::{Display, Player, Steps, Updater};
use perigee_protocol::{Command, Decoder, Definition, Glyph, Id, Model, Step, Token};
use perigee_script::describe;

use super::{lines, slots};
use crate::module::editor::{Area, BLANK, Edited, Figure, Sight, Surface, Thing};

const FORM_FEED: u8 = 0x0C;

/// Lines are counted from 0 here.
#[derive(Clone)]
pub(super) struct Sheet {
    lines: Rc<[String]>,
    steps: Steps,
    step_lines: Rc<[usize]>,
    /// The display before the script, and after it.
    start: Rc<Display>,
    display: Rc<Display>,
    /// The screen that is shown, by its place among the screens.
    screen: Option<usize>,
    /// The line that a figure has just been lifted from, where it is best put again.
    gap: Option<usize>,
    /// The comment that was on that line.
    remark: String,
}

impl Sheet {
    /// `screen` is the first step of the one that is shown. A script that never clears gains a `clear`.
    pub(super) fn new(text: &str, start: Display, screen: Option<usize>) -> Result<Self, String> {
        let mut sheet = Self::read(text, start.into(), None)?;
        if let Some(step) = screen {
            let place = sheet.screens().position(|it| it == step);
            sheet = Self::read(text, sheet.start, place)?;
        }
        let is_power_cycle = |step: &Step<_>| matches!(step, Step::PowerCycle(_));
        let powered = sheet.steps.iter().rposition(is_power_cycle).map_or(0, |it| it + 1);
        let mut since_power = powered..sheet.steps.len();
        if since_power.clone().any(|step| sheet.clears(step)) {
            return Ok(sheet);
        }
        // Outside the screens, as those may be drawn over one another.
        let draws = |&step: &usize| {
            matches!(
                sheet.steps[step],
                Step::Send(_) | Step::Draw(_) | Step::Show(_) | Step::I2cWrite { .. }
            )
        };
        let line =
            since_power.find(draws).map_or(sheet.end_of_text(), |step| sheet.step_lines[step]);
        sheet.with(line..line, &["clear".into()])
    }

    fn read(text: &str, start: Rc<Display>, screen: Option<usize>) -> Result<Self, String> {
        let script = perigee_script::Script::parse(text, start.model())
            .map_err(|error| format!("Not drawn: {}.", error.message))?;
        let mut sheet = Self {
            lines: text.split('\n').map(String::from).collect(),
            step_lines: script.lines.iter().map(|line| line - 1).collect(),
            steps: script.steps.into(),
            display: start.clone(),
            start,
            screen,
            gap: None,
            remark: String::new(),
        };
        let mut display = Display::clone(&sheet.start);
        let mut player = Player::new(sheet.steps.clone());
        player.finish(&mut display);
        if let Some(step) = sheet.screen_step() {
            player.show(step);
        }
        player.advance(&mut display, Duration::ZERO);
        sheet.display = display.into();
        Ok(sheet)
    }

    pub(super) fn text(&self) -> String {
        self.lines.join("\n")
    }

    /// The first step of the screen that is shown.
    pub(super) fn screen_step(&self) -> Option<usize> {
        self.screens().nth(self.screen?)
    }

    fn screens(&self) -> impl Iterator<Item = usize> {
        (0..self.steps.len())
            .filter(|&it| matches!(self.steps[it], Step::Define(Definition::Begin(_))))
    }

    /// Those of the screen that this step begins.
    fn steps_of(&self, begin: usize) -> Range<usize> {
        let is_inside = |step: &&Step<_>| !matches!(step, Step::Define(Definition::End));
        begin..begin + self.steps[begin..].iter().take_while(is_inside).count()
    }

    /// Whether the screen that is shown goes on by itself.
    pub(super) fn screen_waits(&self) -> bool {
        let steps = self.screen_step().map_or(0..0, |begin| self.steps_of(begin));
        self.steps[steps].iter().any(Step::takes_time)
    }

    fn model(&self) -> &'static Model {
        self.start.model()
    }

    /// With `new` in place of those lines, indented as its neighbours are.
    fn with(&self, old: Range<usize>, new: &[String]) -> Result<Self, String> {
        let next = self.steps.get(self.step_lines.partition_point(|&line| line < old.start));
        let indent = match (self.lines[old.clone()].first(), next) {
            (Some(line), _) => lines::indent(line),
            (None, Some(Step::Define(it))) if !matches!(it, Definition::Begin(_)) => "  ",
            _ => "",
        };
        let mut lines = self.lines.to_vec();
        lines.splice(old.clone(), new.iter().map(|line| format!("{indent}{line}")));
        let sheet = Self::read(&lines.join("\n"), self.start.clone(), self.screen)?;
        let moved = |gap: usize| {
            if gap < old.end { gap.min(old.start) } else { gap + new.len() - old.len() }
        };
        Ok(Self { gap: self.gap.map(moved), remark: self.remark.clone(), ..sheet })
    }

    /// With other words on a line, before the comment that it has.
    fn reworded(&self, line: usize, words: &str) -> Result<Self, String> {
        self.with(line..line + 1, &[format!("{words}{}", self.remark_on(line))])
    }

    /// What follows a line's words.
    fn remark_on(&self, line: usize) -> &str {
        &self.lines[line][text::words_of(&self.lines[line]).end..]
    }

    /// The steps that make what is shown: the script's, or those that its screen sends at once.
    fn scope(&self) -> Range<usize> {
        let Some(begin) = self.screen_step() else { return 0..self.steps.len() };
        let mut end = begin + 1;
        for (index, step) in self.steps.iter().enumerate().skip(end) {
            match step {
                Step::Define(Definition::Send(_) | Definition::Draw(_)) => end = index + 1,
                Step::Define(Definition::OnKey { .. }) => {}
                _ => break,
            }
        }
        begin..end
    }

    /// Where lines are added. A last `goto` is there to place the cursor, so it stays the last.
    fn end(&self) -> usize {
        match self.scope().last() {
            Some(last) if matches!(self.command(last), Some(Command::Goto { .. })) => {
                self.step_lines[last]
            }
            Some(last) if self.screen.is_some() => self.step_lines[last] + 1,
            _ => self.end_of_text(),
        }
    }

    fn end_of_text(&self) -> usize {
        self.lines.iter().rposition(|it| !it.trim().is_empty()).map_or(0, |it| it + 1)
    }

    /// The first line where a glyph is not wiped again, and nothing that is drawn is cleared.
    fn top(&self) -> usize {
        let wipes =
            |&step: &usize| self.clears(step) || self.command(step).is_some_and(slots::loads_all);
        let step = self.scope().rfind(wipes).or(self.screen_step());
        step.map_or(self.end(), |step| self.step_lines[step] + 1)
    }

    fn clears(&self, step: usize) -> bool {
        let mut clears = false;
        self.decode(step..step + 1, &mut |token| match token {
            Token::Command(received) => clears |= received.spec.id == Id::Clear,
            other => clears |= matches!(other, Token::Text(FORM_FEED)),
        });
        clears
    }

    /// Goes through what those steps send.
    fn decode(&self, steps: Range<usize>, take: &mut dyn FnMut(Token)) {
        let mut decoder = Decoder::new(self.model());
        for step in &self.steps[steps] {
            for &byte in step.written().into_iter().flatten() {
                if let Some(token) = decoder.push(byte) {
                    take(token);
                }
            }
        }
    }

    /// The command that is all that a step sends, if it is one that the editor has to do with.
    fn command(&self, step: usize) -> Option<Command<'static>> {
        use Command::*;
        let mut bytes = self.steps[step].sent_in_turn()?.as_slice();
        let mut decoder = Decoder::new(self.model());
        let Some(Token::Command(received)) = decoder.take(&mut bytes) else { return None };
        let command = match received.command() {
            Goto { column, row } => Goto { column, row },
            DefineGlyph { slot, dots } => DefineGlyph { slot, dots },
            LoadBank { bank } => LoadBank { bank },
            HorizontalBar { column, row, direction, length } => {
                HorizontalBar { column, row, direction, length }
            }
            VerticalBar { column, height } => VerticalBar { column, height },
            MediumDigit { row, column, digit } => MediumDigit { row, column, digit },
            LargeDigit { column, digit } => LargeDigit { column, digit },
            other => figures::INITS.into_iter().find(|init| init.id() == other.id())?,
        };
        bytes.is_empty().then_some(command)
    }

    fn line_for(&self, command: Command) -> Result<String, String> {
        let frame = command.encode(self.model()).map_err(|error| format!("Not drawn: {error}."))?;
        Ok(describe(&Step::Send(frame), self.model()))
    }

    /// Whether both show the same dots in every cell but those, now and on any screen that follows.
    fn agrees_with(&self, other: &Self, except: &[usize]) -> bool {
        let agree = |one: &Display, other: &Display| {
            let dots = |it: &Display, cell: usize| it.glyph(it.cells()[cell]);
            (0..self.model().cells())
                .all(|cell| except.contains(&cell) || dots(one, cell) == dots(other, cell))
        };
        let mut screens = self.screens().zip(other.screens());
        agree(&self.display, &other.display)
            && screens.all(|(own, others)| agree(&self.after(own), &other.after(others)))
    }

    /// The display once the screen that this step begins has sent all that it has.
    fn after(&self, begin: usize) -> Display {
        let mut display = Display::clone(&self.display);
        let mut updater = Updater::new(&self.steps);
        for step in self.steps_of(begin) {
            updater.perform(&self.steps, step, &mut display);
        }
        display
    }

    /// Puts `lines` at the first of those places where the result passes the test.
    fn insert(
        &mut self,
        lines: &[String],
        places: &[usize],
        test: &dyn Fn(&Self, usize) -> bool,
        why_not: &str,
    ) -> Edited {
        for &line in places {
            let sheet = self.with(line..line, lines)?;
            if test(&sheet, line) {
                *self = sheet;
                return Ok(());
            }
        }
        Err(format!("Not drawn: {why_not}."))
    }

    fn warnings(&self) -> usize {
        self.display.warnings().items().len()
    }

    /// Takes out the line of each step that passes the test, unless the script would miss it.
    fn prune(&mut self, test: &dyn Fn(&Self, usize) -> bool) {
        for step in (0..self.steps.len()).rev() {
            let line = self.step_lines[step];
            if test(self, step)
                && let Ok(sheet) = self.with(line..line + 1, &[])
                && sheet.agrees_with(self, &[])
            {
                *self = sheet;
            }
        }
    }

    fn cells_by(&self, step: usize) -> Vec<usize> {
        (0..self.model().cells())
            .filter(|&cell| self.display.author_of(cell) == Some(step))
            .collect()
    }
}

impl Surface for Sheet {
    fn sight(&self) -> Sight {
        let (free_slots, shortage) = self.free_slots();
        Sight {
            model: self.model(),
            cells: self.display.cells().into(),
            writable: self.model().cells() - usize::from(!self.display.can_write_last_cell()),
            glyphs: std::array::from_fn(|slot| self.display.glyph(slot as u8)),
            free_slots,
            shortage,
            figures: self.figures(),
            values: self.values(),
        }
    }

    fn write(&mut self, cell: usize, code: u8) -> Edited {
        if self.display.cells()[cell] == code {
            return Ok(());
        }
        if cell + 1 == self.model().cells() && code != BLANK && !self.display.can_write_last_cell()
        {
            return Err("Not drawn: the last cell needs scrolling off, which this display would store. Add `scroll off` to the script if you want that.".into());
        }
        *self = self
            .with_code(cell, code)
            .ok_or("Not drawn: this script keeps that cell from being written.")?;
        Ok(())
    }

    fn define(&mut self, slot: u8, dots: Glyph) -> Edited {
        self.define_glyph(slot, dots)
    }

    fn release(&mut self, thing: &Thing) {
        match &thing.figure {
            Some(figure) => self.release_figure(figure),
            None => self.release_glyphs(thing),
        }
    }

    fn put(&mut self, figure: &Figure, area: Area) -> Edited {
        self.put_figure(figure.clone(), area)
    }

    fn lift(&mut self, thing: &Thing) -> Edited {
        let Some(step) = self.display.author_of(thing.cells[0].0) else { return Ok(()) };
        let line = self.step_lines[step];
        let lifted = if let Some(Figure::Field { .. }) = thing.figure {
            self.without_field(step, &thing.places())
        } else {
            let sheet = self.with(line..line + 1, &[])?;
            let sheet = Self { gap: Some(line), remark: self.remark_on(line).into(), ..sheet };
            sheet.agrees_with(self, &self.cells_by(step)).then_some(sheet)
        };
        *self = lifted.ok_or(format!(
            "Not changed: that would disturb something else. Edit line {} instead.",
            line + 1
        ))?;
        Ok(())
    }
}
