//! `decode` and `export`: from one form of the same bytes to another.

use anyhow::Result;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use perigee_emulator::Memory;
use perigee_protocol::Step;
use perigee_script::{
    Listing,
    export::{self, Language},
};

use crate::{device::Device, input::Input, output};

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
}

#[derive(Clone, Copy)]
enum Product {
    Bytes,
    Program(Language),
}

fn products() -> impl TypedValueParser<Value = Product> {
    let names = ["bytes", "hex", "arduino", "c", "python", "rust", "javascript", "shell"];
    PossibleValuesParser::new(names).map(|name| {
        let language = Language::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(&name));
        language.map_or(Product::Bytes, Product::Program)
    })
}

pub(crate) fn decode(Decode { device, input }: &Decode) -> Result<()> {
    let (mut listing, mut text) = (Listing::new(device.model()), String::new());
    input.for_each_step(device.model(), |step| {
        listing.push(step, &mut text);
        output::print(std::mem::take(&mut text).as_bytes())
    })?;
    listing.flush(&mut text);
    output::print(text.as_bytes())
}

pub(crate) fn export(Export { device, input, to }: &Export) -> Result<()> {
    let (mut steps, mut display) = (Vec::new(), device.power_up(Memory::factory(device.model())));
    let (script, _) = input.for_each_step(device.model(), |step| {
        display.apply(step);
        match (to, step) {
            (Product::Bytes, Step::Send(bytes)) => output::print_binary(bytes)?,
            (_, Step::HostBaud(_)) => {}
            _ => steps.push(step.clone()),
        }
        Ok(())
    })?;
    output::print_warnings(&display, &script);
    let is_bare = matches!(to, Product::Bytes | Product::Program(Language::Hex));
    if is_bare && steps.iter().any(|step| step.sent().is_none()) {
        output::remark(format_args!(
            "note: only serial bytes are exported; waits, keys and other steps are left out"
        ));
    }
    if !is_bare {
        export::omissions(&steps, device.model())
            .iter()
            .for_each(|why| output::remark(format_args!("warning: {why}")));
    }
    match to {
        Product::Bytes => Ok(()),
        Product::Program(language) => {
            output::print(export::program(&steps, device.model(), *language).as_bytes())
        }
    }
}
