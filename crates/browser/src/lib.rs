//! The only code that touches the browser's services, one module for each.

mod canvas;
pub mod clock;
#[cfg(feature = "page")]
pub mod files;
#[cfg(feature = "page")]
pub mod offline;
#[cfg(feature = "page")]
pub mod page;
#[cfg(feature = "serial")]
mod serial;
mod stage;
#[cfg(feature = "page")]
pub mod storage;

#[cfg(feature = "serial")]
pub use serial::{SerialPort, WebPort};
pub use stage::{News, Playback, Stage};
