//! Groups that the arrow keys move through.

use yew::prelude::*;

/// In a group that arrow keys move through, only one member is a stop for Tab.
pub(crate) fn tab_stop(is_stop: bool) -> &'static str {
    if is_stop { "0" } else { "-1" }
}

/// Where an arrow key leads in a grid of `count` places, `columns` wide.
pub(crate) fn arrow_target(
    event: &KeyboardEvent,
    index: usize,
    columns: usize,
    count: usize,
) -> Option<usize> {
    let step = match event.key().as_str() {
        "ArrowLeft" => -1,
        "ArrowRight" => 1,
        "ArrowUp" => -(columns as isize),
        "ArrowDown" => columns as isize,
        _ => return None,
    };
    event.prevent_default();
    index.checked_add_signed(step).filter(|&next| next < count)
}
