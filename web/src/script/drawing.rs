//! Drawing on the glass, which adds lines to the script.

use std::ops::Range;

use perigee_emulator::{Display, Player};
use perigee_protocol::{Definition, Glyph, Step};

use super::{
    Script, Shown,
    figures::{Figure, Site},
    history::Direction,
    lines,
};
use crate::{
    module::{Touch, moved},
    request::{Effect, Request, Requests},
};

#[derive(Clone, Default)]
pub(super) struct Drawing {
    /// Counted row by row.
    pub(super) cell: Option<usize>,
    /// The screen that was shown when it was chosen, by its first step.
    pub(super) screen: Option<usize>,
    /// The value for a field or a gauge, by its place among the declared ones. Past them is a new one.
    pub(super) value: usize,
    typing: Option<Typing>,
    pub(super) error: Option<String>,
}

/// Text being typed on the glass. Each letter rewrites its lines.
#[derive(Clone)]
struct Typing {
    first_cell: usize,
    codes: Vec<u8>,
    /// Where its lines are in the script, and the glass without them.
    span: Range<usize>,
    under: Display,
}

impl Drawing {
    /// The script has changed under it.
    pub(super) fn end_typing(&mut self) {
        self.typing = None;
        self.error = None;
    }
}

impl Script {
    pub(super) fn touch(&mut self, touch: Touch, shown: &Shown, requests: &mut Requests) {
        let cell = self.drawing_cell();
        self.drawing.screen = shown.screen;
        match touch {
            Touch::Focus(true) => self.drawing.cell = Some(cell),
            Touch::Focus(false) => {}
            Touch::Point(cell) => {
                self.pointed = cell.and_then(|cell| self.line_that_wrote(cell, shown))
            }
            Touch::Click(cell) => self.pick(cell, shown),
            Touch::Move(by) => self.pick(moved(cell, by, self.model()), shown),
            Touch::Enter => {
                self.pick(cell, shown);
                requests.push(Effect::FocusEditor.into());
            }
            Touch::Type(text) => self.type_on_glass(cell, &text, requests),
            Touch::Backspace => self.backspace(cell, requests),
            Touch::Delete => self.erase(cell, requests),
            Touch::Undo => self.travel_on_screen(Direction::Back, requests),
            Touch::Redo => self.travel_on_screen(Direction::Forward, requests),
        }
    }

    pub(super) fn draw(&mut self, figure: &Figure, requests: &mut Requests) {
        let Some(display) = self.glass_to_draw_on(requests) else { return };
        let cell = self.drawing_cell();
        let columns = usize::from(self.model().columns);
        let mut rest_of_row = cell..(cell / columns + 1) * columns;
        let shows_value = |cell| self.shows_value(&display, cell);
        let lines = if *figure == Figure::Bar && rest_of_row.any(shows_value) {
            Err("Not drawn: a bar blanks the rest of its row, and a value is shown there.".into())
        } else {
            self.site(&display, cell).lines_for(figure)
        };
        match lines.and_then(|lines| self.add(None, &lines, requests)) {
            Ok(()) => {
                let next = if matches!(figure, Figure::Icon(_)) { cell + 1 } else { cell };
                self.drawing.cell = Some(next.min(self.model().cells() - 1));
            }
            Err(why) => self.drawing.error = Some(why),
        }
    }

    /// Adds `lines` to what is shown, and a declaration above all steps, unless the script would
    /// then have an error, as when it runs out of glyphs.
    pub(super) fn add(
        &mut self,
        declaration: Option<&str>,
        lines: &[String],
        requests: &mut Requests,
    ) -> Result<(), String> {
        let (mut text, mut added) = self.with_lines(lines, self.end_of_drawing());
        if let Some(declaration) = declaration {
            let first_step = self.analysis.lines.first().map(|&line| lines::start_of(&text, line));
            let after_break = added.start + usize::from(added.start > 0);
            text.insert_str(first_step.unwrap_or(after_break), &format!("{declaration}\n"));
            added.end += declaration.len() + 1;
        }
        perigee_script::Script::parse(&text, self.model())
            .map_err(|error| format!("Not drawn: {}.", error.message))?;
        if let Some(screen) = &mut self.drawing.screen {
            *screen += usize::from(declaration.is_some());
        }
        self.show_edit(text, added.end, requests);
        Ok(())
    }

    /// Defines one glyph in a free slot, after the caret's line.
    pub(super) fn insert_glyph(&mut self, dots: Glyph, requests: &mut Requests) {
        let claimed = match self.glass_to_draw_on(requests) {
            Some(display) => self.site(&display, 0).claim(dots, &[]),
            None => Err(self.drawing.error.take().unwrap_or_default()),
        };
        match claimed {
            Ok((slot, line)) => {
                self.insert_lines(&line, requests);
                let character = self.model().rom.character(slot);
                requests.push(Request::tell(format!(
                    "Added in slot {slot}. In text, write it as {character} or `\\{slot}`."
                )));
            }
            Err(why) => requests.push(Request::tell(why)),
        }
    }

    fn pick(&mut self, cell: usize, shown: &Shown) {
        self.drawing.end_typing();
        self.history.end_word();
        self.drawing.cell = Some(cell);
        if let Some(line) = self.line_that_wrote(cell, shown) {
            self.go_to(line, 1);
        }
    }

    fn type_on_glass(&mut self, cell: usize, text: &str, requests: &mut Requests) {
        let rom = self.model().rom;
        let codes: Result<Vec<_>, _> =
            rom.cells(text).map(|(_, code)| rom.sendable(code?)).collect();
        match codes {
            Ok(codes) => self.type_codes(cell, &codes, requests),
            Err(missing) => self.drawing.error = Some(format!("Not drawn: {missing}.")),
        }
    }

    /// Takes back the last letter being typed, or else blanks the cell before this one.
    fn backspace(&mut self, cell: usize, requests: &mut Requests) {
        let taken_back = self.drawing.typing.as_mut().and_then(|typing| typing.codes.pop());
        if taken_back.is_some() {
            self.type_codes(cell, &[], requests);
        } else {
            self.erase(cell.saturating_sub(1), requests);
        }
    }

    /// Undoes or redoes, and stays on the screen that is shown.
    fn travel_on_screen(&mut self, direction: Direction, requests: &mut Requests) {
        let screen = self.drawing.screen;
        self.travel(direction, requests);
        requests.push(Effect::SkipToEnd(screen).into());
    }

    /// The cell that is being drawn in, which another model may lack.
    pub(super) fn drawing_cell(&self) -> usize {
        self.drawing.cell.unwrap_or(0).min(self.model().cells() - 1)
    }

    fn erase(&mut self, cell: usize, requests: &mut Requests) {
        self.drawing.end_typing();
        self.type_codes(cell, b" ", requests);
        self.drawing.end_typing();
        self.drawing.cell = Some(cell);
    }

    fn type_codes(&mut self, cell: usize, codes: &[u8], requests: &mut Requests) {
        let typing = self.drawing.typing.take().or_else(|| {
            let under = self.glass_to_draw_on(requests)?;
            Some(Typing { first_cell: cell, codes: Vec::new(), span: self.end_of_drawing(), under })
        });
        let Some(mut typing) = typing else { return };
        let cells = self.model().cells();
        typing.codes.extend(codes);
        typing.codes.truncate(cells - typing.first_cell);
        let lines = self.site(&typing.under, cell).text(typing.first_cell, &typing.codes);
        let (text, span) = self.with_lines(&lines, typing.span);
        self.show_edit(text, span.end, requests);
        typing.span = span;
        self.drawing.cell = Some((typing.first_cell + typing.codes.len()).min(cells - 1));
        self.drawing.typing = Some(typing);
    }

    /// The display at the place where lines would be added.
    pub(super) fn glass_to_draw_on(&mut self, requests: &mut Requests) -> Option<Display> {
        self.rewrite_as_script(requests);
        if !self.is_linked() || !self.analysis.is_script() {
            self.drawing.error = Some(
                "Drawing adds lines to a script, so the editor must hold one without errors."
                    .into(),
            );
            return None;
        }
        let mut display = self.powered_up();
        let mut player = Player::new(self.steps().clone());
        player.finish(&mut display);
        if let Some(step) = self.drawing.screen {
            player.show(step);
        }
        player.advance(&mut display, std::time::Duration::ZERO);
        Some(display)
    }

    pub(super) fn site<'a>(&'a self, display: &'a Display, cell: usize) -> Site<'a> {
        Site { display, slots: &self.analysis.slots, cell }
    }

    /// The end of a line: the script's last, or the last that the shown screen sends at once.
    fn end_of_drawing(&self) -> Range<usize> {
        let text = &self.draft.script;
        let end = match self.last_step_sent_at_once() {
            Some(step) => lines::start_of(text, self.analysis.lines[step] + 1),
            None => text.len(),
        };
        let end = text[..end].trim_end_matches(['\r', '\n']).len();
        end..end
    }

    /// Of the shown screen, the last step that sends before anything waits, or else its first.
    fn last_step_sent_at_once(&self) -> Option<usize> {
        let first = self.drawing.screen?;
        let mut last = None;
        for (index, step) in self.steps().iter().enumerate().skip(first) {
            let Step::Define(definition) = step else { break };
            match definition {
                Definition::Begin(_) | Definition::Send(_) | Definition::Draw(_) => {
                    last = Some(index)
                }
                Definition::OnKey { .. } => {}
                _ => break,
            }
        }
        last
    }

    /// The script with `lines` in place of `span`, and where they are in it.
    fn with_lines(&self, lines: &[String], span: Range<usize>) -> (String, Range<usize>) {
        let separator = if self.drawing.screen.is_some() { "\n  " } else { "\n" };
        let added = String::from_iter(lines.iter().flat_map(|line| [separator, line]));
        let added = if span.start == 0 { added.trim_start() } else { &added };
        let mut text = self.draft.script.clone();
        text.replace_range(span.clone(), added);
        (text, span.start..span.start + added.len())
    }

    fn show_edit(&mut self, text: String, caret: usize, requests: &mut Requests) {
        self.edit(text, caret, requests);
        requests.push(Effect::SkipToEnd(self.drawing.screen).into());
    }
}
