use std::fmt;

use perigee_protocol::{Command, Family, rate};

use crate::Target;

/// The crystal of every model but the 1U, whose manual names this one too.
const USUAL_CRYSTAL_HZ: u32 = 16_000_000;

/// How a display is brought to a rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RateChoice {
    /// The rate asked for, which hosts will use.
    pub baud: u32,
    /// The rate that the display will really run at.
    pub real_baud: u32,
    pub(crate) command: Command<'static>,
    /// If the crystal is the other one: the rate that `command` gives, and the command to send there.
    pub(crate) second_try: Option<(u32, Command<'static>)>,
}

impl RateChoice {
    /// The family's own code if there is one, else a divisor; or why neither is safe.
    pub fn new(baud: u32, target: &Target) -> Result<Self, String> {
        let model = target.model;
        if target.has_doubtful_firmware() {
            return Err(
                "its firmware does not answer as its manual says, so its baud codes are in doubt"
                    .into(),
            );
        }
        if let Some(code) = rate::code_for(model, target.version(), baud) {
            return Ok(Self {
                baud,
                real_baud: baud,
                command: Command::Baud { rate: code },
                second_try: None,
            });
        }
        if model.family == Family::Older {
            return Err(format!("the {model} runs at 1200, 2400, 9600 or 19200 baud"));
        }
        let divisors = rate::divisor_for(model.crystal_hz, baud)
            .zip(rate::divisor_for(USUAL_CRYSTAL_HZ, baud));
        let (divisor, other) = divisors.ok_or_else(|| {
            let fastest = rate::from_divisor(model.crystal_hz, *rate::DIVISORS.start());
            format!("the {model} cannot come within 3% of {baud} baud; its non-standard rates run from 977 to {fastest}")
        })?;
        let second_try = (model.crystal_hz != USUAL_CRYSTAL_HZ).then(|| {
            (rate::from_divisor(USUAL_CRYSTAL_HZ, divisor), Command::BaudDivisor { divisor: other })
        });
        let real_baud = rate::from_divisor(model.crystal_hz, divisor);
        Ok(Self { baud, real_baud, command: Command::BaudDivisor { divisor }, second_try })
    }

    pub fn is_standard(&self) -> bool {
        matches!(self.command, Command::Baud { .. })
    }
}

impl fmt::Display for RateChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} baud", self.baud)?;
        if !self.is_standard() {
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
