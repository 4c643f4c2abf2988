//! How each language says it. In the patterns, `@` stands for the value.

use std::{collections::BTreeSet, fmt::Write};

use perigee_protocol::{Model, rate};

use super::{Language, Statement};

pub(super) struct Dialect {
    /// The program, with `@MODEL@` in its heading and a line `@STEPS@`.
    template: &'static str,
    indent: &'static str,
    comment: &'static str,
    send: &'static str,
    wait: &'static str,
    set_rate: &'static str,
    escapes: Escapes,
    /// Whether its port may turn out to lack a rate.
    tries_rates: bool,
}

/// How a string literal holds a byte that is not plain.
#[derive(PartialEq)]
enum Escapes {
    Hex,
    /// C's hex escapes run on into a following digit, so text needs octal.
    HexInCommands,
    Octal,
}

pub(super) fn of(language: Language) -> Option<Dialect> {
    let c = Dialect {
        template: include_str!("templates/c.txt"),
        indent: "    ",
        comment: "//",
        send: r#"SEND("@");"#,
        wait: "wait_ms(@);",
        set_rate: "set_rate(@);",
        escapes: Escapes::HexInCommands,
        tries_rates: true,
    };
    Some(match language {
        Language::Hex => return None,
        Language::C => c,
        Language::Arduino => Dialect {
            template: include_str!("templates/arduino.txt"),
            indent: "  ",
            wait: "delay(@);",
            set_rate: "setRate(@);",
            tries_rates: false,
            ..c
        },
        Language::Python => Dialect {
            template: include_str!("templates/python.txt"),
            comment: "#",
            send: r#"display.write(b"@")"#,
            wait: "wait_ms(@)",
            set_rate: "display.baudrate = @",
            escapes: Escapes::Hex,
            ..c
        },
        Language::Rust => Dialect {
            template: include_str!("templates/rust.txt"),
            send: r#"display.write_all(b"@")?;"#,
            wait: "wait_ms(&mut display, @)?;",
            set_rate: "display.set_baud_rate(@)?;",
            escapes: Escapes::Hex,
            ..c
        },
        Language::JavaScript => Dialect {
            template: include_str!("templates/javascript.txt"),
            indent: "  ",
            send: r#"await send("@");"#,
            wait: "await wait(@);",
            set_rate: "await reopen(@);",
            escapes: Escapes::Hex,
            ..c
        },
        Language::Shell => Dialect {
            template: include_str!("templates/shell.txt"),
            indent: "",
            comment: "#",
            send: "printf '@' >&3",
            wait: "wait_ms @",
            set_rate: "set_rate @",
            escapes: Escapes::Octal,
            ..c
        },
    })
}

impl Dialect {
    pub(super) fn program(&self, statements: &[Statement], model: &Model) -> String {
        let Self { indent, comment, .. } = self;
        let mut steps = String::new();
        let trials = if self.tries_rates { rate_trials(statements) } else { Vec::new() };
        for statement in trials.iter().chain(statements) {
            let line = match statement {
                Statement::Send { bytes, is_text, remark } => {
                    let code = self.send.replace('@', &self.literal(bytes, *is_text));
                    if remark.is_empty() {
                        code
                    } else {
                        format!("{code}  {comment} {}", harmless(remark))
                    }
                }
                Statement::Wait { millis } => self.wait.replace('@', &millis.to_string()),
                Statement::SetRate(baud) => self.set_rate.replace('@', &baud.to_string()),
                Statement::Remark(remark) | Statement::Omission(remark) => {
                    format!("{comment} {}", harmless(remark))
                }
            };
            _ = writeln!(steps, "{indent}{line}");
        }
        // A checkout may have given the template Windows's line ends.
        let template = self.template.replace("\r\n", "\n");
        template.replace("@MODEL@", &model.to_string()).replacen("@STEPS@\n", &steps, 1)
    }

    fn literal(&self, bytes: &[u8], is_text: bool) -> String {
        let octal =
            self.escapes == Escapes::Octal || self.escapes == Escapes::HexInCommands && is_text;
        let mut literal = String::new();
        for &byte in bytes {
            // printf would take a leading hyphen for an option.
            let is_option = byte == b'-' && literal.is_empty();
            _ = match byte {
                _ if is_text && is_plain(byte.into()) && !is_option => {
                    literal.write_char(byte.into())
                }
                _ if octal => write!(literal, r"\{byte:03o}"),
                _ => write!(literal, r"\x{byte:02X}"),
            };
        }
        literal
    }
}

/// A display must never be moved to a rate at which the port cannot follow it, so the port is set
/// to each one before anything is sent.
fn rate_trials(statements: &[Statement]) -> Vec<Statement> {
    let rates = statements
        .iter()
        .filter_map(|it| if let Statement::SetRate(baud) = it { Some(*baud) } else { None });
    let rates: BTreeSet<u32> = rates.filter(|&baud| baud != rate::FACTORY).collect();
    if rates.is_empty() {
        return Vec::new();
    }
    let why = Statement::Remark("Stop here if the port lacks a rate that is needed later.".into());
    [why]
        .into_iter()
        .chain(rates.into_iter().chain([rate::FACTORY]).map(Statement::SetRate))
        .collect()
}

/// Whether a character means only itself in every language's strings and comments, even in a page.
fn is_plain(character: char) -> bool {
    character.is_ascii_alphanumeric() || " !#()*+,-./:;=[]^_{|}~".contains(character)
}

fn harmless(remark: &str) -> String {
    remark.chars().take(100).map(|it| if is_plain(it) || it == '"' { it } else { '.' }).collect()
}
