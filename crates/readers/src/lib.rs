//! Other people's programs, logs, dumps and lists of numbers, as the steps that they send to a
//! display. Each reader gives the exact bytes, or refuses. `perigee_script::input` reads all of
//! these and scripts too.
//!
//! ```
//! use perigee_protocol::{Model, Step};
//! use perigee_readers::{Form, Source};
//!
//! let source = Source::of("ser.write(bytes([254, 88]))").unwrap();
//! let transcript = source.read(Model::DEFAULT, None)?;
//! assert_eq!(transcript.form, Form::Code);
//! assert_eq!(transcript.steps, [Step::Send(vec![254, 88])]);
//! # Ok::<(), perigee_readers::Error>(())
//! ```

mod configuration;
mod dump;
mod encoding;
mod error;
mod form;
mod glyphs;
mod literals;
mod log;
mod program;
mod source;
#[doc(hidden)]
pub mod syntax;
mod tokens;
mod traffic;
mod transcript;

pub use encoding::{Encoding, decode, decode_verbatim, is_binary};
pub use error::Error;
pub use form::{Form, Radix};
pub use glyphs::glyphs;
pub use literals::starts_like_bytes;
pub use source::Source;
pub use transcript::{Remark, Transcript};
