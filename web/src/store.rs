//! The one [`State`]. A change goes through [`update`], which then brings the derived state,
//! the browser's storage and the page into line.

use std::cell::RefCell;

use yew::Callback;

use crate::state::State;

thread_local! {
    static STATE: RefCell<State> = RefCell::new(State::restored());
    static REDRAW: RefCell<Callback<()>> = RefCell::default();
}

pub(crate) fn read<T>(look: impl FnOnce(&State) -> T) -> T {
    STATE.with_borrow(look)
}

pub(crate) fn update(change: impl FnOnce(&mut State)) {
    let mut change = Some(change);
    update_with(&mut |state| {
        if let Some(change) = change.take() {
            change(state);
        }
    });
}

/// Not generic, so that there is one copy of it.
fn update_with(change: &mut dyn FnMut(&mut State)) {
    STATE.with_borrow_mut(|state| {
        change(state);
        state.settle();
    });
    redraw();
}

/// For changes that nothing shown or stored depends on.
pub(crate) fn update_quietly<T>(change: impl FnOnce(&mut State) -> T) -> T {
    STATE.with_borrow_mut(change)
}

/// An event handler that changes the state.
pub(crate) fn on<E>(change: impl Fn(&mut State, &E) + 'static) -> Callback<E> {
    Callback::from(move |event| update_with(&mut |state| change(state, &event)))
}

/// Asks Yew for a render, which comes once the present task is over.
pub(crate) fn redraw() {
    REDRAW.with_borrow(|redraw| redraw.emit(()));
}

pub(crate) fn connect(redraw: Callback<()>) {
    REDRAW.set(redraw);
}
