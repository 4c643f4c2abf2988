//! The values of a script, as they are now.

use std::fmt;

use perigee_protocol::{Datum, Number, Source, Step, Value};

/// No display has room for more of a text than this many characters.
const MAX_TEXT: usize = 255;

/// What each value that a script declares holds now.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Values(Vec<Value<Vec<u8>>>);

/// A local date and time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clock {
    pub year: u16,
    /// From 1.
    pub month: u8,
    pub day: u8,
    /// From 0, which is Sunday.
    pub weekday: u8,
    pub hour: u8,
    pub minute: u8,
    pub second: u8,
}

/// Why a value was not set. Displaying it gives the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ValueError(String);

impl Values {
    /// Those that `steps` declare, each holding its sample.
    pub fn of(steps: &[Step<Vec<u8>>]) -> Self {
        let declared = steps.iter().filter_map(|step| match step {
            Step::Value(value) => Some(value.clone()),
            _ => None,
        });
        Self(declared.collect())
    }

    /// In the order of their declarations.
    pub fn all(&self) -> &[Value<Vec<u8>>] {
        &self.0
    }

    /// A name may be in any letter case.
    pub fn get(&self, name: &[u8]) -> Option<&Value<Vec<u8>>> {
        self.0.iter().find(|value| value.name.eq_ignore_ascii_case(name))
    }

    /// Sets a value from text, which for a number must be one. An empty text makes a number unknown.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), ValueError> {
        let value = self.named(name)?;
        let digits = text.as_bytes().trim_ascii();
        value.datum = match value.scale {
            None => Datum::Text(String::from_iter(text.chars().take(MAX_TEXT)).into()),
            Some(_) if digits.is_empty() => Datum::Unknown,
            Some(_) => Datum::Number(Number::parse(digits).ok_or_else(|| no_number(name, text))?),
        };
        Ok(())
    }

    /// Says that there is no reading for a value.
    pub fn set_unknown(&mut self, name: &str) -> Result<(), ValueError> {
        self.named(name)?.datum = Datum::Unknown;
        Ok(())
    }

    /// Stops a source from filling a value, so that what is set stays.
    pub fn detach(&mut self, name: &str) -> Result<(), ValueError> {
        self.named(name)?.source = None;
        Ok(())
    }

    /// Sets each value that has a source to what `read` says, if it says anything. That should be a
    /// text or a number as [`Source::is_text`] has it.
    pub fn fill(&mut self, mut read: impl FnMut(Source) -> Option<Datum<Vec<u8>>>) {
        for value in &mut self.0 {
            if let Some(datum) = value.source.and_then(&mut read) {
                value.datum = datum;
            }
        }
    }

    /// Whether any comes from the time or the date.
    pub fn needs_clock(&self) -> bool {
        self.0.iter().any(|value| value.source.is_some_and(Source::is_clock))
    }

    /// Makes these the samples of `steps`.
    pub fn store_in(&self, steps: &mut [Step<Vec<u8>>]) {
        for step in steps {
            if let Step::Value(declared) = step
                && let Some(value) = self.get(&declared.name)
            {
                declared.clone_from(value);
            }
        }
    }

    fn named(&mut self, name: &str) -> Result<&mut Value<Vec<u8>>, ValueError> {
        match self.0.iter().position(|value| value.name.eq_ignore_ascii_case(name.as_bytes())) {
            Some(index) => Ok(&mut self.0[index]),
            None => Err(self.unknown(name)),
        }
    }

    fn unknown(&self, name: &str) -> ValueError {
        let mut message = format!("the script has no value `{}`", excerpt(name));
        if self.0.is_empty() {
            message += "; declare one with a line such as `value level 0..100 = 58`";
        }
        for (index, value) in self.0.iter().enumerate() {
            message += if index == 0 { "; it has " } else { ", " };
            message += str::from_utf8(&value.name).unwrap_or_default();
        }
        ValueError(message)
    }
}

fn no_number(name: &str, text: &str) -> ValueError {
    let name = excerpt(name);
    let mut message =
        format!("`{name}` takes a number such as 58 or -0.5, not `{}`", excerpt(text));
    let is_numeral = text.bytes().all(|it| it.is_ascii_digit() || b"+-.eE".contains(&it));
    if is_numeral && text.ends_with(|it: char| it.is_ascii_digit()) {
        message += "; it can have 15 digits before its point";
    }
    ValueError(message)
}

/// Short, and safe to print on a terminal.
fn excerpt(text: &str) -> String {
    text.chars().take(32).map(|it| if it.is_control() { '\u{FFFD}' } else { it }).collect()
}

impl Clock {
    /// What it says for a source, for [`Values::fill`].
    pub fn read(&self, source: Source) -> Option<Datum<Vec<u8>>> {
        const WEEKDAYS: [&str; 7] =
            ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
        let Self { year, month, day, weekday, hour, minute, second } = *self;
        let text = |text: String| Some(Datum::Text(text.into()));
        let number = |number: u16| Number::new(number.into()).map(Datum::Number);
        match source {
            Source::Time => text(format!("{hour:02}:{minute:02}:{second:02}")),
            Source::Date => text(format!("{year:04}-{month:02}-{day:02}")),
            Source::Weekday => text(WEEKDAYS[usize::from(weekday % 7)].into()),
            Source::Year => number(year),
            Source::Month => number(month.into()),
            Source::Day => number(day.into()),
            Source::Hour => number(hour.into()),
            Source::Minute => number(minute.into()),
            Source::Second => number(second.into()),
            _ => None,
        }
    }
}

impl fmt::Display for ValueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for ValueError {}
