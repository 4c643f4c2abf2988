//! Shares the eight custom glyphs between a script's own and those that its figures need.

use perigee_protocol::{Command, Decoder, Definition, Figure, Glyph, Model, Rom, Step, Token};

/// The solid block of the Japanese ROM, which saves a slot.
const BLOCK: u8 = 0xFF;

/// A bit for each slot.
type Slots = u8;

/// What the steps of one screen, or those outside any, do with the slots.
#[derive(Clone, Copy, Default)]
struct Use {
    loaded: Slots,
    shown: Slots,
}

/// The shapes that figures have put in each slot.
type Given = [Option<Glyph>; 8];

/// Gives each figure its slots. An error has the step that got too few, and why.
pub(super) fn share(
    steps: &mut [Step<Vec<u8>>],
    model: &'static Model,
) -> Result<(), (usize, String)> {
    let scopes = scopes(steps);
    let uses = uses(steps, &scopes, model);
    let anywhere = uses.iter().fold(0, |slots, it| slots | it.loaded | it.shown);
    // A screen may replace a glyph that other screens load again for themselves.
    let relied_on = uses.iter().fold(uses[0].loaded, |slots, it| slots | it.shown & !it.loaded);

    // Figures outside the screens may stay on the glass, so they choose first and keep theirs.
    let mut outside = Given::default();
    for (scope, used) in uses.iter().enumerate() {
        let taken = if scope == 0 { anywhere } else { relied_on | used.loaded };
        let mut given = outside;
        for (index, step) in steps.iter_mut().enumerate().filter(|(it, _)| scopes[*it] == scope) {
            if let Step::Draw(figure) | Step::Define(Definition::Draw(figure)) = step {
                give(figure, &mut given, taken, anywhere, model.rom).map_err(|why| (index, why))?;
            }
        }
        if scope == 0 {
            outside = given;
        }
    }
    Ok(())
}

/// For each step, the number of its screen, or 0 outside any.
fn scopes(steps: &[Step<Vec<u8>>]) -> Vec<usize> {
    let mut screens = 0;
    let scope = |step: &Step<Vec<u8>>| {
        screens += usize::from(matches!(step, Step::Define(Definition::Begin(_))));
        if let Step::Define(_) = step { screens } else { 0 }
    };
    steps.iter().map(scope).collect()
}

fn uses(steps: &[Step<Vec<u8>>], scopes: &[usize], model: &'static Model) -> Vec<Use> {
    use Command::*;
    let mut uses = vec![Use::default(); scopes.iter().max().map_or(1, |last| last + 1)];
    let mut decoder = Decoder::new(model);
    for (step, &scope) in steps.iter().zip(scopes) {
        let bytes = match step.figure() {
            Some(Figure::Field(field)) => std::slice::from_ref(&field.fill),
            _ => step.written().map_or(&[][..], Vec::as_slice),
        };
        let used = &mut uses[scope];
        for &byte in bytes {
            match decoder.push(byte) {
                Some(Token::Text(slot @ ..8)) => used.shown |= 1 << slot,
                Some(Token::Command(received)) => match received.command() {
                    DefineGlyph { slot, .. } => used.loaded |= 1 << (slot % 8),
                    LoadBank { .. }
                    | InitHorizontalBars
                    | InitWideBars
                    | InitNarrowBars
                    | InitMediumDigits
                    | InitLargeDigits => used.loaded = Slots::MAX,
                    HorizontalBar { .. }
                    | VerticalBar { .. }
                    | MediumDigit { .. }
                    | LargeDigit { .. } => used.shown = Slots::MAX,
                    _ => {}
                },
                _ => {}
            }
        }
    }
    uses
}

/// Slots that are `avoided` are the last to be given, and those that are `taken` never are.
fn give(
    figure: &mut Figure<Vec<u8>>,
    given: &mut Given,
    taken: Slots,
    avoided: Slots,
    rom: Rom,
) -> Result<(), String> {
    let shapes = figure.shapes();
    let (Figure::Gauge { at, .. } | Figure::Number { at, .. }) = figure else { return Ok(()) };
    let free = |given: &Given, barred: Slots| {
        (0..8).rev().find(|&slot| given[slot].is_none() && barred >> slot & 1 == 0)
    };
    let mut missing = 0;
    for (code, &shape) in at.codes.iter_mut().zip(shapes) {
        if rom.glyph(BLOCK) == shape {
            *code = BLOCK;
            continue;
        }
        let holder = given.iter().position(|&it| it == Some(shape));
        match holder.or(free(given, taken | avoided)).or(free(given, taken)) {
            Some(slot) => {
                given[slot] = Some(shape);
                *code = slot as u8;
            }
            None => missing += 1,
        }
    }
    if missing == 0 {
        return Ok(());
    }
    let holders = match taken.count_ones() {
        0 => "the gauges and tall digits above have the others".into(),
        8 => "`init`, `load bank` or the script's own glyphs have them all".into(),
        count => format!("the script's own glyphs have {count}"),
    };
    Err(format!(
        "a display has 8 custom glyphs, and this needs {missing} more: {holders}. Use fewer, or give each a screen of its own"
    ))
}
