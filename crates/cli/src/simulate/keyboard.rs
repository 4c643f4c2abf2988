//! The computer's keyboard as the display's keypad.

use std::{sync::mpsc::Sender, thread, time::Duration};

use anyhow::Result;
use crossterm::event::{self, KeyCode, KeyEvent, KeyModifiers};
use perigee_protocol::{Boot, Feature, Key, Model, Step};

use super::Event;

/// Most terminals report no releases, so each press lasts this long: past the usual debounce time.
const TAP: Duration = Duration::from_millis(90);

/// The keypad lies on the keyboard from its top left, with a fifth row on the shifted letters.
const MATRIX: [&str; 5] =
    ["1234567890-", "qwertyuiop[", "asdfghjkl;'", "zxcvbnm,./\\", "QWERTYUIOP{"];

pub(super) fn help(model: &Model) -> String {
    let keypad = model.keypad;
    let keys = if model.has(Feature::Panel) {
        "Keys: arrows, Enter, [ top left, ] bottom left.  ".into()
    } else if keypad.rows > 0 {
        let rows: Vec<&str> = MATRIX
            .iter()
            .take(keypad.rows.into())
            .map(|row| &row[..keypad.columns.into()])
            .collect();
        format!("Key rows: {}.  ", rows.join(" "))
    } else {
        String::new()
    };
    keys + "^P power cycle  ^O override  ^C quit"
}

pub(super) fn forward(model: &Model, events: &Sender<Event>) -> Result<()> {
    loop {
        // Windows reports releases too.
        let Some(KeyEvent { code, modifiers, .. }) = event::read()?.as_key_press_event() else {
            continue;
        };
        match (modifiers.contains(KeyModifiers::CONTROL), code, key(model, code)) {
            (true, KeyCode::Char('c' | 'd'), _) => events.send(Event::Quit)?,
            (true, KeyCode::Char('p'), _) => {
                events.send(Event::Step(Step::PowerCycle(Boot::Normal)))?
            }
            (true, KeyCode::Char('o'), _) => {
                events.send(Event::Step(Step::PowerCycle(Boot::Override)))?
            }
            (false, _, Some(key)) => {
                events.send(Event::Step(Step::Press(key)))?;
                thread::sleep(TAP);
                events.send(Event::Step(Step::Release(key)))?;
            }
            _ => {}
        }
    }
}

fn key(model: &Model, code: KeyCode) -> Option<Key> {
    let (row, column) = match (model.has(Feature::Panel), code) {
        (true, KeyCode::Char('[')) => (1, 1),
        (true, KeyCode::Up) => (1, 2),
        (true, KeyCode::Right) => (1, 3),
        (true, KeyCode::Left) => (2, 1),
        (true, KeyCode::Enter) => (2, 2),
        (true, KeyCode::Char(']')) => (3, 1),
        (true, KeyCode::Down) => (3, 2),
        (false, KeyCode::Char(typed)) => {
            (1..).zip(MATRIX).find_map(|(row, keys)| Some((row, keys.find(typed)? as u8 + 1)))?
        }
        _ => return None,
    };
    Some(Key { row, column }).filter(|&key| model.keypad.is_fitted(key))
}
