use crate::{Command, Decoder, Feature, Model, Route, Spec, Token, rate};

/// Follows bytes on their way to a real display, to tell a sender what each command costs.
#[derive(Clone, Debug)]
pub struct Effects {
    model: &'static Model,
    version: u8,
    decoder: Decoder,
    remembering: bool,
}

/// What one character or command does beyond the moment.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effect {
    /// `None` for text and for bytes that are no command.
    pub spec: Option<&'static Spec>,
    /// How many bytes it writes to memory, at [`SAVE_TIME`](crate::SAVE_TIME) each.
    pub stored_bytes: usize,
    /// The rate that it moves the display to.
    pub new_baud: Option<u32>,
    /// Whether it leaves the display at a rate that nobody knows.
    pub loses_display: bool,
    /// Whether it saves, locks, silences or changes the rate, and so needs the owner's consent.
    pub needs_consent: bool,
}

impl Effects {
    /// For a display with that firmware version, and remember off.
    pub fn new(model: &'static Model, version: u8) -> Self {
        Self {
            model,
            version,
            decoder: Decoder::new(model).with_version(version),
            remembering: false,
        }
    }

    pub(crate) fn is_remembering(&self) -> bool {
        self.remembering
    }

    /// Takes the next byte, and returns the effect of what it completes.
    pub fn push(&mut self, byte: u8) -> Option<Effect> {
        let Token::Command(received) = self.decoder.push(byte)? else {
            return Some(Effect::default());
        };
        let spec = received.spec;
        let saves = spec.would_save(self.model, self.remembering);
        let mut effect = Effect {
            spec: Some(spec),
            stored_bytes: if saves { spec.stored_bytes(self.model) } else { 0 },
            needs_consent: saves,
            ..Effect::default()
        };
        match received.command() {
            Command::Remember { state } => {
                self.remembering = state;
                effect.needs_consent = state;
            }
            // A panel whose size can be set may have fewer cells than its model.
            Command::SaveStartup { .. } => {
                effect.stored_bytes = received.arguments.len();
            }
            Command::Reset => {
                self.remembering = false;
                effect.needs_consent = true;
            }
            Command::SetLock { .. } | Command::Replies { route: Route::I2c } => {
                effect.needs_consent = true;
            }
            Command::Baud { rate } => {
                effect.new_baud = rate::from_code(self.model, self.version, rate);
                effect.loses_display =
                    effect.new_baud.is_none() && !self.model.has(Feature::IgnoresUnknownRate);
            }
            Command::BaudDivisor { divisor } => {
                let is_valid = received.check().is_ok();
                effect.new_baud =
                    is_valid.then(|| rate::from_divisor(self.model.crystal_hz, divisor));
                effect.loses_display = !is_valid;
            }
            _ => {}
        }
        Some(effect)
    }
}
