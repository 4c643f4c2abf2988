//! The dialogue about a display that does not answer: one question and one main button at a time.

use perigee_flasher::{
    Advice, Course, Decision, Failure, Remedy, Stage, Target,
    help::{Help, Question},
};
use perigee_protocol::Model;
use yew::prelude::*;

use super::{Action, panel::Props};
use crate::{
    module::ModelPicker,
    place::{Place, Topic},
    request::{Request, use_ask},
    ui::{Arrival, NumberField, Sends},
};

/// The buttons of one question.
struct Answers<'a> {
    props: &'a Props,
    ask: Callback<Request>,
}

#[function_component]
pub(super) fn Trouble(props: &Props) -> Html {
    let configure = &props.configure;
    let answers = Answers { props, ask: use_ask() };
    let (title, body) = match configure.course.stage() {
        Stage::NeedsPowerCycle => (
            "Switch the display off and on",
            html! {
                <>
                    <p>{ "Nothing is sent until you have. A USB display is switched off by unplugging it; then press Connect again." }</p>
                    <div class="row">{ answers.main("I have switched it off and on", [Decision::PowerCycled], None) }</div>
                </>
            },
        ),
        Stage::Unrecognised => answers.unrecognised(),
        _ => answers.question(),
    };
    html! {
        <div class="sheets dialogue">
            <Arrival {title}>{ body }</Arrival>
            if *configure.course.stage() == Stage::Silent {
                { answers.short_cuts() }
            }
        </div>
    }
}

impl Answers<'_> {
    /// Something has answered, but not as a model that can be written.
    fn unrecognised(&self) -> (&'static str, Html) {
        if let Some(Help { title, words, answers, .. }) = self.course().question() {
            // Only the label can tell, so no answer is the main one.
            let buttons = answers.into_iter().map(|it| {
                html! { <button onclick={self.answer(it.decision.into_iter().collect(), None)}>{ it.label }</button> }
            });
            return (title, html! { <><p>{ words }</p><div class="row">{ for buttons }</div></> });
        }
        match self.course().failure() {
            Some(Failure::Graphic(_)) => (
                "This is a graphic display",
                html! { <p>{ "Perigee configures only displays that show rows of characters." }</p> },
            ),
            Some(Failure::Echo | Failure::EchoingAdapter) => (
                "This port echoes",
                html! {
                    <>
                        <p>{ "Nothing can be written through a port that sends back what it is sent. Stop the echo, or use another port." }</p>
                        <div class="row"><button class="main" onclick={self.ask.click(Request::Connect)}>{ "Choose a port" }</button></div>
                    </>
                },
            ),
            _ => ("Which model is it most like?", self.model(None)),
        }
    }

    fn question(&self) -> (&'static str, Html) {
        let model = self.props.configure.model();
        let Help { title, words, checks, asks_model, answers, .. } =
            self.props.configure.question.help(self.course());
        if asks_model {
            return (title, self.model(answers.first().map(|it| it.next)));
        }
        let buttons = answers.into_iter().enumerate().map(|(index, it)| {
            html! { <button class={(index == 0).then_some("main")} onclick={self.answer(it.decision.into_iter().collect(), Some(it.next))}>{ it.label }</button> }
        });
        let body = html! {
            <>
                if checks.is_empty() {
                    <p>{ words }</p>
                } else {
                    <ul class="plain-list">{ for checks.iter().map(|it| html! { <li>{ *it }</li> }) }</ul>
                    <p><a href={Place::Reference(Topic::Hardware(Some(model))).to_string()}>{ format!("Wiring and jumpers of the {}", model.name) }</a></p>
                }
                <div class="row">{ for buttons }</div>
            </>
        };
        (title, body)
    }

    fn model(&self, next: Option<Question>) -> Html {
        let model = self.props.configure.model();
        let hint = self.course().hinted_model().filter(|hinted| !hinted.is_same_module_as(model));
        html! {
            <>
                <p>
                    { "Its name is on the label at the back." }
                    { hint.map(|hinted: &Model| format!(" Its USB id suggests the {hinted}.")) }
                </p>
                <div class="row">
                    <ModelPicker label="Its model" {model} on_choose={self.ask.reform(Request::ChooseModel)} />
                    { self.main("That is the one", [Decision::NameModel(model)], next) }
                </div>
            </>
        }
    }

    /// For those who know what is wrong.
    fn short_cuts(&self) -> Html {
        let configure = &self.props.configure;
        let is_advised = |own| {
            configure.question == Question::Remedies
                && matches!(self.course().advice(), Advice::Try { remedy, .. } if remedy == own)
        };
        let remedy = |remedy: Remedy| {
            // The last two need the owner to do something first, so they are explained first.
            let decision = if remedy < Remedy::PowerCycle {
                Decision::Try(remedy)
            } else {
                Decision::Consider(remedy)
            };
            self.other(remedy.title(), [decision], Question::Remedies)
        };
        let model = configure.model();
        let baud = configure.expected_rate.unwrap_or(model.factory_baud());
        let unverified = [Decision::NameModel(model), Decision::GoOnUnverified { baud }];
        html! {
            <section class="short-cuts">
                <h2>{ "If you know the cause" }</h2>
                <div class="row segments">{ for Remedy::LADDER.into_iter().filter(|it| !is_advised(*it)).map(remedy) }</div>
                <p class="note">{ "Every remedy but the scan lifts any lock, perhaps for good. A display at a non-standard rate can mishear that as a setting, so give such a rate first." }</p>
                <label class="labelled">
                    <span>{ "It may be at this non-standard rate" }</span>
                    <NumberField label="It may be at this non-standard rate" value={configure.expected_rate} range={50..=3_000_000}
                        on_change={self.props.act.reform(|baud| Action::ExpectRate(Some(baud)))}
                        on_clear={self.props.act.reform(|()| Action::ExpectRate(None))} />
                </label>
                <details>
                    <summary>{ "If it has no way to answer" }</summary>
                    <p class="note">{ Target::UNVERIFIED }</p>
                    { self.other(&format!("Go on unverified: {model} at {baud} baud"), unverified, Question::default()) }
                </details>
            </section>
        }
    }

    fn main<const N: usize>(
        &self,
        label: &str,
        decisions: [Decision; N],
        next: Option<Question>,
    ) -> Html {
        html! { <button class="main" onclick={self.answer(decisions.into(), next)}>{ label }</button> }
    }

    fn other<const N: usize>(&self, label: &str, decisions: [Decision; N], next: Question) -> Html {
        html! { <button onclick={self.answer(decisions.into(), Some(next))}>{ label }</button> }
    }

    fn answer(&self, decisions: Vec<Decision>, next: Option<Question>) -> Callback<MouseEvent> {
        let ask = self.ask.clone();
        let act = self.props.act.clone();
        Callback::from(move |_| {
            for decision in &decisions {
                ask.emit(Request::Decide(decision.clone()));
            }
            if let Some(next) = next {
                act.emit(Action::Ask(next));
            }
        })
    }

    fn course(&self) -> &Course {
        &self.props.configure.course
    }
}
