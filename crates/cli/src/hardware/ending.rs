//! How a command on a real display ends: its exit status, and its report.

use perigee_flasher::{Course, Failure, Plan};
use perigee_protocol::Hex;
use serde_json::{Value, json};

use super::progress::INTERRUPTED;

/// Why a command did not do what it was asked to.
pub(super) enum Stop {
    /// The course says why.
    NoDisplay,
    UnknownPanel,
    Failed,
    Misfit(String),
    NotConfirmed,
    EarlierCure,
    NeedsPowerCycle,
    Interrupted,
    OtherDisplay,
    BadInput(anyhow::Error),
}

impl Stop {
    pub(super) fn status(&self, course: &Course) -> u8 {
        match self {
            _ if course.failure() == Some(Failure::Cancelled) => INTERRUPTED,
            Self::Interrupted => INTERRUPTED,
            Self::BadInput(_) => 1,
            Self::NoDisplay | Self::UnknownPanel | Self::OtherDisplay => 4,
            Self::Misfit(_) => 5,
            Self::Failed if matches!(course.failure(), Some(Failure::Check(_))) => 9,
            Self::Failed => 6,
            Self::NotConfirmed | Self::EarlierCure => 7,
            Self::NeedsPowerCycle => 8,
        }
    }

    pub(super) fn summary(&self, course: &Course) -> String {
        match self {
            Self::NoDisplay
                if course.failure() == Some(Failure::Silent) && !course.has_tried_remedy() =>
            {
                format!(
                    "{course} `perigee rescue` goes through the remedies, and --remedy tries one unasked."
                )
            }
            Self::NoDisplay
                if course.found().is_some()
                    && !matches!(course.failure(), Some(Failure::Graphic(_))) =>
            {
                format!("{course} Name it with --model.")
            }
            Self::UnknownPanel => "This is an Adafruit backpack, which cannot say what panel it has. Name it with --model Adafruit-16x2 or --model Adafruit-20x4.".into(),
            Self::NoDisplay | Self::Failed => course.to_string(),
            Self::Interrupted => "Stopped.".into(),
            Self::OtherDisplay => "Failed. Another kind of display has been plugged in. Start again, so that the script is read for it.".into(),
            Self::Misfit(reasons) => format!("Failed. {reasons}"),
            Self::NotConfirmed => {
                "Not confirmed, so nothing was stored. Answer y, or add --yes.".into()
            }
            Self::EarlierCure => "Not confirmed, so nothing was stored. An earlier rescue on this port has not been made to last. If this is that display, add --cure store; if not, add --cure skip.".into(),
            Self::NeedsPowerCycle => {
                format!("Failed. {} Then add --power-cycled.", Course::POWER_CYCLE_FIRST)
            }
            Self::BadInput(error) => format!("Failed. {error:#}"),
        }
    }
}

pub(super) fn json(
    course: &Course,
    plan: Option<&Plan>,
    status: u8,
    summary: &str,
    replies: &[u8],
) -> Value {
    let target = course.target().or(plan.map(Plan::target));
    let found = course.found().or(target.and_then(|it| it.found.as_ref()));
    let report = course.report();
    let steps = plan.into_iter().flat_map(Plan::steps).enumerate().map(|(index, step)| {
        json!({
            "words": step.words,
            "caution": step.caution,
            "bytes": Hex(&step.all_bytes()).to_string(),
            "outcome": report.map(|report| report.steps[index].1.label()),
        })
    });
    json!({
        "format": "perigee-report/1",
        "status": status,
        "summary": summary,
        "model": target.map(|it| it.model.name),
        "type": found.map(|it| it.type_byte),
        "firmware": found.map(|it| format!("{:X}.{:X}", it.version >> 4, it.version & 0xF)),
        "baud": report.map(|it| it.baud).or(target.map(|it| it.baud)).or(found.map(|it| it.baud)),
        "other_rates": report.map_or(&[][..], |it| &it.other_rates),
        "steps": Vec::from_iter(steps),
        "replies": replies,
    })
}
