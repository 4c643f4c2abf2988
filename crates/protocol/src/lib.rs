//! What Matrix Orbital character displays understand: the models, one table of commands, and an
//! encoder and a decoder driven by that table. It needs neither `std` nor an allocator.
//!
//! ```
//! use perigee_protocol::{Command, Decoder, Model, Token};
//!
//! let model = Model::named("LK202-25").ok_or("unknown model")?;
//! let frame = Command::Goto { column: 3, row: 2 }.encode(model)?;
//! assert_eq!(*frame, [0xFE, 0x47, 3, 2]);
//! assert!(Command::Goto { column: 3, row: 4 }.encode(model).is_err());
//!
//! let mut decoder = Decoder::new(model);
//! assert_eq!(decoder.push(0xFE), None);
//! assert!(matches!(decoder.push(0x58), Some(Token::Command(it)) if it.command() == Command::Clear));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![no_std]

mod argument;
pub mod backpack;
mod basis;
mod command;
mod decode;
mod dialect;
mod effect;
mod encode;
mod escort;
mod figure;
mod glass;
pub mod glyph;
mod hex;
mod keypad;
mod model;
mod module_type;
mod number;
pub mod one_wire;
mod optics;
mod parameter;
mod part_number;
pub mod rate;
mod reading;
mod rom;
mod spec;
mod spelling;
mod step;
mod usb;
mod value;
mod walk;

pub use argument::{Direction, Lock, Repeat, Route};
pub use basis::Basis;
pub use command::{Command, Id};
pub use decode::{Decoder, Received, Token};
pub use effect::{Effect, Effects};
pub use encode::{EncodeError, Frame};
pub use escort::{Certainty, Escort, Hazard, Passage, Piece, Pieces};
pub use figure::{Align, Digits, Field, Figure, Placing};
pub use glass::Glass;
pub use glyph::Glyph;
pub use hex::Hex;
pub use keypad::{Key, Keypad};
pub use model::{Family, Feature, Model};
pub use module_type::ModuleType;
pub use number::Number;
pub use optics::Optics;
pub use parameter::{Kind, OutOfRange, Parameter};
pub use part_number::PartNumber;
pub use reading::{Reading, Readings};
pub use rom::{MissingCharacter, Rom};
pub use spec::{Group, Saves, Spec};
pub use step::{Boot, Definition, Screen, Step};
pub use usb::UsbId;
pub use value::{Datum, Scale, Source, Value};
pub use walk::Walk;

/// The byte that starts every command.
pub const PREFIX: u8 = 0xFE;

/// Cells on the largest display.
pub const MAX_CELLS: usize = 160;

/// Keys on the largest keypad that can be remapped.
pub const MAX_MAPPED_KEYS: usize = 25;

/// How long a display takes to store one byte in non-volatile memory (field report).
pub const SAVE_TIME: core::time::Duration = core::time::Duration::from_millis(10);

/// The same under [`Reading::SlowMemory`]. Whatever writes to a real display allows for this.
pub const SLOW_SAVE_TIME: core::time::Duration = core::time::Duration::from_millis(33);

/// How long to allow for `reset`. No manual says.
pub const RESET_TIME: core::time::Duration = core::time::Duration::from_secs(4);

/// What a display answers once `reset` has restarted it.
pub const RESET_REPLY: [u8; 2] = [PREFIX, 0xD4];
