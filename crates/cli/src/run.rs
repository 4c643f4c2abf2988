use std::process::ExitCode;

use anyhow::Result;
use perigee_emulator::Memory;

use crate::{device::Device, input::Input, output};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  echo 'FE 58 48 69' | perigee run --model LK202-25
  perigee run --model LCD2041 --output png --colour WB menu.perigee > menu.png
  ./firmware-test | perigee run --model LK162-12 --input bytes --deny-warnings")]
pub(crate) struct Arguments {
    #[command(flatten)]
    device: Device,
    #[command(flatten)]
    input: Input,
    /// How to print the state
    #[arg(long, value_enum, default_value_t)]
    output: output::Format,
    /// Exit with status 3 if there is any warning
    #[arg(long)]
    deny_warnings: bool,
}

const WARNED: u8 = 3;

pub(crate) fn run(arguments: &Arguments) -> Result<ExitCode> {
    let (model, glass) = (arguments.device.model(), arguments.device.glass()?);
    let mut display = arguments.device.power_up(Memory::factory(model));
    let (script, in_text) = arguments.input.for_each_step_on(display.clone(), |step| {
        display.apply(step);
        Ok(())
    })?;
    let warnings = in_text as u64 + output::print_warnings(&display, &script);
    output::print_state(&display, arguments.output, glass)?;
    Ok(if arguments.deny_warnings && warnings > 0 { WARNED.into() } else { ExitCode::SUCCESS })
}
