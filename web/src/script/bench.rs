//! What the script has under the module: things to draw.

use perigee_protocol::Id;
use yew::prelude::*;

use super::{Action, Figure, Script, placing::Indicator, values::name_of};
use crate::{
    module::Icons,
    request::{Effect, Purpose, use_ask},
    ui::{FileButton, Picker, Sends, Shared, prose},
};

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) script: Shared<Script>,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn DrawingTools(Props { script, act }: &Props) -> Html {
    let ask = use_ask();
    let model = script.model();
    let Some(cell) = script.drawing.cell else { return Html::default() };
    let columns = usize::from(model.columns);
    let figures = [
        ("Bar", Id::HorizontalBar, Figure::Bar),
        ("Upright bar", Id::VerticalBar, Figure::UprightBar),
        ("Medium digit", Id::MediumDigit, Figure::MediumDigit),
        ("Large digit", Id::LargeDigit, Figure::LargeDigit),
    ];
    let buttons =
        figures.into_iter().filter(|(_, id, _)| id.spec().is_on(model)).map(|(name, _, figure)| {
            html! { <button onclick={act.click(Action::Draw(figure))}>{ name }</button> }
        });
    html! {
        <div class="drawing" role="group" aria-label="Draw">
            <p class="note" aria-live="polite">
                { format!("Column {}, row {}. Type to write there, or choose something to draw:", cell % columns + 1, cell / columns + 1) }
            </p>
            <div class="row">
                { for buttons }
                <FileButton label="Picture" accept="image/*" on_choose={ask.reform(|file| Effect::Read(file, Purpose::Figure).into())} />
            </div>
            <Indicators {script} {act} />
            <Icons on_pick={act.reform(|dots| Action::Draw(Figure::Icon(dots)))} />
            if let Some(error) = &script.drawing.error {
                <p class="problem error" role="alert">{ prose(error) }</p>
            }
        </div>
    }
}

#[function_component]
fn Indicators(Props { script, act }: &Props) -> Html {
    let mut options =
        Vec::from_iter(script.analysis.samples.all().iter().map(|it| name_of(it).to_owned()));
    let selected = script.drawing.value.min(options.len());
    options.push("a new value".into());
    let is_text = script.chosen_value().is_some_and(|value| value.scale.is_none());
    html! {
        <div class="row">
            <button onclick={act.click(Action::Place(Indicator::Field))}>{ "Field" }</button>
            <button disabled={is_text} onclick={act.click(Action::Place(Indicator::Gauge))}>{ "Gauge" }</button>
            if options.len() > 1 {
                <span class="note">{ "of" }</span>
                <Picker label="Value to show" {options} {selected} on_choose={act.reform(Action::ChooseValue)} />
            }
        </div>
    }
}
