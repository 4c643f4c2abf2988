//! The Hardware tab: every use of a port but configuring.

mod acting;
mod checkup;
mod live;
mod probes;

use perigee_protocol::Feature;
use yew::prelude::*;

use super::{port_bar, widgets::*};
use crate::state::State;
pub(super) use live::heard;

pub(super) fn view(state: &State) -> Html {
    group([
        port_bar::view(state, Html::default()),
        live::view(state),
        checkup::view(state),
        when(state.model().has(Feature::OneWire), || probes::view(state)),
        acting::view(state),
    ])
}
