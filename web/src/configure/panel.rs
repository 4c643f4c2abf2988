//! The Configure tab. It shows one step of the way at a time.

use perigee_flasher::{Misfits, Profile, Setting, Stage};
use perigee_protocol::Glass;
use yew::prelude::*;

use super::{
    Action, Configure,
    backpack::WhichPanel,
    generation::{UnknownGeneration, is_generation_unknown},
    outcome::OutcomePage,
    pages,
    review::PlanPage,
    silence::Trouble,
};
use crate::{
    place::{ConfigurePage, Place},
    request::{Effect, Purpose, Request, Subject, use_ask},
    ui::{FileButton, Sends, Shared, prose},
};

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) configure: Shared<Configure>,
    #[prop_or(ConfigurePage::Screen)]
    pub(crate) page: ConfigurePage,
    #[prop_or(Glass::YellowGreen)]
    pub(crate) glass: Glass,
    #[prop_or_default]
    pub(crate) is_demo: bool,
    pub(crate) act: Callback<Action>,
}

impl Props {
    /// A callback that changes `setting`, which `set` writes into an empty profile.
    pub(super) fn change<T: 'static>(
        &self,
        setting: Setting,
        set: impl Fn(&mut Profile, T) + 'static,
    ) -> Callback<T> {
        self.act.reform(move |value| {
            let mut source = Profile::default();
            set(&mut source, value);
            Action::Change(setting, source.into())
        })
    }

    /// A callback that leaves `setting` as the display has it.
    pub(super) fn put_back<T: 'static>(&self, setting: Setting) -> Callback<T> {
        self.change(setting, |_, _| {})
    }
}

#[function_component]
pub(crate) fn Panel(props: &Props) -> Html {
    let course = &props.configure.course;
    match course.stage() {
        Stage::Reviewing(_) | Stage::Writing(_) => html! { <PlanPage ..props.clone() /> },
        _ if props.configure.shows_outcome && course.report().is_some() => {
            html! { <OutcomePage ..props.clone() /> }
        }
        Stage::Backpack => html! { <WhichPanel ..props.clone() /> },
        Stage::Silent | Stage::NeedsPowerCycle | Stage::Unrecognised => {
            html! { <Trouble ..props.clone() /> }
        }
        Stage::Ready if is_generation_unknown(course) => {
            html! { <UnknownGeneration ..props.clone() /> }
        }
        _ => html! { <Settings ..props.clone() /> },
    }
}

#[function_component]
fn Settings(props: &Props) -> Html {
    let Props { configure, page, .. } = props;
    let ask = use_ask();
    let links = ConfigurePage::ALL.map(|it| {
        html! { <a href={Place::Configure(it).to_string()} aria-current={(it == *page).then_some("page")}>{ it.title() }</a> }
    });
    let plan = configure.plan();
    let has_changes =
        plan.as_ref().is_ok_and(|plan| plan.steps().iter().any(|step| step.setting.is_some()));
    let next_step = if plan.is_err() {
        ""
    } else if !has_changes {
        "Change something first."
    } else if !configure.course.is_ready() {
        "Connect a display first."
    } else {
        "You see the plan first."
    };
    let mut saved = configure.profile.clone();
    let name = format!("{}.profile.json", saved.model.get_or_insert(configure.model().name.into()));
    html! {
        <>
            <nav class="pages" aria-label="Settings">{ for links }</nav>
            <div class="sheets" key={page.title()}>
                if let Some(why) = &configure.refusal {
                    <p class="problem error" role="alert">{ prose(why) }</p>
                }
                if let Err(misfits) = &plan {
                    { misfit_card(props, misfits) }
                }
                <pages::Page ..props.clone() />
            </div>
            <div class="row footer">
                <FileButton label="Open profile" on_choose={ask.reform(|file| Effect::Read(file, Purpose::Profile).into())} />
                <button onclick={ask.click(Request::save(name, saved.to_json()))}>{ "Save profile" }</button>
                <button class="quiet" onclick={ask.click(Request::Embed(Subject::Profile(saved.to_json().into())))}>{ "Embed" }</button>
                <span class="note next-step">{ next_step }</span>
                <button class="main" disabled={!has_changes || !configure.course.is_ready()} onclick={ask.click(configure.review())}>
                    { "Write to display" }
                </button>
            </div>
        </>
    }
}

fn misfit_card(Props { configure, act, .. }: &Props, Misfits(misfits): &Misfits) -> Html {
    let only_model_differs = misfits.iter().all(|misfit| misfit.setting.is_none());
    let can_be_fitted = perigee_flasher::Plan::new(&configure.profile, &configure.target).is_err();
    html! {
        <div class="card asking">
            <p>{ format!("Nothing can be written to the {} until this is settled.", configure.model()) }</p>
            <ul class="plain-list">{ for misfits.iter().map(|it| html! { <li>{ prose(&it.to_string()) }</li> }) }</ul>
            if can_be_fitted {
                <div class="row">
                    <button onclick={act.click(Action::FitToModel)}>
                        { if only_model_differs { "Use it for this model" } else { "Leave out what does not fit" } }
                    </button>
                </div>
            }
        </div>
    }
}
