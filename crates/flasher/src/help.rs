//! The dialogue about a display that does not answer: one question and one main answer at a time.
//! The app and `<perigee-flash>` both show it.

use crate::{Advice, Course, Decision, Remedy};

/// How far the dialogue has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Question {
    #[default]
    WhichModel,
    DoesItLight,
    Power,
    WhatShows,
    Wiring,
    /// The course advises from here on.
    Remedies,
}

/// What to show for a question.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Help {
    pub title: &'static str,
    pub words: String,
    /// Things to check, for which the model's wiring is worth showing too.
    pub checks: &'static [&'static str],
    /// Whether the owner is to choose a model, for a [`Decision::NameModel`] before the answer's own.
    pub asks_model: bool,
    /// The main one first.
    pub answers: Vec<Answer>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    pub label: &'static str,
    pub decision: Option<Decision>,
    pub next: Question,
}

const POWER: &[&str] = &[
    "A serial cable does not power a display. Most need 5 V of their own; the part number tells.",
    "A floppy drive's power cable fits the four-pin data header, and destroys the display.",
    "Never connect two supplies at once.",
];

const WIRING: &[&str] = &[
    "The computer's Tx goes to the display's Rx, its Rx to the display's Tx, and the grounds are joined.",
    "The protocol jumpers must match the adapter. Displays leave the factory set to RS-232, which a TTL adapter cannot drive.",
    "A display whose jumpers are set to I2C hears nothing on serial.",
    "If the computer has several ports, connect again and choose another.",
];

impl Question {
    pub fn help(self, course: &Course) -> Help {
        use Question::*;
        let go = |label, next| Answer { label, decision: None, next };
        let decide = |label, decision, next| Answer { label, decision: Some(decision), next };
        let look_again = |next| decide("Look again", Decision::Try(Remedy::Scan), next);
        let say = |title, words: &str, answers| Help {
            title,
            words: words.into(),
            answers,
            ..Help::default()
        };
        let ask_model = |title, next| Help {
            asks_model: true,
            ..say(title, "Its name is on the label at the back.", vec![go("That is the one", next)])
        };
        match (self, course.advice()) {
            (WhichModel, _) => ask_model("Which model is it?", DoesItLight),
            (DoesItLight, _) => say(
                "Does it light up?",
                "Look for a backlight, or for anything at all on the glass.",
                vec![go("Yes", WhatShows), go("No", Power)],
            ),
            (Power, _) => Help {
                checks: POWER,
                ..say(
                    "Check its power",
                    "",
                    vec![look_again(DoesItLight), go("It has power, and stays dark", Remedies)],
                )
            },
            (WhatShows, _) => say(
                "What does it show now?",
                "Looking for it at wrong rates usually leaves stray characters, if it hears anything.",
                vec![
                    go("Stray characters", Remedies),
                    go("Its usual screen, unchanged", Wiring),
                    decide(
                        "Nothing, or dark blocks",
                        Decision::Consider(Remedy::Override),
                        Remedies,
                    ),
                ],
            ),
            (Wiring, _) => Help {
                checks: WIRING,
                ..say(
                    "Check its wiring",
                    "",
                    vec![look_again(WhatShows), go("The wiring is right", Remedies)],
                )
            },
            (Remedies, Advice::NameModel) => {
                ask_model("Which model is it? Each has its own override.", Remedies)
            }
            (Remedies, Advice::Try { remedy, explanation }) => say(
                remedy.title(),
                &explanation,
                vec![decide(remedy.title(), Decision::Try(remedy), Remedies)],
            ),
            (Remedies, Advice::Exhausted) => say(
                "No remedy has found it",
                "The cause is most likely in the wiring, or in a line that cannot carry replies.",
                vec![go("Check the wiring", Wiring)],
            ),
        }
    }
}

/// The last step with a backpack, which answers nothing.
pub const WHAT_SHOWS: &str = "Switch it off and on. It shows its rate and size for a moment, then its splash for a second, and then clears. What do you see?";

/// Each answer to [`WHAT_SHOWS`], and what follows from it. The first is the good one.
pub const SIGHTS: [(&str, &str); 4] = [
    ("Just that, with my settings", "Then it holds them."),
    (
        "Nothing, or dark blocks",
        "The contrast or the brightness does not suit this panel. Try a contrast near 200, and write again.",
    ),
    (
        "Missing or jumbled rows",
        "The size is not the panel's. Count its columns and rows, and write that size.",
    ),
    (
        "The same as before",
        "It heard nothing. On a serial adapter, check the wiring, and give the rate that it shows at power-up.",
    ),
];
