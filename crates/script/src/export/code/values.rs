//! The part of a program that holds its values, and brings the display up to date.

use std::{collections::BTreeSet, fmt::Write};

use perigee_emulator::{Cursor, Values};
use perigee_protocol::{
    Align, Command, Datum, Digits, Field, Figure, Placing, Scale, Source, Value,
};

use super::{Coder, escaped};
use crate::export::{Language, names::unique, statements::Pace, tracker::View};

type Declared = Value<Vec<u8>>;

/// What tall digits can show, in the order of their tables.
const CHARACTERS: &str = "0123456789-+.# ";
/// The digits that a board's four-byte numbers can be trusted with.
const FLOAT_DIGITS: usize = 7;

impl Coder {
    pub(super) fn draw(&mut self, view: &View) -> String {
        match self.views.iter().position(|it| it == view) {
            None => String::new(),
            Some(_) if self.views.len() == 1 => self.template.fill("draw", &[]),
            Some(index) => self.template.fill("draw-view", &[("VIEW", &(index + 1).to_string())]),
        }
    }

    /// The variables with the function that assigns them, and the functions that show them.
    pub(super) fn values(&mut self, values: &Values) -> (String, String) {
        let views = std::mem::take(&mut self.views);
        if views.is_empty() {
            return Default::default();
        }
        let mut bodies = Vec::new();
        for (number, view) in (1_usize..).zip(&views).filter(|(_, it)| !it.figures.is_empty()) {
            let mut body = self.view(view, values);
            if views.len() > 1 {
                body =
                    self.template.fill("view", &[("VIEW", &number.to_string()), ("BODY", &body)]);
            }
            bodies.push(body);
        }
        let mut fields = Vec::new();
        let mut readings = Vec::new();
        for value in values.all() {
            let kind = if value.scale.is_some() { "number-variable" } else { "text-variable" };
            let name = self.variable(value, values);
            fields.push(self.template.fill(kind, &[("name", &name)]));
            readings.push(self.reading(value, &name));
        }
        let parts = [
            ("FIELDS", &*fields.join("\n")),
            ("READINGS", &readings.join("\n")),
            ("VIEWS", &bodies.join("\n")),
            ("SPELLINGS", &self.spellings(values)),
            ("CHARACTERS", CHARACTERS),
            ("COLUMNS", &self.model.columns.to_string()),
            ("ROWS", &self.model.rows.to_string()),
        ];
        (self.template.fill("variables", &parts), self.template.fill("updating", &parts))
    }

    /// Its own name, unless the language keeps that for itself.
    fn variable(&mut self, value: &Declared, values: &Values) -> String {
        let reserved = self.template.fill("reserved", &[]);
        let mut name = String::from_utf8_lossy(&value.name).into_owned();
        // C's headers have too many macros to list.
        let may_be_macro =
            self.template.has("capitals-are-reserved") && name.starts_with(char::is_uppercase);
        if may_be_macro || reserved.split_whitespace().any(|word| word == name) {
            name = unique(&format!("{name}_"), |it| values.get(it.as_bytes()).is_some());
        }
        name
    }

    /// The line that assigns a value: from the clock where that is at hand, or else its sample.
    fn reading(&mut self, value: &Declared, name: &str) -> String {
        if let Some(source) = value.source
            && let Some(format) = clock_format(source)
        {
            let kind = if source.is_text() { "clock-text" } else { "clock-number" };
            for section in [&format!("from-{}", source.name()), kind] {
                let line = self.template.fill(section, &[("name", name), ("FORMAT", format)]);
                if !line.is_empty() {
                    return line;
                }
            }
        }
        let sample = match &value.datum {
            Datum::Number(number) => self.number(number.get()),
            Datum::Text(text) => self.string(&String::from_utf8_lossy(text)),
            _ if value.scale.is_none() => self.string("--"),
            _ => self.template.fill("unknown", &[]),
        };
        let kind = if value.scale.is_some() { "assign-number" } else { "assign-text" };
        let line = self.template.fill(kind, &[("name", name), ("VALUE", &sample)]);
        let remark = match (value.source, value.scale) {
            (Some(source), _) => source.summary().into(),
            (_, Some(Scale { least, most, .. })) => format!("{} to {}", least.get(), most.get()),
            _ => String::new(),
        };
        self.remarked(line, &remark)
    }

    fn view(&mut self, view: &View, values: &Values) -> String {
        let mut lines = Vec::new();
        for (cell, figure) in &view.figures {
            let Some(value) = figure.name().and_then(|name| values.get(name)) else { continue };
            let name = self.variable(value, values);
            match (figure, value.scale) {
                (Figure::Field(field), _) => lines.push(self.field(*cell, field, value, &name)),
                (Figure::Gauge { at, cells, .. }, Some(scale)) => {
                    lines.push(self.gauge(*cell, at, *cells, scale, &name));
                }
                (Figure::Number { field, at, digits }, _) => {
                    lines.push(self.field(*cell, field, value, &name));
                    lines.push(self.enlarge(*cell, field, at, *digits));
                }
                _ => {}
            }
        }
        for run in view.held.chunk_by(|a, b| a + 1 == *b) {
            lines.push(self.at("hold", run[0], run.len(), &[]));
        }
        lines.push(self.changes(view));
        lines.join("\n")
    }

    /// Sends what has changed, without scrolling or leaving a cursor that shows astray.
    fn changes(&mut self, view: &View) -> String {
        let mut lines = vec![self.template.fill("send-changes", &[])];
        if view.would_scroll {
            lines.insert(0, self.command(Command::ScrollOff));
            lines.push(self.command(Command::ScrollOn));
        }
        if let Some(Cursor { column, row }) = view.cursor {
            lines.push(self.command(Command::Goto { column, row }));
        }
        match &lines[..] {
            [line] => line.clone(),
            _ => self.template.fill("if-changed", &[("BODY", &lines.join("\n"))]),
        }
    }

    fn command(&mut self, command: Command) -> String {
        let frame = command.encode(self.model);
        frame.map(|frame| self.send(&frame, "", Pace::AtOnce)).unwrap_or_default()
    }

    fn field(
        &mut self,
        cell: usize,
        field: &Field<Vec<u8>>,
        value: &Declared,
        name: &str,
    ) -> String {
        let (section, precision) = match value.scale {
            Some(scale) => {
                let decimals = field.precision.unwrap_or(0);
                self.check_digits(scale, decimals, name);
                ("put-number", decimals)
            }
            None => ("put-text", field.precision.unwrap_or(u8::MAX).min(field.width)),
        };
        let mut style = String::from(match field.align {
            Align::Left => '<',
            Align::Centre => '^',
            Align::Right => '>',
            Align::AfterSign => '=',
        });
        style.extend(field.has_plus.then_some('+'));
        let is_plain = field.fill.is_ascii_alphanumeric() || b" *-._".contains(&field.fill);
        let fill = char::from(field.fill).to_string();
        let fill = self.template.fill(
            if is_plain { "fill-letter" } else { "fill-code" },
            &[("LETTER", &fill), ("CODE", &field.fill.to_string())],
        );
        let parts = [
            ("name", name),
            ("PRECISION", &precision.to_string()),
            ("STYLE", &style),
            ("FILL", &fill),
        ];
        self.at(section, cell, field.width.into(), &parts)
    }

    fn check_digits(&mut self, scale: Scale, decimals: u8, name: &str) {
        use Language::{Arduino, ArduinoI2c, MicroPython};
        let largest = scale.least.get().abs().max(scale.most.get().abs());
        let digits = format!("{largest:.0}").len() + usize::from(decimals);
        let why = format!(
            "`{name}` is shown with {digits} digits, and a small board keeps only {FLOAT_DIGITS}"
        );
        let is_board = matches!(self.language, Arduino | ArduinoI2c | MicroPython);
        if is_board && digits > FLOAT_DIGITS && !self.omissions.contains(&why) {
            self.omit(why);
        }
    }

    fn gauge(&mut self, cell: usize, at: &Placing, cells: u8, scale: Scale, name: &str) -> String {
        let codes = [b" ", &at.codes[..5]].concat();
        let table = self.table("GAUGE", &[(codes, "a cell with 0 to 5 dots lit".into())]);
        let least = self.number(scale.least.get());
        let most = self.number(scale.most.get());
        let parts = [("name", name), ("LEAST", &least), ("MOST", &most), ("TABLE", &table)];
        self.at("put-gauge", cell, cells.into(), &parts)
    }

    fn enlarge(
        &mut self,
        cell: usize,
        field: &Field<Vec<u8>>,
        at: &Placing,
        digits: Digits,
    ) -> String {
        let width = digits.width(false);
        let rows = Vec::from_iter(CHARACTERS.bytes().map(|character| {
            let cells =
                (0..width * digits.rows()).map(|it| digits.cell(character, it % width, it / width));
            let codes = cells.map(|it| at.codes.get(usize::from(it)).copied().unwrap_or(it));
            (codes.collect(), format!("'{}'", char::from(character)))
        }));
        let table = self
            .table(if digits == Digits::Large { "LARGE_DIGITS" } else { "MEDIUM_DIGITS" }, &rows);
        let parts = [
            ("POINT", &*field.point().map_or(0, |point| point + 1).to_string()),
            ("TABLE", &table),
            ("ACROSS", &width.to_string()),
            ("DOWN", &digits.rows().to_string()),
        ];
        self.at("enlarge", cell, field.width.into(), &parts)
    }

    /// Defines a list of codes, from rows with a remark each, and returns its name.
    fn table(&mut self, name: &str, rows: &[(Vec<u8>, String)]) -> String {
        let key = Vec::from_iter(
            rows.iter().map(|(codes, _)| self.list(codes.iter().map(u8::to_string))),
        );
        if let Some(name) = self.tables.get(&key) {
            return name.clone();
        }
        let name = unique(name, |name| self.tables.values().any(|it| it == name));
        let mut lines = Vec::new();
        for (codes, (_, remark)) in key.iter().zip(rows) {
            let line = self.template.fill("table-row", &[("NAME", &name), ("CODES", codes)]);
            lines.push(self.remarked(line, remark));
        }
        self.glyphs
            .push(self.template.fill("table", &[("NAME", &name), ("ROWS", &lines.join("\n"))]));
        self.tables.insert(key, name.clone());
        name
    }

    /// The codes for the samples' characters, a degree sign, and any ASCII that the ROM has moved.
    fn spellings(&mut self, values: &Values) -> String {
        let rom = self.model.rom;
        let codes = |character: char| Vec::from_iter(rom.plain_codes(&character.to_string()));
        let mut characters = BTreeSet::from_iter((' '..='~').chain(['°']));
        for value in values.all() {
            let Datum::Text(sample) = &value.datum else { continue };
            let sample = String::from_utf8_lossy(sample);
            characters.extend(sample.chars().filter(|it| !it.is_ascii()));
            if !sample.chars().flat_map(codes).eq(rom.plain_codes(&sample)) {
                let name = String::from_utf8_lossy(&value.name);
                self.omit(format!("A combining accent in `{name}` gets a cell of its own"));
            }
        }
        let mut lines = Vec::new();
        for character in characters {
            let text = character.to_string();
            let codes = codes(character);
            if codes != text.as_bytes() {
                let parts = [
                    ("TEXT", &*self.string(&text)),
                    ("HEX", &hex("", text.as_bytes())),
                    ("ESCAPES", &hex(r"\x", &codes)),
                    ("CODES", &self.list(codes.iter().map(u8::to_string))),
                ];
                lines.push(self.template.fill("spelling", &parts));
            }
        }
        lines.join("\n")
    }

    /// Says why at the top of the program too.
    fn omit(&mut self, why: String) {
        let comment = self.comment(&why);
        self.constants.insert(why.clone(), comment);
        self.omissions.push(why);
    }

    /// Fills a section that is about `width` cells from `cell`.
    fn at(&mut self, section: &str, cell: usize, width: usize, parts: &[(&str, &str)]) -> String {
        let columns = usize::from(self.model.columns);
        let place =
            self.list([cell % columns + 1, cell / columns + 1, width].map(|it| it.to_string()));
        self.template.fill(section, &[&[("PLACE", &*place)], parts].concat())
    }

    fn number(&self, number: f64) -> String {
        if self.language == Language::Rust { format!("{number:?}") } else { number.to_string() }
    }

    /// Any text as a literal. Only letters, digits and signs beyond ASCII are written as they are.
    fn string(&self, text: &str) -> String {
        use Language::{JavaScript, MicroPython, Python, Rust, Shell};
        let mut literal = String::new();
        let characters = Vec::from_iter(text.chars());
        let is_ascii = |it: &char| (' '..='~').contains(it);
        for run in characters.chunk_by(|a, b| is_ascii(a) && is_ascii(b)) {
            let text = String::from_iter(run);
            let point = u32::from(run[0]);
            _ = match self.language {
                _ if is_ascii(&run[0]) => {
                    literal.write_str(&escaped(text.as_bytes(), self.language))
                }
                _ if run[0].is_alphanumeric() || run[0] == '°' => literal.write_str(&text),
                Shell if point == 0 => literal.write_str("?"),
                Shell => literal.write_str(&text),
                Rust | JavaScript => write!(literal, "\\u{{{point:X}}}"),
                Python | MicroPython => write!(literal, "\\U{point:08X}"),
                // A string in C would end there, and it shows as this.
                _ if point == 0 => literal.write_str(r"\?"),
                _ => text.bytes().try_for_each(|byte| write!(literal, "\\{byte:03o}")),
            };
        }
        if self.language == Shell { format!("'{literal}'") } else { format!("\"{literal}\"") }
    }
}

/// As `strftime` takes it.
const fn clock_format(source: Source) -> Option<&'static str> {
    Some(match source {
        Source::Time => "%H:%M:%S",
        Source::Date => "%Y-%m-%d",
        Source::Weekday => "%A",
        Source::Year => "%Y",
        Source::Month => "%m",
        Source::Day => "%d",
        Source::Hour => "%H",
        Source::Minute => "%M",
        Source::Second => "%S",
        _ => return None,
    })
}

fn hex(prefix: &str, bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{prefix}{byte:02x}")).collect()
}
