//! Finds a display, turns a profile into a plan, and writes it, over any [`Transport`].
//!
//! A program that talks to an owner should drive a [`Connection`], which also guards rescues,
//! batches and writes that were cut short. A [`Session`] is the layer below it:
//!
//! ```
//! use perigee_emulator::Display;
//! use perigee_flasher::{Plan, Profile, Session, SimulatedPort};
//! use perigee_protocol::Model;
//!
//! # pollster::block_on(async {
//! let mut session = Session::new(SimulatedPort::new(Display::new(Model::DEFAULT)));
//! let target = session.detect(&[], &()).await?.target()?;
//!
//! let profile = Profile::from_json(r#"{ "format": "perigee-profile/1", "baud": 9600 }"#)?;
//! let plan = Plan::new(&profile, &target)?;
//! let report = session.write(&plan, &()).await;
//! assert!(report.to_string().starts_with("Done"));
//! assert_eq!(report.baud, 9600);
//! # Ok::<(), Box<dyn std::error::Error>>(()) })?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod burst;
pub mod checkup;
mod closing;
mod connection;
mod course;
mod detect;
mod failure;
mod follow;
pub mod help;
mod live;
mod plan;
mod profile;
mod repaint;
mod report;
mod rescue;
mod review;
mod screens;
mod session;
#[cfg(feature = "simulated")]
mod simulated;
mod target;
mod thermometers;
mod transcript;
mod transport;
mod write;

pub use closing::Finding;
pub use connection::Connection;
pub use course::{Advice, Batch, Course, Decision, Ending, JournalStore, Stage};
pub use failure::Failure;
pub use plan::{Misfit, Misfits, Plan, PlanStep, RateChoice};
pub use profile::{
    AutoRepeat, Keymap, KeymapPreset, Light, LockName, Pins, Profile, ProfileError, Replies,
    Setting, Startup, StoredGlyph,
};
pub use report::{Outcome, Report};
pub use rescue::Remedy;
pub use review::Review;
pub use session::{Progress, Session};
#[cfg(feature = "simulated")]
pub use simulated::SimulatedPort;
pub use target::{Found, Target};
pub use thermometers::{Doubt, Thermometer};
pub use transcript::Transcript;
pub use transport::{Platform, PortError, Transport};
