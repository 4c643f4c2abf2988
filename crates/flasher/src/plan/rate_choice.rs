use std::fmt;

use perigee_protocol::{Command, Feature, Id, Model, Reading, rate};

use crate::Target;

/// How a display is brought to a rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RateChoice {
    /// The rate asked for, which hosts will use.
    pub baud: u32,
    /// The rate that the display will really run at.
    pub real_baud: u32,
    is_standard: bool,
    pub(crate) way: Way,
    /// A divisor, for a display that ignores the code because its override jumper is in.
    pub(crate) fallback: Option<Way>,
}

/// One command that should bring a display to a rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Way {
    pub(crate) command: Command<'static>,
    /// If the crystal is the other one: the rate that `command` gives, and the command to send there.
    pub(crate) second_try: Option<(u32, Command<'static>)>,
}

impl RateChoice {
    /// The family's own code if it is beyond doubt, else a divisor; or why neither is safe.
    pub fn new(baud: u32, target: &Target) -> Result<Self, String> {
        let model = target.model;
        if target.has_doubtful_firmware() {
            return Err(
                "its firmware does not answer as its manual says, so its baud codes are in doubt"
                    .into(),
            );
        }
        // Nothing says which crystal a display that is known only by name would divide, and one
        // that ignores a code would give no sign of it.
        let has_only_codes =
            model.has(Feature::OnlyByName) || model.has(Feature::IgnoresUnknownRate);
        let command = rate::command_for(model, target.version(), baud);
        if has_only_codes && !matches!(command, Some(Command::Baud { .. })) {
            return Err(format!(
                "no baud code is sure to give this display {baud} baud; choose a standard rate such as 9600"
            ));
        }
        let way = command.and_then(|command| Way::new(command, baud, model));
        let way = way.ok_or_else(|| why_not_at(baud, target))?;
        Ok(Self::by(way, baud, target))
    }

    /// For a script's own divisor, which is sent as it is.
    pub(crate) fn by_divisor(divisor: u16, target: &Target) -> Option<Self> {
        let baud = rate::from_divisor(target.model.crystal_hz, divisor);
        Some(Self::by(
            Way::new(Command::BaudDivisor { divisor }, baud, target.model)?,
            baud,
            target,
        ))
    }

    fn by(way: Way, baud: u32, target: &Target) -> Self {
        let model = target.model;
        let is_standard = rate::code_for(model, target.version(), baud).is_some();
        let mut choice = Self { baud, real_baud: baud, is_standard, way, fallback: None };
        let takes_divisor = model.has_command(Id::BaudDivisor)
            && !model.has(Feature::OnlyByName)
            && target.version() < rate::LATER_FIRMWARE;
        if let Command::BaudDivisor { divisor } = way.command {
            choice.real_baud = rate::from_divisor(model.crystal_hz, divisor);
        } else if takes_divisor && let Some(divisor) = rate::divisor_for(model.crystal_hz, baud) {
            choice.fallback = Way::new(Command::BaudDivisor { divisor }, baud, model);
        }
        choice
    }

    /// Whether the model's manual lists this rate.
    pub fn is_standard(&self) -> bool {
        self.is_standard
    }
}

fn why_not_at(baud: u32, target: &Target) -> String {
    let model = target.model;
    if model.has_command(Id::BaudDivisor) {
        let fastest = rate::from_divisor(model.crystal_hz, *rate::DIVISORS.start());
        return format!(
            "the {model} cannot come within 3% of {baud} baud; its non-standard rates run from 977 to {fastest}"
        );
    }
    let rates = rate::codes(model, target.version()).map(|(rate, _)| rate.to_string());
    let mut rates = Vec::from_iter(rates);
    let fastest = rates.pop().unwrap_or_default();
    format!("the {model} runs at {} or {fastest} baud", rates.join(", "))
}

impl Way {
    /// `None` if the other crystal could not be brought to `baud`.
    fn new(command: Command<'static>, baud: u32, model: &Model) -> Option<Self> {
        let second_try = match command {
            Command::BaudDivisor { divisor } if Reading::Crystal16.applies_to(model) => {
                let other = rate::divisor_for(rate::USUAL_CRYSTAL_HZ, baud)?;
                let doubled = rate::from_divisor(rate::USUAL_CRYSTAL_HZ, divisor);
                // Every adapter offers the standard rates, and some offer no others.
                let standard =
                    rate::STANDARD.into_iter().find(|it| it.abs_diff(doubled) * 100 <= doubled);
                Some((standard.unwrap_or(doubled), Command::BaudDivisor { divisor: other }))
            }
            _ => None,
        };
        Some(Self { command, second_try })
    }

    /// The rate that it gives if the crystal is the other one.
    pub(crate) fn doubled(self) -> Option<u32> {
        self.second_try.map(|(baud, _)| baud)
    }
}

impl fmt::Display for RateChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} baud", self.baud)?;
        if !self.is_standard {
            let hundredths =
                (self.real_baud.abs_diff(self.baud) * 10_000 + self.baud / 2) / self.baud;
            write!(
                f,
                " (non-standard: really {}, {}.{:02}% off)",
                self.real_baud,
                hundredths / 100,
                hundredths % 100
            )?;
        }
        Ok(())
    }
}
