//! The values of the script that was last played.

use perigee_emulator::{Clock, ValueError, Values};
use perigee_protocol::{Datum, Number};
use wasm_bindgen::prelude::*;

use crate::Simulator;

#[wasm_bindgen]
impl Simulator {
    /// Returns why a value cannot be set to `text`, or nothing. Without a text it is unknown.
    pub fn check_value(&self, name: &str, text: Option<String>) -> String {
        self.values_with(name, text).err().map_or(String::new(), |error| error.to_string())
    }

    /// Does nothing if [`check_value`](Self::check_value) objects.
    pub fn set_value(&mut self, name: &str, text: Option<String>) {
        if let Ok(values) = self.values_with(name, text) {
            self.presenter.show.set_values(values);
        }
    }

    pub fn needs_clock(&self) -> bool {
        self.presenter.show.values().is_some_and(Values::needs_clock)
    }

    /// `rest` is the month, the day, the weekday, the hour, the minute and the second.
    pub fn set_clock(&mut self, year: u16, rest: &[u8]) {
        let &[month, day, weekday, hour, minute, second] = rest else { return };
        let clock = Clock { year, month, day, weekday, hour, minute, second };
        let mut values = self.values();
        values.fill(|source| clock.read(source));
        self.presenter.show.set_values(values);
    }

    /// A value's name, least, most and decimals, and then what it holds, with a space between them.
    /// What it lacks is empty, and so is all of it after the last value.
    pub fn describe_value(&self, index: usize) -> String {
        let values = self.presenter.show.values().map_or(&[][..], Values::all);
        let Some(value) = values.get(index) else { return String::new() };
        let exact = |number: Number| number.with_decimals(Number::MAX_DECIMALS);
        let name = str::from_utf8(&value.name).unwrap_or_default();
        let scale = match value.scale {
            Some(it) => format!("{} {} {}", exact(it.least), exact(it.most), it.decimals),
            None => "  ".into(),
        };
        match &value.datum {
            Datum::Number(number) => format!("{name} {scale} {}", exact(*number)),
            Datum::Text(text) => format!("{name} {scale} {}", str::from_utf8(text).unwrap_or("")),
            _ => format!("{name} {scale} "),
        }
    }

    fn values(&self) -> Values {
        self.presenter.show.values().cloned().unwrap_or_default()
    }

    fn values_with(&self, name: &str, text: Option<String>) -> Result<Values, ValueError> {
        let mut values = self.values();
        values.detach(name)?;
        match text {
            Some(text) => values.set(name, &text)?,
            None => values.set_unknown(name)?,
        }
        Ok(values)
    }
}
