//! The live display on a terminal.

use std::{
    fmt::Write,
    io,
    time::{Duration, Instant},
};

use anyhow::Result;
use crossterm::{cursor, execute, style::Stylize, terminal};
use perigee_emulator::Display;
use perigee_protocol::{Feature, Glass};
use perigee_render::Picture;

use super::{dots::Dots, keyboard, notices::Notices};
use crate::output;

const FRAME: Duration = Duration::from_millis(33);
const WARNINGS_SHOWN: usize = 4;
const NOTICES_SHOWN: usize = 2;

pub(super) struct View {
    port: String,
    glass: Glass,
    drawn_at: Instant,
    drawn: String,
}

impl View {
    pub(super) fn open(port: String, glass: Glass) -> Result<Self> {
        terminal::enable_raw_mode()?;
        execute!(
            io::stdout(),
            terminal::EnterAlternateScreen,
            terminal::DisableLineWrap,
            cursor::Hide
        )?;
        Ok(Self { port, glass, drawn_at: Instant::now(), drawn: String::new() })
    }

    pub(super) fn refresh(
        &mut self,
        display: &Display,
        now: Duration,
        notices: &Notices,
    ) -> Result<()> {
        if self.drawn_at.elapsed() < FRAME {
            return Ok(());
        }
        self.drawn_at = Instant::now();
        let picture = Picture::of(display, self.glass, now.as_millis() % 800 < 400);
        let glass = Dots { picture: &picture, columns: display.model().columns.into() };
        let (width, height) = terminal::size()?;
        let fits = |across: usize, down: usize| {
            glass.width().div_ceil(across) <= width.into()
                && glass.height() / down + 4 <= height.into()
        };

        let mut lines =
            vec![format!("{} on {}", output::summary(display), self.port).bold().to_string()];
        if fits(1, 2) {
            lines.extend(glass.in_blocks());
        } else if fits(2, 4) {
            lines.extend(glass.in_braille());
        } else {
            lines.extend(display.text().iter().map(|row| row.as_str().reverse().to_string()));
            lines.push("A larger terminal would show the dots.".dim().to_string());
        }
        lines.push(outputs(display));
        let help = wrapped(&keyboard::help(display.model()), "  ", width);
        lines.extend(help.into_iter().map(|line| line.dim().to_string()));
        let warnings = notices.latest(NOTICES_SHOWN).iter().cloned().chain(warnings(display));
        let warnings = warnings.flat_map(|warning| wrapped(&warning, " ", width));
        lines.extend(warnings.map(|line| line.yellow().to_string()));
        let mut frame = cursor::MoveTo(0, 0).to_string();
        for line in lines.iter().take(usize::from(height).saturating_sub(1)) {
            write!(frame, "{line}{}\r\n", terminal::Clear(terminal::ClearType::UntilNewLine))?;
        }
        write!(frame, "{}", terminal::Clear(terminal::ClearType::FromCursorDown))?;
        if frame != self.drawn {
            output::print(frame.as_bytes())?;
            self.drawn = frame;
        }
        Ok(())
    }
}

impl Drop for View {
    fn drop(&mut self) {
        _ = execute!(
            io::stdout(),
            cursor::Show,
            terminal::EnableLineWrap,
            terminal::LeaveAlternateScreen
        );
        _ = terminal::disable_raw_mode();
    }
}

fn outputs(display: &Display) -> String {
    let model = display.model();
    let settings = display.settings();
    let gpos: String =
        (1..=model.gpos).map(|number| if settings.gpo(number) { '●' } else { '○' }).collect();
    let leds = settings.leds(false).map(|led| led.name()).join(" ");
    if model.has(Feature::Panel) {
        format!("GPOs {gpos}  LEDs {leds}")
    } else {
        format!("GPOs {gpos}")
    }
}

fn warnings(display: &Display) -> impl Iterator<Item = String> {
    let all = display.warnings().items();
    let latest = &all[all.len().saturating_sub(WARNINGS_SHOWN)..];
    latest.iter().map(|warning| format!("byte {}: {warning}", warning.offset))
}

/// The terminal's own wrapping would scroll the display out of view.
fn wrapped(text: &str, gap: &str, width: u16) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for piece in text.split(gap) {
        let added = format!("{gap}{piece}");
        match lines.last_mut() {
            Some(line) if line.chars().chain(added.chars()).count() < width.into() => {
                *line += &added
            }
            _ => lines.push(piece.into()),
        }
    }
    lines
}
