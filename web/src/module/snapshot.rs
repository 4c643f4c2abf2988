use perigee_emulator::{Display, Memory, Settings, Warning};
use perigee_protocol::{Hex, Model};

const REPLIES_SHOWN: usize = 24;
const WARNINGS_SHOWN: usize = 3;

/// What the page shows of a display, apart from its dots.
pub(crate) struct Snapshot {
    pub(crate) model: &'static Model,
    pub(crate) settings: Settings,
    pub(crate) baud: Option<u32>,
    pub(crate) memory: Memory,
    /// The latest, in hex, if there are any.
    pub(crate) replies: Option<String>,
    /// The latest, with how often each came.
    pub(crate) warnings: Vec<(Warning, usize)>,
}

impl Snapshot {
    pub(crate) fn of(display: &Display) -> Self {
        let warnings = Warning::folded(display.warnings().items().iter().copied());
        Self {
            model: display.model(),
            settings: *display.settings(),
            baud: display.baud(),
            memory: display.memory().clone(),
            replies: latest_replies(display),
            warnings: warnings.into_iter().rev().take(WARNINGS_SHOWN).collect(),
        }
    }
}

fn latest_replies(display: &Display) -> Option<String> {
    match (latest(display.replies().items()), latest(display.i2c_reads().items())) {
        ([], []) => None,
        (serial, []) => Some(Hex(serial).to_string()),
        (serial, i2c) => Some(format!("{} I2C: {}", Hex(serial), Hex(i2c))),
    }
}

fn latest(bytes: &[u8]) -> &[u8] {
    &bytes[bytes.len().saturating_sub(REPLIES_SHOWN)..]
}
