//! The Configure tab. It shows one step of the way at a time.

use perigee_flasher::{Misfits, Profile, Setting};
use yew::prelude::*;

use super::{
    Action, Configure, Step,
    backpack::WhichPanel,
    generation::UnknownGeneration,
    outcome::OutcomePage,
    pages,
    review::PlanPage,
    silence::{Rescued, Trouble},
};
use crate::{
    place::{ConfigurePage, Place},
    request::{Effect, Purpose, Request, Subject, use_ask},
    ui::{FileButton, Sends, Shared, dom, prose},
};

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) configure: Shared<Configure>,
    #[prop_or(ConfigurePage::Screen)]
    pub(crate) page: ConfigurePage,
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
    match props.configure.step() {
        Step::Settings => html! { <Settings ..props.clone() /> },
        Step::WhichPanel => html! { <WhichPanel ..props.clone() /> },
        Step::WhichGeneration => html! { <UnknownGeneration ..props.clone() /> },
        Step::Trouble => html! { <Trouble ..props.clone() /> },
        Step::Rescued => html! { <Rescued ..props.clone() /> },
        Step::Plan | Step::Writing => html! { <PlanPage ..props.clone() /> },
        Step::Outcome => html! { <OutcomePage ..props.clone() /> },
    }
}

#[function_component]
fn Settings(props: &Props) -> Html {
    let Props { configure, page, .. } = props;
    let ask = use_ask();
    // On a phone the links are in reach however far the last page was scrolled.
    use_effect_with(*page, |_| {
        if let Some(panel) = dom::by_id("panel") {
            panel.set_scroll_top(0);
        }
    });
    let links = ConfigurePage::ALL.map(|it| {
        html! { <a href={Place::Configure(it).to_string()} aria-current={(it == *page).then_some("page")}>{ it.title() }</a> }
    });
    html! {
        <>
            <nav class="pages of-settings" aria-label="Settings">{ for links }</nav>
            <div class="sheets" key={(*page == ConfigurePage::More).to_string()}>
                if let Some(why) = &configure.refusal {
                    <p class="problem error" role="alert">{ prose(why) }</p>
                }
                if let Err(misfits) = &configure.plan() {
                    { misfit_card(props, misfits) }
                }
                <pages::Page ..props.clone() />
            </div>
            { footer(props, &ask) }
        </>
    }
}

/// The profile's file, and the way to the plan.
pub(super) fn footer(Props { configure, .. }: &Props, ask: &Callback<Request>) -> Html {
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
    let embed = Request::Embed(Subject::Profile(named_profile(configure).to_json().into()));
    html! {
        <div class="row footer">
            <FileButton label="Open profile" on_choose={ask.reform(|file| Effect::Read(file, Purpose::Profile).into())} />
            { save_button(configure, ask) }
            <button class="quiet" onclick={ask.click(embed)}>{ "Embed" }</button>
            <span class="note next-step">{ next_step }</span>
            <button class="main" disabled={!has_changes || !configure.course.is_ready()} onclick={ask.click(configure.review())}>
                { "Write to display" }
            </button>
        </div>
    }
}

pub(super) fn save_button(configure: &Configure, ask: &Callback<Request>) -> Html {
    let profile = named_profile(configure);
    let name = format!("{}.profile.json", profile.model.as_deref().unwrap_or_default());
    html! { <button onclick={ask.click(Request::save(name, profile.to_json()))}>{ "Save profile" }</button> }
}

/// The profile as it leaves the app, which says what model it is for.
fn named_profile(configure: &Configure) -> Profile {
    let mut profile = configure.profile.clone();
    profile.model.get_or_insert(configure.model().name.into());
    profile
}

pub(super) fn misfit_card(
    Props { configure, act, .. }: &Props,
    Misfits(misfits): &Misfits,
) -> Html {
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
