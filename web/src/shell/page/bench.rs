//! The module on its bench, dressed for the feature that is on the desk.

use perigee_browser::Stage;
use yew::prelude::*;

use super::{Props, Wiring};
use crate::{
    configure, firmware, inspector,
    module::{self, Face, Keys, Marks, Pad, Readouts, editor::Edit},
    place::Place,
    script,
    shell::{Scene, Workbench},
    ui::Sends,
};

pub(super) fn view(props: &Props, wiring: &Wiring) -> Html {
    let Props { workbench, stage, snapshot, .. } = props;
    let Workbench { script, configure, module, .. } = &**workbench;
    let scene = workbench.scene();
    let keys = match (scene, workbench.place) {
        (Scene::Simulator | Scene::Firmware | Scene::Demo, _) => Keys::Live,
        (Scene::Profile, Place::Configure(page)) => {
            configure::keys(configure, page, &wiring.configure)
        }
        (Scene::Written, _) if configure.plans_keymap() => Keys::Chart,
        _ => Keys::Idle,
    };
    let asked = configure.asked_key().filter(|_| matches!(scene, Scene::Written | Scene::Demo));
    let marks = match scene {
        Scene::Moment => workbench.inspector.marks(),
        Scene::Profile => configure.marks(),
        _ if is_drawable(workbench) => script.marks(&script::Shown::on(stage)),
        _ => Marks::default(),
    };
    html! {
        <section class="bench" aria-label="Module">
            <module::ModelChoice model={script.model()} glass={script.draft().glass}
                is_on_usb={script.draft().is_on_usb} is_fixed={workbench.connection.course().target().is_some()}
                on_usb={wiring.script.reform(script::Action::PutOnUsb)}
                on_model={wiring.script.reform(script::Action::ChooseModel)} on_glass={wiring.script.reform(script::Action::ChooseGlass)} />
            <Face stage={stage.clone()} {snapshot} module={*module} {keys} {asked} {marks} caption={caption(workbench)} drawer={drawer(props, wiring)} act={&wiring.module}
                is_stale={is_stale(workbench)}>
                { pad(props, wiring) }
            </Face>
        </section>
    }
}

fn caption(workbench: &Workbench) -> &'static str {
    match workbench.scene() {
        _ if is_stale(workbench) && workbench.script.is_part() => "Only a part of the program",
        _ if is_stale(workbench) => "An older script: the editor has errors",
        Scene::Simulator if workbench.is_acting() => "Acting as the display",
        Scene::Simulator if is_drawable(workbench) && workbench.script.model().keypad.rows > 0 => {
            "Click to type, or press a key to add a menu"
        }
        Scene::Simulator if is_drawable(workbench) => "Click the display to type or select",
        Scene::Simulator => "Simulator",
        Scene::Firmware if workbench.firmware.is_paused() => "The sketch is paused",
        Scene::Firmware => "The sketch is running",
        Scene::Moment => "At the selected row",
        Scene::Bank => "The bank being edited",
        Scene::Profile => "Click, and type your startup screen",
        Scene::Written => workbench.configure.caption(),
        Scene::Demo => "Demo display",
    }
}

/// What takes clicks and keys on the glass.
fn pad(Props { workbench, stage, .. }: &Props, wiring: &Wiring) -> Html {
    let configure = &workbench.configure;
    let model = workbench.script.model();
    match workbench.scene() {
        Scene::Profile => html! { <configure::Typewriter {configure} act={&wiring.configure} /> },
        Scene::Moment => html! {
            <Pad label="Find the row that wrote a cell" {model} on_touch={wiring.inspector.reform(inspector::Action::Touch)} />
        },
        _ if is_drawable(workbench) => {
            let on_touch = on_draw(stage, wiring).reform(Edit::Touch);
            html! { <Pad label="Draw on the glass" {model} {on_touch} /> }
        }
        _ => Html::default(),
    }
}

/// Each edit goes with what the glass shows at that moment.
fn on_draw(stage: &Stage, wiring: &Wiring) -> Callback<Edit> {
    let stage = stage.clone();
    wiring.script.reform(move |edit| script::Action::Draw(edit, script::Shown::on(&stage)))
}

/// What lies under the module.
fn drawer(props: &Props, wiring: &Wiring) -> Html {
    let Props { workbench, snapshot, .. } = props;
    let Workbench { script, configure, module, .. } = &**workbench;
    let scene = workbench.scene();
    let can_erase = scene == Scene::Simulator && script.memory().writes > 0;
    match scene {
        Scene::Moment => html! { <inspector::MemoryTable inspector={&workbench.inspector} /> },
        Scene::Firmware => html! {
            <>
                <firmware::Consoles firmware={&workbench.firmware} />
                <dl>{ module::outputs(snapshot) }</dl>
            </>
        },
        Scene::Bank | Scene::Written => Html::default(),
        Scene::Demo if matches!(workbench.place, Place::Configure(_)) => Html::default(),
        Scene::Profile => html! {
            <>
                if let Place::Configure(page) = workbench.place {
                    <configure::ScreenTools {configure} {page} act={&wiring.configure} />
                }
                <configure::Changes {configure} act={&wiring.configure} />
            </>
        },
        Scene::Simulator | Scene::Demo => html! {
            <>
            if is_drawable(workbench) {
                <script::DrawingTools {script} on_edit={on_draw(&props.stage, wiring)} />
                <script::menu::ScreenStrip {script} shown={props.stage.screen()} act={&wiring.script} />
            }
            if !workbench.is_acting() && !matches!(workbench.place, Place::Configure(_)) {
                <script::ValueControls {script} act={&wiring.script} />
            }
            if is_drawable(workbench) {
                <script::SlotStrip {script} is_asked_for={module.shows_details()} act={&wiring.script} />
            }
            <Readouts {snapshot} module={*module} act={&wiring.module} is_demo={scene == Scene::Demo}
                uses_outputs={scene == Scene::Simulator && script.uses_outputs()}
                has_unkept_saves={scene == Scene::Simulator && snapshot.memory != script.memory()}
                on_erase={can_erase.then(|| wiring.script.click(script::Action::EraseMemory))} />
            </>
        },
    }
}

/// Whether the glass shows an older script than the editor has, or only a part of its program.
fn is_stale(workbench: &Workbench) -> bool {
    let shows_script = match workbench.scene() {
        Scene::Simulator => true,
        Scene::Moment => !workbench.firmware.has_run(),
        _ => false,
    };
    let script = &workbench.script;
    let is_half_typed = workbench.place == Place::Script && script.is_half_typed();
    shows_script && !script.errors().is_empty() && !is_half_typed && !workbench.is_acting()
}

fn is_drawable(workbench: &Workbench) -> bool {
    workbench.place == Place::Script && !workbench.is_acting() && !workbench.firmware.is_open()
}
