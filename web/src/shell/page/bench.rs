//! The module on its bench, dressed for the feature that is on the desk.

use yew::prelude::*;

use super::{Props, Wiring};
use crate::{
    configure, connection, inspector,
    module::{self, Face, Keys, Marks, Pad, Readouts},
    place::{ConfigurePage, Place},
    script,
    shell::{Scene, Workbench},
    ui::Sends,
};

pub(super) fn view(props: &Props, wiring: &Wiring) -> Html {
    let Props { workbench, stage, snapshot, .. } = props;
    let Workbench { script, configure, module, .. } = &**workbench;
    let scene = workbench.scene();
    let is_stale = !script.errors().is_empty() && !workbench.is_acting();
    let is_drawable = workbench.place == Place::Script && !workbench.is_acting();

    let caption = match scene {
        Scene::Simulator | Scene::Moment if is_stale => "An older script: the editor has errors",
        Scene::Simulator if workbench.is_acting() => "Acting as the display",
        Scene::Simulator if is_drawable => "Click a cell to find its line, or to draw there",
        Scene::Simulator => "Simulator",
        Scene::Moment => "At the selected row",
        Scene::Bank => "The bank being edited",
        Scene::Profile if workbench.place == Place::Configure(ConfigurePage::Keys) => {
            "Click a key to change what it sends"
        }
        Scene::Profile => "Click the glass and type your startup screen",
        Scene::Demo => "Demo display",
    };
    let keys = match (scene, workbench.place) {
        (Scene::Simulator | Scene::Demo, _) => Keys::Live,
        (_, Place::Configure(ConfigurePage::Keys)) => configure::keys(configure, &wiring.configure),
        _ => Keys::Idle,
    };
    let marks = match scene {
        Scene::Moment => workbench.inspector.marks(),
        _ if is_drawable => script.marks(&script::Shown::on(stage)),
        _ => Marks::default(),
    };
    let model = script.model();
    let pad = match scene {
        Scene::Profile => html! { <configure::Typewriter {configure} act={&wiring.configure} /> },
        Scene::Moment => html! {
            <Pad label="Find the row that wrote a cell" {model} on_touch={wiring.inspector.reform(inspector::Action::Touch)} />
        },
        _ if is_drawable => {
            let stage = stage.clone();
            let on_touch = wiring
                .script
                .reform(move |touch| script::Action::Touch(touch, script::Shown::on(&stage)));
            html! { <Pad label="Draw on the glass" {model} {on_touch} /> }
        }
        _ => Html::default(),
    };
    let can_erase = scene == Scene::Simulator && script.memory().writes > 0;
    let drawer = match scene {
        Scene::Moment => html! { <inspector::Memory inspector={&workbench.inspector} /> },
        Scene::Bank => Html::default(),
        Scene::Profile => html! {
            <>
                <configure::Changes {configure} act={&wiring.configure} />
                { for props.demo.iter().map(|stage| html! { <connection::DemoUnit stage={stage.clone()} /> }) }
            </>
        },
        Scene::Simulator | Scene::Demo => html! {
            <>
            if is_drawable {
                <script::DrawingTools {script} act={&wiring.script} />
                <script::SlotStrip {script} act={&wiring.script} />
            }
            <Readouts {snapshot} module={*module} act={&wiring.module}
                has_unkept_saves={scene == Scene::Simulator && snapshot.memory != script.memory()}
                on_erase={can_erase.then(|| wiring.script.click(script::Action::EraseMemory))} />
            </>
        },
    };
    html! {
        <section class="bench" aria-label="Module">
            <module::Plate model={script.model()} glass={script.draft().glass}
                is_fixed={workbench.connection.course().target().is_some()}
                on_model={wiring.script.reform(script::Action::ChooseModel)} on_glass={wiring.script.reform(script::Action::ChooseGlass)} />
            <Face stage={stage.clone()} {snapshot} module={*module} {keys} {marks} {caption} {drawer} act={&wiring.module}
                is_stale={is_stale && matches!(scene, Scene::Simulator | Scene::Moment)}>
                { pad }
            </Face>
        </section>
    }
}
