//! A Matrix Orbital character display as a state machine: bytes, keys and time go in; state,
//! replies and warnings come out. It does no I/O and reads no clock.
//!
//! ```
//! use perigee_emulator::Display;
//! use perigee_protocol::Model;
//!
//! let mut display = Display::new(Model::named("LK162-12").ok_or("unknown model")?);
//! display.write(b"\xFE\x58Hello\xFE\x37");
//! assert_eq!(display.text()[0], "Hello           ");
//! assert_eq!(display.replies().items(), [0x34]);
//! # Ok::<(), &str>(())
//! ```

mod display;
#[cfg(feature = "embedded")]
pub mod embedded;
mod figures;
mod graphs;
mod keypad;
mod line;
mod lint;
mod log;
mod memory;
mod one_wire;
mod player;
mod screen;
mod settings;
mod shapes;
mod timeline;
mod updater;
mod values;
mod warning;

pub use display::Display;
pub use line::{Line, likely_host_baud};
pub use log::Log;
pub use memory::{Memory, MemoryFileError};
pub use player::{Player, Run, Steps};
pub use screen::Cursor;
pub use settings::{Led, Rate, Settings};
pub use timeline::{Row, Timeline};
pub use updater::Updater;
pub use values::{Clock, ValueError, Values};
pub use warning::Warning;
