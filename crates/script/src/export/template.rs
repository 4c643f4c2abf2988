//! How each language says things. A template is a list of sections, each headed
//! `@@ name: others`, where the others are the sections that it needs. `@WORD@` stands for a value,
//! and `@prefix-@` for those sections with that prefix that have been needed.

use super::Language;

pub(super) struct Template {
    sections: Vec<Section>,
}

struct Section {
    name: &'static str,
    needs: &'static str,
    text: String,
    is_needed: bool,
}

impl Template {
    pub(super) fn of(language: Language, shows_values: bool) -> Self {
        /// A file, and the one that adds values to it.
        macro_rules! layer {
            ($name:literal) => {
                [
                    include_str!(concat!("templates/", $name, ".txt")),
                    include_str!(concat!("templates/values/", $name, ".txt")),
                ]
            };
        }
        const C_FAMILY: [&str; 2] = layer!("c-family");
        const ARDUINO: [&str; 2] = layer!("arduino");
        const PYTHON: [&str; 2] = layer!("python");
        const I2C: [&str; 2] = [include_str!("templates/arduino-i2c.txt"), ""];
        let layers: &[[&str; 2]] = match language {
            Language::Hex => &[],
            Language::Arduino => &[C_FAMILY, ARDUINO],
            Language::ArduinoI2c => &[C_FAMILY, ARDUINO, I2C],
            Language::C => &[C_FAMILY, layer!("c")],
            Language::Python => &[PYTHON],
            Language::MicroPython => &[PYTHON, layer!("micropython")],
            Language::Rust => &[layer!("rust")],
            Language::JavaScript => &[layer!("javascript")],
            Language::Shell => &[layer!("shell")],
        };
        let count = if shows_values { 2 } else { 1 };
        Self::read(&Vec::from_iter(layers.iter().flat_map(|files| &files[..count]).copied()))
    }

    /// A later file's section replaces an earlier one's. Any line ends will do.
    fn read(files: &[&'static str]) -> Self {
        let mut sections = Vec::<Section>::new();
        let files = files.iter().map(|file| file.strip_suffix('\n').unwrap_or(file));
        for text in files.flat_map(|file| file.split("\n@@ ")) {
            let mut lines = text.split('\n').map(|line| line.trim_end_matches('\r'));
            let heading = lines.next().unwrap_or_default().trim_start_matches("@@ ").trim_end();
            let (name, needs) = heading.split_once(':').unwrap_or((heading, ""));
            let section =
                Section { name, needs, text: Vec::from_iter(lines).join("\n"), is_needed: false };
            match sections.iter_mut().find(|it| it.name == name) {
                Some(earlier) => *earlier = section,
                None => sections.push(section),
            }
        }
        Self { sections }
    }

    /// A section's text, with its values in place. They are not looked into, so a user's text is safe.
    pub(super) fn fill(&mut self, name: &str, values: &[(&str, &str)]) -> String {
        self.need(name);
        match self.sections.iter().find(|it| it.name == name) {
            Some(section) => self.filled(&section.text, values),
            None => String::new(),
        }
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.sections.iter().any(|it| it.name == name)
    }

    pub(super) fn need(&mut self, name: &str) {
        if let Some(section) = self.sections.iter_mut().find(|it| it.name == name && !it.is_needed)
        {
            section.is_needed = true;
            for other in section.needs.split_whitespace() {
                self.need(other);
            }
        }
    }

    fn filled(&self, text: &str, values: &[(&str, &str)]) -> String {
        let mut lines = Vec::new();
        for line in text.split('\n') {
            let indent = &line[..line.len() - line.trim_start().len()];
            let mut filled = String::new();
            for (index, part) in line.split('@').enumerate() {
                match values.iter().find(|(key, _)| *key == part) {
                    _ if index % 2 == 0 => filled += part,
                    Some((_, value)) => filled += &indented(value, indent),
                    None if part.ends_with('-') => {
                        filled += &indented(&self.needed(part, values), indent)
                    }
                    // `@AT@` is the sign itself.
                    None => filled.push('@'),
                }
            }
            // A value that is empty takes its line with it.
            if line.is_empty() || !filled.trim().is_empty() {
                lines.push(filled);
            }
        }
        lines.join("\n")
    }

    fn needed(&self, prefix: &str, values: &[(&str, &str)]) -> String {
        let needed = self.sections.iter().filter(|it| it.is_needed && it.name.starts_with(prefix));
        Vec::from_iter(needed.map(|it| self.filled(&it.text, values))).join("\n")
    }
}

/// The first line has its indent already.
fn indented(value: &str, indent: &str) -> String {
    let mut lines = value.split('\n');
    let mut text = String::from(lines.next().unwrap_or_default());
    for line in lines {
        text.push('\n');
        if !line.is_empty() {
            text.extend([indent, line]);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn windows_line_ends_change_nothing_and_values_are_not_looked_into() {
        let mut template = Template::read(&[
            "@@ main: def-a\r\n@def-@\r\n  @BODY@\r\n@@ def-a\r\na\r\n@@ def-b\r\nb\r\n",
        ]);
        assert_eq!(template.fill("main", &[("BODY", "@def-@\nx")]), "a\n  @def-@\n  x");
    }
}
