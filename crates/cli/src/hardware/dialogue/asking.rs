//! The flasher's questions, at a terminal.

use perigee_emulator::Display;
use perigee_flasher::{
    Decision,
    help::{Answer, Help},
};
use perigee_protocol::{Model, PartNumber};

use super::Dialogue;
use crate::output::{self, remark};

impl Dialogue<'_> {
    /// `None` if the owner gives up.
    pub(super) fn ask(&mut self, mut help: Help) -> Option<Answer> {
        remark(format_args!("{}", help.title));
        if !help.words.is_empty() {
            remark(format_args!("{}", help.words));
        }
        for check in help.checks {
            remark(format_args!("- {check}"));
        }
        if let Some(plan) = &help.glass {
            let display = Display::started_after(plan.target().model, &plan.bytes());
            remark(format_args!("{}", output::framed(&display)));
        }
        let chosen = if help.asks_model {
            let model = self.link.model.or_else(|| self.ask_model())?;
            self.decide(Decision::NameModel(model));
            0
        } else {
            self.owner.choose(&Vec::from_iter(help.answers.iter().map(|it| it.label)))?
        };
        Some(help.answers.swap_remove(chosen))
    }

    fn ask_model(&mut self) -> Option<&'static Model> {
        let example = self.course().hinted_model().unwrap_or(Model::DEFAULT).name;
        loop {
            let name = self.owner.answer(&format!("Type it, such as {example}:"))?;
            match PartNumber::parse(&name) {
                Some(part) => return Some(part.model),
                None if name.is_empty() => return None,
                None => remark(format_args!("`perigee models` lists the models.")),
            }
        }
    }
}
