use std::{ops::Range, rc::Rc};

use perigee_emulator::{Display, Run, Steps, Updater, Values, Warning};
use perigee_protocol::{Definition, Model, Step};
use perigee_script::{
    Script,
    input::{self, Form},
};

use super::slots::{self, Slots};

const MAX_WARNINGS_LISTED: usize = 20;
const MAX_BYTES_OF_A_LINE: usize = 48;

/// Input that could be read, and what it draws warnings for.
#[derive(Clone)]
pub(super) struct Analysis {
    pub(super) model: &'static Model,
    pub(super) form: Form,
    pub(super) steps: Steps,
    /// The line of each step. A capture has none.
    pub(super) lines: Rc<[usize]>,
    /// The same, with any screens played out.
    pub(super) run: Steps,
    pub(super) run_lines: Rc<[usize]>,
    pub(super) samples: Values,
    /// What each step sends for those, if any step draws a figure.
    drawn: Rc<[Vec<u8>]>,
    pub(super) slots: Slots,
    pub(super) uses_outputs: bool,
    /// What the reader took for granted.
    pub(super) notes: Vec<String>,
    /// Says so, if the text has landed on the startup screen.
    pub(super) startup_note: Option<&'static str>,
    /// The first ones, with repeats folded.
    pub(super) warnings: Vec<Caution>,
    pub(super) unlisted_warnings: u64,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Caution {
    pub(super) line: Option<usize>,
    pub(super) offset: Option<u64>,
    pub(super) message: String,
    pub(super) times: usize,
    /// The line that cures it.
    pub(super) missing: Option<String>,
}

impl Analysis {
    pub(super) fn empty(model: &'static Model) -> Self {
        Self { form: Form::Script, ..Self::of_capture(Steps::default(), Display::new(model)) }
    }

    pub(super) fn of_text(text: input::Reading, start: Display) -> Self {
        let mut analysis = Self::of_steps(text.script.steps.as_slice().into(), &text.script, start);
        let in_text = text.warnings.into_iter().map(|it| Caution {
            line: Some(it.line),
            offset: None,
            message: it.message,
            times: 1,
            missing: None,
        });
        analysis.warnings.splice(..0, in_text);
        Self { form: text.form, notes: text.notes, ..analysis }
    }

    pub(super) fn of_capture(steps: Steps, start: Display) -> Self {
        Self::of_steps(steps, &Script::default(), start)
    }

    pub(super) fn is_script(&self) -> bool {
        matches!(self.form, Form::Script | Form::Capture)
    }

    /// How the input was read, as a sentence or two.
    pub(super) fn summary(&self) -> String {
        let notes = self.notes.iter().flat_map(|note| ["; ", note]);
        format!("Read as {}{}.", self.form, String::from_iter(notes))
    }

    /// The first bytes that each of these lines sends.
    pub(super) fn sent_by(&self, lines: Range<usize>) -> Vec<Vec<u8>> {
        let mut all = vec![Vec::new(); lines.len()];
        for (index, line) in self.lines.iter().enumerate().filter(|(_, it)| lines.contains(it)) {
            let drawn = self.drawn.get(index).filter(|bytes| !bytes.is_empty());
            let bytes = drawn.or(self.steps[index].written());
            let sent = &mut all[line - lines.start];
            sent.extend(bytes.into_iter().flatten().take(MAX_BYTES_OF_A_LINE - sent.len()));
        }
        all
    }

    /// The first step of the screen that a line is in.
    pub(super) fn screen_at(&self, line: usize) -> Option<usize> {
        let above = &self.steps[..self.lines.partition_point(|&it| it <= line)];
        let is_bound =
            |step: &Step<_>| matches!(step, Step::Define(Definition::Begin(_) | Definition::End));
        above.iter().rposition(is_bound).filter(|&it| above[it] != Step::Define(Definition::End))
    }

    /// The warnings are for all the steps, however far they have been played.
    fn of_steps(steps: Steps, script: &Script, mut display: Display) -> Self {
        let slots = slots::holders(&steps, &script.lines, &display);
        let drawn = drawn(&steps, &display);
        let mut replayed = display.clone();
        let played = steps.iter().any(Step::needs_playing).then(|| {
            let run = Run::on(&steps, &mut display);
            script.with_steps(run.steps, &run.origins)
        });
        let run = played.as_ref().map_or_else(|| steps.clone(), |it| it.steps.as_slice().into());
        let startup_note = replayed.clone().startup_note(&run);
        let first_outputs = replayed.settings().gpos;
        let mut uses_outputs = false;
        for step in run.iter() {
            replayed.apply(step);
            uses_outputs |= replayed.settings().gpos != first_outputs;
        }
        let display = if played.is_some() { display } else { replayed };
        let played = played.as_ref().unwrap_or(script);
        let raised = display.warnings().items().iter().copied().chain(display.unfinished());
        let mut all = Warning::folded(raised).into_iter();
        let caution = |(warning, times): (Warning, usize)| Caution {
            line: played.line_of(warning.offset),
            offset: Some(warning.offset),
            message: warning.to_string(),
            times,
            missing: warning.missing_line(),
        };
        Self {
            model: display.model(),
            form: Form::Binary,
            samples: Values::of(&steps),
            drawn,
            steps,
            lines: script.lines.as_slice().into(),
            run,
            run_lines: played.lines.as_slice().into(),
            slots,
            uses_outputs,
            notes: Vec::new(),
            startup_note,
            warnings: all.by_ref().take(MAX_WARNINGS_LISTED).map(caution).collect(),
            unlisted_warnings: all.map(|(_, times)| times as u64).sum::<u64>()
                + display.warnings().dropped(),
        }
    }
}

/// A figure's bytes depend on what the display holds, so the steps are performed, each screen after
/// the one above it.
fn drawn(steps: &Steps, start: &Display) -> Rc<[Vec<u8>]> {
    if steps.iter().all(|step| step.figure().is_none()) {
        return Rc::default();
    }
    let mut display = start.clone();
    let mut updater = Updater::new(steps);
    (0..steps.len()).map(|index| updater.perform(steps, index, &mut display)).collect()
}

impl Caution {
    pub(super) fn place(&self) -> String {
        let place = match (self.line, self.offset) {
            (Some(line), Some(offset)) => format!("Line {line}, byte {offset}"),
            (Some(line), None) => format!("Line {line}"),
            (None, offset) => format!("Byte {}", offset.unwrap_or_default()),
        };
        if self.times > 1 { format!("{place} ({} times)", self.times) } else { place }
    }
}
