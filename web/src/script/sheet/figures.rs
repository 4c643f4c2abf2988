//! Bars, digits and values: finding them in a script, and the lines that draw them.

use perigee_emulator::{Display, Values};
use perigee_protocol::{self as protocol, Command, Digits, Direction, Id, Step, Token};
use perigee_script::describe;

use super::{
    Sheet,
    text::{fields_of, words_of},
};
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
/// The width of a field of a new value, which goes up to 100.
const NEW_WIDTH: u8 = 3;
/// It marks a declaration as the editor's own, and tells the script's owner so.
const OWN_VALUE: &str = "  # goes when unused";
const NOW_GAUGES: &str = "# Bars cannot share glyphs with a gauge, so these are gauges too.";

impl Sheet {
    pub(super) fn figures(&self) -> Vec<Thing> {
        let cells = self.display.cells();
        let mut figures: Vec<Thing> = Vec::new();
        let mut seen = Vec::new();
        for step in (0..cells.len()).filter_map(|cell| self.display.author_of(cell)) {
            if seen.contains(&step) {
                continue;
            }
            seen.push(step);
            let Some(figure) = self.figure(step) else { continue };
            let mut own = Vec::from_iter(self.cells_by(step).into_iter().map(|it| (it, cells[it])));
            // A bar blanks its row to the end, but those cells are free for anything else.
            own.retain(|&(_, code)| code != BLANK || !matches!(figure, Figure::Bar { .. }));
            figures.extend(Thing::new(Some(figure), own, self.model().columns.into()));
        }
        figures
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
                width: width.unwrap_or(TEXT_WIDTH).min(model.columns - 1),
            }
        });
        offers.chain([Offer { name: String::new(), is_number: true, width: NEW_WIDTH }]).collect()
    }

    pub(super) fn put_figure(&mut self, mut figure: Figure, area: Area) -> Edited {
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

        let words = match inits_for(&figure).1.first() {
            Some(&init) => {
                let command = command_for(&figure, area);
                self.load_shapes(command, init)?;
                self.line_for(command)?
            }
            None => wording(&figure, area),
        };
        let words = words + &self.remark;
        self.place(&Vec::from_iter(words.lines().map(String::from)), area)
    }

    /// Where it was, at the end or at the top: the first at which it shows and spoils nothing.
    fn place(&mut self, lines: &[String], area: Area) -> Edited {
        let cells = Vec::from_iter(area.cells(self.model().columns.into()));
        let before = self.clone();
        let is_right = |sheet: &Self, line: usize| {
            let is_own = |step: usize| (line..line + lines.len()).contains(&sheet.step_lines[step]);
            let drawn = sheet.figures();
            sheet.display.author_of(cells[0]).is_some_and(is_own)
                && sheet.agrees_with(&before, &cells)
                && before.figures().iter().all(|old| drawn.iter().any(|it| it.area == old.area))
        };
        let places = [self.gap.unwrap_or(self.end()), self.end(), self.top()];
        self.insert(lines, &places, &is_right, "there it would wipe something else off the glass")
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
        let before = self.clone();
        self.insert(
            &[self.line_for(init)?],
            &[self.top(), self.end()],
            &|sheet, _| draws_well(sheet) && sheet.agrees_with(&before, &[]),
            "its shapes would replace glyphs that this screen or another shows",
        )
    }

    /// Drops its `init`, and a value that was declared for it, if nothing else uses them.
    pub(super) fn release_figure(&mut self, figure: &Figure) {
        let (user, inits) = inits_for(figure);
        let mut is_used = false;
        self.decode(0..self.steps.len(), &mut |token| {
            is_used |= matches!(token, Token::Command(it) if Some(it.spec.id) == user);
        });
        // A script that still shows the value cannot be read without it.
        self.prune(&|sheet, step| match &sheet.steps[step] {
            Step::Value(value) => {
                Some(name_of(value)) == figure.value()
                    && sheet.remark_on(sheet.step_lines[step]) == OWN_VALUE
            }
            _ => !is_used && sheet.command(step).is_some_and(|it| inits.contains(&it)),
        });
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
        // No script can have both, so all of those lines change at once.
        let mut sheet = self.clone();
        let mut changes = Vec::new();
        let mut cells = Vec::new();
        for (thing, length) in bars {
            let words = wording(&sheet.gauge_like_bar(length)?, thing.area);
            changes.extend(self.display.author_of(thing.cells[0].0).map(|step| (step, words)));
            cells.extend(thing.places());
        }
        let inits = (0..self.steps.len()).filter(|&it| self.command(it) == Some(INITS[0]));
        changes.extend(inits.map(|step| (step, NOW_GAUGES.into())));
        let declarations = sheet.lines.len() - self.lines.len();
        let mut lines = sheet.lines.to_vec();
        for (step, words) in changes {
            let line = &mut lines[self.step_lines[step] + declarations];
            line.replace_range(words_of(line), &words);
        }
        let sheet = Self::read(&lines.join("\n"), self.start.clone(), self.screen)?;
        if sheet.agrees_with(self, &cells) {
            *self = sheet;
        }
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
        *self =
            self.with(line..line, &[format!("value {name} 0..{most} = {sample}{OWN_VALUE}")])?;
        Ok(name)
    }
}

/// For a figure that shows a value.
fn wording(figure: &Figure, area: Area) -> String {
    let place = format!("{} {}", area.column + 1, area.row + 1);
    match figure {
        Figure::Field { value, format, .. } => format!("goto {place}\nf\"{{{value}{format}}}\""),
        Figure::Gauge { value, cells } => format!("gauge {value} {place} {cells}"),
        Figure::Number { value, format, digits, .. } => {
            let size = if *digits == Digits::Medium { "medium" } else { "large" };
            format!("{size}-number f\"{{{value}{format}}}\" {place}")
        }
        _ => String::new(),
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
