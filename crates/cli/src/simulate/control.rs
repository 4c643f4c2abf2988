//! Script steps from standard input.

use std::{io, sync::mpsc::Sender, thread};

use perigee_protocol::{Model, Step};
use perigee_script::Script;

use super::Event;
use crate::output;

pub(super) fn forward(model: &'static Model, events: &Sender<Event>) {
    for (number, line) in (1..).zip(io::stdin().lines().map_while(Result::ok)) {
        let own = match line.trim() {
            "state" => Some(Event::PrintState),
            "jumper out" => Some(Event::RemoveJumper),
            _ => None,
        };
        if let Some(event) = own {
            _ = events.send(event);
            continue;
        }
        match Script::parse(&line, model).map(|mut script| script.steps.pop()) {
            Ok(Some(Step::Wait(time))) => thread::sleep(time),
            Ok(Some(step)) => _ = events.send(Event::Step(step)),
            Ok(None) => {}
            Err(error) => output::remark(format_args!(
                "error: line {number}, column {}: {}",
                error.column, error.message
            )),
        }
    }
}
