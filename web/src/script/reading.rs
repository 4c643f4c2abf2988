use perigee_emulator::{Display, Steps, Warning};
use perigee_protocol::Model;
use perigee_script::input::{self, Form};

const MAX_WARNINGS_LISTED: usize = 20;

/// Input that could be read, and what it draws warnings for.
#[derive(Clone)]
pub(super) struct Reading {
    pub(super) model: &'static Model,
    pub(super) form: Form,
    pub(super) steps: Steps,
    /// The first ones, each with its line.
    pub(super) warnings: Vec<(Option<usize>, Warning)>,
    pub(super) unlisted_warnings: u64,
}

impl Reading {
    pub(super) fn empty(model: &'static Model) -> Self {
        Self {
            model,
            form: Form::Script,
            steps: Steps::default(),
            warnings: Vec::new(),
            unlisted_warnings: 0,
        }
    }

    pub(super) fn of_text(text: input::Reading, start: Display) -> Self {
        let mut reading = Self {
            form: text.form,
            ..Self::of_capture(text.script.steps.as_slice().into(), start)
        };
        for (line, warning) in &mut reading.warnings {
            *line = text.script.line_of(warning.offset);
        }
        reading
    }

    /// The warnings are for all the steps, however far they have been played.
    pub(super) fn of_capture(steps: Steps, mut display: Display) -> Self {
        steps.iter().for_each(|step| display.apply(step));
        let mut all = display.warnings().items().iter().copied().chain(display.unfinished());
        Self {
            model: display.model(),
            form: Form::Binary,
            steps,
            warnings: all.by_ref().take(MAX_WARNINGS_LISTED).map(|it| (None, it)).collect(),
            unlisted_warnings: all.count() as u64 + display.warnings().dropped(),
        }
    }

    pub(super) fn is_script(&self) -> bool {
        matches!(self.form, Form::Script | Form::Capture)
    }
}
