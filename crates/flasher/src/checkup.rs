//! Assumptions that an owner can try on a real display without saving anything.

use std::fmt::Write;

use perigee_protocol::{Feature, Id, Model, Reading};

use crate::Target;

/// One assumption, and a script that shows it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    pub id: &'static str,
    /// What the simulator believes.
    pub claim: &'static str,
    pub script: String,
    /// The reading that a display follows if it differs.
    pub reading: Option<Reading>,
}

/// What the owner saw.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Matches,
    /// With their description, which may be empty.
    Differs(String),
    Skipped,
}

/// The checks that apply to `model`.
pub fn checks(model: &Model) -> Vec<Check> {
    // Nothing about a backpack is assumed, and a display that is known only by name is not simulated.
    if model.has(Feature::PublishedFirmware) || model.has(Feature::OnlyByName) {
        return Vec::new();
    }
    let Model { columns, rows, .. } = *model;
    let mut checks = Vec::new();
    let mut check = |id, claim, script: &str| {
        // The light is put back on first, in case the check before left it off.
        let script = format!("backlight on 0\nclear\n{script}\n");
        checks.push(Check { id, claim, script, reading: Reading::named(id) });
    };
    check(
        "rom",
        "These codes have these shapes, which tells the character set.",
        "hex 5C 7E 7F B2 DF E1 EF F5 FF",
    );
    check(
        Reading::BacklightAfter.name(),
        "After a blink, the light is on now, and not only in a minute.",
        "backlight off\nwait 300ms\nbacklight on 1\n\"lit\"",
    );
    check("goto-zero", "Column 0 and row 0 count as 1.", "goto 5 2\nhex FE 47 00 00\n\"here\"");
    check("goto-low", "A row past the last counts as the last.", "hex FE 47 01 09\n\"here\"");
    check(
        "last-cell",
        "Writing the last cell scrolls at once.",
        &format!("scroll on\n\"top\"\ngoto {columns} {rows}\n\"X\""),
    );
    if model.has_command(Id::WrapOff) {
        check(
            "edges",
            "With wrap off, the cursor stops at the ends of a row.",
            &format!("wrap off\ngoto 1 2\nback\n\"<\"\ngoto {columns} 1\nforward\n\">\"\nwrap on"),
        );
    }
    check(
        "unknown",
        "An unknown command vanishes, and what follows prints.",
        "hex FE 01\n\"text\"",
    );
    check(
        "range",
        "A command with an argument out of range does nothing.",
        "init hbars\nhex FE 7C 01 01 02 14\n\"blank\"",
    );
    check(
        "hbar",
        "A bar blanks the rest of its row, and leaves the cursor alone.",
        "\"0123456789\"\ngoto 1 2\ninit hbars\nhbar 3 1 right 12\n\"cursor\"",
    );
    check(
        "hbar-both",
        "Bars in both directions look like this.",
        &format!("init hbars\nhbar 1 1 right 12\nhbar {columns} 2 left 12"),
    );
    check(
        "vbar",
        "A vertical bar rewrites its whole column.",
        "\"XXX\"\ninit narrow-vbars\nvbar 2 5",
    );
    if model.has_command(Id::MediumDigit) {
        check(
            "medium",
            "Medium digits take a column and two rows, and leave the cursor alone. Their shapes may differ.",
            "init medium-digits\nmedium-digit 1 5 4\nmedium-digit 1 6 2\n\"at\"",
        );
    }
    if model.has_command(Id::LargeDigit) {
        check(
            "large",
            "Large digits take three columns. Their shapes may differ.",
            "init large-digits\nlarge-digit 1 4\nlarge-digit 5 2",
        );
    }
    if Reading::WireCountsBytes.applies_to(model) {
        check(
            Reading::WireCountsBytes.name(),
            "A 1-Wire transfer counts bits, so all of this text shows.",
            "hex FE C8 01 00 08 00 FF\n\"counts bits\"",
        );
    }
    // Other models' outputs may switch somebody's equipment.
    if model.has_command(Id::GpoOn) && model.has(Feature::Panel) {
        check(
            "leds",
            "From the top, the LEDs are green, red and yellow.",
            "\"green red yellow\"\ngpo on 1\ngpo off 2\ngpo off 3\ngpo on 4\ngpo off 5\ngpo off 6",
        );
    }
    for check in checks.iter_mut().filter(|check| check.id == "leds") {
        check.reading = Some(Reading::GpoSwapped);
    }
    checks
}

/// A small text to attach to a bug report.
pub fn report(target: &Target, results: &[(Check, Verdict)]) -> String {
    let mut text = format!("perigee-checkup/1\nDisplay: {target}\n");
    if let Some(found) = &target.found {
        _ = writeln!(text, "Type byte: {:02X}", found.type_byte);
    }
    for (Check { id, claim, .. }, verdict) in results {
        _ = match verdict {
            Verdict::Matches => writeln!(text, "{id}: matches"),
            Verdict::Skipped => writeln!(text, "{id}: skipped"),
            Verdict::Differs(seen) => {
                writeln!(text, "{id}: DIFFERS\n  Expected: {claim}\n  Seen: {seen}")
            }
        };
    }
    let readings = |is_followed: fn(&Verdict) -> bool| {
        let names = results.iter().filter(|it| is_followed(&it.1)).filter_map(|it| it.0.reading);
        let names: Vec<&str> = names.map(Reading::name).collect();
        if names.is_empty() { "none".into() } else { names.join(", ") }
    };
    _ = writeln!(
        text,
        "Readings that it follows: {}",
        readings(|it| matches!(it, Verdict::Differs(_)))
    );
    _ = writeln!(
        text,
        "Readings that it does not follow: {}",
        readings(|it| *it == Verdict::Matches)
    );
    text
}
