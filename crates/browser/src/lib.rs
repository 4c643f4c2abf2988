//! The only code that touches the browser's services, one module for each.

mod canvas;
pub mod clock;
pub mod files;
pub mod offline;
pub mod operator;
pub mod page;
mod serial;
mod stage;
pub mod storage;
mod worker;

pub use serial::{SerialPort, WebPort};
pub use stage::Stage;
pub use worker::Worker;
