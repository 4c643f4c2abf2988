use std::process::ExitCode;

use anyhow::{Result, ensure};
use perigee_emulator::Memory;
use perigee_render::{
    face::Trim,
    svg::{self, Style},
};

use crate::{
    device::{Device, Via},
    input::Input,
    output,
};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo 'FE 58 48 69' | perigee run --model LK202-25
  perigee run --model LCD2041 --output svg --bezel --colour WB menu.perigee > menu.svg
  ./firmware-test | perigee run --model LK162-12 --input bytes --deny-warnings")]
pub(crate) struct Arguments {
    #[command(flatten)]
    device: Device,
    #[command(flatten)]
    input: Input,
    /// How to print the state
    #[arg(long, value_enum, default_value_t)]
    output: output::Format,
    /// Draw the module around an SVG's glass
    #[arg(long, alias = "face")]
    bezel: bool,
    /// Draw the keys in an SVG
    #[arg(long)]
    keypad: bool,
    /// Make an SVG that plays the script's waits, again and again
    #[arg(long)]
    animate: bool,
    /// Exit with status 3 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

const WARNED: u8 = 3;

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let model = arguments.device.model();
    let glass = arguments.device.glass()?;
    let trim = Trim { bezel: arguments.bezel, keypad: arguments.keypad };
    let is_svg = arguments.output == output::Format::Svg;
    ensure!(
        is_svg || trim == Trim::default() && !arguments.animate,
        "--bezel, --keypad and --animate need --output svg"
    );
    let start = arguments.device.power_up(Memory::factory(model), Via::Pins);
    let mut display = start.clone();
    let played = arguments.input.play(&mut display, |_| Ok(()))?;
    let warnings = played.warnings as u64 + output::print_warnings(&display, &played.script);
    if let Some(note) = start.clone().startup_note(&played.script.steps) {
        output::remark(format_args!("note: {note}"));
    }
    let style = Style { glass, trim };
    match arguments.output {
        _ if arguments.animate && !played.source.is_empty() => {
            output::print_svg(&svg::animated(start, played.source, style)?)?
        }
        output::Format::Svg => output::print_svg(&svg::still(&display, style))?,
        format => output::print_state(&display, format, glass)?,
    }
    Ok(if arguments.deny_warnings && warnings > 0 { WARNED.into() } else { ExitCode::SUCCESS })
}
