//! Values, lines and short scripts that show a command in use.

use perigee_protocol::{Feature, Group, Id, Kind, Model, Parameter, Spec};

use crate::print;

/// A sensible value for a parameter, as a script writes it.
pub fn sample(parameter: &Parameter, model: &Model) -> String {
    let cycled = |text: &[u8]| {
        text.iter().cycle().take(parameter.kind.length(model, &[])).copied().collect()
    };
    let bytes: Vec<u8> = match (parameter.kind, parameter.name) {
        (Kind::Screen, _) if model.columns < 16 => return r#""Hello""#.into(),
        (Kind::Screen, _) => return r#""Hello" "at power-up""#.into(),
        (Kind::RateCode, _) => return "9600".into(),
        (Kind::Dots, _) => vec![0, 10, 31, 31, 14, 4, 0, 0],
        (Kind::KeyCodes, "down") => cycled(b"0123456789ABCDEFGHIJKLMNO"),
        (Kind::KeyCodes | Kind::Data(_), _) => cycled(b"abcdefghijklmnopqrstuvwxy"),
        (Kind::WireData, _) => vec![0xCC, 0x44],
        (Kind::Divisor, _) => vec![147, 0],
        (Kind::Between(..), "columns") => vec![model.columns],
        (Kind::Between(..), "rows") => vec![model.rows],
        (_, "free" | "held") => vec![10],
        (Kind::Address, _) => vec![0x52],
        (Kind::LockLevel, _) => vec![0x10],
        (Kind::Choice(_), "direction") | (Kind::Minutes, _) | (_, "receive_bits" | "blue") => {
            vec![0]
        }
        (Kind::Column | Kind::WideColumn, _) | (Kind::UpTo(3), _) => vec![3],
        (_, "digit") => vec![7],
        (_, "send_bits" | "steps") => vec![16],
        (_, "length" | "height") => vec![13],
        (Kind::UpTo(u8::MAX), "level" | "red" | "green") => vec![80],
        _ => vec![1],
    };
    print::argument(parameter.kind, &bytes, model)
}

/// A valid line for a command that `model` has.
pub fn sample_line(spec: &Spec, model: &Model) -> String {
    let mut line = String::from(spec.name);
    for parameter in spec.parameters {
        line.extend([" ", &sample(parameter, model)]);
    }
    line
}

/// A short script that shows what a command does on a model that has it.
pub fn example(spec: &Spec, model: &Model) -> String {
    use Id::*;
    let long_text = format!("\"{}\"", "abcdefghij".repeat(model.cells() / 10 + 1));
    let key = "press 1 1\nwait 1200ms\nrelease 1 1";
    let (before, after): (&str, &str) = match spec.id {
        Clear | Home | Goto | Back | Forward => ("\"Hello, world\"", "\"*\""),
        WrapOn | WrapOff | ScrollOn | ScrollOff => ("", &long_text),
        UnderlineOff => ("underline on\n\"Hello\"", ""),
        BlockOff => ("block on\n\"Hello\"", ""),
        DefineGlyph => ("", "\"I ① LCDs\""),
        SaveGlyph => ("", "load bank 1\n\"I ① LCDs\""),
        SaveStartupGlyph => ("", "power-cycle\n\"①\""),
        LoadBank | InitHorizontalBars | InitWideBars | InitNarrowBars | InitMediumDigits
        | InitLargeDigits => ("", "\"⓪ ① ② ③ ④ ⑤ ⑥ ⑦\""),
        HorizontalBar => ("init hbars", ""),
        VerticalBar => ("init vbars", ""),
        MediumDigit => ("init medium-digits", ""),
        LargeDigit => ("init large-digits", ""),
        GpoOn | GpoOff if Pins.spec().is_on(model) => ("pins gpo\ngpo on 2", ""),
        SaveStartup if model.has(Feature::Splash) => ("", "power-cycle\nwait 1s"),
        SaveStartup | SaveGpo | SaveFan => ("", "power-cycle"),
        Poll => ("auto-transmit off\npress 1 1\nwait 100ms\nrelease 1 1", ""),
        SaveData => ("", "read data"),
        _ if spec.group == Group::Keys => ("", key),
        _ if spec.group == Group::OneWire => ("probe 1 21.5", ""),
        Remember => ("", "underline on\npower-cycle"),
        _ => ("\"Hello, world\"", ""),
    };
    let lines = ["clear", before, &sample_line(spec, model), after];
    lines.iter().filter(|line| !line.is_empty()).flat_map(|line| [line, "\n"]).collect()
}
