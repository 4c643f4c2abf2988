//! `screen`, `on key`, `show` and `end`: which lines belong to a screen, and where each name leads.

use std::fmt::Display;

use perigee_protocol::{Decoder, Definition, Model, Screen, Step};
use perigee_readers::syntax::{Fault, Parsed, Shape};

use super::{MAX_ERRORS, Rest, Script, text};
use crate::{
    Error, lex,
    vocabulary::{MAX_NAME, edit_distance},
};

/// Few enough that finding one by its name needs no index.
const MAX_SCREENS: usize = 256;

type Named = Screen<Vec<u8>>;

/// The screens of a script, as far as it has been read.
#[derive(Default)]
pub(super) struct Screens {
    all: Vec<Defined>,
    is_open: bool,
}

/// A screen, with what its lines have said so far.
struct Defined {
    screen: Named,
    keys: Vec<u8>,
    has_wait: bool,
    /// The step that shows another screen at its end.
    exit: Option<usize>,
}

/// A way from a screen back to itself.
struct Cycle {
    /// The screen's own `show`.
    exit: usize,
    /// Whether any screen on the way waits.
    has_wait: bool,
}

/// A screen's name. Where it leads is known only once the whole script has been read.
pub(super) fn name(rest: &mut Rest) -> Parsed<Named> {
    const WHAT: &str = "a screen's name: a letter, then up to 31 letters, digits, `-` or `_`";
    let word = rest.require(WHAT)?;
    let name = word.text.as_bytes();
    let is_plain = name.iter().all(|it| it.is_ascii_alphanumeric() || matches!(it, b'-' | b'_'));
    if !is_plain || name.len() >= MAX_NAME || !name.first().is_some_and(u8::is_ascii_alphabetic) {
        return Err(word.is_not(WHAT));
    }
    Ok(Screen { name: name.to_ascii_lowercase(), start: 0, goes_round: false })
}

/// What follows `on`.
pub(super) fn on_key(rest: &mut Rest) -> Parsed<Definition<Vec<u8>>> {
    const CODE: &str = "the code that the key sends: one quoted character, or a number";
    let expect = |rest: &mut Rest, name| {
        let what = format_args!("`{name}`, as in `on key \"A\" show main`");
        let word = rest.require(what)?;
        if word.is(name) { Ok(()) } else { Err(word.is_not(what)) }
    };
    expect(rest, "key")?;
    let word = rest.require(CODE)?;
    let mut codes = Vec::new();
    match word.shape {
        Shape::Bare => codes.extend(word.number().and_then(|it| u8::try_from(it).ok())),
        _ => text::append(word, text::Mapping::Ascii, &mut codes)?,
    }
    let [code] = codes[..] else { return Err(word.is_not(CODE)) };
    expect(rest, "show")?;
    Ok(Definition::OnKey { code, show: name(rest)? })
}

impl Screens {
    /// Makes `step`, the script's step `index`, part of the open screen if there is one.
    pub(super) fn place(
        &mut self,
        step: Step<Vec<u8>>,
        index: usize,
        model: &'static Model,
    ) -> Result<Step<Vec<u8>>, &'static str> {
        let Some(open) = self.all.last_mut().filter(|_| self.is_open) else {
            return self.place_outside(step, index);
        };
        Ok(Step::Define(match step {
            Step::Define(Definition::Begin(_)) => return Err("the screen above has no `end` yet"),
            Step::Define(Definition::OnKey { code, .. }) if open.keys.contains(&code) => {
                return Err("this screen follows that key already");
            }
            Step::Define(definition) => {
                match definition {
                    Definition::OnKey { code, .. } => open.keys.push(code),
                    _ => self.is_open = false,
                }
                definition
            }
            _ if open.exit.is_some() => {
                return Err("this can never happen, since the `show` above leaves the screen");
            }
            Step::Send(bytes) if !is_whole(&bytes, model) => {
                return Err(
                    "a key can interrupt a screen, so each of its lines must be whole commands",
                );
            }
            Step::Send(bytes) => Definition::Send(bytes),
            Step::Draw(figure) => Definition::Draw(figure),
            Step::Value(_) => return Err("a value belongs to all screens; declare it above them"),
            Step::Wait(time) => {
                open.has_wait |= !time.is_zero();
                Definition::Wait(time)
            }
            Step::Show(screen) => {
                open.exit = Some(index);
                Definition::Show(screen)
            }
            _ => {
                return Err(
                    "a screen holds commands, text, `wait`, `on key` and `show`; put this after its `end`",
                );
            }
        }))
    }

    fn place_outside(
        &mut self,
        step: Step<Vec<u8>>,
        index: usize,
    ) -> Result<Step<Vec<u8>>, &'static str> {
        match &step {
            Step::Define(Definition::Begin(_)) if self.all.len() == MAX_SCREENS => {
                return Err("a script can have 256 screens");
            }
            Step::Define(Definition::Begin(Screen { name, .. })) => {
                let is_taken = self.find(name).is_some();
                let screen = Screen { name: name.clone(), start: index, goes_round: false };
                self.all.push(Defined { screen, keys: Vec::new(), has_wait: false, exit: None });
                self.is_open = true;
                if is_taken {
                    return Err("there is a screen of that name already");
                }
            }
            Step::Define(_) => {
                return Err("this belongs in a screen, which starts with `screen NAME`");
            }
            _ => {}
        }
        Ok(step)
    }

    /// Tells each step that names a screen where that is. `text` is the script's.
    pub(super) fn link(mut self, script: &mut Script, text: &str, errors: &mut Vec<Error>) {
        let lines = &script.lines;
        let mut refuse = |step: usize, message: &dyn Display| {
            if errors.len() < MAX_ERRORS {
                errors.push(at_last_word(text, lines[step], message));
            }
        };
        if let Some(open) = self.all.last().filter(|_| self.is_open) {
            refuse(open.screen.start, &"this screen has no `end`");
        }
        for index in 0..self.all.len() {
            let Some(Cycle { exit, has_wait }) = self.cycle_from(index, &script.steps) else {
                continue;
            };
            self.all[index].screen.goes_round = true;
            if !has_wait {
                refuse(exit, &"this leads round to the same screen without a pause; add a `wait`");
            }
        }
        for (index, step) in script.steps.iter_mut().enumerate() {
            let Some(screen) = screen_named_by(step) else { continue };
            match self.find(&screen.name) {
                Some(found) => *screen = self.all[found].screen.clone(),
                None => match self.nearest(&screen.name) {
                    Some(name) => {
                        refuse(index, &format_args!("unknown screen; did you mean `{name}`?"))
                    }
                    None => {
                        refuse(index, &"unknown screen; define it between `screen NAME` and `end`")
                    }
                },
            }
        }
    }

    /// `None` unless its `show` leads back to that screen.
    fn cycle_from(&self, first: usize, steps: &[Step<Vec<u8>>]) -> Option<Cycle> {
        let mut at = first;
        let mut has_wait = false;
        for _ in &self.all {
            has_wait |= self.all[at].has_wait;
            let Step::Define(Definition::Show(next)) = steps.get(self.all[at].exit?)? else {
                break;
            };
            at = self.find(&next.name)?;
            if at == first {
                return Some(Cycle { exit: self.all[first].exit?, has_wait });
            }
        }
        None
    }

    /// Exported code drops `-` and `_` from names, so they tell no two screens apart.
    fn find(&self, name: &[u8]) -> Option<usize> {
        let is_kept = |it: &&u8| it.is_ascii_alphanumeric();
        let is_same =
            |it: &Defined| it.screen.name.iter().filter(is_kept).eq(name.iter().filter(is_kept));
        self.all.iter().position(is_same)
    }

    fn nearest(&self, name: &[u8]) -> Option<&str> {
        let names = self.all.iter().map(|it| &it.screen.name);
        str::from_utf8(names.min_by_key(|it| edit_distance(name, it))?).ok()
    }
}

fn screen_named_by(step: &mut Step<Vec<u8>>) -> Option<&mut Named> {
    match step {
        Step::Show(screen) | Step::Define(Definition::Begin(screen) | Definition::Show(screen)) => {
            Some(screen)
        }
        Step::Define(Definition::OnKey { show, .. }) => Some(show),
        _ => None,
    }
}

fn is_whole(bytes: &[u8], model: &'static Model) -> bool {
    let mut decoder = Decoder::new(model);
    for &byte in bytes {
        decoder.push(byte);
    }
    decoder.pending().is_empty()
}

/// A screen's name is always the last word of its line.
fn at_last_word(text: &str, number: usize, message: &dyn Display) -> Error {
    let line = lex::lines(text).nth(number - 1).unwrap_or_default();
    let last = lex::words(line).filter(|word| word.shape != Shape::Comment).last();
    Fault::new(last.map_or(0..0, |word| word.span()), message).locate(line, number)
}
