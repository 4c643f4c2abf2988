//! The Commands menu, which inserts any line from a small form.

use perigee_protocol::{Id, Model, Spec};
use perigee_script::assist;
use yew::prelude::*;

use super::{
    Action, Script,
    menu::{Destination, Rewrite, key_words},
};
use crate::{
    request::Requests,
    ui::{Arrival, Field, Menu, Picker, Sends, Shared, prose},
};

/// An item of the menu.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entry {
    Screen,
    Show,
    OnKey,
    Wait,
    Value,
    Command(Id),
}

/// An entry, and what has been filled in for it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Form {
    entry: Entry,
    blanks: Vec<Blank>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Blank {
    name: &'static str,
    accepts: String,
    /// Empty if it is typed.
    choices: Vec<String>,
    value: String,
}

impl Entry {
    fn all(model: &'static Model) -> Vec<Self> {
        let mut entries = vec![Self::Screen, Self::Show, Self::OnKey, Self::Wait, Self::Value];
        entries.retain(|&it| it != Self::OnKey || model.keypad.rows > 0);
        entries.extend(Spec::on(model).map(|spec| Self::Command(spec.id)));
        entries
    }

    /// Its name, and a line on what it does.
    fn words(self, model: &Model) -> (&'static str, &'static str) {
        match self {
            Self::Screen => ("screen", "Adds a screen, for a menu or to take turns with others."),
            Self::Show => ("show", "Goes on to a screen."),
            Self::OnKey => ("on key", "Says which screen a key leads to."),
            Self::Wait => ("wait", "Lets time pass before the next line."),
            Self::Value => ("value", "Names a number or a text that can change."),
            Self::Command(id) => (id.spec().name, id.spec().summary(model)),
        }
    }
}

impl Blank {
    fn typed(name: &'static str, accepts: &str, value: &str) -> Self {
        Self { name, accepts: accepts.into(), choices: Vec::new(), value: value.into() }
    }

    fn chosen(name: &'static str, choices: Vec<String>, index: usize) -> Self {
        let value = choices.get(index).cloned().unwrap_or_default();
        Self { name, accepts: String::new(), choices, value }
    }

    fn choice(&self) -> Option<usize> {
        self.choices.iter().position(|choice| *choice == self.value)
    }
}

impl Form {
    pub(super) fn fill(&mut self, parameter: usize, value: &str) {
        if let Some(blank) = self.blanks.get_mut(parameter) {
            blank.value = value.into();
        }
    }

    fn line(&self, model: &Model) -> String {
        let values = Vec::from_iter(self.blanks.iter().map(|blank| blank.value.trim()));
        match (self.entry, &values[..]) {
            (Entry::Value, [name, "", sample]) => {
                format!("value {name} = \"{}\"", sample.replace('\\', r"\\").replace('"', "\\\""))
            }
            (Entry::Value, [name, range, sample]) => format!("value {name} {range} = {sample}"),
            _ => [&[self.entry.words(model).0], &values[..]].concat().join(" "),
        }
    }
}

impl Script {
    pub(super) fn open_form(&mut self, entry: Entry, requests: &mut Requests) {
        if !matches!(entry, Entry::Command(_)) {
            self.rewrite_as_script(requests);
        }
        let model = self.model();
        let outline = self.outline();
        let screens = outline.iter().flat_map(|it| &it.screens).map(|it| it.name.clone());
        let screens = Vec::from_iter(screens);
        let here = outline.as_ref().and_then(|it| it.screen_at(self.caret_line())).unwrap_or(0);
        let next = (here + 1) % screens.len().max(1);
        let blanks = match entry {
            Entry::Screen => {
                let name = outline.map(|it| it.free_name()).unwrap_or_default();
                vec![Blank::typed("name", "letters and digits", &name)]
            }
            Entry::Show => vec![Blank::chosen("screen", screens, next)],
            Entry::OnKey => vec![
                Blank::chosen("on screen", screens.clone(), here),
                Blank::chosen("key", keys(model).map(|(name, _)| name).collect(), 0),
                Blank::chosen("leads to", screens, next),
            ],
            Entry::Wait => vec![Blank::typed("time", "like 600ms, 2s or 1min", "2s")],
            Entry::Value => vec![
                Blank::typed("name", "letters and digits", "reading"),
                Blank::typed("range", "none for a text", "0..100"),
                Blank::typed("sample", "what it starts as", "58"),
            ],
            Entry::Command(id) => Vec::from_iter(id.spec().parameters.iter().map(|it| Blank {
                name: it.name,
                accepts: it.kind.accepts(model).to_string(),
                choices: assist::choices(it.kind, model),
                value: assist::sample(it, model),
            })),
        };
        self.form = Some(Form { entry, blanks });
    }

    pub(super) fn submit_form(&mut self, requests: &mut Requests) {
        let Some(form) = self.form.take() else { return };
        match self.rewritten_by(&form) {
            Ok(Some(rewrite)) => self.take_rewrite(rewrite, requests),
            Ok(None) => self.insert_lines(&form.line(self.model()), requests),
            Err(_) => self.form = Some(form),
        }
    }

    /// `None` for a command, which goes in at the caret whatever the rest of the script is.
    fn rewritten_by(&self, form: &Form) -> Result<Option<Rewrite>, String> {
        let model = self.model();
        let line = form.line(model);
        if let Entry::Command(_) = form.entry {
            return perigee_script::Script::parse(&line, model)
                .map(|_| None)
                .map_err(|it| it.message);
        }
        let outline = self.outline().ok_or("mend the script's errors first")?;
        let choice = |blank: usize| form.blanks[blank].choice().ok_or("add a `screen` first");
        let rewrite = match form.entry {
            Entry::Screen => outline.with_screen(form.blanks[0].value.trim()),
            Entry::OnKey => {
                let code = keys(model).nth(choice(1)?).map_or(0, |(_, code)| code);
                outline.with_route(choice(0)?, code, Destination::Screen(choice(2)?))
            }
            Entry::Value => outline.with_declaration(&line),
            Entry::Show => {
                choice(0).map_err(String::from).and(outline.with_line(self.caret_line(), &line))
            }
            _ => outline.with_line(self.caret_line(), &line),
        };
        rewrite.map(Some)
    }
}

/// Each key's name, and the code that it sends from the factory.
fn keys(model: &Model) -> impl Iterator<Item = (String, u8)> {
    let fitted = model.keypad.keys().enumerate().filter(|&(_, key)| model.keypad.is_fitted(key));
    fitted.map(|(index, key)| {
        let code = model.keypad.factory_code(index);
        (key_words(model, key, code), code)
    })
}

pub(super) fn commands_menu(model: &'static Model, act: &Callback<Action>) -> Html {
    let entries = Entry::all(model);
    let items = Vec::from_iter(entries.iter().map(|it| it.words(model).0.to_owned()));
    let notes = Vec::from_iter(entries.iter().map(|it| it.words(model).1));
    let on_choose = act.reform(move |index: usize| Action::OpenForm(entries[index]));
    html! { <Menu label="Commands" {items} {notes} {on_choose} /> }
}

#[derive(PartialEq, Properties)]
pub(super) struct Props {
    pub(super) script: Shared<Script>,
    pub(super) act: Callback<Action>,
}

#[function_component]
pub(super) fn CommandForm(Props { script, act }: &Props) -> Html {
    let Some(form) = &script.form else { return Html::default() };
    let field = |(parameter, blank): (usize, &Blank)| {
        let Blank { name, accepts, choices, value } = blank.clone();
        let fill = act.reform(move |value| Action::FillForm { parameter, value });
        match blank.choice() {
            Some(selected) => html! {
                <label class="labelled">
                    <span>{ name }</span>
                    <Picker label={name} options={choices.clone()} {selected}
                        on_choose={fill.reform(move |index: usize| choices[index].clone())} />
                </label>
            },
            None if accepts.is_empty() => Html::default(),
            None => html! {
                <label class="labelled">
                    <span>{ format!("{name} ({accepts})") }</span>
                    <Field label={name} {value} on_input={fill} />
                </label>
            },
        }
    };
    let (name, summary) = form.entry.words(script.model());
    let error = script.rewritten_by(form).err();
    html! {
        <div class="card">
            <Arrival title={format!("Insert {name}")}>
                <p>{ prose(summary) }</p>
                <div class="row">{ for form.blanks.iter().enumerate().map(field) }</div>
                <p class="remark bad" aria-live="polite">{ error.as_deref().map(prose) }</p>
                <div class="row">
                    <button class="main" disabled={error.is_some()} onclick={act.click(Action::SubmitForm)}>{ "Insert" }</button>
                    <button onclick={act.click(Action::CloseForm)}>{ "Close" }</button>
                </div>
            </Arrival>
        </div>
    }
}
