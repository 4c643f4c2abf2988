//! `perigee send` without a port: the script runs on a simulated display, in real time.

use std::{
    io::{self, IsTerminal},
    path::Path,
    sync::{atomic::Ordering::SeqCst, mpsc},
    thread,
    time::Instant,
};

use anyhow::Result;
use perigee_emulator::{Display, Player};
use perigee_protocol::{Model, Step};
use perigee_script::Script;

use super::{
    Event, TICK, keyboard,
    notices::{Notices, Telling},
    system,
    view::View,
    watch_signals,
};
use crate::{
    feed::Feed,
    input::{Input, Whole},
    output,
};

pub(crate) fn preview(
    input: &Input,
    lines: Option<&Path>,
    model: Option<&'static Model>,
    format: output::Format,
) -> Result<()> {
    let Whole { script, model, .. } = input.whole(model)?;
    let steps = script.steps;
    let glass = model.glasses[0];
    let is_stopped = watch_signals()?;
    let mut feed = Feed::start(&steps, lines)?;
    let mut player = Player::new(steps.into());
    let mut display = Display::new(model).on_usb();

    let (sender, events) = mpsc::channel();
    let are_values_typed = lines == Some(Path::new("-")) && io::stdin().is_terminal();
    let mut view = None;
    if io::stdout().is_terminal() && system::is_foreground() && !are_values_typed {
        view = Some(View::open("no port".into(), glass)?);
        let typed = sender.clone();
        thread::spawn(move || keyboard::forward(model, &typed));
    }
    let mut notices =
        Notices::new(if view.is_some() { Telling::AtTheEnd } else { Telling::AtOnce });

    let started = Instant::now();
    let mut played = started.elapsed();
    loop {
        if let Some(values) = feed.news() {
            player.set_values(values, &mut display);
        }
        let now = started.elapsed();
        let left_over = player.advance(&mut display, now - played);
        display.advance(left_over);
        played = now;
        for warning in feed.warnings() {
            notices.add(warning);
        }
        if let Some(view) = &mut view {
            view.refresh(&display, now, &notices)?;
        }
        let has_ended =
            feed.has_ended() && player.next_event().is_none() && player.screen().is_none();
        if has_ended || is_stopped.load(SeqCst) {
            break;
        }
        match events.recv_timeout(TICK) {
            Ok(Event::Quit) => break,
            Ok(Event::Step(step @ Step::PowerCycle(_))) => {
                display.apply(&step);
                player.rewind();
            }
            Ok(Event::Step(step)) => display.apply(&step),
            _ => {}
        }
    }
    drop(view);

    for warning in feed.last_warnings() {
        notices.add(warning);
    }
    notices.finish();
    output::print_warnings(&display, &Script::default());
    output::print_state(&display, format, glass)
}
