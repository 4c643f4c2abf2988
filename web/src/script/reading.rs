use perigee_emulator::{Display, Steps, Warning};
use perigee_protocol::Model;
use perigee_script::{
    Script,
    input::{self, Form},
};

const MAX_WARNINGS_LISTED: usize = 20;

/// Input that could be read, and what it draws warnings for.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) model: &'static Model,
    pub(super) form: Form,
    pub(super) steps: Steps,
    /// What the reader took for granted.
    pub(super) notes: Vec<String>,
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
}

impl Reading {
    pub(super) fn empty(model: &'static Model) -> Self {
        Self::of_capture(Steps::default(), Display::new(model)).into_form(Form::Script)
    }

    pub(super) fn of_text(text: input::Reading, start: Display) -> Self {
        let mut reading = Self::of_steps(text.script.steps.as_slice().into(), &text.script, start)
            .into_form(text.form);
        let in_text = text.warnings.into_iter().map(|it| Caution {
            line: Some(it.line),
            offset: None,
            message: it.message,
            times: 1,
        });
        reading.warnings.splice(..0, in_text);
        Self { notes: text.notes, ..reading }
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

    /// The warnings are for all the steps, however far they have been played.
    fn of_steps(steps: Steps, lines: &Script, mut display: Display) -> Self {
        steps.iter().for_each(|step| display.apply(step));
        let mut all =
            Warning::folded(display.warnings().items().iter().copied().chain(display.unfinished()))
                .into_iter();
        let caution = |(warning, times): (Warning, usize)| Caution {
            line: lines.line_of(warning.offset),
            offset: Some(warning.offset),
            message: warning.to_string(),
            times,
        };
        Self {
            model: display.model(),
            form: Form::Binary,
            steps,
            notes: Vec::new(),
            warnings: all.by_ref().take(MAX_WARNINGS_LISTED).map(caution).collect(),
            unlisted_warnings: all.map(|(_, times)| times as u64).sum::<u64>()
                + display.warnings().dropped(),
        }
    }

    fn into_form(self, form: Form) -> Self {
        Self { form, ..self }
    }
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
