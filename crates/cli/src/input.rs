//! A file or standard input, as steps. Binary input streams, so its length does not matter.

use std::{
    fs::File,
    io::{self, Read},
    path::PathBuf,
};

use anyhow::{Context, Result, anyhow, ensure};
use perigee_emulator::{Display, Run, Steps, Values};
use perigee_protocol::{Model, Step};
use perigee_script::{
    Error, MAX_TEXT_BYTES, Script,
    input::{self, Encoding, Form, Radix, Remark},
};

use crate::output::remark;

const BLOCK: u64 = 1 << 20;
const NO_MODEL: &str = "give --port to send it to a display, or --model to show it here";

#[derive(clap::Args)]
pub(crate) struct Input {
    /// How to read the input
    #[arg(long = "input", value_enum, default_value_t)]
    kind: Kind,
    /// Give one of the script's values this in place of its sample or its source; repeatable
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = assignment)]
    assignments: Vec<(String, String)>,
    /// The file to read; - or nothing for standard input
    file: Option<PathBuf>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as level=70")?;
    Ok((name.trim().into(), value.into()))
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Kind {
    /// Recognise a script, a capture, binary, a program, a log, or bytes written out in any common way
    #[default]
    Auto,
    Script,
    /// Send the file as it is
    Bytes,
    /// Like auto, with bare numbers in hex
    Hex,
    /// Like auto, with bare numbers in decimal
    Decimal,
}

/// Input that has been played. Binary input leaves no steps here.
pub(crate) struct Played {
    /// The steps as they were written, and as they happened.
    pub(crate) source: Steps,
    pub(crate) script: Script,
    /// How many the text itself drew.
    pub(crate) warnings: usize,
}

/// Input that is held at once, with any binary among the script's steps.
pub(crate) struct Whole {
    pub(crate) script: Script,
    pub(crate) text: String,
    pub(crate) model: &'static Model,
}

impl Input {
    /// As [`for_each_step`](Self::for_each_step), and plays it on `display`, with any screens and values.
    pub(crate) fn play(
        &self,
        display: &mut Display,
        mut take: impl FnMut(&Step<Vec<u8>>) -> Result<()>,
    ) -> Result<Played> {
        let model = display.model();
        let (mut script, warnings) = self.read(&mut |_| Some(model), &mut |step| {
            display.apply(step);
            take(step)
        })?;
        let source: Steps = script.steps.as_slice().into();
        if source.iter().any(Step::needs_playing) {
            let run = Run::on(&source, display);
            script = script.with_steps(run.steps, &run.origins);
        } else {
            source.iter().for_each(|step| display.apply(step));
        }
        script.steps.iter().try_for_each(take)?;
        Ok(Played { source, script, warnings })
    }

    /// Hands over each step, and returns the script if the input was text, with the number of
    /// warnings that the text itself drew.
    pub(crate) fn for_each_step(
        &self,
        model: &'static Model,
        mut take: impl FnMut(&Step<Vec<u8>>) -> Result<()>,
    ) -> Result<(Script, usize)> {
        let (script, warnings) = self.read(&mut |_| Some(model), &mut take)?;
        script.steps.iter().try_for_each(take)?;
        Ok((script, warnings))
    }

    /// Reads it for `model`, or else for the one that the script names.
    pub(crate) fn whole(&self, mut model: Option<&'static Model>) -> Result<Whole> {
        let mut binary = Vec::new();
        let mut text = String::new();
        let mut choose = |read: &str| {
            text = read.into();
            model = model.or_else(|| perigee_script::declared_model(read));
            model
        };
        let (mut script, _) = self.read(&mut choose, &mut |step| {
            binary.push(step.clone());
            Ok(())
        })?;
        script.steps.extend(binary);
        Ok(Whole { script, text, model: model.context(NO_MODEL)? })
    }

    /// Text is returned as a script, and binary input goes to `take` as it comes.
    fn read(
        &self,
        model_for: &mut dyn FnMut(&str) -> Option<&'static Model>,
        take: &mut dyn FnMut(&Step<Vec<u8>>) -> Result<()>,
    ) -> Result<(Script, usize)> {
        let mut reader = self.open()?;
        let mut read = |limit: u64, mut bytes: Vec<u8>| {
            let read = reader.by_ref().take(limit).read_to_end(&mut bytes);
            read.map(|_| bytes).with_context(|| format!("cannot read {}", self.name()))
        };
        let is_binary = |bytes: &[u8]| {
            self.kind == Kind::Bytes || self.kind == Kind::Auto && input::is_binary(bytes)
        };

        let mut bytes = read(BLOCK, Vec::new())?;
        if !is_binary(&bytes) {
            bytes = read(MAX_TEXT_BYTES as u64, bytes)?;
        }
        if !is_binary(&bytes) {
            ensure!(
                bytes.len() <= MAX_TEXT_BYTES,
                "{} is more than 128 MB of text; split it",
                self.name()
            );
            let (text, encoding) = input::decode(&bytes);
            if encoding == Encoding::Windows1252 {
                remark(format_args!(
                    "note: {} is not Unicode; reading it as {encoding}",
                    self.name()
                ));
            }
            let (mut script, warnings) = self.parse(&text, model_for(&text).context(NO_MODEL)?)?;
            self.assign(&mut script.steps)?;
            return Ok((script, warnings));
        }
        ensure!(self.assignments.is_empty(), "--set needs a script, and {} is binary", self.name());
        if self.kind == Kind::Auto {
            remark(format_args!("note: read as {}", Form::Binary));
        }
        while !bytes.is_empty() {
            take(&Step::Send(bytes))?;
            bytes = read(BLOCK, Vec::new())?;
        }
        Ok((Script::default(), 0))
    }

    fn assign(&self, steps: &mut [Step<Vec<u8>>]) -> Result<()> {
        let mut values = Values::of(steps);
        for (name, text) in &self.assignments {
            values.set(name, text).and_then(|()| values.detach(name)).context("--set")?;
        }
        values.store_in(steps);
        Ok(())
    }

    fn parse(&self, text: &str, model: &'static Model) -> Result<(Script, usize)> {
        let radix = match self.kind {
            Kind::Script => {
                let script = Script::parse(text, model);
                return script.map(|it| (it, 0)).map_err(|error| self.explain(&error, text, model));
            }
            Kind::Hex => Some(Radix::Hex),
            Kind::Decimal => Some(Radix::Decimal),
            Kind::Auto | Kind::Bytes => None,
        };
        let reading =
            input::read(text, model, radix).map_err(|error| self.explain(&error, text, model))?;
        if reading.form != Form::Script {
            remark(format_args!("note: read as {}", reading.form));
        }
        for note in &reading.notes {
            remark(format_args!("note: {note}"));
        }
        for Remark { line, message, .. } in &reading.warnings {
            remark(format_args!("warning: line {line}: {message}"));
        }
        if let Some(declared) =
            perigee_script::declared_model(text).filter(|it| !it.is_same_module_as(model))
        {
            remark(format_args!("note: {} was made for the {declared}", self.name()));
        }
        Ok((reading.script, reading.warnings.len()))
    }

    fn explain(&self, error: &Error, text: &str, model: &Model) -> anyhow::Error {
        // A log shows its bytes as numbers, and sending those as they are would mislead.
        let is_prose = !text.contains(|it: char| it.is_ascii_digit() || it == '\\');
        let fits_another = || Model::all().iter().any(|it| Script::parse(text, it).is_ok());
        let misfit = format!(". The script does not fit the {model}; change it, or the model");
        let remedy = match error.line {
            _ if error.ambiguous => "; add --input hex or --input decimal",
            1 if self.kind == Kind::Auto && error.message.ends_with("in quotes") && is_prose => {
                ", or send the file as it is with --input bytes"
            }
            _ if text.len() < 1 << 16 && !error.message.contains(model.name) && fits_another() => {
                &misfit
            }
            _ => "",
        };
        let line =
            text.lines().nth(error.line - 1).filter(|line| line.len() < 200).unwrap_or_default();
        let line: String = line.chars().map(|it| if it.is_control() { ' ' } else { it }).collect();
        let quote =
            format!("\n  {line}\n  {}{}", " ".repeat(error.column - 1), "^".repeat(error.length));
        anyhow!("{}: {error}{remedy}{}", self.name(), if line.is_empty() { "" } else { &quote })
    }

    pub(crate) fn path(&self) -> Option<&PathBuf> {
        self.file.as_ref().filter(|path| path.as_os_str() != "-")
    }

    fn open(&self) -> Result<Box<dyn Read>> {
        Ok(match self.path() {
            Some(path) => {
                Box::new(File::open(path).with_context(|| format!("cannot open {}", self.name()))?)
            }
            None => Box::new(io::stdin().lock()),
        })
    }

    fn name(&self) -> String {
        self.path().map_or("standard input".into(), |path| path.display().to_string())
    }
}
