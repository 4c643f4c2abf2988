//! Which language a text is in.

use super::{Language, OtherLanguage, scan};

/// What only one language has, in lower case.
struct Marks {
    language: Language,
    line_starts: &'static [&'static str],
    anywhere: &'static [&'static str],
}

/// The surest come first.
const MARKS: [Marks; 12] = [
    Marks {
        language: Language::C,
        line_starts: &["#include", "#define", "void ", "int main", "printf ("],
        anywhere: &[],
    },
    Marks {
        language: Language::Other(OtherLanguage::JavaScript),
        line_starts: &["import {", "import * as", "#!/usr/bin/env node"],
        anywhere: &["= require("],
    },
    Marks {
        language: Language::Other(OtherLanguage::CSharp),
        line_starts: &["import java", "import com.", "import gnu.", "import jssc", "public class "],
        anywhere: &[],
    },
    Marks {
        language: Language::Other(OtherLanguage::Go),
        line_starts: &["package main", "import ("],
        anywhere: &[],
    },
    Marks {
        language: Language::Python,
        line_starts: &[
            "import serial",
            "import time",
            "import sys",
            "from ",
            "def ",
            "#!/usr/bin/env python",
            "#!/usr/bin/python",
        ],
        anywhere: &[],
    },
    Marks {
        language: Language::Shell,
        line_starts: &["#!", "sudo ", "echo ", "printf ", "stty ", "exec ", "$ "],
        anywhere: &["> /dev/", ">/dev/"],
    },
    Marks {
        language: Language::Basic,
        line_starts: &[
            "print#",
            "print #",
            "serout",
            "hserout",
            "open \"",
            "dim ",
            "chr$",
            "print chr",
        ],
        anywhere: &["chr(254) &", "chr$(", ".output =", "& chr("],
    },
    Marks {
        language: Language::Other(OtherLanguage::Go),
        line_starts: &[],
        anywhere: &["[]byte", " := "],
    },
    Marks {
        language: Language::Other(OtherLanguage::Rust),
        line_starts: &[],
        anywhere: &[
            "write_all(",
            "vec![",
            "(&[",
            ".as_bytes()",
            ".unwrap()",
            ")?;",
            ": [u8;",
            ": &[u8]",
        ],
    },
    Marks {
        language: Language::Other(OtherLanguage::CSharp),
        line_starts: &["using system"],
        anywhere: &["new byte[", "byte[] ", ".getbytes(", "new serialport(\""],
    },
    Marks {
        language: Language::Other(OtherLanguage::JavaScript),
        line_starts: &["let ", "var ", "await "],
        anywhere: &["buffer.from(", "uint8array", "textencoder", "console.log("],
    },
    Marks {
        language: Language::Python,
        line_starts: &["import ", "b\"", "b'", "chr("],
        anywhere: &[
            "bytes(",
            "bytearray(",
            "bytes.fromhex",
            ".encode(",
            "(b\"",
            "(b'",
            "= b\"",
            "= b'",
            "(chr(",
            "struct.pack",
        ],
    },
];

/// A text in lower case and without indents, comments or the insides of strings, since what those say
/// is no sign of a language.
struct Code(String);

impl Code {
    fn of(text: &str) -> Self {
        let lines = text.lines().flat_map(|line| ["\n", line.trim_start()]);
        let unindented = String::from_iter(lines.chain(["\n"]));
        Self(scan::without_prose(&unindented.to_ascii_lowercase()))
    }

    fn has_any(&self, marks: &[&str]) -> bool {
        marks.iter().any(|mark| self.0.contains(mark))
    }

    fn starts_a_line_with(&self, marks: &[&str]) -> bool {
        self.0.lines().any(|line| marks.iter().any(|mark| line.starts_with(mark)))
    }
}

impl Language {
    /// `None` if `text` does not look like code.
    pub(crate) fn of(text: &str) -> Option<Self> {
        let code = Code::of(text);
        // Python's `import` never names a file in quotes.
        let names_a_file = |line: &str| line.contains(" from '") || line.contains(" from \"");
        if code.0.lines().any(|line| line.starts_with("import ") && names_a_file(line)) {
            return Some(Self::Other(OtherLanguage::JavaScript));
        }
        for marks in &MARKS {
            if code.starts_a_line_with(marks.line_starts) || code.has_any(marks.anywhere) {
                return Some(marks.language);
            }
        }
        let is_code = code.has_any(&["(", "="])
            || code.starts_a_line_with(&["{", "[", "const ", "using ", "package ", "class "]);
        is_code.then(|| likeliest(text, &code))
    }
}

/// For a few lines that have no language's sure marks.
fn likeliest(text: &str, code: &Code) -> Language {
    let has_semicolons = code.has_any(&[";\n", "; ", "{\n"]);
    if text.contains(".Write(") || text.contains(".WriteLine(") {
        return if has_semicolons {
            Language::Other(OtherLanguage::CSharp)
        } else {
            Language::Basic
        };
    }
    if code.has_any(&["serial.print", "serial.begin", "serial1.", "wire.", "uint8_t"])
        || code.starts_a_line_with(&[
            "{",
            "byte ",
            "char ",
            "const byte",
            "const char",
            "unsigned ",
        ])
    {
        return Language::C;
    }
    let is_untyped_constant =
        |line: &str| line.starts_with("const ") && line.split(' ').nth(2) == Some("=");
    if code.0.lines().any(is_untyped_constant)
        && !text.contains("Const ")
        && !text.contains("CONST ")
    {
        return Language::Other(OtherLanguage::JavaScript);
    }
    if !has_semicolons && !text.contains("Serial.write") {
        return Language::Python;
    }
    if code.has_any(&["write([", "= ["]) {
        return Language::Other(OtherLanguage::JavaScript);
    }
    let has_high_codes = text.contains(r"\x") || text.contains(r"\X") || !text.is_ascii();
    let may_be_javascript = code.has_any(&["port.write("])
        || code.starts_a_line_with(&["sp.write(", "writer.write("])
        || text.starts_with("serial.write(");
    if has_high_codes && may_be_javascript { Language::Unsure } else { Language::C }
}
