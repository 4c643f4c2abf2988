//! Text to steps and back: the script language, bytes as people paste them, and code export.
//!
//! ```
//! use perigee_protocol::Model;
//! use perigee_script::{Script, describe};
//!
//! let script = Script::parse("clear\ngoto 3 2\n\"21°\"", Model::DEFAULT)?;
//! assert_eq!(script.bytes(), b"\xFE\x58\xFE\x47\x03\x0221\xB2");
//! assert_eq!(describe(&script.steps[1], Model::DEFAULT), "goto 3 2");
//!
//! let error = Script::parse("claer", Model::DEFAULT).unwrap_err();
//! assert_eq!(error.to_string(), "line 1, column 1: unknown command `claer`; did you mean `clear`?");
//! # Ok::<(), perigee_script::Error>(())
//! ```

pub mod assist;

pub mod export;
pub mod input;
mod lex;
pub mod link;
mod parse;
mod print;
mod vocabulary;

pub use parse::{CAPTURE_FORMAT, MAX_TEXT_BYTES, SCRIPT_FORMAT, Script, check, declared_model};
pub use perigee_readers::Error;
pub use print::{Listing, describe};
