//! Steps to script text. Parsing what is printed gives the same bytes.

mod values;

use std::{borrow::Cow, fmt::Write, time::Duration};

use perigee_protocol::{
    Boot, Decoder, Definition, Hex, Id, Key, Kind, Lock, Model, PREFIX, Received, Rom, Screen,
    Step, Token, one_wire::Celsius, rate,
};

/// Text longer than this goes on in a new line of a listing.
const MAX_TEXT_IN_A_LINE: usize = 80;

/// One step as one line. Bytes that are neither text nor one valid command appear as `hex`.
pub fn describe(step: &Step<impl AsRef<[u8]>>, model: &'static Model) -> String {
    match *step {
        Step::Send(ref bytes) => sending(bytes.as_ref(), &mut latest_decoder(model), model),
        Step::Wait(time) => format!("wait {}", duration(time)),
        Step::Press(Key { row, column }) => format!("press {row} {column}"),
        Step::Release(Key { row, column }) => format!("release {row} {column}"),
        Step::PowerCycle(Boot::Normal) => "power-cycle".into(),
        Step::PowerCycle(Boot::Override) => "power-cycle override".into(),
        Step::Probe { number, sixteenths_celsius: None } => format!("probe {number} off"),
        Step::Probe { number, sixteenths_celsius: Some(sixteenths) } => {
            format!("probe {number} {}", Celsius(sixteenths))
        }
        Step::I2cWrite { address, ref bytes } => {
            format!("i2c-write {address:#04X} {}", describe(&Step::Send(bytes.as_ref()), model))
        }
        Step::I2cRead { address, count } => format!("i2c-read {address:#04X} {count}"),
        Step::HostBaud(baud) => format!("host-baud {baud}"),
        Step::Show(ref screen) => format!("show {}", name(screen)),
        Step::Define(Definition::Begin(ref screen)) => format!("screen {}", name(screen)),
        Step::Define(Definition::Send(ref bytes)) => describe(&Step::Send(bytes.as_ref()), model),
        Step::Define(Definition::Wait(time)) => format!("wait {}", duration(time)),
        Step::Define(Definition::OnKey { code, ref show }) => {
            format!("on key {} show {}", quoted(&[code], None), name(show))
        }
        Step::Define(Definition::Show(ref screen)) => format!("show {}", name(screen)),
        Step::Define(Definition::End) => "end".into(),
        Step::Value(ref value) => values::declaration(value),
        Step::Draw(ref figure) | Step::Define(Definition::Draw(ref figure)) => {
            values::figure(figure, model.rom)
        }
        _ => "# a step that this version cannot write".into(),
    }
}

pub(crate) fn name(screen: &Screen<impl AsRef<[u8]>>) -> Cow<'_, str> {
    String::from_utf8_lossy(screen.name.as_ref())
}

/// Turns a stream of steps into a script, one command or run of text to a line.
#[derive(Clone, Debug)]
pub struct Listing {
    model: &'static Model,
    stream: Decoder,
    describer: Decoder,
    /// Text, or the unlisted part of a command, that may yet go on.
    held: Vec<u8>,
    /// Whether `held` is only the end of a command that another step interrupted.
    interrupted: bool,
}

impl Listing {
    pub fn new(model: &'static Model) -> Self {
        let decoder = latest_decoder(model);
        Self {
            model,
            stream: decoder.clone(),
            describer: decoder,
            held: Vec::new(),
            interrupted: false,
        }
    }

    /// A whole script at once.
    pub fn of(steps: &[Step<Vec<u8>>], model: &'static Model) -> String {
        let mut listing = Self::new(model);
        let mut text = String::new();
        for step in steps {
            listing.push(step, &mut text);
        }
        listing.flush(&mut text);
        text
    }

    /// Appends the lines that `step` completes to `text`.
    pub fn push(&mut self, step: &Step<impl AsRef<[u8]>>, text: &mut String) {
        let Step::Send(bytes) = step else {
            self.flush(text);
            _ = writeln!(text, "{}", describe(step, self.model));
            return;
        };
        for &byte in bytes.as_ref() {
            if self.stream.pending().is_empty()
                && (byte == PREFIX || self.held.len() == MAX_TEXT_IN_A_LINE)
            {
                self.flush(text);
            }
            self.held.push(byte);
            if self.stream.push(byte).is_some_and(|token| !matches!(token, Token::Text(_))) {
                self.flush(text);
            }
        }
    }

    /// Appends what is held back.
    pub fn flush(&mut self, text: &mut String) {
        if !self.held.is_empty() {
            let line = if self.interrupted {
                hex(&self.held)
            } else {
                sending(&self.held, &mut self.describer, self.model)
            };
            _ = writeln!(text, "{line}");
            self.held.clear();
        }
        self.interrupted = !self.stream.pending().is_empty();
    }
}

/// Scripts can name every command that any firmware of the model has.
fn latest_decoder(model: &'static Model) -> Decoder {
    Decoder::new(model).with_version(rate::RESET_FIRMWARE)
}

fn sending(bytes: &[u8], decoder: &mut Decoder, model: &'static Model) -> String {
    let Some((&last, start)) = bytes.split_last().filter(|_| bytes.contains(&PREFIX)) else {
        return quoted(bytes, Some(model.rom));
    };
    decoder.reset();
    let is_resized = decoder.screen_size() != [model.columns, model.rows];
    if start.iter().all(|&byte| decoder.push(byte).is_none())
        && let Some(Token::Command(received)) = decoder.push(last)
        && received.check().is_ok()
        && !(is_resized && received.spec.id == Id::SaveStartup)
    {
        return command(&received, model);
    }
    hex(bytes)
}

fn hex(bytes: &[u8]) -> String {
    format!("hex {}", Hex(bytes))
}

fn command(received: &Received, model: &Model) -> String {
    let mut line = String::from(received.spec.name);
    for (parameter, bytes) in received.spec.split(model, received.arguments) {
        let written = argument(parameter.kind, bytes, model);
        if !written.is_empty() {
            line.extend([" ", &written]);
        }
    }
    line
}

pub(crate) fn argument(kind: Kind, bytes: &[u8], model: &Model) -> String {
    let each = |show: fn(&u8) -> String| bytes.iter().map(show).collect::<Vec<_>>().join(" ");
    match (kind, bytes) {
        (Kind::Choice(words), &[index]) => {
            words.get(usize::from(index)).copied().unwrap_or_default().into()
        }
        (Kind::RateCode, &[code]) => {
            rate::from_code(model, model.usual_version(), code).unwrap_or_default().to_string()
        }
        (Kind::Divisor, &[low, high]) => u16::from_le_bytes([low, high]).to_string(),
        (Kind::LockLevel, [0]) => "none".into(),
        (Kind::LockLevel, &[bits]) => Lock(bits).names().collect::<Vec<_>>().join(" "),
        (Kind::Screen, _) => {
            let rows = bytes.chunks(model.columns.into()).map(|row| {
                let blanks = row.iter().rev().take_while(|&&code| code == b' ').count();
                quoted(&row[..row.len() - blanks], Some(model.rom))
            });
            rows.collect::<Vec<_>>().join(" ")
        }
        (Kind::KeyCodes | Kind::Data(_), _)
            if bytes.iter().all(|it| (b' '..=b'~').contains(it)) =>
        {
            quoted(bytes, None)
        }
        (Kind::KeyCodes | Kind::Data(_) | Kind::WireData | Kind::Address, _) => {
            each(|byte| format!("{byte:#04X}"))
        }
        _ => each(u8::to_string),
    }
}

/// Codes as quoted text: in a ROM's characters, or as ASCII.
pub(crate) fn quoted(codes: &[u8], rom: Option<Rom>) -> String {
    let mut text = String::from('"');
    for &code in codes {
        let character = rom.map_or(code.into(), |rom| rom.character(code));
        let is_own = |rom: Rom| rom.code(character) == Some(code) && code != PREFIX;
        let exact = rom.map_or((b' '..=b'~').contains(&code), is_own);
        match (code, character) {
            (b'\n', _) => text.push_str(r"\n"),
            (b'\r', _) => text.push_str(r"\r"),
            (_, '"' | '\\') => text.extend(['\\', character]),
            _ if exact => text.push(character),
            _ => _ = write!(text, r"\x{code:02X}"),
        }
    }
    text + "\""
}

fn duration(time: Duration) -> String {
    match (time.as_secs(), time.subsec_micros()) {
        (seconds @ 1.., 0) => format!("{seconds}s"),
        (seconds, micros) => {
            let millis =
                format!("{}.{:03}", seconds * 1000 + u64::from(micros / 1000), micros % 1000);
            format!("{}ms", millis.trim_end_matches('0').trim_end_matches('.'))
        }
    }
}
