//! Where the features meet: the workbench that holds them, and the page around them.

mod notices;
mod page;
#[cfg(test)]
mod tests;
mod workbench;

pub(crate) use notices::Banner;
pub(crate) use page::Page;
pub(crate) use workbench::{Action, Scene, Workbench};
