//! A model is one row here.

use super::{Family, Feature::*, Model};
use crate::{
    Glass,
    Glass::*,
    Id, Key, Keypad, Optics, Rom,
    dialect::{self, Dialect},
};

pub(super) static MODELS: [Model; ROWS.len()] = ROWS;

const ROWS: [Model; 46] = [
    LK204_7T_1U,
    Model { name: "LK204-7T-1U-USB", type_byte: 0x2C, ..LK204_7T_1U },
    LK202_25,
    Model { name: "LK202-25-USB", type_byte: 0x55, ..LK202_25 },
    VK202_25,
    Model { name: "VK202-25-USB", type_byte: 0x56, ..VK202_25 },
    LK162_12,
    LCD2041,
    LK404_55,
    // Siblings, inferred from the part-number scheme and from the nearest manual.
    LK204_25,
    Model { name: "LK204-25-USB", type_byte: 0x57, ..LK204_25 },
    VK204_25,
    Model { name: "VK204-25-USB", type_byte: 0x58, ..VK204_25 },
    VK162_12,
    VFD2041,
    Model { name: "LK402-25", type_byte: 0x4B, rows: 2, ..LK404_25 },
    LK404_25,
    Model { name: "LK162-12-USB", type_byte: 0x40, inferred: true, ..LK162_12 },
    Model { name: "LK204A-7T-1U-422", type_byte: 0x41, inferred: true, ..LK204_7T_1U },
    Model { name: "LK204-25-422", type_byte: 0x59, ..LK204_25 },
    Model { name: "VK204-25-422", type_byte: 0x5A, ..VK204_25 },
    Model { name: "LK402-25-USB", type_byte: 0x76, rows: 2, ..LK404_25 },
    Model { name: "LK402-25-422", type_byte: 0x77, rows: 2, ..LK404_25 },
    Model { name: "LK404-25-USB", type_byte: 0x74, ..LK404_25 },
    Model { name: "LK404-25-422", type_byte: 0x75, ..LK404_25 },
    OK162_12,
    Model { name: "OK162-12-USB", type_byte: 0x2D, ..OK162_12 },
    OK202_25,
    Model { name: "OK202-25-USB", type_byte: 0x2E, ..OK202_25 },
    OK204_25,
    Model { name: "OK204-25-USB", type_byte: 0x2F, ..OK204_25 },
    Model { name: "OK204-25-422", type_byte: 0x30, ..OK204_25 },
    Model { name: "LCD0821", type_byte: 0x01, columns: 8, optics: Optics::LCD_16X2, ..LCD2021 },
    LCD2021,
    Model { name: "LCD4021", type_byte: 0x06, columns: 40, optics: Optics::LCD_40X4, ..LCD2021 },
    Model {
        name: "LCD4041",
        type_byte: 0x07,
        columns: 40,
        rows: 4,
        optics: Optics::LCD_40X4,
        older_dialect: Some(&dialect::OLDER_LCD4041),
        ..LCD2021
    },
    Model { name: "VFD2021", type_byte: 0x0B, rows: 2, gpos: 1, ..VFD2041 },
    Model { name: "VFD4021", type_byte: 0x0D, columns: 40, rows: 2, gpos: 1, ..VFD2041 },
    Model {
        name: "LK202-24-USB",
        type_byte: 0x36,
        rows: 2,
        optics: Optics::LCD_20X2,
        ..LK204_24_USB
    },
    Model { name: "VK202-24-USB", type_byte: 0x37, rows: 2, ..VK204_24_USB },
    LK204_24_USB,
    VK204_24_USB,
    LK162B_7T,
    Model { name: "LK162B-7T-USB", type_byte: 0x3F, ..LK162B_7T },
    // From their firmware.
    Model { name: "Adafruit-16x2", columns: 16, rows: 2, optics: Optics::LCD_16X2, ..BACKPACK },
    BACKPACK,
];

pub(super) static OTHERS: [Model; 2] = [OTHER, older(&OTHER, &dialect::OLDER)];

/// Owners report older firmware under the type bytes of the LCD2041, LK202-25 and LK162-12. It is
/// allowed for on every model, since the wrong family's baud code strands a display.
pub(super) static OLDER_FIRMWARE: [Option<Model>; ROWS.len()] = {
    let mut rows = [const { None }; ROWS.len()];
    let mut index = 0;
    while index < rows.len() {
        if let Some(dialect) = ROWS[index].older_dialect {
            rows[index] = Some(older(&ROWS[index], dialect));
        }
        index += 1;
    }
    rows
};

const COMMON_GLASSES: &[Glass] = &[YellowGreen, GreyWhite, WhiteBlue, InverseYellow, InverseRed];

const LCD2041: Model = Model {
    name: "LCD2041",
    type_byte: 0x05,
    family: Family::Newer,
    columns: 20,
    rows: 4,
    rom: Rom::European,
    keypad: matrix(0, 0),
    gpos: 3,
    input_buffer: 80,
    crystal_hz: 16_000_000,
    max_backlight_minutes: 90,
    glasses: COMMON_GLASSES,
    optics: Optics::LCD_20X4,
    inferred: false,
    dialect: &dialect::NEWER,
    older_dialect: Some(&dialect::OLDER),
    features: &[],
};

const LK204_7T_1U: Model = Model {
    name: "LK204-7T-1U",
    type_byte: 0x2B,
    keypad: Keypad {
        unfitted: &[Key { row: 2, column: 3 }, Key { row: 3, column: 3 }],
        ..matrix(3, 3)
    },
    gpos: 9,
    input_buffer: 128,
    // Its manual names both 8 and 16 MHz, and works its example at 8.
    crystal_hz: 8_000_000,
    glasses: &[YellowGreen, GreyWhite, WhiteBlue, Tricolour],
    optics: Optics::LCD_1U,
    features: &[OneWire, Panel, RateOverI2c],
    ..LCD2041
};

const LK202_25: Model = Model {
    name: "LK202-25",
    type_byte: 0x08,
    rows: 2,
    keypad: matrix(5, 5),
    gpos: 6,
    max_backlight_minutes: u8::MAX,
    glasses: &[
        YellowGreen,
        GreyWhite,
        WhiteBlue,
        InverseYellow,
        InverseRed,
        FilmAmber,
        FilmBlue,
        FilmGreen,
        FilmWhite,
    ],
    optics: Optics::LCD_20X2,
    older_dialect: Some(&dialect::OLDER_KEYED),
    features: &[OneWire, Revision4],
    ..LCD2041
};

const VK202_25: Model = Model {
    name: "VK202-25",
    type_byte: 0x0E,
    older_dialect: Some(&dialect::OLDER_VK202),
    features: &[OneWire, Revision4, Vfd],
    ..fluorescent(LK202_25)
};

const LK162_12: Model = Model {
    name: "LK162-12",
    type_byte: 0x34,
    columns: 16,
    rows: 2,
    keypad: matrix(3, 4),
    gpos: 7,
    optics: Optics::LCD_16X2,
    older_dialect: Some(&dialect::OLDER_KEYED),
    features: &[OneWire, SharedPins, I2cKeys, SerialOnlyKeyCommands],
    ..LCD2041
};

const LK404_55: Model = Model {
    name: "LK404-55",
    type_byte: 0x0A,
    columns: 40,
    rom: Rom::Japanese,
    keypad: Keypad { first_code: 0x08, ..matrix(5, 11) },
    input_buffer: 96,
    glasses: &[YellowGreen, Electroluminescent],
    optics: Optics::LCD_40X4,
    features: &[I2cKeys, RateOverI2c],
    ..older(&LCD2041, &dialect::OLDER)
};

const LK204_25: Model = Model {
    name: "LK204-25",
    type_byte: 0x09,
    keypad: matrix(5, 5),
    gpos: 6,
    inferred: true,
    older_dialect: Some(&dialect::OLDER_KEYED),
    features: &[OneWire],
    ..LCD2041
};

const VK204_25: Model =
    Model { name: "VK204-25", type_byte: 0x0F, features: &[OneWire, Vfd], ..fluorescent(LK204_25) };

const VK162_12: Model = Model {
    name: "VK162-12",
    type_byte: 0x3B,
    inferred: true,
    features: &[OneWire, SharedPins, I2cKeys, SerialOnlyKeyCommands, Vfd],
    ..fluorescent(LK162_12)
};

const VFD2041: Model = Model {
    name: "VFD2041",
    type_byte: 0x0C,
    inferred: true,
    features: &[Vfd],
    ..fluorescent(LCD2041)
};

const LK404_25: Model =
    Model { name: "LK404-25", type_byte: 0x73, columns: 40, optics: Optics::LCD_40X4, ..LK204_25 };

const OK162_12: Model = Model {
    name: "OK162-12",
    type_byte: 0x10,
    features: &[OneWire, SharedPins, I2cKeys, SerialOnlyKeyCommands, Oled],
    ..organic(LK162_12)
};

const OK202_25: Model = Model {
    name: "OK202-25",
    type_byte: 0x11,
    features: &[OneWire, Revision4, Oled],
    ..organic(LK202_25)
};

const OK204_25: Model =
    Model { name: "OK204-25", type_byte: 0x12, features: &[OneWire, Oled], ..organic(LK204_25) };

const LCD2021: Model = Model {
    name: "LCD2021",
    type_byte: 0x02,
    rows: 2,
    optics: Optics::LCD_20X2,
    inferred: true,
    ..LCD2041
};

const LK204_24_USB: Model = Model {
    name: "LK204-24-USB",
    type_byte: 0x38,
    keypad: matrix(4, 6),
    dialect: &dialect::BAY_INSERT,
    older_dialect: None,
    ..LK204_25
};

const VK204_24_USB: Model = Model {
    name: "VK204-24-USB",
    type_byte: 0x39,
    features: &[OneWire, Vfd],
    ..fluorescent(LK204_24_USB)
};

/// Only its name has been seen, which gives its size and its seven keys.
const LK162B_7T: Model = Model {
    name: "LK162B-7T",
    type_byte: 0x32,
    keypad: LK204_7T_1U.keypad,
    gpos: 0,
    inferred: true,
    older_dialect: Some(&dialect::OLDER),
    features: &[NoKeymap],
    ..LK162_12
};

const BACKPACK: Model = Model {
    name: "Adafruit-20x4",
    type_byte: 0,
    // It is the panel's own, and this is the usual one.
    rom: Rom::Japanese,
    gpos: 4,
    input_buffer: 64,
    max_backlight_minutes: u8::MAX,
    glasses: &[RgbPositive, RgbNegative],
    dialect: &dialect::BACKPACK,
    older_dialect: None,
    ..LCD2041
};

const OTHER: Model = Model {
    name: "Other",
    type_byte: 0,
    gpos: 0,
    inferred: true,
    features: &[NoKeymap, OnlyByName],
    ..LCD2041
};

const fn organic(model: Model) -> Model {
    Model { rom: Rom::Japanese, glasses: &[Organic], inferred: true, ..model }
}

const fn matrix(rows: u8, columns: u8) -> Keypad {
    Keypad { rows, columns, first_code: b'A', counts_down: false, unfitted: &[] }
}

const fn fluorescent(model: Model) -> Model {
    Model { rom: Rom::Japanese, glasses: &[Fluorescent], optics: Optics::VFD, ..model }
}

const fn older(model: &Model, dialect: &'static Dialect) -> Model {
    let gpos = if dialect.commands.has(Id::GpoOn) { model.gpos } else { 1 };
    // The older LK162-12 is the one such model with this keypad.
    let counts_down = model.keypad.rows == 3 && model.keypad.columns == 4;
    Model {
        family: Family::Older,
        dialect,
        older_dialect: None,
        gpos,
        keypad: Keypad { counts_down, ..model.keypad },
        max_backlight_minutes: 180,
        ..*model
    }
}
