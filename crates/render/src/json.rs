//! The JSON state, written by hand to keep a serialiser out of the embed's download.

use std::fmt::{self, Write};

use perigee_emulator::{Display, Warning};

use crate::picture::dot_row;

/// The state of `display`, as the command line and the embed give it.
pub fn state_json(display: &Display) -> String {
    let model = display.model();
    let settings = display.settings();
    let cursor = display.cursor();
    let mut json = Json(String::new());
    json.open("{");
    json.key("format").text(&"perigee-state/1");
    json.key("model").text(&model.name);
    json.key("inferred").flag(model.inferred);
    json.key("cells").open("[");
    for row in display.cells().chunks(model.columns.into()) {
        json.bytes(row);
    }
    json.close("]").key("text").open("[");
    for row in &display.text() {
        json.text(row);
    }
    json.close("]").key("dots").open("[");
    for y in 0..usize::from(model.rows) * 8 {
        json.text(&dot_row(display, y));
    }
    json.close("]").key("cursor").open("{");
    json.key("column").number(cursor.column.into());
    json.key("row").number(cursor.row.into());
    json.key("underline").flag(settings.underline);
    json.key("block").flag(settings.block);
    json.close("}").key("backlight").flag(settings.backlight_minutes.is_some());
    json.key("brightness").number(settings.brightness.into());
    json.key("contrast").number(settings.contrast.into());
    json.key("colour").bytes(&settings.colour);
    json.key("lock").number(settings.lock.0.into());
    json.key("i2c_address").number(settings.i2c_address.into());
    match display.baud() {
        Some(baud) => json.key("baud").number(baud.into()),
        None => json.key("baud").open("null"),
    }
    json.key("gpo").open("[");
    for index in 0..model.gpos {
        json.flag(settings.gpo(index + 1));
    }
    json.close("]").key("remember").flag(display.is_remembering());
    json.key("writes").number(display.memory().writes.into());
    json.key("pending").number(display.pending().len() as u64);
    json.key("i2c_reads").bytes(display.i2c_reads().items());
    json.key("replies_dropped").number(display.replies().dropped());
    json.key("warnings_dropped").number(display.warnings().dropped());
    json.finish(display.replies().items(), display.warnings().items(), display.unfinished())
}

/// Just some replies and warnings, under the same keys as in the state.
pub fn output_json(replies: &[u8], warnings: &[Warning]) -> String {
    Json("{".into()).finish(replies, warnings, None)
}

/// JSON so far. It puts in the commas.
struct Json(String);

impl Json {
    fn open(&mut self, token: &str) {
        if !matches!(self.0.as_bytes().last(), None | Some(b'{' | b'[' | b':')) {
            self.0.push(',');
        }
        self.0.push_str(token);
    }

    fn close(&mut self, token: &str) -> &mut Self {
        self.0.push_str(token);
        self
    }

    fn key(&mut self, name: &str) -> &mut Self {
        self.text(&name);
        self.close(":")
    }

    fn flag(&mut self, value: bool) {
        self.open(if value { "true" } else { "false" });
    }

    fn number(&mut self, value: u64) {
        self.open("");
        _ = write!(self.0, "{value}");
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.open("[");
        for &byte in bytes {
            self.number(byte.into());
        }
        self.close("]");
    }

    /// No ROM and no warning has a control character, so there is no escape for them.
    fn text(&mut self, text: &dyn fmt::Display) {
        self.open("\"");
        for character in text.to_string().chars() {
            if matches!(character, '"' | '\\') {
                self.0.push('\\');
            }
            self.0.push(character.max(' '));
        }
        self.close("\"");
    }

    /// Ends the object with what the display has put out.
    fn finish(mut self, replies: &[u8], warnings: &[Warning], last: Option<Warning>) -> String {
        self.key("replies").bytes(replies);
        self.key("warnings").open("[");
        for warning in warnings.iter().chain(&last) {
            self.open("{");
            self.key("offset").number(warning.offset);
            self.key("message").text(warning);
            self.close("}");
        }
        self.close("]}");
        self.0
    }
}
