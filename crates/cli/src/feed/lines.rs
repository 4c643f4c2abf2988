//! The lines of `--values`: each is NAME=VALUE, or a JSON object.

use std::{
    fs::File,
    io::{self, BufRead, BufReader, Read},
    mem,
    path::Path,
    thread,
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use perigee_emulator::Values;
use serde_json::{Map, Value};

use super::Shared;

const MAX_LINE_BYTES: usize = 1 << 16;
/// How often a named pipe that has no writer is looked at.
const WRITER_PERIOD: Duration = Duration::from_millis(50);

/// Applies the lines at `path` as they come, on a thread of their own.
pub(super) fn follow(path: &Path, latest: Shared) -> Result<()> {
    let (name, reader): (String, Box<dyn Read + Send>) = if path.as_os_str() == "-" {
        ("standard input".into(), Box::new(io::stdin()))
    } else {
        let name = path.display().to_string();
        ensure!(!path.is_dir(), "--values takes a file or -, and {name} is a folder");
        let file = open(path).with_context(|| format!("cannot open {name}"))?;
        (name, file)
    };
    thread::spawn(move || {
        if let Err(error) = apply_all(BufReader::new(reader), &name, &latest) {
            latest.lock().warn(format!("cannot read {name}: {error}"));
        }
        latest.lock().expects_lines = false;
    });
    Ok(())
}

/// A named pipe, which outlasts its writers. The end of each ends its last line.
#[cfg_attr(not(unix), expect(dead_code))]
struct NamedPipe {
    file: File,
    is_in_line: bool,
}

fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::FileTypeExt;
        // The pipe of a shell's `<(…)` has no path of its own, and should end.
        let is_named = path.canonicalize().is_ok_and(|it| !it.starts_with("/dev"));
        if is_named && path.metadata()?.file_type().is_fifo() {
            // Without a writer, opening it would wait for one.
            let _writer = File::options().read(true).write(true).open(path)?;
            return Ok(Box::new(NamedPipe { file: File::open(path)?, is_in_line: false }));
        }
    }
    Ok(Box::new(File::open(path)?))
}

impl Read for NamedPipe {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.file.read(buffer)?;
            if count > 0 {
                self.is_in_line = buffer[count - 1] != b'\n';
                return Ok(count);
            }
            if mem::take(&mut self.is_in_line) {
                return b"\n".as_slice().read(buffer);
            }
            thread::sleep(WRITER_PERIOD);
        }
    }
}

fn apply_all(mut reader: impl BufRead, name: &str, latest: &Shared) -> io::Result<()> {
    let mut line = Vec::new();
    for number in 1_u64.. {
        line.clear();
        if reader.by_ref().take(MAX_LINE_BYTES as u64).read_until(b'\n', &mut line)? == 0 {
            break;
        }
        let is_too_long = line.len() == MAX_LINE_BYTES && !line.ends_with(b"\n");
        {
            let mut latest = latest.lock();
            let faults = match str::from_utf8(&line) {
                _ if is_too_long => {
                    vec!["it is longer than 64 kB; end each line with a line feed".into()]
                }
                Ok(text) => apply(text, &mut latest.values),
                Err(_) => vec!["it is not UTF-8; convert it to that".into()],
            };
            for fault in faults {
                latest.warn(format!("{name}, line {number}: {fault}"));
            }
            latest.is_new = true;
        }
        if is_too_long {
            reader.skip_until(b'\n')?;
        }
    }
    Ok(())
}

/// Sets what can be set, and returns what is wrong with the rest.
fn apply(line: &str, values: &mut Values) -> Vec<String> {
    let line = line.trim_start_matches('\u{FEFF}').trim_start().trim_end_matches(['\r', '\n']);
    if line.is_empty() || line.starts_with('#') {
        return Vec::new();
    }
    let members: Map<String, Value> = if line.starts_with('{') {
        match serde_json::from_str(line) {
            Ok(members) => members,
            Err(error) => {
                let column = error.column();
                return vec![format!(
                    "the JSON goes wrong at column {column}; give one whole object to a line"
                )];
            }
        }
    } else if let Some((name, text)) = line.split_once('=') {
        Map::from_iter([(name.trim_end().into(), text.into())])
    } else {
        return vec![
            r#"expected NAME=VALUE or a JSON object, such as level=70 or {"level": 70}"#.into(),
        ];
    };
    let outcomes = members.iter().map(|(name, value)| set(name, value, values));
    outcomes.filter_map(Result::err).map(|error| error.to_string()).collect()
}

fn set(name: &str, value: &Value, values: &mut Values) -> Result<()> {
    let is_declared = values.get(name.as_bytes()).is_some();
    match value {
        Value::Null => values.set_unknown(name)?,
        Value::String(text) => values.set(name, text)?,
        Value::Number(number) => values.set(name, &number.to_string())?,
        _ => ensure!(!is_declared, "`{name}` takes a number, a string or null"),
    }
    Ok(values.detach(name)?)
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use perigee_protocol::{Datum, Model, Number};
    use perigee_script::Script;

    use super::*;
    use crate::feed::Latest;

    /// The number, the text and the warnings.
    fn after(input: impl BufRead) -> (Datum<Vec<u8>>, Datum<Vec<u8>>, Vec<String>) {
        let script = "value level 0..100 = 58 from cpu\nvalue name = 'Pump'";
        let values = Values::of(&Script::parse(script, Model::DEFAULT).unwrap().steps);
        let shared = Shared(Arc::new(Latest { values, ..Latest::default() }.into()));
        apply_all(input, "in", &shared).unwrap();
        let latest = shared.lock();
        let [level, name] = latest.values.all() else { panic!() };
        assert_eq!(level.source, None);
        (level.datum.clone(), name.datum.clone(), latest.warnings.clone())
    }

    fn number(number: f64) -> Datum<Vec<u8>> {
        Datum::Number(Number::new(number).unwrap())
    }

    #[test]
    fn both_forms_set_values_whatever_ends_the_lines() {
        let text = Datum::Text("a=b ".into());
        for (input, level) in [
            ("\u{FEFF}LEVEL = 70\r\n\r\n# note\nname=a=b \r\n", number(70.0)),
            (r#"{"level": -1.5e1, "name": "a=b "}"#, number(-15.0)),
            ("name=a=b \n{\"level\": null}", Datum::Unknown),
            ("name=a=b \nlevel=", Datum::Unknown),
        ] {
            assert_eq!(after(input.as_bytes()), (level, text.clone(), Vec::new()), "{input}");
        }
    }

    #[test]
    fn a_bad_line_is_named_and_passed_over() {
        let bad = b"70\nlevel=high\nname=\xFF\n{\"level\": 1\n{\"name\": []}\nname=";
        let last = b"\n{\"depth\": true, \"level\": 9}";
        let (level, name, warnings) =
            after(BufReader::new(bad.chain(io::repeat(b'x').take(1 << 20)).chain(&last[..])));
        assert_eq!((level, name), (number(9.0), Datum::Text("Pump".into())));
        let words =
            ["NAME=VALUE", "`high`", "UTF-8", "JSON", "a string", "64 kB", "no value `depth`"];
        assert_eq!(warnings.len(), words.len());
        for (number, (warning, words)) in (1..).zip(warnings.iter().zip(words)) {
            let is_placed = warning.starts_with(&format!("in, line {number}: "));
            assert!(is_placed && warning.contains(words), "{warning}");
        }
    }
}
