//! A display's state, on standard output; and remarks, on standard error.

use std::{
    fmt::{self, Write as _},
    io::{self, IsTerminal, Write},
};

use anyhow::{Result, ensure};
use perigee_emulator::{Cursor, Display, Run, Warning};
use perigee_protocol::{Glass, Hex};
use perigee_render::{
    Layout, Painter, Picture,
    face::Trim,
    state_json,
    svg::{self, Style},
};
use perigee_script::Script;

const MAX_REPLIES_SHOWN: usize = 64;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Text,
    Json,
    Png,
    Svg,
}

pub(crate) fn print_state(display: &Display, format: Format, glass: Glass) -> Result<()> {
    match format {
        Format::Text => print(text(display).as_bytes()),
        Format::Json => print((state_json(display) + "\n").as_bytes()),
        Format::Svg => print_svg(&svg::still(display, Style { glass, trim: Trim::default() })),
        Format::Png => print_binary(&png(display, glass)?),
    }
}

pub(crate) fn print_svg(picture: &str) -> Result<()> {
    print(format!("{picture}\n").as_bytes())
}

/// Tells of what `script` would get wrong on `display`.
pub(crate) fn rehearse(script: &Script, mut display: Display) {
    let run = Run::on(&script.steps.as_slice().into(), &mut display);
    print_warnings(&display, &script.with_steps(run.steps, &run.origins));
}

/// Returns how many there were.
pub(crate) fn print_warnings(display: &Display, script: &Script) -> u64 {
    let log = display.warnings();
    let mut count = log.dropped();
    for (warning, times) in Warning::folded(log.items().iter().copied().chain(display.unfinished()))
    {
        let line =
            script.line_of(warning.offset).map(|line| format!("line {line}, ")).unwrap_or_default();
        let repeats = if times > 1 { format!(" ({times} times)") } else { String::new() };
        remark(format_args!("warning: {line}byte {}: {warning}{repeats}", warning.offset));
        count += times as u64;
    }
    if log.dropped() > 0 {
        remark(format_args!("warning: and {} more", log.dropped()));
    }
    count
}

pub(crate) fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout().lock();
    Ok(stdout.write_all(bytes).and_then(|()| stdout.flush())?)
}

pub(crate) fn print_binary(bytes: &[u8]) -> Result<()> {
    ensure!(!io::stdout().is_terminal(), "this output is binary; redirect it to a file with >");
    print(bytes)
}

/// Unlike `eprintln!`, this does not panic when nobody is listening.
pub(crate) fn remark(text: fmt::Arguments) {
    _ = writeln!(io::stderr(), "{text}");
}

/// The glass as text, in a frame.
pub(crate) fn framed(display: &Display) -> String {
    let rule = "─".repeat(display.model().columns.into());
    let rows: String = display.text().iter().flat_map(|row| ["│", row, "│\n"]).collect();
    format!("┌{rule}┐\n{rows}└{rule}┘")
}

fn text(display: &Display) -> String {
    let Cursor { column, row } = display.cursor();
    let mut text = format!(
        "{}\n{}, cursor at column {column}, row {row}\n",
        framed(display),
        summary(display)
    );
    for (label, log) in [("replies", display.replies()), ("I2C reads", display.i2c_reads())] {
        let (shown, rest) = log.items().split_at(log.items().len().min(MAX_REPLIES_SHOWN));
        if !shown.is_empty() {
            _ = writeln!(
                text,
                "{label}: {}{}",
                Hex(shown),
                if rest.is_empty() { "" } else { " …" }
            );
        }
    }
    text
}

pub(crate) fn summary(display: &Display) -> String {
    let rate = display.baud().map_or("an unknown rate".into(), |baud| format!("{baud} baud"));
    format!("{} at {rate}", display.model())
}

fn png(display: &Display, glass: Glass) -> Result<Vec<u8>> {
    let layout = Layout::for_print(display.model());
    let mut painter = Painter::new(layout);
    painter.paint(&Picture::of(display, glass, true));

    let mut file = Vec::new();
    let mut encoder =
        png::Encoder::new(&mut file, layout.width.try_into()?, layout.height.try_into()?);
    encoder.set_color(png::ColorType::Rgba);
    encoder.write_header()?.write_image_data(painter.rgba())?;
    Ok(file)
}
