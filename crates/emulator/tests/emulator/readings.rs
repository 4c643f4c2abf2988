use std::time::Duration;

use perigee_emulator::Line;
use perigee_protocol::{Reading, Readings};

use crate::*;

/// What `look` finds after a script: by default, and on a display that follows `reading`.
fn both(reading: Reading, name: &str, script: &str, look: fn(&Display) -> String) -> [String; 2] {
    let script = Script::parse(&format!("clear;{script}").replace(';', "\n"), model(name)).unwrap();
    [Readings::NONE, reading.into()].map(|readings| {
        let mut display = Display::new(model(name)).with_readings(readings);
        script.steps.iter().for_each(|step| display.apply(step));
        look(&display)
    })
}

fn baud(display: &Display) -> String {
    display.baud().map_or("lost".into(), |baud| baud.to_string())
}

fn contrast(display: &Display) -> String {
    display.settings().contrast.to_string()
}

fn lock(display: &Display) -> String {
    display.settings().lock.names().collect()
}

fn light(display: &Display) -> String {
    if display.settings().backlight_minutes.is_some() { "lit" } else { "dark" }.into()
}

#[test]
fn each_reading_changes_what_its_row_says() {
    for &reading in Reading::ALL {
        let check = |name, script: &str, look, expected: [&str; 2]| {
            assert_eq!(both(reading, name, script, look), expected, "{reading:?}: {script}");
        };
        match reading {
            Reading::Startup80 => {
                check("LK202-25", "save startup 'a';read type", replies, ["08", ""]);
                check("LK162-12", "save startup 'a';read type", replies, ["34", "34"]);
            }
            Reading::Crystal16 => check("LK204-7T-1U", "baud divisor 99", baud, ["10000", "20000"]),
            Reading::SavesNeedRemember => {
                check("LCD2041", "save contrast 9;power-cycle", contrast, ["9", "128"]);
                check("LCD2041", "remember on;save contrast 9;power-cycle", contrast, ["9", "9"]);
                check("LK404-55", "save contrast 9;power-cycle", contrast, ["9", "9"]);
            }
            Reading::SlowCodesByFormula => check("LCD2041", "baud 1200", baud, ["1200", "11905"]),
            Reading::LockAlwaysSaved => {
                check("LCD2041", "lock address;power-cycle", lock, ["", "address"]);
            }
            Reading::LockedArgumentsPrint => {
                check(
                    "LCD2041",
                    "lock commands;contrast 65;lock none;forward",
                    screen,
                    [" |", "A |"],
                );
            }
            Reading::SettingsLockFreezes => {
                check("LCD2041", "lock settings;contrast 9", contrast, ["9", "128"]);
            }
            Reading::OverrideKeepsLock => {
                let script = "save contrast 9;save lock commands;power-cycle override";
                check("LK202-25", script, lock, ["", "commands"]);
                check("LK202-25", script, contrast, ["128", "128"]);
                check("LK162-12", script, contrast, ["128", "9"]);
            }
            Reading::JumperLeftIn => {
                check("LK404-55", "power-cycle override;baud 9600", baud, ["9600", "19200"]);
                check("LK404-55", "power-cycle;baud 9600", baud, ["9600", "9600"]);
            }
            Reading::NoColourCommand => {
                check("LK204-7T-1U", "save colour 65 66 67", screen, ["|", "ABC|"]);
            }
            Reading::KeymapFfKeeps => {
                let keymap = |first| format!("save keymap {first} 'bcdefghijkl' 'abcdefghijkl'");
                let script = format!("{};{};press 1 1;wait 60ms", keymap(49), keymap(255));
                check("LK162-12", &script, replies, ["41", "31"]);
            }
            Reading::BacklightAfter => {
                check("LCD2041", "backlight off;backlight on 1", light, ["lit", "dark"]);
                check("LCD2041", "backlight off;backlight on 1;wait 61s", light, ["dark", "lit"]);
            }
            Reading::RememberKept => {
                let script = "remember on;power-cycle;contrast 9;power-cycle";
                check("LCD2041", script, contrast, ["128", "9"]);
            }
            Reading::SlowMemory => {
                let millis_to_answer = |display: &Display| {
                    let mut line = Line::new(display.clone());
                    line.send(b"\xFE\x91\x09\xFE\x37");
                    while line.receive().is_empty() {
                        line.advance(Duration::from_millis(1));
                    }
                    line.now().as_millis().to_string()
                };
                check("LCD2041", "home", millis_to_answer, ["13", "36"]);
            }
            Reading::BadDivisorLoses => {
                check("LCD2041", "hex FE A4 01 00;power-cycle", baud, ["19200", "lost"]);
            }
            Reading::GpoSwapped => {
                check(
                    "LCD2041",
                    "gpo on 1;gpo off 2",
                    |it| it.settings().gpos.to_string(),
                    ["1", "2"],
                );
            }
            Reading::WireCountsBytes => {
                check("LK202-25", "hex FE C8 01 00 08 00;'ABCDEFGHI'", screen, ["BCDEFGHI|", "I|"]);
                let longest = format!("hex FE C8 01 00 FF 00 {};'I'", "0C ".repeat(255));
                check("LK202-25", &longest, screen, ["I|", "I|"]);
            }
            Reading::DeafWhileSaving => {
                let heard = |display: &Display| {
                    let mut line = Line::new(display.clone());
                    line.send(b"\xFE\x91\x09Hi");
                    line.settle();
                    screen(line.display())
                };
                check("LCD2041", "home", heard, ["Hi|", "|"]);
            }
            Reading::BaudAfterRestart => {
                check("LCD2041", "baud 9600", baud, ["9600", "19200"]);
                check("LCD2041", "baud 9600;power-cycle", baud, ["9600", "9600"]);
            }
            Reading::WireCrcByte => {
                // The address of a probe ends in its own CRC.
                let ending = |it: &Display| {
                    format!(
                        "{} {}",
                        it.replies().items().len(),
                        it.replies().items().ends_with(&[0])
                    )
                };
                check(
                    "LK202-25",
                    "probe 1 20;one-wire transfer 3 8 64 0x33",
                    ending,
                    ["13 false", "14 true"],
                );
            }
            Reading::NoRemember => check("older LK202-25", "remember on", screen, ["|", "①|"]),
            Reading::OldestCommands => {
                check("older VFD2041", "read serial", replies, ["FF FF", ""]);
                check("older VFD2041", "baud 9600", baud, ["9600", "19200"]);
            }
            Reading::RateByJumpers => check("older LCD0821", "baud 9600", baud, ["9600", "19200"]),
            _ => panic!("{reading:?} is untested"),
        }
    }
}

#[test]
fn i2c_differs_by_model() {
    let key_read =
        |name| Hex(run(name, "press 1 1;wait 2s;i2c-read 0x50 2").i2c_reads().items()).to_string();
    assert_eq!(["LK162-12", "LK404-55", "LK202-25"].map(key_read), ["41 00", "08 00", "00 00"]);

    let rate = |name| baud(&run(name, "i2c-write 0x50 baud 9600"));
    assert_eq!(["LK204-7T-1U", "LK404-55", "LK202-25"].map(rate), ["9600", "9600", "19200"]);
}
