//! A script as the glass's editor sees it. Each edit is tried on a simulated display, and the
//! first wording that has the wanted effect, and no other, is kept.

mod figures;
mod text;

use std::{ops::Range, rc::Rc, time::Duration};

use perigee_emulator::{Display, Player, Steps};
use perigee_protocol::{Command, Decoder, Definition, Glyph, Id, Model, Step, Token};
use perigee_script::describe;

use super::{
    lines,
    slots::{self, Holder},
};
use crate::module::editor::{Area, Edited, Figure, Sight, Surface, Thing};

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
        let draws = |&step: &usize| {
            let step = &sheet.steps[step];
            step.written().is_some() || step.figure().is_some()
        };
        let line = match sheet.screen_step() {
            Some(begin) => sheet.step_lines[begin] + 1,
            None => since_power.find(draws).map_or(sheet.end(), |step| sheet.step_lines[step]),
        };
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

    fn model(&self) -> &'static Model {
        self.start.model()
    }

    /// With `new` in place of those lines, indented as its neighbours are.
    fn with(&self, old: Range<usize>, new: &[String]) -> Result<Self, String> {
        let is_in_screen =
            |begin: usize| (self.step_lines[begin] + 1..=self.end()).contains(&old.start);
        let indent = match self.lines[old.clone()].first() {
            Some(line) => lines::indent(line),
            None if self.screen_step().is_some_and(is_in_screen) => "  ",
            None => "",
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
        let rest = &self.lines[line][text::words_of(&self.lines[line]).end..];
        self.with(line..line + 1, &[format!("{words}{rest}")])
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

    /// Where lines are added.
    fn end(&self) -> usize {
        match self.screen {
            Some(_) => self.step_lines[self.scope().end - 1] + 1,
            None => self.lines.iter().rposition(|it| !it.trim().is_empty()).map_or(0, |it| it + 1),
        }
    }

    /// The first line where a glyph is not wiped again, and nothing that is drawn is cleared.
    fn top(&self) -> usize {
        let wipes =
            |&step: &usize| self.clears(step) || self.command(step).is_some_and(slots::loads_all);
        let step = self.scope().rfind(wipes).or(self.screen_step());
        step.map_or(self.end(), |step| self.step_lines[step] + 1)
    }

    fn clears(&self, step: usize) -> bool {
        self.sends(step, |token| match token {
            Token::Command(received) => received.spec.id == Id::Clear,
            other => matches!(other, Token::Text(FORM_FEED)),
        })
    }

    /// Whether any of what a step sends passes the test.
    fn sends(&self, step: usize, test: impl Fn(Token) -> bool) -> bool {
        let mut decoder = Decoder::new(self.model());
        let bytes = self.steps[step].written();
        bytes.into_iter().flatten().any(|&byte| decoder.push(byte).is_some_and(&test))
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

    /// Whether both show the same dots in every cell but those.
    fn agrees_with(&self, other: &Self, except: &[usize]) -> bool {
        let dots = |sheet: &Self, cell: usize| sheet.display.glyph(sheet.display.cells()[cell]);
        (0..self.model().cells())
            .all(|cell| except.contains(&cell) || dots(self, cell) == dots(other, cell))
    }

    fn warnings(&self) -> usize {
        self.display.warnings().items().len()
    }

    fn defines(&self, step: usize, slot: u8) -> bool {
        matches!(self.command(step), Some(Command::DefineGlyph { slot: own, .. }) if own == slot)
    }

    /// Takes out the line of each step that passes the test.
    fn remove(&mut self, test: impl Fn(&Self, usize) -> bool) -> Edited {
        while let Some(step) = (0..self.steps.len()).find(|&step| test(self, step)) {
            let line = self.step_lines[step];
            *self = self.with(line..line + 1, &[])?;
        }
        Ok(())
    }

    fn holders(&self) -> slots::Slots {
        let lines = Vec::from_iter(self.step_lines.iter().map(|line| line + 1));
        slots::holders(&self.steps, &lines, &self.start)
    }

    fn is_shown(&self, slot: u8) -> bool {
        self.display.cells().iter().any(|&code| code < 0x10 && code % 8 == slot)
    }
}

impl Surface for Sheet {
    fn sight(&self) -> Sight {
        let holders = self.holders();
        let is_free = |&slot: &u8| holders[usize::from(slot)].is_none() && !self.is_shown(slot);
        let mut names = Vec::from_iter(holders.iter().flatten().map(Holder::words));
        names.dedup();
        Sight {
            model: self.model(),
            cells: self.display.cells().into(),
            glyphs: std::array::from_fn(|slot| self.display.glyph(slot as u8)),
            // The highest first, which leaves the bars theirs.
            free_slots: (0..8).rev().filter(is_free).collect(),
            shortage: format!("The eight are held by {}.", names.join(", ")),
            figures: self.figures(),
            values: self.values(),
        }
    }

    fn write(&mut self, cell: usize, code: u8) -> Edited {
        if self.display.cells()[cell] != code {
            *self = self
                .with_code(cell, code)
                .ok_or("Not drawn: this script keeps that cell from being written.")?;
        }
        Ok(())
    }

    fn define(&mut self, slot: u8, dots: Glyph) -> Edited {
        let words = self.line_for(Command::DefineGlyph { slot, dots })?;
        let own = self.scope().rfind(|&step| self.defines(step, slot));
        let anywhere = || (0..self.steps.len()).rfind(|&step| self.defines(step, slot));
        *self = match own.or_else(anywhere) {
            Some(step) => self.reworded(self.step_lines[step], &words)?,
            None => {
                let is_glyph = |line: &&String| line.trim_start().starts_with("glyph ");
                let line =
                    self.top() + self.lines[self.top()..].iter().take_while(is_glyph).count();
                self.with(line..line, &[words])?
            }
        };
        Ok(())
    }

    fn release(&mut self, thing: &Thing) -> Edited {
        if let Some(figure) = &thing.figure {
            return self.drop_unused_init(figure);
        }
        for slot in thing.slots() {
            let shows =
                |step| self.sends(step, |token| matches!(token, Token::Text(code) if code == slot));
            if !(0..self.steps.len()).any(shows) {
                self.remove(|sheet, step| sheet.defines(step, slot))?;
            }
        }
        Ok(())
    }

    fn put(&mut self, figure: &Figure, area: Area) -> Edited {
        self.put_figure(figure.clone(), area)
    }

    fn lift(&mut self, thing: &Thing) -> Edited {
        let Some(step) = self.display.author_of(thing.cells[0].0) else { return Ok(()) };
        let line = self.step_lines[step];
        if let Some(Figure::Field { .. }) = thing.figure {
            let cells = Vec::from_iter(thing.cells.iter().map(|&(cell, _)| cell));
            *self = self.without_field(step, &cells)?;
        } else {
            let remark = self.lines[line][text::words_of(&self.lines[line]).end..].into();
            *self = Self { gap: Some(line), remark, ..self.with(line..line + 1, &[])? };
        }
        Ok(())
    }
}
