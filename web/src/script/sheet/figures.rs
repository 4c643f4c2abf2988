//! Bars, digits and values: finding them in a script, and the lines that draw them.

use perigee_emulator::{Display, Values};
use perigee_protocol::{self as protocol, Command, Digits, Direction, Id, Step};
use perigee_script::describe;

use super::{Sheet, text::fields_of};
use crate::{
    module::editor::{Area, BLANK, Edited, Figure, Offer, Thing},
    script::{
        slots::{self, Filler},
        values::name_of,
    },
};

pub(super) const INITS: [Command; 5] = [
    Command::InitHorizontalBars,
    Command::InitWideBars,
    Command::InitNarrowBars,
    Command::InitMediumDigits,
    Command::InitLargeDigits,
];

/// The width of a field whose text has no sample to go by.
const TEXT_WIDTH: u8 = 8;
const NOW_GAUGES: &str = "# Bars cannot share glyphs with a gauge, so these are gauges too.";

impl Sheet {
    pub(super) fn figures(&self) -> Vec<Thing> {
        let cells = self.display.cells();
        let mut authors =
            Vec::from_iter((0..cells.len()).filter_map(|it| self.display.author_of(it)));
        authors.sort_unstable();
        authors.dedup();
        let thing = |step| {
            let figure = self.figure(step)?;
            // A bar blanks its row to the end, but those cells are free for anything else.
            let is_bar = matches!(figure, Figure::Bar { .. });
            let own = cells.iter().copied().enumerate().filter(|&(cell, code)| {
                self.display.author_of(cell) == Some(step) && !(is_bar && code == BLANK)
            });
            Thing::new(Some(figure), own.collect(), self.model().columns.into())
        };
        authors.into_iter().filter_map(thing).collect()
    }

    fn figure(&self, step: usize) -> Option<Figure> {
        let Some(drawn) = self.steps[step].figure() else {
            return Some(match self.command(step)? {
                Command::HorizontalBar { direction, length, .. } => {
                    Figure::Bar { direction, length }
                }
                Command::VerticalBar { height, .. } => Figure::UprightBar { height },
                Command::MediumDigit { digit, .. } => {
                    Figure::Digit { digits: Digits::Medium, digit }
                }
                Command::LargeDigit { digit, .. } => Figure::Digit { digits: Digits::Large, digit },
                _ => return None,
            });
        };
        let value = String::from_utf8_lossy(drawn.name()?).into_owned();
        let line = self.step_lines[step];
        let has_name = |it: usize| self.steps[it].figure().is_some_and(|it| it.name().is_some());
        let earlier = (0..step).filter(|&it| self.step_lines[it] == line && has_name(it)).count();
        let source = fields_of(&self.lines[line]).nth(earlier).unwrap_or_default();
        let format = source.find(':').map_or("", |at| &source[at..source.len() - 1]).to_owned();
        Some(match *drawn {
            protocol::Figure::Gauge { cells, .. } => Figure::Gauge { value, cells },
            protocol::Figure::Number { digits, .. } => {
                Figure::Number { value, format, digits, size: drawn.size() }
            }
            _ => Figure::Field { value, format, width: drawn.size().0 as u8 },
        })
    }

    pub(super) fn values(&self) -> Vec<Offer> {
        let model = self.model();
        let values = Values::of(&self.steps);
        let offers = values.all().iter().map(|value| {
            let name = name_of(value);
            let alone =
                format!("{}\nf\"{{{name}}}\"", describe(&Step::Value(value.clone()), model));
            let script = perigee_script::Script::parse(&alone, model).ok();
            let width = script.and_then(|it| Some(it.steps.last()?.figure()?.size().0 as u8));
            Offer {
                name: name.into(),
                is_number: value.scale.is_some(),
                width: width.unwrap_or(TEXT_WIDTH),
            }
        });
        offers.collect()
    }

    pub(super) fn put_figure(&mut self, mut figure: Figure, mut area: Area) -> Edited {
        let is_gauge =
            |step: &Step<_>| matches!(step.figure(), Some(protocol::Figure::Gauge { .. }));
        match figure {
            Figure::Gauge { .. } => self.turn_bars_into_gauges()?,
            Figure::Bar { length, .. } if self.steps.iter().any(is_gauge) => {
                figure = self.gauge_like_bar(length)?
            }
            _ => {}
        }
        if let Figure::Gauge { value, .. }
        | Figure::Field { value, .. }
        | Figure::Number { value, .. } = &mut figure
            && value.is_empty()
        {
            *value = self.declare("level", 100, 58)?;
        }
        if self.loses_last_cell(area) {
            match &mut figure {
                Figure::Gauge { cells, .. } if *cells > 1 => *cells -= 1,
                _ => area.column = area.column.saturating_sub(1),
            }
        }

        let column = area.column + 1;
        let row = area.row + 1;
        let words = match &figure {
            Figure::Field { value, format, .. } => {
                format!("goto {column} {row}\nf\"{{{value}{format}}}\"")
            }
            Figure::Gauge { value, cells } => format!("gauge {value} {column} {row} {cells}"),
            Figure::Number { value, format, digits, .. } => {
                let size = if *digits == Digits::Medium { "medium" } else { "large" };
                format!("{size}-number f\"{{{value}{format}}}\" {column} {row}")
            }
            shaped => {
                let command = command_for(shaped, area);
                self.load_shapes(command, inits_for(shaped).1[0])?;
                self.line_for(command)?
            }
        };
        let words = words + &self.remark;
        self.insert(&Vec::from_iter(words.lines().map(String::from)), area)
    }

    /// Where it was, at the end or at the top: the first at which it shows and spoils nothing.
    fn insert(&mut self, lines: &[String], area: Area) -> Edited {
        let cells = Vec::from_iter(area.cells(self.model().columns.into()));
        let figures = self.figures();
        for line in self.gap.into_iter().chain([self.end(), self.top()]) {
            let sheet = self.with(line..line, lines)?;
            let is_own = |step: usize| (line..line + lines.len()).contains(&sheet.step_lines[step]);
            let drawn = sheet.figures();
            let is_whole = |old: &Thing| drawn.iter().any(|it| it.area == old.area);
            if sheet.display.author_of(cells[0]).is_some_and(is_own)
                && sheet.agrees_with(self, &cells)
                && figures.iter().all(is_whole)
            {
                *self = sheet;
                return Ok(());
            }
        }
        Err("Not drawn: there it would wipe something else off the glass.".into())
    }

    /// The last cell can be written only with scrolling off, which a backpack would store.
    fn loses_last_cell(&self, area: Area) -> bool {
        let model = self.model();
        area.cells(model.columns.into()).last() == Some(model.cells() - 1)
            && !self.display.can_write_last_cell()
    }

    /// Adds the `init` that a bar or digit needs, above the script's own glyphs, which it would wipe.
    fn load_shapes(&mut self, command: Command, init: Command) -> Edited {
        let model = self.model();
        let draws_well = |sheet: &Self| {
            let mut trial = Display::clone(&sheet.display);
            trial.take_warnings();
            trial.write(command.encode(model).as_deref().unwrap_or_default());
            trial.warnings().items().is_empty()
        };
        if draws_well(self) {
            return Ok(());
        }
        let holders = self.holders();
        for (slot, dots) in slots::loaded_by(init, &self.display) {
            let is_needed = !slots::is_left_tip(Filler::Command(init.id()), slot, model);
            if is_needed && self.is_shown(slot) && self.display.glyph(slot) != dots {
                let holder =
                    holders[usize::from(slot)].map_or("other text".into(), |it| it.words());
                return Err(format!(
                    "`{}` always needs glyph {slot}, and {holder} is using it. Delete what that drew first.",
                    command.id().spec().name
                ));
            }
        }
        let words = [self.line_for(init)?];
        for line in [self.top(), self.end()] {
            let sheet = self.with(line..line, &words)?;
            if draws_well(&sheet) && sheet.agrees_with(self, &[]) {
                *self = sheet;
                return Ok(());
            }
        }
        Err("Not drawn: its shapes would replace glyphs that are on the glass.".into())
    }

    pub(super) fn drop_unused_init(&mut self, figure: &Figure) -> Edited {
        let (Some(user), inits) = inits_for(figure) else { return Ok(()) };
        let uses = |step| {
            self.sends(step, |it| matches!(it, protocol::Token::Command(it) if it.spec.id == user))
        };
        if (0..self.steps.len()).any(uses) {
            return Ok(());
        }
        self.remove(|sheet, step| sheet.command(step).is_some_and(|it| inits.contains(&it)))
    }

    /// `init hbars` takes all eight glyphs from a gauge, and a gauge can look like any of its bars.
    fn turn_bars_into_gauges(&mut self) -> Edited {
        let bar = |thing: Thing| match thing.figure {
            Some(Figure::Bar { direction: Direction::Right, length }) => Some((thing, length)),
            _ => None,
        };
        let bars = Vec::from_iter(self.figures().into_iter().filter_map(bar));
        let is_bar = |&step: &usize| matches!(self.figure(step), Some(Figure::Bar { .. }));
        if bars.is_empty() || (0..self.steps.len()).filter(is_bar).count() != bars.len() {
            return Ok(());
        }
        let gauges = Vec::from_iter(bars.iter().map(|(_, length)| self.gauge_like_bar(*length)));
        let mut lines = self.lines.to_vec();
        for ((thing, _), gauge) in bars.iter().zip(gauges) {
            if let (Figure::Gauge { value, cells }, Some(step)) =
                (gauge?, self.display.author_of(thing.cells[0].0))
            {
                let line = &mut lines[self.step_lines[step]];
                let gauge = format!(
                    "gauge {value} {} {} {cells}",
                    thing.area.column + 1,
                    thing.area.row + 1
                );
                line.replace_range(super::text::words_of(line), &gauge);
            }
        }
        for step in (0..self.steps.len())
            .filter(|&it| self.command(it) == Some(Command::InitHorizontalBars))
        {
            let line = &mut lines[self.step_lines[step]];
            line.replace_range(super::text::words_of(line), NOW_GAUGES);
        }
        *self = Self::read(&lines.join("\n"), self.start.clone(), self.screen)?;
        Ok(())
    }

    /// Its value counts dots.
    fn gauge_like_bar(&mut self, length: u8) -> Result<Figure, String> {
        let cells = length.div_ceil(5).max(1);
        Ok(Figure::Gauge { value: self.declare("bar", cells * 5, length)?, cells })
    }

    /// Declares a value above all steps, and returns the name that was free for it.
    fn declare(&mut self, stem: &str, most: u8, sample: u8) -> Result<String, String> {
        let values = Values::of(&self.steps);
        let mut name = String::from(stem);
        let mut count = 1;
        while values.get(name.as_bytes()).is_some() {
            count += 1;
            name = format!("{stem}{count}");
        }
        let line = self.step_lines.first().copied().unwrap_or(self.end());
        *self = self.with(line..line, &[format!("value {name} 0..{most} = {sample}")])?;
        Ok(name)
    }
}

/// For a bar or a digit.
fn command_for(figure: &Figure, area: Area) -> Command<'static> {
    let column = area.column as u8 + 1;
    let row = area.row as u8 + 1;
    match *figure {
        Figure::Bar { direction, length } => {
            let foot =
                if direction == Direction::Left { column + area.columns as u8 - 1 } else { column };
            Command::HorizontalBar { column: foot, row, direction, length }
        }
        Figure::Digit { digits: Digits::Medium, digit } => {
            Command::MediumDigit { row, column, digit }
        }
        Figure::Digit { digit, .. } => Command::LargeDigit { column, digit },
        Figure::UprightBar { height } => Command::VerticalBar { column, height },
        _ => Command::Goto { column, row },
    }
}

/// The command that draws a bar or a digit, and those that load its shapes.
fn inits_for(figure: &Figure) -> (Option<Id>, &'static [Command<'static>]) {
    match figure {
        Figure::Bar { .. } => (Some(Id::HorizontalBar), &INITS[..1]),
        Figure::UprightBar { .. } => (Some(Id::VerticalBar), &INITS[1..3]),
        Figure::Digit { digits: Digits::Medium, .. } => (Some(Id::MediumDigit), &INITS[3..4]),
        Figure::Digit { .. } => (Some(Id::LargeDigit), &INITS[4..]),
        _ => (None, &[]),
    }
}
