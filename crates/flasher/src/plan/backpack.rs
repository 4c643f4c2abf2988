//! The plan for Adafruit's backpack. It has no lock to lift, and none of its bytes prints.

use perigee_protocol::{
    Command, PREFIX,
    backpack::{self, glyphs_under_splash},
};

use super::{
    PlanStep,
    cautions::SPLASH_DAMAGE,
    steps::{self, Fitting, storing},
};
use crate::{Profile, Setting, Startup, Target, burst::Burst};

const FOUR_SHORT_ROWS: &str = "The firmware lays four rows out for 20 columns, so on the usual 16x4 panel the last two start four cells in.";

/// The size comes first, and always: it decides how many bytes the splash takes, and cannot be read.
pub(super) fn with_size(profile: &Profile, target: &Target) -> Profile {
    Profile { size: Some(size(profile, target)), ..profile.clone() }
}

pub(super) fn of(setting: Setting, profile: &Profile, target: &Target) -> Fitting<Vec<PlanStep>> {
    let [columns, rows] = size(profile, target);
    let step = match (setting, profile) {
        (Setting::Size, _) => resize(columns, rows, target)?,
        (Setting::Colour, &Profile { colour: Some([red, green, blue]), .. }) => {
            let words = format!("red {red}, green {green}, blue {blue}");
            storing(setting, &words, &[Command::Colour { red, green, blue }], target)?
        }
        (Setting::Startup, Profile { startup: Some(startup), .. }) => {
            splash(startup, columns, rows, target)?
        }
        (Setting::Glyphs, Profile { glyphs: Some(glyphs), .. }) => {
            let is_given = |&place: &(u8, u8)| glyphs.iter().any(|it| (it.bank, it.slot) == place);
            let shared = Vec::from_iter(glyphs_under_splash(columns).filter(is_given));
            if !shared.is_empty() && profile.startup.is_some() {
                return Err(format!(
                    "these share memory with the splash: {}. Use other slots, or leave the splash out",
                    places(&shared)
                ));
            }
            let caution = (!shared.is_empty()).then_some(SPLASH_DAMAGE);
            return Ok(steps::of(setting, profile, target)?
                .into_iter()
                .map(|step| PlanStep { caution, ..step })
                .collect());
        }
        _ => return steps::of(setting, profile, target),
    };
    Ok(vec![step])
}

fn size(profile: &Profile, target: &Target) -> [u8; 2] {
    profile.size.unwrap_or([target.model.columns, target.model.rows])
}

fn resize(columns: u8, rows: u8, target: &Target) -> Fitting<PlanStep> {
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

fn splash(startup: &Startup, columns: u8, rows: u8, target: &Target) -> Fitting<PlanStep> {
    let (model, mut cells) = (target.model, Vec::new());
    for (index, code) in (0..).zip(startup.cells(model)?) {
        let (column, row) = (index % model.columns + 1, index / model.columns + 1);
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
    let damaged = match &Vec::from_iter(glyphs_under_splash(columns))[..] {
        [] => String::new(),
        shared => format!(". It damages these stored glyphs: {}", places(shared)),
    };
    let frame = [&[PREFIX], perigee_protocol::Id::SaveStartup.spec().opcode, &cells].concat();
    Ok(PlanStep {
        words: format!("{}: {shown}{damaged}", Setting::Startup.label()),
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
