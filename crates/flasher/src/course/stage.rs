use crate::{Failure, Plan, Remedy, Report, Review, Thermometer};

/// Where a connection stands.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    #[default]
    Closed,
    /// The display may hold half a command, so nothing is sent until it has been off.
    NeedsPowerCycle,
    Finding(Remedy),
    /// It is taken for Adafruit's backpack, which answers nothing. No byte is sent until its owner
    /// has named its model, and so its panel's size, or asks for a search.
    Backpack,
    /// Nothing has answered. [`Course::advice`](super::Course::advice) says what to try.
    Silent,
    /// It answered, but not as a model that can be written.
    Unrecognised,
    Ready,
    /// The plan awaits confirmation.
    Reviewing(Plan),
    Writing(Plan),
    /// The lasting commands of a script await consent.
    Consenting(Review),
    Sending(Review),
    Measuring,
    /// The port has gone during the closing check, as a USB display's does with its power.
    Away,
    /// The closing check is looking for the display after its power cycle.
    Returning,
}

/// What came of the last thing that was done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    Failed(Failure),
    Written(Report),
    Sent(Review),
    Measured(Vec<Thermometer>),
}
