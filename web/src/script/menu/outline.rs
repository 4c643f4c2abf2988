//! A script's screens and keys, and the script as it would be after a change to them.

use perigee_protocol::{Decoder, Definition, Id, Model, Spec, Step, Token};
use perigee_script::{Script, describe};

use super::{Destination, Press, key_words};

const INDENT: &str = "  ";

/// Lines count from 1.
#[derive(Clone)]
pub(in crate::script) struct Outline {
    model: &'static Model,
    lines: Vec<String>,
    script: Script,
    pub(in crate::script) screens: Vec<Screen>,
}

#[derive(Clone)]
pub(in crate::script) struct Screen {
    pub(in crate::script) name: String,
    /// The step that begins it.
    pub(super) start: usize,
    first_line: usize,
    pub(super) last_line: usize,
    pub(super) routes: Vec<Route>,
}

#[derive(Clone, Copy)]
pub(super) struct Route {
    pub(super) code: u8,
    /// The step that begins the screen that it leads to.
    pub(super) target: usize,
    line: usize,
}

/// A script that has no errors, and the line to look at.
pub(in crate::script) struct Rewrite {
    pub(in crate::script) text: String,
    pub(in crate::script) line: usize,
}

type Outcome = Result<Rewrite, String>;

impl Outline {
    pub(in crate::script) fn read(text: &str, model: &'static Model) -> Result<Self, String> {
        let script = Script::parse(text, model).map_err(|error| error.message)?;
        let mut screens = Vec::<Screen>::new();
        for (start, (step, &line)) in script.steps.iter().zip(&script.lines).enumerate() {
            match (step, screens.last_mut()) {
                (Step::Define(Definition::Begin(screen)), _) => {
                    let name = String::from_utf8_lossy(&screen.name).into();
                    let routes = Vec::new();
                    screens.push(Screen { name, start, first_line: line, last_line: line, routes });
                }
                (Step::Define(Definition::OnKey { code, show }), Some(open)) => {
                    open.routes.push(Route { code: *code, target: show.start, line });
                }
                (Step::Define(Definition::End), Some(open)) => open.last_line = line,
                _ => {}
            }
        }
        Ok(Self { model, lines: text.lines().map(String::from).collect(), script, screens })
    }

    /// Which screen that step begins.
    pub(super) fn index_of(&self, start: Option<usize>) -> Option<usize> {
        self.screens.iter().position(|screen| Some(screen.start) == start)
    }

    /// The screen that a line is in.
    pub(in crate::script) fn screen_at(&self, line: usize) -> Option<usize> {
        self.screens.iter().position(|it| (it.first_line..=it.last_line).contains(&line))
    }

    pub(super) fn follows(&self, press: Press) -> bool {
        let screen = self.index_of(press.screen).map(|index| &self.screens[index]);
        screen.is_some_and(|it| it.routes.iter().any(|route| route.code == press.code))
    }

    pub(in crate::script) fn free_name(&self) -> String {
        let names = (self.screens.len().max(1) + 1..).map(|number| format!("screen{number}"));
        let is_free = |name: &String| self.screens.iter().all(|it| it.name != *name);
        names.into_iter().find(is_free).unwrap_or_default()
    }

    /// With a blank screen after the others. What a script without screens shows becomes its first.
    pub(in crate::script) fn with_screen(&self, name: &str) -> Outcome {
        let Some(last) = self.screens.last() else {
            return self.then(self.as_one_screen()?)?.with_screen(name);
        };
        let mut lines = self.lines.clone();
        let added =
            [String::new(), format!("screen {name}"), format!("{INDENT}clear"), "end".into()];
        lines.splice(last.last_line..last.last_line, added);
        self.checked(&lines, last.last_line + 3)
    }

    pub(super) fn with_name(&self, screen: usize, name: &str) -> Outcome {
        let screen = self.screen(screen)?;
        let name = Vec::from_iter(name.split_whitespace()).join("-").replace('#', "");
        let mut lines = self.lines.clone();
        for (_, line) in self.mentions(screen) {
            lines[line - 1] = self.naming(line, &name);
        }
        self.checked(&lines, screen.first_line)
    }

    /// The keys that led to it go too, and what showed it shows another.
    pub(super) fn without_screen(&self, screen: usize) -> Outcome {
        let gone = self.screen(screen)?;
        let heir = self.screens.iter().find(|it| it.start != gone.start);
        let heir = heir.ok_or("this is the only screen")?;
        let mut lines = Vec::from_iter(self.lines.iter().cloned().map(Some));
        for (step, line) in self.mentions(gone) {
            let shows = matches!(step, Step::Show(_) | Step::Define(Definition::Show(_)));
            lines[line - 1] = shows.then(|| self.naming(line, &heir.name));
        }
        lines[gone.first_line - 1..gone.last_line].fill(None);
        if let Some(after) = lines.get_mut(gone.last_line) {
            after.take_if(|line| line.trim().is_empty());
        }
        let line = lines[..heir.first_line].iter().flatten().count();
        self.checked(&Vec::from_iter(lines.into_iter().flatten()), line)
    }

    /// A key that leads to a new screen shows that one, which is to be drawn next.
    pub(in crate::script) fn with_route(&self, from: usize, code: u8, to: Destination) -> Outcome {
        let target = match to {
            Destination::Screen(index) => Some(self.screen(index)?),
            Destination::Nowhere => None,
            Destination::NewScreen => {
                let added = self.with_screen(&self.free_name())?;
                let line = added.line + 1;
                let longer = self.then(added)?;
                let last = Destination::Screen(longer.screens.len() - 1);
                return Ok(Rewrite { line, ..longer.with_route(from, code, last)? });
            }
        };
        let screen = self.screen(from)?;
        let old = screen.routes.iter().find(|route| route.code == code);
        let place =
            old.map_or(screen.last_line - 1..screen.last_line - 1, |it| it.line - 1..it.line);
        let mut lines = self.lines.clone();
        let line = target.map(|Screen { name, .. }| match old {
            Some(old) => self.naming(old.line, name),
            None => self.route_line(code, name),
        });
        lines.splice(place.clone(), line);
        self.checked(&lines, place.start + 1)
    }

    /// With `line` after line `after`, indented if that is in a screen.
    pub(in crate::script) fn with_line(&self, after: usize, line: &str) -> Outcome {
        let is_inside =
            self.screens.iter().any(|it| (it.first_line..it.last_line).contains(&after));
        let after = after.min(self.lines.len());
        let mut lines = self.lines.clone();
        lines.insert(after, format!("{}{line}", if is_inside { INDENT } else { "" }));
        self.checked(&lines, after + 1)
    }

    /// After the other declarations, and above all else.
    pub(in crate::script) fn with_declaration(&self, line: &str) -> Outcome {
        let declared = self.script.steps.iter().take_while(|it| matches!(it, Step::Value(_)));
        let after = match declared.count() {
            0 => self.script.lines.first().map_or(self.lines.len(), |first| first - 1),
            count => self.script.lines[count - 1],
        };
        self.with_line(after, line)
    }

    /// What a person calls the key that sends `code` from the factory, or else the code.
    pub(super) fn key_words(&self, code: u8) -> String {
        let keypad = self.model.keypad;
        let own = keypad.keys().enumerate().find(|&(index, _)| keypad.factory_code(index) == code);
        own.map_or(format!("Key code {code}"), |(_, key)| key_words(self.model, key, code))
    }

    fn route_line(&self, code: u8, name: &str) -> String {
        let show = perigee_protocol::Screen { name: name.as_bytes(), start: 0, goes_round: false };
        let line = describe(&Step::Define(Definition::OnKey { code, show }), self.model);
        format!("{INDENT}{line}  # {}", self.key_words(code))
    }

    /// That line, with another screen's name, which is its last word before any comment.
    fn naming(&self, line: usize, name: &str) -> String {
        let mut line = self.lines[line - 1].clone();
        let words = perigee_script::assist::highlight(&line);
        if let Some((span, _)) =
            words.into_iter().rfind(|(span, _)| !line[span.clone()].starts_with('#'))
        {
            line.replace_range(span, name);
        }
        line
    }

    /// What draws goes into a screen, and all else keeps its order around that. What is stored at
    /// the start stays above, or it would be stored again each time that the screen is shown.
    fn as_one_screen(&self) -> Outcome {
        let Script { steps, lines, .. } = &self.script;
        let sends =
            |step: &Step<_>| matches!(step, Step::Send(_) | Step::Draw(_) | Step::I2cWrite { .. });
        let stores = |step| self.command(step).is_some_and(|it| it.would_save(self.model, false));
        let first = steps.iter().position(|it| sends(it) && !stores(it)).unwrap_or(steps.len());
        let sent = steps.iter().rposition(sends).map_or(0, |last| last + 1).max(first);
        let end = sent + steps[sent..].iter().take_while(|it| matches!(it, Step::Wait(_))).count();

        let count = self.lines.iter().rposition(|it| !it.trim().is_empty()).map_or(0, |it| it + 1);
        let top = lines.get(first).map_or(count, |line| line - 1);
        let bottom = if end < steps.len() { lines[end - 1] } else { count };
        let mut above = self.lines[..top].to_vec();
        let mut inside = vec!["screen main".to_owned()];
        if !steps[first..end].iter().any(|it| self.command(it).is_some_and(|it| it.id == Id::Clear))
        {
            inside.push(format!("{INDENT}clear"));
        }
        for (number, line) in (top + 1..).zip(&self.lines[top..bottom]) {
            match lines.iter().position(|&it| it == number).map(|step| &steps[step]) {
                Some(Step::Value(_)) => above.push(line.clone()),
                None | Some(Step::Send(_) | Step::Draw(_) | Step::Wait(_)) => {
                    inside.push(format!("{INDENT}{line}").trim_end().into());
                }
                Some(_) => {
                    return Err(format!(
                        "a screen cannot hold line {number}; delete it, or make it a comment"
                    ));
                }
            }
        }
        inside.extend(["end".into(), String::new(), "show main".into()]);
        self.checked(&[&above, &inside, &self.lines[bottom..count]].concat(), 1)
    }

    /// The command that a step starts with.
    fn command(&self, step: &Step<Vec<u8>>) -> Option<&'static Spec> {
        match Decoder::new(self.model).take(&mut step.sent()?.as_slice())? {
            Token::Command(received) => Some(received.spec),
            _ => None,
        }
    }

    /// The steps that name a screen, with their lines.
    fn mentions(&self, screen: &Screen) -> impl Iterator<Item = (&Step<Vec<u8>>, usize)> {
        let names_it = |(step, _): &(&Step<Vec<u8>>, usize)| match step {
            Step::Show(named)
            | Step::Define(
                Definition::Begin(named)
                | Definition::Show(named)
                | Definition::OnKey { show: named, .. },
            ) => named.start == screen.start,
            _ => false,
        };
        self.script.steps.iter().zip(self.script.lines.iter().copied()).filter(names_it)
    }

    fn screen(&self, index: usize) -> Result<&Screen, String> {
        self.screens.get(index).ok_or("there is no screen yet; add one first".into())
    }

    fn then(&self, rewrite: Rewrite) -> Result<Self, String> {
        Self::read(&rewrite.text, self.model)
    }

    fn checked(&self, lines: &[String], line: usize) -> Outcome {
        let text = lines.join("\n") + "\n";
        Script::parse(&text, self.model).map_err(|error| error.message)?;
        Ok(Rewrite { text, line })
    }
}
