//! Questions to the owner, one at a time, and the dialogue about a display that does not answer.
//! The app, `<perigee-flash>` and the command all show them.

use perigee_protocol::{Key, Model};

use crate::{Advice, Course, Decision, Plan, Remedy};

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
    WasRateChanged,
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
    /// Show the glass of a new display, after this plan's bytes and a power cycle.
    pub glass: Option<Plan>,
    /// Name or point at this key. The question moves on by itself when the display sends its code.
    pub key: Option<Key>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Answer {
    pub label: &'static str,
    pub decision: Option<Decision>,
    pub next: Question,
}

impl Help {
    pub(crate) fn saying(title: &'static str, words: &str, answers: Vec<Answer>) -> Self {
        Self { title, words: words.into(), answers, ..Self::default() }
    }

    /// For a type byte that the vendor has given to more than one module.
    pub(crate) fn which_of(names: &[&'static str]) -> Self {
        let answer = |&name: &&'static str| {
            Answer::deciding(name, Decision::NameModel(Model::named(name).unwrap_or(Model::OTHER)))
        };
        let words = "Its name is on the label at the back. If it is none of these, go no further.";
        Self::saying("Which model is it?", words, names.iter().map(answer).collect())
    }
}

impl Answer {
    pub(crate) fn deciding(label: &'static str, decision: Decision) -> Self {
        Self { label, decision: Some(decision), next: Question::default() }
    }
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
        let overriding = |label| decide(label, Decision::Consider(Remedy::Override), Remedies);
        let ask_model = |title, next| Help {
            asks_model: true,
            ..Help::saying(
                title,
                "Its name is on the label at the back.",
                vec![go("That is the one", next)],
            )
        };
        match (self, course.advice()) {
            (WhichModel, _) => ask_model("Which model is it?", DoesItLight),
            (DoesItLight, _) => Help::saying(
                "Does it light up?",
                "Look for a backlight, or for anything at all on its screen.",
                vec![go("Yes", WhatShows), go("No", Power)],
            ),
            (Power, _) => Help {
                checks: POWER,
                ..Help::saying(
                    "Check its power",
                    "",
                    vec![look_again(DoesItLight), go("It has power, and stays dark", Remedies)],
                )
            },
            (WhatShows, _) => Help::saying(
                "What does it show now?",
                "Looking for it at wrong rates usually leaves stray characters, if it hears anything.",
                vec![
                    go("Stray characters", WasRateChanged),
                    go("Its usual screen, unchanged", Wiring),
                    overriding("Nothing, or dark blocks"),
                ],
            ),
            // A locked display prints them too, so only its history points at an unknown rate.
            (WasRateChanged, _) => Help::saying(
                "Did it fall silent when its baud rate was changed?",
                "If it did, or may have, the manual override is the safe way back. It works at any rate.",
                vec![overriding("Yes"), go("No", Remedies), overriding("I don't know")],
            ),
            (Wiring, advice) => {
                // An owner whose wiring is right must get on, and not be asked the same again.
                let answers = match advice {
                    Advice::Exhausted => vec![look_again(Remedies)],
                    _ => vec![go("The wiring is right", Remedies), look_again(Wiring)],
                };
                Help { checks: WIRING, ..Help::saying("Check its wiring", "", answers) }
            }
            (Remedies, Advice::NameModel) => {
                ask_model("Which model is it? Each has its own override.", Remedies)
            }
            (Remedies, Advice::Try { remedy, explanation }) => Help::saying(
                remedy.title(),
                &explanation,
                vec![decide(remedy.title(), Decision::Try(remedy), Remedies)],
            ),
            (Remedies, Advice::Exhausted) => Help::saying(
                "No remedy has found it",
                "The cause is most likely in the wiring, or in a line that cannot carry replies.",
                vec![go("Check the wiring", Wiring)],
            ),
        }
    }
}

/// The last step with a backpack, for a program that does not offer the closing check.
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
