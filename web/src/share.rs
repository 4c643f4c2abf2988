//! The script as a link, an embed, a program, bytes or a picture.

mod markup;
mod panel;

use perigee_emulator::Steps;
use perigee_render::Playback;
use perigee_script::{
    export::{Language, Passes, Program},
    link::Link,
};

pub(crate) use panel::Panel;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    language: Language,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Action {
    ChooseLanguage(Language),
}

/// What there is to share.
pub(crate) struct Shareable {
    /// The editor as it is.
    pub(crate) draft: Link,
    /// A script that is known to run, since the embed reads nothing else. A capture has none.
    pub(crate) runnable: Option<Link>,
    pub(crate) steps: Steps,
    /// The same, with any screens played out.
    pub(crate) run: Steps,
    /// If so, the steps are those of the last input that had none.
    pub(crate) has_errors: bool,
    /// How the script is played, if it takes time.
    pub(crate) playback: Option<Playback>,
}

impl Default for Share {
    fn default() -> Self {
        Self { language: Language::Arduino }
    }
}

impl Share {
    pub(crate) const fn reduce(&mut self, action: Action) {
        let Action::ChooseLanguage(language) = action;
        self.language = language;
    }

    fn program(self, source: &Shareable) -> String {
        let steps = if self.language == Language::Hex { &source.run } else { &source.steps };
        let passes = if source.playback.is_some_and(|it| it.looping) {
            Passes::Endless
        } else {
            Passes::Once
        };
        Program::new(steps, source.draft.model, self.language, passes).source
    }
}

#[cfg(test)]
mod tests {
    use perigee_protocol::{Model, Step};

    use super::*;

    #[test]
    fn the_program_is_in_the_chosen_language() {
        let (draft, steps) =
            (Link::new(Model::DEFAULT, String::new()), [Step::Send(b"Hi".into())].into());
        let source = Shareable {
            draft,
            runnable: None,
            run: Steps::default(),
            steps,
            has_errors: false,
            playback: None,
        };
        let mut share = Share::default();
        assert!(share.program(&source).contains("void setup()"));
        share.reduce(Action::ChooseLanguage(Language::Python));
        assert!(share.program(&source).contains("lcd_print(\"Hi\")"));
    }
}
