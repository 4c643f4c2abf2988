//! A simulated display's state as dots, as pixels, as SVG and as JSON.
//!
//! ```
//! use perigee_emulator::Display;
//! use perigee_protocol::{Glass, Model};
//! use perigee_render::{Layout, Painter, Picture};
//!
//! let mut display = Display::new(Model::DEFAULT);
//! display.write(b"\xFE\x58T");
//! assert!(perigee_render::dot_rows(&display)[0].starts_with("#####."));
//!
//! let mut painter = Painter::new(Layout::new(display.model(), 800));
//! painter.paint(&Picture::of(&display, Glass::WhiteBlue, false));
//! assert_eq!(painter.rgba().len(), 800 * painter.layout().height * 4);
//! ```

pub mod face;
mod json;
mod layout;
mod painter;
mod palette;
mod picture;
mod presenter;
mod show;
pub mod svg;
mod tile;

pub use json::{output_json, state_json};
pub use layout::Layout;
pub use painter::Painter;
pub use palette::{Palette, Rgb};
pub use picture::{Picture, dot_rows};
pub use presenter::Presenter;
pub use show::{Playback, Show};
