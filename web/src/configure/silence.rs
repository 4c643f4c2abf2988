//! The dialogue about a display that does not answer: one question and one main button at a time,
//! over the list of what has been tried.

use perigee_flasher::{
    Advice, Course, Decision, Failure, Remedy, Stage, Target,
    help::{Help, Question},
};
use perigee_protocol::{Boot, Model};
use yew::prelude::*;

use super::{
    Action,
    panel::{Props, footer, misfit_card},
    rescue::LOOKING_OVER,
};
use crate::{
    module::ModelPicker,
    place::{Place, Topic},
    request::{Effect, Request, use_ask},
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
        Stage::Finding(_) => (
            "Looking for it again",
            html! { <p>{ "It is asked at each rate, which takes a few seconds." }</p> },
        ),
        _ => answers.question(),
    };
    html! {
        <div class="sheets dialogue">
            <Arrival {title}>{ body }</Arrival>
            if matches!(configure.course.stage(), Stage::Silent | Stage::Finding(_)) {
                { answers.checklist() }
            }
            if *configure.course.stage() == Stage::Silent {
                { answers.rare_cases() }
            }
        </div>
    }
}

/// The end of a rescue.
#[function_component]
pub(super) fn Rescued(props: &Props) -> Html {
    let Props { configure, act, .. } = props;
    let ask = use_ask();
    let Some(rescue) = &configure.rescue else { return Html::default() };
    let has_cure = !configure.course.cure().is_empty();
    let has_other_changes = !configure.profile.is_empty();
    let next = match (has_cure, has_other_changes) {
        (false, _) => "Nothing needs to be written.",
        (true, false) => {
            "The cure may last only until it is switched off. Press Write to display to keep it."
        }
        (true, true) => {
            "The cure may last only until it is switched off. Press Store only the cure to keep it. Write to display would also write all the other changes in your profile."
        }
    };
    html! {
        <>
            <div class="sheets dialogue finish">
                <Arrival title="Your display answers again">
                    <p><b>{ "What was wrong. " }</b>{ rescue.cause(&configure.course) }</p>
                    <p class="note">{ format!("That is judged by the step after which it answered: “{}”.", rescue.latest.title()) }</p>
                    <p>{ next }{ " Any stray characters on it come from the search, and are not stored." }</p>
                    <div class="row"><button onclick={act.click(Action::CloseRescue)}>{ "Change its settings" }</button></div>
                </Arrival>
                if let Err(misfits) = &configure.plan() {
                    { misfit_card(props, misfits) }
                }
            </div>
            if has_cure && has_other_changes {
                <div class="row footer">
                    <button disabled={configure.plan().is_err()} onclick={ask.click(configure.review())}>{ "Write to display" }</button>
                    <span class="note next-step">{ "You see the plan first." }</span>
                    <button class="main" onclick={ask.click(Request::Decide(Decision::Review(Box::default())))}>{ "Store only the cure" }</button>
                </div>
            } else {
                { footer(props, &ask) }
            }
        </>
    }
}

/// What a remedy asks its owner to do to the display first.
pub(super) const fn boot_for(remedy: Remedy) -> Option<Boot> {
    match remedy {
        Remedy::PowerCycle => Some(Boot::Normal),
        Remedy::Override => Some(Boot::Override),
        _ => None,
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
        let works_demo = answers.iter().any(|it| self.demo_boot(it.decision.as_ref()).is_some());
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
                if works_demo {
                    <p class="note">{ "The button does all that to the demo display." }</p>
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

    /// Each remedy is also a button, for those who know what is wrong.
    fn checklist(&self) -> Html {
        let is_asking =
            !matches!(self.props.configure.question, Question::WhichModel | Question::Remedies);
        let looking_over = (is_asking && !self.course().is_busy()).then_some("step");
        let is_done = self.props.configure.has_looked_over && looking_over.is_none();
        let [scan, others @ ..] = Remedy::LADDER.map(|remedy| self.rung(remedy));
        let has_begun = self.props.configure.question == Question::Remedies;
        // While it is the step in hand, it has its own button and its own warning.
        let offers_unlock = !self.course().is_busy()
            && !self.course().tried().contains(&Remedy::Unlock)
            && !self.is_current(Remedy::Unlock);
        html! {
            <section class="short-cuts">
                <details open={has_begun}>
                    <summary>{ "The steps of a rescue" }</summary>
                    <ol class="checklist">
                        { scan }
                        <li class={is_done.then_some("ticked")} aria-current={looking_over}>
                            <span>{ LOOKING_OVER }</span>
                            <small>{ looking_over.map(|_| "now") }{ is_done.then_some("done") }</small>
                        </li>
                        <>{ for others }</>
                    </ol>
                </details>
                if offers_unlock {
                    <div class="row known-lock">
                        <span class="note">{ "If you know that it is locked:" }</span>
                        { self.other(Remedy::Unlock.title(), [Decision::Try(Remedy::Unlock)], Question::Remedies) }
                    </div>
                    <p class="note">{ "A lock may be lifted for good, and a display whose baud rate was changed could mishear the unlock as a setting." }</p>
                }
            </section>
        }
    }

    fn is_current(&self, remedy: Remedy) -> bool {
        match (self.course().stage(), self.course().advice()) {
            (Stage::Finding(running), _) => *running == remedy,
            _ if self.props.configure.question != Question::Remedies => false,
            (_, Advice::Try { remedy: advised, .. }) => advised == remedy,
            (_, Advice::NameModel) => remedy == Remedy::Override,
            (_, Advice::Exhausted) => false,
        }
    }

    fn rung(&self, remedy: Remedy) -> Html {
        let course = self.course();
        let is_current = self.is_current(remedy);
        let is_tried = !is_current && course.tried().contains(&remedy);
        // One that needs its owner to do something is explained first.
        let decision = match boot_for(remedy) {
            Some(_) => Decision::Consider(remedy),
            None => Decision::Try(remedy),
        };
        html! {
            <li class={is_tried.then_some("tried")} aria-current={is_current.then_some("step")}>
                if is_current || course.is_busy() {
                    <span>{ remedy.title() }</span>
                } else {
                    { self.other(remedy.title(), [decision], Question::Remedies) }
                }
                <small>{ is_current.then_some("now") }{ is_tried.then_some("tried, no answer") }</small>
            </li>
        }
    }

    fn rare_cases(&self) -> Html {
        let configure = &self.props.configure;
        let model = configure.model();
        let baud = configure.expected_rate.unwrap_or(model.factory_baud());
        let unverified = [Decision::NameModel(model), Decision::GoOnUnverified { baud }];
        html! {
            <details class="rare-cases">
                <summary>{ "If it has no way to answer, or a non-standard rate" }</summary>
                <div class="row">
                    <label class="labelled">
                        <span>{ "It may be at this non-standard rate" }</span>
                        <NumberField label="It may be at this non-standard rate" value={configure.expected_rate} range={50..=3_000_000}
                            on_change={self.props.act.reform(|baud| Action::ExpectRate(Some(baud)))}
                            on_clear={self.props.act.reform(|()| Action::ExpectRate(None))} />
                    </label>
                    { self.other("Look there", [Decision::Try(Remedy::Scan)], configure.question) }
                </div>
                <p class="note">{ Target::UNVERIFIED }</p>
                { self.other(&format!("Go on unverified: {model} at {baud} baud"), unverified, Question::default()) }
            </details>
        }
    }

    /// A demo has no switch and no jumper, so its button does what an owner's hands would.
    fn demo_boot(&self, decision: Option<&Decision>) -> Option<Boot> {
        match decision? {
            Decision::Try(remedy) if self.props.is_demo => boot_for(*remedy),
            _ => None,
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
        let boot = self.demo_boot(decisions.first());
        Callback::from(move |_| {
            if let Some(boot) = boot {
                ask.emit(Effect::PowerCycle(boot).into());
            }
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
