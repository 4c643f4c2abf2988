//! `decode` and `export`: from one form of the same bytes to another.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use perigee_emulator::Memory;
use perigee_protocol::Step;
use perigee_script::{
    Listing,
    export::{Language, Passes, Program},
};

use crate::{
    device::{Device, Via},
    input::{Input, Played, Whole},
    output,
};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  perigee decode --model LK202-25 capture.bin\n  echo '254 71 1 2' | perigee decode --model LK202-25"
)]
pub(crate) struct Decode {
    #[command(flatten)]
    device: Device,
    #[command(flatten)]
    input: Input,
}

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  perigee export --model LK202-25 --to python menu.perigee > menu.py"
)]
pub(crate) struct Export {
    #[command(flatten)]
    device: Device,
    #[command(flatten)]
    input: Input,
    /// What to make
    #[arg(long, value_parser = products())]
    to: Product,
    /// Make a program that performs the script again and again
    #[arg(long = "loop")]
    loops: bool,
}

#[derive(Clone, Copy)]
enum Product {
    Bytes,
    Program(Language),
}

fn products() -> impl TypedValueParser<Value = Product> {
    let names = [
        "bytes",
        "hex",
        "arduino",
        "arduino-i2c",
        "c",
        "python",
        "micropython",
        "rust",
        "javascript",
        "shell",
    ];
    PossibleValuesParser::new(names).map(|name| {
        let is_named = |it: &&Language| it.name().replace(' ', "-").eq_ignore_ascii_case(&name);
        Language::OFFERED.iter().find(is_named).map_or(Product::Bytes, |it| Product::Program(*it))
    })
}

pub(crate) fn decode(Decode { device, input }: &Decode) -> Result<()> {
    let mut listing = Listing::new(device.model());
    let mut text = String::new();
    input.for_each_step(device.model(), |step| {
        listing.push(step, &mut text);
        output::print(std::mem::take(&mut text).as_bytes())
    })?;
    listing.flush(&mut text);
    output::print(text.as_bytes())
}

pub(crate) fn export(Export { device, input, to, loops }: &Export) -> Result<()> {
    let language = match *to {
        Product::Program(language) if language != Language::Hex => language,
        _ => return export_bytes(device, input, *to),
    };
    let model = device.model();
    anyhow::ensure!(language.suits(model), "the {model} has no I2C; use `--to arduino`");
    let Whole { script, text, .. } = input.whole(Some(model))?;
    output::rehearse(&script, device.power_up(Memory::factory(model), Via::Pins));

    let passes = if *loops { Passes::Endless } else { Passes::Once };
    let program = Program::with_comments(&script.steps, model, language, passes, &text);
    for why in &program.omissions {
        output::remark(format_args!("warning: {why}"));
    }
    output::print(program.source.as_bytes())
}

/// As they are, or in hex.
fn export_bytes(device: &Device, input: &Input, to: Product) -> Result<()> {
    let mut steps = Vec::new();
    let mut display = device.power_up(Memory::factory(device.model()), Via::Pins);
    let Played { script, .. } = input.play(&mut display, |step| {
        match (to, step) {
            (Product::Bytes, Step::Send(bytes)) => output::print_binary(bytes)?,
            (_, Step::HostBaud(_)) => {}
            _ => steps.push(step.clone()),
        }
        Ok(())
    })?;
    output::print_warnings(&display, &script);
    if steps.iter().any(|step| step.sent().is_none()) {
        output::remark(format_args!(
            "note: only serial bytes are exported; waits, keys and other steps are left out"
        ));
    }
    output::print(
        Program::new(&steps, device.model(), Language::Hex, Passes::Once).source.as_bytes(),
    )
}
