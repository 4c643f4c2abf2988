//! Where the features meet: the places, what they ask of each other, and the page around them.

mod notices;
mod page;
mod place;
mod request;
#[cfg(test)]
mod tests;
mod workbench;

use yew::prelude::*;

pub(crate) use notices::{Banner, Toast, Undo};
pub(crate) use page::Page;
pub(crate) use place::{ConfigurePage, Place, Topic};
pub(crate) use request::{Purpose, Request, Requests};
pub(crate) use workbench::{Action, Scene, Workbench};

/// Lets a component make requests of the shell.
#[hook]
pub(crate) fn use_shell() -> Callback<Request> {
    use_context().unwrap_or_default()
}
