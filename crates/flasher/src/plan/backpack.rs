//! The steps for a panel whose size is a setting, and for a splash that shares memory with glyphs.
//! Adafruit's backpack has both.

use perigee_protocol::{
    Command, Id, PREFIX,
    backpack::{self, glyphs_under_splash},
};

use super::{
    PlanStep,
    cautions::SPLASH_DAMAGE,
    steps::{Fitting, storing},
};
use crate::{Profile, Setting, Startup, StoredGlyph, Target, burst::Burst};

const FOUR_SHORT_ROWS: &str = "The firmware lays four rows out for 20 columns, so on the usual 16x4 panel the last two start four cells in.";

/// A size that can be set always is, since it cannot be read.
pub(super) fn with_size(profile: &Profile, target: &Target) -> Profile {
    let mut profile = profile.clone();
    if target.model.has_command(Id::Size) {
        profile.size = Some(size(&profile, target));
    }
    profile
}

/// The caution for storing `glyphs` beside a splash, if they need one.
pub(super) fn glyph_caution(
    glyphs: &[StoredGlyph],
    profile: &Profile,
    target: &Target,
) -> Fitting<Option<&'static str>> {
    let [columns, _] = size(profile, target);
    let is_given = |&place: &(u8, u8)| glyphs.iter().any(|it| (it.bank, it.slot) == place);
    let shared = Vec::from_iter(glyphs_under_splash(columns).filter(is_given));
    if shared.is_empty() {
        return Ok(None);
    }
    if profile.startup.is_some() {
        return Err(format!(
            "these share memory with the splash: {}. Use other slots, or leave the splash out",
            places(&shared)
        ));
    }
    Ok(Some(SPLASH_DAMAGE))
}

fn size(profile: &Profile, target: &Target) -> [u8; 2] {
    profile.size.unwrap_or([target.model.columns, target.model.rows])
}

pub(super) fn resize([columns, rows]: [u8; 2], target: &Target) -> Fitting<PlanStep> {
    let model = target.model;
    if !backpack::takes_size(columns, rows) {
        return Err(format!(
            "its firmware takes 1 to 20 columns and 1 to 4 rows, not {columns}x{rows}"
        ));
    } else if columns > model.columns || rows > model.rows {
        return Err(format!(
            "{columns}x{rows} is larger than the {model}; choose the Adafruit-20x4"
        ));
    }
    let step = storing(
        Setting::Size,
        &format!("{columns}x{rows}"),
        &[Command::Size { columns, rows }],
        target,
    )?;
    Ok(PlanStep { caution: (rows > 2 && columns < 20).then_some(FOUR_SHORT_ROWS), ..step })
}

pub(super) fn splash(startup: &Startup, profile: &Profile, target: &Target) -> Fitting<PlanStep> {
    let [columns, rows] = size(profile, target);
    let model = target.model;
    let mut cells = Vec::new();
    for (index, code) in (0..).zip(startup.cells(model)?) {
        let column = index % model.columns + 1;
        let row = index / model.columns + 1;
        match (column <= columns && row <= rows, code) {
            (false, b' ') => {}
            (false, _) => {
                return Err(format!(
                    "row {row}, column {column} is off the {columns}x{rows} panel"
                ));
            }
            (true, ..0x10) => {
                return Err(format!(
                    "row {row}, column {column} is a custom glyph, and a backpack loads none at power-up"
                ));
            }
            (true, _) => cells.push(code),
        }
    }
    let shown = match cells.first() {
        Some(&backpack::BUILT_IN_SPLASH) => "the built-in one".into(),
        _ => startup.in_words(),
    };
    let frame = [&[PREFIX], Id::SaveStartup.spec().opcode, &cells].concat();
    Ok(PlanStep {
        words: format!("{}: {shown}", Setting::Startup.label()),
        bursts: vec![Burst::exactly(&frame, cells.len())],
        stored_bytes: cells.len(),
        ..PlanStep::default()
    })
}

fn places(glyphs: &[(u8, u8)]) -> String {
    let banks = glyphs.chunk_by(|one, other| one.0 == other.0).map(|same| {
        let slots = Vec::from_iter(same.iter().map(|it| it.1.to_string()));
        format!(
            "bank {}, {} {}",
            same[0].0,
            if same.len() > 1 { "slots" } else { "slot" },
            slots.join(", ")
        )
    });
    Vec::from_iter(banks).join("; ")
}
