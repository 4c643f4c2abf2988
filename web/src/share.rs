//! The script as a link, an embed, a program, bytes or a picture.

mod dialog;
mod markup;
mod panel;

use std::collections::BTreeSet;

use perigee_emulator::{Steps, Values};
use perigee_protocol::Model;
use perigee_render::Playback;
use perigee_script::{
    export::{Language, Passes, Program},
    link::Link,
};

pub(crate) use dialog::EmbedDialog;
pub(crate) use panel::Panel;

use crate::request::Subject;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Share {
    language: Language,
    /// What the dialog is open for.
    subject: Option<Subject>,
    format: Format,
    switches: Switches,
}

#[derive(Clone, Debug)]
pub(crate) enum Action {
    ChooseLanguage(Language),
    /// With the switches that the script itself calls for.
    Open(Subject, Vec<Switch>),
    Close,
    ChooseFormat(Format),
    Toggle(Switch),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Element,
    Iframe,
    Markdown,
    Picture,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Switch {
    Bezel,
    Keypad,
    Controls,
    Autoplay,
    Loop,
    Listing,
    Editable,
}

type Switches = BTreeSet<Switch>;

impl Format {
    const ALL: [Self; 4] = [Self::Element, Self::Iframe, Self::Markdown, Self::Picture];

    const fn name(self) -> &'static str {
        match self {
            Self::Element => "Element",
            Self::Iframe => "Iframe",
            Self::Markdown => "Markdown",
            Self::Picture => "Picture",
        }
    }

    const fn purpose(self) -> &'static str {
        match self {
            Self::Element => "A live display, for any page that can load a script.",
            Self::Iframe => "A live display, for sites that allow frames but no scripts.",
            Self::Markdown => {
                "A code block, which `perigee markdown --in-place README.md` turns into a picture. Add `--to elements` for a live display."
            }
            Self::Picture => "An SVG file, for a README or anywhere else that runs nothing.",
        }
    }
}

impl Switch {
    const ALL: [Self; 7] = [
        Self::Bezel,
        Self::Keypad,
        Self::Controls,
        Self::Autoplay,
        Self::Loop,
        Self::Listing,
        Self::Editable,
    ];

    const fn attribute(self) -> &'static str {
        self.words().0
    }

    const fn label(self) -> &'static str {
        self.words().1
    }

    const fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Bezel => ("bezel", "Bezel"),
            Self::Keypad => ("keypad", "Keypad"),
            Self::Controls => ("controls", "Sliders"),
            Self::Autoplay => ("autoplay", "Animate"),
            Self::Loop => ("loop", "Repeat"),
            Self::Listing => ("listing", "Listing"),
            Self::Editable => ("editable", "Editor"),
        }
    }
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

impl Shareable {
    fn value_count(&self) -> usize {
        Values::of(&self.steps).all().len()
    }
}

impl Default for Share {
    fn default() -> Self {
        Self {
            language: Language::Arduino,
            subject: None,
            format: Format::Element,
            switches: Switches::new(),
        }
    }
}

impl Share {
    pub(crate) fn reduce(&mut self, action: Action) {
        match action {
            Action::ChooseLanguage(language) => self.language = language,
            Action::Open(subject, switches) => {
                self.subject = Some(subject);
                self.switches = switches
                    .into_iter()
                    .chain([Switch::Bezel, Switch::Controls, Switch::Autoplay])
                    .collect();
            }
            Action::Close => self.subject = None,
            Action::ChooseFormat(format) => self.format = format,
            Action::Toggle(switch) => {
                if !self.switches.remove(&switch) {
                    self.switches.insert(switch);
                }
            }
        }
    }

    pub(crate) const fn is_open(&self) -> bool {
        self.subject.is_some()
    }

    fn program(&self, source: &Shareable) -> String {
        let steps = if self.language == Language::Hex { &source.run } else { &source.steps };
        let passes = if source.playback.is_some_and(|it| it.looping) {
            Passes::Endless
        } else {
            Passes::Once
        };
        let model = source.draft.model;
        let language = self.language_for(model);
        Program::with_comments(steps, model, language, passes, &source.draft.script).source
    }

    /// The chosen one, unless it cannot reach `model`.
    fn language_for(&self, model: &Model) -> Language {
        if self.language.suits(model) { self.language } else { Language::Arduino }
    }
}

#[cfg(test)]
mod tests {
    use perigee_protocol::{Model, Step};

    use super::*;

    #[test]
    fn the_snippets_follow_the_switches_and_keep_text_as_text() {
        let mut share = Share::default();
        for action in
            [Action::Open(Subject::Script, vec![Switch::Keypad]), Action::Toggle(Switch::Autoplay)]
        {
            share.reduce(action);
        }
        let link = Link::new(Model::DEFAULT, "'</pre>```'".into());
        let (steps, run) = Default::default();
        let source = Shareable {
            draft: link.clone(),
            runnable: None,
            steps,
            run,
            has_errors: false,
            playback: None,
        };
        let embedding = markup::Embedding {
            link: &link,
            source: &source,
            switches: &share.switches,
            site: "/",
        };
        assert!(
            embedding.element().contains(" bezel keypad controls>\n<pre hidden>\n'&lt;/pre&gt;")
        );
        assert!(
            embedding
                .markdown()
                .starts_with("````perigee model=LK204-7T-1U colour=YG bezel keypad controls\n")
        );
        assert!(markup::flash_element(r#"["</script>"]"#, "/").contains(r#"["\u003c/script>"]"#));
    }

    #[test]
    fn the_program_is_in_the_chosen_language() {
        let draft = Link::new(Model::DEFAULT, String::new());
        let steps = [Step::Send(b"Hi".into())].into();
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
