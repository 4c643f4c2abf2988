//! The worker that runs a compiled sketch.

use perigee_browser::{Worker, page};
use yew::Callback;

use crate::firmware::Action;

const NOT_BUILT: &str = "This build of the app has none. Start the app with `cargo xtask serve`.";
const FORBIDDEN: &str = "This browser does not let the page start a worker.";
const LOST: &str = "Its script did not arrive, or has stopped. Check your connection. If this goes on, reload the page.";

/// If there is none, `act` is told why.
pub(super) fn start(act: Callback<Action>) -> Option<Worker> {
    let lose = act.reform(|why: &str| Action::LoseWorker(why.into()));
    let Some(address) = page::setting("perigee-firmware") else {
        lose.emit(NOT_BUILT);
        return None;
    };
    let on_message = move |text| act.emit(Action::Hear(text));
    let on_fault = lose.reform(|()| LOST);
    let worker = Worker::start(&address, on_message, move || on_fault.emit(()));
    if worker.is_none() {
        lose.emit(FORBIDDEN);
    }
    worker
}
