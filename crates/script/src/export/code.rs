//! An outline as source code.

mod values;

use std::{collections::BTreeMap, fmt::Write};

use perigee_emulator::Values;
use perigee_protocol::{Decoder, Feature, Kind, Model, PREFIX, Spec, Token};

use super::{
    Language, Program,
    names::{Names, unique},
    outline::{Outline, ScreenFunction},
    statements::{Pace, SAVE_PAUSE, Statement},
    template::Template,
    tracker::View,
};

struct Coder {
    template: Template,
    language: Language,
    model: &'static Model,
    /// The definitions that the statements so far need, by their names.
    constants: BTreeMap<String, String>,
    commands: BTreeMap<String, String>,
    /// The name of each drawing, and their definitions.
    glyph_names: BTreeMap<Vec<u8>, String>,
    glyphs: Vec<String>,
    names: Names,
    /// Each different one, unless none of them has a figure.
    views: Vec<View>,
    /// The name of each table of codes.
    tables: BTreeMap<Vec<String>, String>,
    omissions: Vec<String>,
}

pub(super) fn write(
    outline: &Outline,
    values: &Values,
    names: Names,
    language: Language,
) -> Program {
    let shows_values = outline.shows_values();
    let mut coder = Coder {
        template: Template::of(language, shows_values),
        language,
        model: outline.model,
        constants: BTreeMap::new(),
        commands: BTreeMap::new(),
        glyph_names: BTreeMap::new(),
        glyphs: Vec::new(),
        names,
        views: Vec::new(),
        tables: BTreeMap::new(),
        omissions: Vec::new(),
    };
    for statement in outline.statements() {
        match statement {
            Statement::Omission(why) => coder.omissions.push(why.clone()),
            Statement::Draw(view) if shows_values && !coder.views.contains(view) => {
                coder.views.push(view.clone());
            }
            _ => {}
        }
    }
    let setup = coder.block(&outline.setup, "");
    let mut repeated = coder.block(&outline.repeated, "");
    let (names, screens) = coder.screens(&outline.screens);
    if repeated.is_empty() && screens.is_empty() && !outline.ends() {
        repeated = coder.template.fill("idle", &[]);
    }
    let (variables, updating) = coder.values(values);
    let Coder { mut template, constants, commands, glyphs, model, omissions, .. } = coder;
    let ending = match &outline.screens[..] {
        _ if outline.ends() => template.fill("finish", &[]),
        [] => template.fill("forever", &[("BODY", &repeated)]),
        _ => template.fill("follow", &[]),
    };
    if !outline.screens.is_empty() && !model.has(Feature::I2cKeys) {
        template.need("poll-first");
    }
    let start_time = model.start_time();
    let name = format!("{} {}", model.maker(), model.to_string().trim_start_matches("Adafruit-"));
    let source = template.fill(
        "program",
        &[
            ("MODEL", &name),
            ("START", &start_time.as_millis().to_string()),
            ("SAVE_PAUSE", &SAVE_PAUSE.as_millis().to_string()),
            ("BAUD", &model.factory_baud().to_string()),
            ("ADDRESS", &format!("{:#04X}", outline.i2c_address / 2)),
            ("CONSTANTS", &Vec::from_iter(constants.into_values()).join("\n")),
            ("GLYPHS", &glyphs.join("\n")),
            ("NAMES", &names),
            ("COMMANDS", &Vec::from_iter(commands.into_values()).join("\n")),
            ("VARIABLES", &variables),
            ("UPDATING", &updating),
            ("SCREENS", &screens),
            ("SETUP", &setup),
            ("ENDING", &ending),
        ],
    );
    let is_python = matches!(language, Language::Python | Language::MicroPython);
    Program { source: tidied(&source, if is_python { 2 } else { 1 }), omissions }
}

impl Coder {
    /// `screen` is the one that the statements are in, if any.
    fn block(&mut self, statements: &[Statement], screen: &str) -> String {
        let lines = statements.iter().map(|statement| match statement {
            Statement::Send { bytes, remark, pace } => self.send(bytes, remark, *pace),
            Statement::Text(codes) => self.text(codes),
            Statement::Wait { millis } => {
                self.template.fill("wait", &[("MILLIS", &millis.to_string())])
            }
            Statement::WaitForKey { millis } => {
                self.named("wait-for-key", screen, &[("MILLIS", &millis.to_string())])
            }
            Statement::KeepCurrent { millis } => {
                self.template.fill("keep-current", &[("MILLIS", &millis.to_string())])
            }
            Statement::Draw(view) => self.draw(view),
            Statement::SetRate(baud) => self.template.fill("rate", &[("RATE", &baud.to_string())]),
            Statement::Show(name) => self.named("show", name, &[]),
            Statement::Remark(remark) | Statement::Omission(remark) => self.comment(remark),
        });
        Vec::from_iter(lines.filter(|line| !line.is_empty())).join("\n")
    }

    /// The list of their names, and their functions with all that those need.
    fn screens(&mut self, screens: &[ScreenFunction]) -> (String, String) {
        if screens.is_empty() {
            return Default::default();
        }
        let mut names = Vec::new();
        let mut routes = Vec::new();
        let mut functions = Vec::new();
        let mut cases = Vec::new();
        for ScreenFunction { name, body, next, keys } in screens {
            let body = self.block(body, name);
            let exit = match next {
                Some(next) => self.named("leave", next, &[]),
                None => self.template.fill("stay", &[]),
            };
            functions.push(self.named("screen", name, &[("BODY", &body), ("EXIT", &exit)]));
            names.push(self.named("name", name, &[]));
            cases.push(self.named("case", name, &[]));
            for &(code, ref target) in keys {
                let key = self.key(code);
                let target = self.named("reference", target, &[]);
                routes.push(self.named("route", name, &[("KEY", &key), ("TARGET", &target)]));
            }
        }
        self.template.need("refresh-values");
        let parts = [
            ("ROUTES", &*routes.join("\n")),
            ("FUNCTIONS", &functions.join("\n")),
            ("CASES", &cases.join("\n")),
        ];
        let names = self.template.fill("names", &[("NAMES", &names.join("\n"))]);
        (names, self.template.fill("screens", &parts))
    }

    fn key(&mut self, code: u8) -> String {
        let name = self.names.key(code);
        let kind = if code.is_ascii_alphanumeric() { "letter" } else { "code" };
        let letter = char::from(code).to_string();
        let value = self.template.fill(kind, &[("LETTER", &letter), ("CODE", &code.to_string())]);
        let definition = self.template.fill("constant", &[("NAME", &name), ("VALUE", &value)]);
        self.constants.insert(name.clone(), definition);
        name
    }

    /// A call of the command's own function, or else its bytes as they are.
    fn send(&mut self, bytes: &[u8], remark: &str, pace: Pace) -> String {
        let (sender, suffix) = match pace {
            Pace::AtOnce => ("sender", ""),
            Pace::Slowly => ("slow-sender", " slowly"),
        };
        let sender = self.template.fill(sender, &[]);
        let Some((spec, arguments)) = self.simple_command(bytes) else {
            let digits = Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}")));
            let values = [
                ("ESCAPES", &*String::from_iter(digits.iter().flat_map(|it| [r"\x", it]))),
                ("BYTES", &self.list(digits.iter().map(|it| format!("0x{it}")))),
                ("SEND", &sender),
                ("LENGTH", &bytes.len().to_string()),
            ];
            let code = self.template.fill("send", &values);
            return self.remarked(code, remark);
        };
        let name = spec.name.replace("hbar", "bar").replace("vbar", "vertical bar") + suffix;
        if !self.commands.contains_key(&name) {
            let definition = self.define(spec, &name, &sender);
            self.commands.insert(name.clone(), definition);
        }
        let split = Vec::from_iter(spec.split(self.model, arguments));
        // A glyph's slot comes just before its eight rows.
        let slot = arguments.iter().rev().nth(8).copied().unwrap_or_default();
        let written =
            Vec::from_iter(split.iter().map(|(it, bytes)| self.argument(it.kind, bytes, slot)));
        let call = self.named("call", &name, &[("ARGUMENTS", &self.list(written))]);
        let is_obscure =
            split.iter().any(|(it, _)| matches!(it.kind, Kind::RateCode | Kind::LockLevel));
        self.remarked(call, if is_obscure { remark } else { "" })
    }

    /// The command that `bytes` are, if it is valid and takes only numbers and a glyph.
    fn simple_command<'a>(&self, bytes: &'a [u8]) -> Option<(&'static Spec, &'a [u8])> {
        let mut decoder = Decoder::new(self.model);
        let mut rest = bytes;
        let Token::Command(received) = decoder.take(&mut rest)? else { return None };
        let is_simple = |kind| {
            !matches!(
                kind,
                Kind::Screen | Kind::KeyCodes | Kind::Data(_) | Kind::WireData | Kind::Divisor
            )
        };
        let spec = received.spec;
        let is_whole_and_valid = rest.is_empty() && received.check().is_ok();
        if !is_whole_and_valid || !spec.parameters.iter().all(|it| is_simple(it.kind)) {
            return None;
        }
        Some((spec, &bytes[1 + spec.opcode.len()..]))
    }

    fn define(&mut self, spec: &Spec, name: &str, sender: &str) -> String {
        let mut parameters = Vec::new();
        let mut section = "command";
        let mut bytes =
            Vec::from_iter([PREFIX].iter().chain(spec.opcode).map(|it| format!("{it:#04X}")));
        for (place, parameter) in (1_u8..).zip(spec.parameters) {
            let values = [("name", parameter.name), ("PLACE", &place.to_string())];
            if parameter.kind == Kind::Dots {
                section = "glyph-command";
                parameters.push(self.template.fill("glyph-parameter", &values));
            } else {
                parameters.push(self.template.fill("parameter", &values));
                bytes.push(self.template.fill("variable", &values));
            }
        }
        if parameters.is_empty() {
            parameters.push(self.template.fill("no-parameter", &[]));
        }
        // In Rust each has its own comma, to follow `self`.
        let parameters = if self.language == Language::Rust {
            parameters.concat()
        } else {
            self.list(parameters)
        };
        let summary = self.comment(spec.summary(self.model));
        let values = [
            ("SUMMARY", &*summary),
            ("PARAMETERS", &parameters),
            ("SEND", sender),
            ("BYTES", &self.list(bytes)),
        ];
        self.named(section, name, &values)
    }

    fn argument(&mut self, kind: Kind, bytes: &[u8], slot: u8) -> String {
        let name = match (kind, bytes) {
            (Kind::Choice(words), &[index]) => {
                let name = format!("LCD_{}", words[usize::from(index)])
                    .replace('-', "_")
                    .to_ascii_uppercase();
                let definition = self
                    .template
                    .fill("constant", &[("NAME", &name), ("VALUE", &index.to_string())]);
                self.constants.insert(name.clone(), definition);
                name
            }
            (Kind::RateCode | Kind::LockLevel | Kind::Address, [byte]) => {
                return format!("{byte:#04X}");
            }
            (_, [byte]) => return byte.to_string(),
            (_, rows) => self.glyph(rows, slot),
        };
        self.template.fill("use", &[("NAME", &name)])
    }

    fn glyph(&mut self, rows: &[u8], slot: u8) -> String {
        if let Some(name) = self.glyph_names.get(rows) {
            return name.clone();
        }
        let name = self.names.glyph(rows, slot);
        let name = unique(&name, |name| self.glyph_names.values().any(|it| it == name));
        let lines = Vec::from_iter(rows.iter().map(|row| {
            let bits = format!("{row:05b}");
            let picture = bits.replace('0', ".").replace('1', "#");
            let values = [
                ("NAME", &*name),
                ("BITS", &bits),
                ("VALUE", &row.to_string()),
                ("PICTURE", &picture),
            ];
            self.template.fill("glyph-row", &values)
        }));
        self.glyphs
            .push(self.template.fill("glyph", &[("NAME", &name), ("ROWS", &lines.join("\n"))]));
        self.glyph_names.insert(rows.into(), name.clone());
        name
    }

    /// Runs of ASCII as strings, and any other code by its number.
    fn text(&mut self, codes: &[u8]) -> String {
        let has_escapes = self.language != Language::Shell;
        let is_ascii = |code: &u8| (b' '..=b'~').contains(code) || has_escapes && *code == b'\n';
        let lines = codes.chunk_by(|a, b| is_ascii(a) && is_ascii(b)).map(|run| match *run {
            [code] if !is_ascii(&code) => {
                let call = self.template.fill("write", &[("CODE", &format!("{code:#04X}"))]);
                let meaning = match code {
                    ..8 => format!("glyph {code}"),
                    b'\n' => "new line".into(),
                    _ if code < b' ' => String::new(),
                    _ => self.model.rom.character(code).into(),
                };
                self.remarked(call, &meaning)
            }
            _ => self.template.fill("print", &[("TEXT", &escaped(run, self.language))]),
        });
        Vec::from_iter(lines).join("\n")
    }

    /// Fills a section that names something, in whichever case it wants.
    fn named(&mut self, section: &str, name: &str, values: &[(&str, &str)]) -> String {
        let words = Vec::from_iter(name.split([' ', '-', '_']).filter(|word| !word.is_empty()));
        let snake = words.join("_");
        let mut pascal =
            String::from_iter(words.iter().map(|it| it[..1].to_ascii_uppercase() + &it[1..]));
        // Rust keeps that name for itself.
        if pascal == "Self" {
            pascal.push('_');
        }
        let names = [("name", &*snake), ("NAME", &snake.to_ascii_uppercase()), ("Name", &pascal)];
        self.template.fill(section, &[&names, values].concat())
    }

    fn list(&self, items: impl IntoIterator<Item = String>) -> String {
        Vec::from_iter(items).join(if self.language == Language::Shell { " " } else { ", " })
    }

    fn comment(&mut self, remark: &str) -> String {
        // These mean only themselves in every language's comments, even in a page.
        let is_plain = |it: char| {
            it > '\u{A0}' || it.is_ascii_alphanumeric() || " !\"#'()*+,-./:;=[]^_`{|}~".contains(it)
        };
        let harmless = remark.chars().take(120).map(|it| if is_plain(it) { it } else { '.' });
        self.template.fill("comment", &[("TEXT", &String::from_iter(harmless))])
    }

    fn remarked(&mut self, code: String, remark: &str) -> String {
        let code = code.trim_end();
        if remark.is_empty() { code.into() } else { format!("{code}  {}", self.comment(remark)) }
    }
}

/// ASCII text as the inside of a string.
fn escaped(text: &[u8], language: Language) -> String {
    let is_c = matches!(language, Language::C | Language::Arduino | Language::ArduinoI2c);
    let mut literal = String::new();
    for character in text.iter().map(|&code| char::from(code)) {
        _ = match (character, language) {
            ('\'', Language::Shell) => literal.write_str(r"'\''"),
            (_, Language::Shell) => literal.write_char(character),
            ('\n', _) => literal.write_str(r"\n"),
            ('"' | '\\', _) => write!(literal, "\\{character}"),
            // Two would start a trigraph.
            ('?', _) if is_c && literal.ends_with('?') => literal.write_str(r"\?"),
            // It could end the page's script element.
            ('<', Language::JavaScript) => literal.write_str(r"\x3C"),
            _ => literal.write_char(character),
        };
    }
    literal
}

/// Without the blank lines that absent parts leave behind.
fn tidied(source: &str, most_blank_lines: usize) -> String {
    let mut text = String::new();
    let mut blanks = 0;
    for line in source.lines() {
        if line.is_empty() {
            blanks += 1;
            continue;
        }
        let allowed = match line.trim_start() {
            "}" => 0,
            _ if text.ends_with("{\n") => 0,
            _ if line.starts_with(' ') => 1,
            _ => most_blank_lines,
        };
        text += &"\n".repeat(std::mem::take(&mut blanks).min(allowed));
        _ = writeln!(text, "{line}");
    }
    text.replace("{\n}", "{}")
}
