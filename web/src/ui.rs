//! Controls that any page could use. They know nothing of displays.

mod arrows;
mod dialog;
pub(crate) mod dom;
mod easel;
mod field;
mod history;
mod menu;
mod picker;
mod shared;
mod text;

use yew::prelude::*;

pub(crate) use arrows::{arrow_target, tab_stop};
pub(crate) use dialog::Dialog;
pub(crate) use easel::{Easel, Stroke};
pub(crate) use field::{Checkbox, Field, FileButton, NumberField};
pub(crate) use history::{Change, Direction, History};
pub(crate) use menu::Menu;
pub(crate) use picker::Picker;
pub(crate) use shared::Shared;
pub(crate) use text::{Arrival, Listing, fact, prose};

/// Turns a callback that takes actions into a click handler that always sends the same one.
pub(crate) trait Sends<A> {
    fn click(&self, action: A) -> Callback<MouseEvent>;
}

impl<A: Clone + 'static> Sends<A> for Callback<A> {
    fn click(&self, action: A) -> Callback<MouseEvent> {
        self.reform(move |_| action.clone())
    }
}
