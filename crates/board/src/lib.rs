//! Compiled Arduino sketches, run against a simulated display in a worker.
//!
//! The chip is avr8js, in `js/`. This crate reads the `.hex` file, finds which port the display is
//! on, and keeps the timed line to it. `js/messages.d.ts` is what a page and the worker tell each other.

mod bench;
mod firmware;
mod ports;
mod software_serial;

pub use bench::Bench;
pub use firmware::Firmware;
