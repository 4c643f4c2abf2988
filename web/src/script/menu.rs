//! Building a menu without its syntax: screens, and where each key leads.

mod outline;
mod strip;

use perigee_protocol::{Feature, Key, Model};
use perigee_render::{
    Playback,
    face::{key_name, legend},
};

pub(super) use outline::{Outline, Rewrite};
pub(crate) use strip::ScreenStrip;

use super::{Script, lines};
use crate::request::{Effect, Requests};

#[derive(Clone, Default)]
pub(super) struct Menu {
    /// The last key that was pressed, if it led nowhere.
    loose_key: Option<Press>,
    error: Option<String>,
}

/// A key of the module, as it went down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Press {
    pub(crate) key: Key,
    pub(crate) code: u8,
    /// The first step of the screen that was shown.
    pub(crate) screen: Option<usize>,
}

/// Screens are counted in the order of their definitions.
#[derive(Clone, Debug)]
pub(crate) enum Action {
    Press(Press),
    /// The shown screen's own controls are in use, so its turn must not end.
    Hold,
    Show(usize),
    Add,
    Rename(usize, String),
    Remove(usize),
    Lead {
        from: usize,
        code: u8,
        to: Destination,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Destination {
    Screen(usize),
    NewScreen,
    Nowhere,
}

impl Script {
    pub(super) fn build_menu(&mut self, action: Action, requests: &mut Requests) {
        if let Action::Hold = action {
            return self.hold_screen(requests);
        }
        self.menu = Menu::default();
        self.drawing.leave();
        let adds_screen =
            matches!(action, Action::Add | Action::Lead { to: Destination::NewScreen, .. });
        if let Action::Press(press) = action {
            self.menu.loose_key = self.outline().filter(|it| !it.follows(press)).map(|_| press);
            return;
        }
        self.rewrite_as_script(requests);
        let Some(outline) = self.outline() else {
            self.menu.error = Some("Mend the script's errors first.".into());
            return;
        };
        let rewrite = match action {
            Action::Press(_) | Action::Hold => return,
            Action::Show(screen) => {
                if let Some(screen) = outline.screens.get(screen) {
                    // Commands go in after the caret, and belong at the screen's end.
                    self.go_to(screen.last_line - 1, 1);
                    requests.push(Effect::SkipToEnd(Some(screen.start)).into());
                }
                return;
            }
            Action::Add => outline.with_screen(&outline.free_name()),
            Action::Rename(screen, name) => outline.with_name(screen, &name),
            Action::Remove(screen) => outline.without_screen(screen),
            Action::Lead { from, code, to } => outline.with_route(from, code, to),
        };
        match rewrite {
            Ok(rewrite) => {
                self.take_rewrite(rewrite, requests);
                // A new screen is blank, and is typed on next.
                requests.extend(adds_screen.then_some(Effect::FocusGlass.into()));
            }
            Err(why) => self.menu.error = Some(format!("Not changed: {why}.")),
        }
    }

    pub(super) fn hold_screen(&self, requests: &mut Requests) {
        requests.push(Effect::SetPlayback(Playback { running: false, ..self.playback }).into());
    }

    /// `None` unless the editor holds a script without errors.
    pub(super) fn outline(&self) -> Option<Outline> {
        let is_script = self.is_linked() && self.analysis.is_script();
        is_script.then(|| Outline::read(&self.draft.script, self.model()).ok()).flatten()
    }

    /// The caret goes to the end of its line, which shows the screen that this is in.
    pub(super) fn take_rewrite(
        &mut self,
        Rewrite { text, line }: Rewrite,
        requests: &mut Requests,
    ) {
        let start = lines::start_of(&text, line);
        let caret = start + text[start..].lines().next().map_or(0, str::len);
        self.edit(text, caret, requests);
    }
}

/// A key as the module shows it: the panel's by its arrow, and any other by the code on its cap.
pub(super) fn key_words(model: &Model, key: Key, code: u8) -> String {
    if model.has(Feature::Panel) { key_name(model, key) } else { format!("Key {}", legend(code)) }
}
