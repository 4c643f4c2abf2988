mod json;
mod presets;
mod setting;
mod values;

use perigee_protocol::{Command, Feature, Glyph, Id, Model, PREFIX, Saves, rate};
use serde::{Deserialize, Serialize};

pub use json::ProfileError;
pub use presets::KeymapPreset;
pub use setting::Setting;
use values::Format;
pub use values::{AutoRepeat, Light, LockName, Pins, Replies};

/// What a display is to remember. A setting that is `None` is left alone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Profile {
    pub(crate) format: Format,
    /// The name of the model that it was made for.
    pub model: Option<String>,
    pub baud: Option<u32>,
    /// The 8-bit write address.
    pub i2c_address: Option<u8>,
    pub replies: Option<Replies>,
    pub contrast: Option<u8>,
    /// 0 to 255 on an LCD; 0 (bright) to 3 (dim) on a VFD.
    pub brightness: Option<u8>,
    /// A number is the minutes that it stays on after power-up.
    pub backlight: Option<Light>,
    pub colour: Option<[u8; 3]>,
    /// A number is the brightness.
    pub key_light: Option<Light>,
    pub startup: Option<Startup>,
    /// Bank 0 holds the startup screen's.
    pub glyphs: Option<Vec<StoredGlyph>>,
    pub keymap: Option<Keymap>,
    pub debounce: Option<u8>,
    pub repeat: Option<AutoRepeat>,
    pub auto_transmit: Option<bool>,
    pub wrap: Option<bool>,
    pub scroll: Option<bool>,
    pub underline: Option<bool>,
    pub block: Option<bool>,
    /// The outputs at power-up, GPO 1 first.
    pub gpos: Option<Vec<Option<bool>>>,
    pub pins: Option<Pins>,
    /// Up to sixteen Latin-1 characters, one byte each, padded with spaces.
    pub customer_data: Option<String>,
    pub serial_number: Option<u16>,
    /// An empty list unlocks.
    pub lock: Option<Vec<LockName>>,
    /// A backpack's panel, as columns and rows, if that is not the model's own.
    pub size: Option<[u8; 2]>,
}

/// The screen at power-up. Short and missing rows are filled with blanks.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Startup {
    pub rows: Vec<String>,
}

/// One glyph in one of the five banks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StoredGlyph {
    pub bank: u8,
    pub slot: u8,
    pub rows: Glyph,
}

/// The codes for presses and releases, row by row. 255 stands for a key's factory code.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Keymap {
    pub down: Vec<u8>,
    pub up: Vec<u8>,
}

impl Profile {
    /// The model that it names, if it names a known one.
    pub fn known_model(&self) -> Option<&'static Model> {
        Model::named(self.model.as_deref()?)
    }

    /// The rates at which a display that has had this profile, or part of it, may be.
    pub fn likely_rates(&self) -> Vec<u32> {
        match self.baud.filter(|baud| (1..=200_000).contains(baud)) {
            None => Vec::new(),
            Some(baud) if rate::code_for(Model::DEFAULT, 0, baud).is_some() => {
                vec![rate::FACTORY, baud]
            }
            // The 1U's crystal may be twice as fast as assumed, which matters where it has no code.
            Some(baud) => vec![rate::FACTORY, baud, baud * 2],
        }
    }

    /// This profile for one unit of a batch: the last run of `#` in the customer data becomes
    /// `count`, with leading zeros. Without one, the count is appended. A serial number is the
    /// first unit's, and goes up by one for each later unit.
    #[must_use]
    pub fn numbered(&self, count: u32) -> Self {
        if let (Some(first), None) = (self.serial_number, &self.customer_data) {
            let later = u16::try_from(count.saturating_sub(1)).unwrap_or(u16::MAX);
            return Self { serial_number: Some(first.saturating_add(later)), ..self.clone() };
        }
        let data = self.customer_data.as_deref().unwrap_or_default();
        let (start, end) = data.split_at(data.rfind('#').map_or(data.len(), |last| last + 1));
        let before = start.trim_end_matches('#');
        let width = start.len() - before.len();
        Self { customer_data: Some(format!("{before}{count:0width$}{end}")), ..self.clone() }
    }
}

impl Startup {
    /// The rows that hold exactly these codes.
    pub fn from_cells(cells: &[u8], model: &Model) -> Self {
        let row = |codes: &[u8]| {
            let text: String = codes.iter().map(|&code| model.rom.exact_character(code)).collect();
            text.trim_end_matches(' ').to_owned()
        };
        Self { rows: cells.chunks(model.columns.into()).map(row).collect() }
    }

    /// Whether `model` can show custom glyphs at power-up.
    pub fn can_have_glyphs(model: &Model) -> bool {
        Setting::Glyphs.is_on(model) && !model.has(Feature::Splash)
    }

    /// Bytes that put `cells` on the screen now, and save nothing. Writing the last cell would
    /// scroll, so that cell turns scrolling off if it is not blank. A model that would store that
    /// goes without the cell.
    pub fn showing(cells: &[u8], model: &'static Model) -> Vec<u8> {
        let stores_scrolling = Id::ScrollOff.spec().saves(model) == Saves::Always;
        let cells = &cells[..cells.len().saturating_sub(stores_scrolling.into())];
        let encoded = |command: Command| crate::burst::encoded(command, model);
        let mut bytes = encoded(Command::Clear);
        if cells.last() != Some(&b' ') && !stores_scrolling {
            bytes.extend(encoded(Command::ScrollOff));
        }
        for (row, codes) in (1..).zip(cells.chunks(model.columns.into())) {
            let length = codes.iter().rposition(|&code| code != b' ').map_or(0, |last| last + 1);
            bytes.extend(encoded(Command::Goto { column: 1, row }));
            // Control codes show the glyphs that they mirror, and FE cannot be printed at all.
            bytes.extend(codes[..length].iter().map(|&code| match code {
                ..0x10 => code % 8,
                PREFIX => b' ',
                _ => code,
            }));
        }
        [bytes, encoded(Command::Home)].concat()
    }

    /// Its text in one line, in quotes. Custom glyphs, which words cannot show, are "a picture".
    pub(crate) fn in_words(&self) -> String {
        let is_glyph = |character| matches!(character, '⓪' | '①'..='⑦');
        let texts = Vec::from_iter(self.rows.iter().map(|row| row.replace(is_glyph, " ")));
        let rows = texts.iter().map(|row| row.trim()).filter(|row| !row.is_empty());
        let text = Vec::from_iter(rows).join(" / ");
        let has_picture = self.rows.iter().any(|row| row.contains(is_glyph));
        match (text.is_empty(), has_picture) {
            (true, true) => "a picture".into(),
            (true, false) => "blank".into(),
            (false, true) => format!("“{text}”, with a picture"),
            (false, false) => format!("“{text}”"),
        }
    }

    /// The code in every cell of `model`, or why the rows do not fit it.
    pub fn cells(&self, model: &Model) -> Result<Vec<u8>, String> {
        let mut cells = vec![b' '; model.cells()];
        let columns = usize::from(model.columns);
        for (row, text) in self.rows.iter().enumerate() {
            for (column, (_, code)) in model.rom.cells(text.trim_end_matches(' ')).enumerate() {
                let place = || format!("row {}, column {}", row + 1, column + 1);
                let cell = cells.get_mut(row * columns + column).filter(|_| column < columns);
                let cell = cell.ok_or_else(|| {
                    format!("{} is off the {}x{} screen", place(), model.columns, model.rows)
                })?;
                *cell = code.map_err(|missing| format!("{}: {missing}", place()))?;
            }
        }
        Ok(cells)
    }
}
