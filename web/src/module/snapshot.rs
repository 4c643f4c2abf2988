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
    /// The latest, in hex.
    pub(crate) replies: String,
    /// The latest, with how often each came.
    pub(crate) warnings: Vec<(Warning, usize)>,
}

impl Snapshot {
    pub(crate) fn of(display: &Display) -> Self {
        let logs = [display.replies(), display.i2c_reads()];
        Self {
            model: display.model(),
            settings: *display.settings(),
            baud: display.baud(),
            memory: display.memory().clone(),
            replies: match logs
                .map(|log| &log.items()[log.items().len().saturating_sub(REPLIES_SHOWN)..])
            {
                [[], []] => "none yet".into(),
                [serial, []] => Hex(serial).to_string(),
                [serial, i2c] => format!("{} I2C: {}", Hex(serial), Hex(i2c)),
            },
            warnings: Warning::folded(display.warnings().items().iter().copied())
                .into_iter()
                .rev()
                .take(WARNINGS_SHOWN)
                .collect(),
        }
    }
}
