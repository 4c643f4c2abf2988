//! The glass's editor, at work on the script.

use perigee_protocol::{Command, Glyph, Step};
use perigee_script::describe;
use yew::prelude::*;

use super::{Script, Shown, menu, sheet::Sheet};
use crate::{
    module::{
        Touch,
        editor::{Choice, Edit, Outcome, Surface, Toolbar, Tools},
    },
    request::{Effect, Request, Requests},
    ui::Shared,
};

const NO_SCRIPT: &str =
    "Drawing changes the lines of a script, so the editor must hold one without errors.";

impl Script {
    pub(super) fn draw(&mut self, edit: &Edit, shown: &Shown, requests: &mut Requests) {
        if let Edit::Touch(Touch::Point(cell)) = edit {
            self.pointed = cell.and_then(|cell| self.line_that_wrote(cell, shown));
            return;
        }
        if let Edit::Add(Choice::Screen) = edit {
            self.history.end_word();
            return self.build_menu(menu::Action::Add, requests);
        }
        // Nothing of a program can be selected, so nothing of it can be moved.
        let is_move = matches!(edit, Edit::Touch(Touch::Drag(_) | Touch::Push(_)));
        let is_idle =
            edit.only_looks() || edit.travel().is_some() || is_move && !self.analysis.is_script();
        if !is_idle {
            self.rewrite_as_script(requests);
        }
        let mut sheet = match self.sheet(shown) {
            Ok(sheet) => sheet,
            // The caret still finds the lines of a program, as if on a blank glass.
            Err(why) => match Sheet::new("", self.powered_up(), None) {
                Ok(blank) if is_idle => blank,
                _ => return self.drawing.refuse(why),
            },
        };
        if let Some(direction) = edit.travel() {
            self.travel(direction, requests);
            if let Ok(after) = self.sheet(shown) {
                self.drawing.follow(direction, &sheet.sight(), &after.sight());
                requests.push(Effect::SkipToEnd(after.screen_step()).into());
            }
            return;
        }
        match self.drawing.reduce(edit, &mut sheet) {
            Outcome::Unchanged => {
                // What is typed next must not land on the screen whose turn comes next.
                if sheet.screen_waits() && !matches!(edit, Edit::Touch(Touch::Focus(_))) {
                    self.hold_screen(requests);
                }
                self.find_line(edit, shown, requests);
            }
            outcome => {
                if outcome == Outcome::NewStep {
                    self.history.end_word();
                }
                self.take(&sheet, requests);
            }
        }
    }

    /// Defines one glyph in a free slot, after the caret's line.
    pub(super) fn insert_glyph(&mut self, dots: Glyph, requests: &mut Requests) {
        self.rewrite_as_script(requests);
        let model = self.model();
        let claimed = self.sheet(&Shown::default()).and_then(|sheet| {
            let slot = sheet.sight().free_slot()?;
            let frame =
                Command::DefineGlyph { slot, dots }.encode(model).map_err(|it| it.to_string())?;
            self.insert_lines(&describe(&Step::Send(frame), model), requests);
            let character = model.rom.character(slot);
            Ok(format!("Added in slot {slot}. In text, write it as {character} or `\\{slot}`."))
        });
        requests.push(Request::tell(claimed.unwrap_or_else(|why| why)));
    }

    fn sheet(&self, shown: &Shown) -> Result<Sheet, String> {
        if !self.is_linked() || !self.analysis.is_script() {
            return Err(NO_SCRIPT.into());
        }
        Sheet::new(&self.draft.script, self.powered_up(), shown.screen)
    }

    /// The script's caret follows that of the glass.
    fn find_line(&mut self, edit: &Edit, shown: &Shown, requests: &mut Requests) {
        let Edit::Touch(touch @ (Touch::Click(_) | Touch::Move(_) | Touch::Find)) = edit else {
            return;
        };
        let cell = self.drawing.cell(self.model().cells()).unwrap_or(0);
        if let Some(line) = self.line_that_wrote(cell, shown) {
            self.go_to(line, 1);
        }
        if *touch == Touch::Find {
            requests.push(Effect::FocusEditor.into());
        }
    }

    /// Makes the sheet the script, with the caret on the last line that differs.
    fn take(&mut self, sheet: &Sheet, requests: &mut Requests) {
        let text = sheet.text();
        let same_lines = text
            .rsplit('\n')
            .zip(self.draft.script.rsplit('\n'))
            .take_while(|(new, old)| new == old);
        let caret = text.len().saturating_sub(same_lines.map(|(line, _)| line.len() + 1).sum());
        // Any other change of the script drops the selection.
        let editor = std::mem::take(&mut self.drawing);
        self.edit(text, caret, requests);
        self.drawing = editor;
        requests.push(Effect::SkipToEnd(sheet.screen_step()).into());
    }
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) script: Shared<Script>,
    pub(crate) on_edit: Callback<Edit>,
}

#[function_component]
pub(crate) fn DrawingTools(Props { script, on_edit }: &Props) -> Html {
    html! { <Toolbar editor={script.drawing.clone()} model={script.model()} tools={Tools::Script} {on_edit} /> }
}
