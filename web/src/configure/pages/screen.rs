//! The startup screen and the contrast.

use perigee_flasher::{Setting, Startup};
use perigee_protocol::Id;
use yew::prelude::*;

use super::controls;
use crate::{
    configure::{
        Action, ScreenAction,
        logo::{Adjustment, Logo},
        panel::Props,
        screen::StartupScreen,
    },
    module::{Icons, RomChart, dots_of},
    request::{Effect, Purpose, use_ask},
    ui::{Checkbox, Easel, FileButton, NumberField, Sends},
};

#[function_component]
pub(super) fn Page(props: &Props) -> Html {
    let Props { configure, act, .. } = props;
    let ask = use_ask();
    let model = configure.model();
    let editor = &configure.screen;
    let edit = act.reform(Action::Screen);
    let type_code = use_callback(act.clone(), |code, act| {
        act.emit(Action::Screen(ScreenAction::TypeCode(code)))
    });
    let glyphs = StartupScreen::of(&configure.profile, model).glyphs.map(Option::unwrap_or_default);
    let has_screen = configure.profile.has(Setting::Startup);
    let has_banks = Startup::can_have_glyphs(model);
    // A tube has no contrast, and its brightness does the same job.
    let level =
        if Setting::Contrast.is_on(model) { Setting::Contrast } else { Setting::Brightness };
    if !Setting::Startup.is_on(model) {
        return html! {
            <p>{ "This display is known only by name, so its size is not. It can take its rate and the settings under More, where you can also treat it as a known model." }</p>
        };
    }
    html! {
        <>
            <section>
                <h2>{ "Startup screen" }</h2>
                <p>{ "This shows each time the display is switched on. Click the display on this page, and type." }</p>
                <div class="row">
                    <button disabled={!has_screen} onclick={edit.click(ScreenAction::Centre)}>{ "Centre the rows" }</button>
                    <button onclick={edit.click(ScreenAction::Clear)}>{ "Blank it" }</button>
                    <button disabled={!editor.can_undo()} onclick={edit.click(ScreenAction::Undo)}>{ "Undo" }</button>
                    if has_banks {
                        <FileButton label="Logo from a picture" accept="image/*" on_choose={ask.reform(|file| Effect::Read(file, Purpose::Logo).into())} />
                        <button onclick={edit.click(ScreenAction::StartPainting)}>{ "Paint a glyph" }</button>
                    }
                </div>
                if let Some(error) = editor.error() {
                    <p class="problem error" role="alert">{ error }</p>
                }
                if let Some(logo) = editor.logo() {
                    { logo_controls(logo, props, &edit) }
                } else if let Some(slot) = editor.painting() {
                    <div class="card painting">
                        <Easel label={format!("Glyph {slot}")} dots={dots_of(glyphs[usize::from(slot)])} columns=5 on_paint={edit.reform(ScreenAction::Paint)} />
                        <p>{ "Drag to paint, or use the arrow keys and Space. The glass shows it as you go." }</p>
                        <button onclick={edit.click(ScreenAction::Finish)}>{ "Done" }</button>
                    </div>
                } else if has_banks {
                    <Icons on_pick={edit.reform(ScreenAction::PlaceIcon)} />
                }
                <details>
                    <summary>{ "Other characters" }</summary>
                    <RomChart rom={model.rom} custom={glyphs} on_pick={type_code} />
                </details>
            </section>
            if level.is_on(model) {
                <section>
                    <h2>{ level.label() }</h2>
                    <div class="control">{ controls::of(level, props) }</div>
                    if model.has_command(Id::Colour) {
                        <h2>{ Setting::Colour.label() }</h2>
                        <div class="control">{ controls::of(Setting::Colour, props) }</div>
                        <p class="note">{ "The display on this page follows both. A backpack stores every change to them, so yours gets them only when you write." }</p>
                    } else {
                        <p class="note">{ "A connected display shows both at once. Nothing is stored until you write." }</p>
                    }
                </section>
            }
        </>
    }
}

fn logo_controls(
    logo: &Logo,
    Props { configure, .. }: &Props,
    edit: &Callback<ScreenAction>,
) -> Html {
    let model = configure.model();
    let adjust = edit.reform(ScreenAction::AdjustLogo);
    let slider = |label: &'static str,
                  value: u8,
                  least: u8,
                  most: u8,
                  adjustment: fn(u8) -> Adjustment| {
        let on_change = adjust.reform(move |value: u32| adjustment(value as u8));
        html! {
            <label>
                <span>{ label }</span>
                <NumberField {label} kind="range" value={u32::from(value)} range={u32::from(least)..=most.into()} {on_change} />
            </label>
        }
    };
    html! {
        <div class="card logo" role="group" aria-label="Logo">
            { slider("Width", logo.columns, 1, logo.widest(model), Adjustment::Columns) }
            { slider("Position", logo.indent, 0, model.columns - logo.columns, Adjustment::Indent) }
            { slider("Threshold", logo.threshold, 0, 254, Adjustment::Threshold) }
            <div class="row">
                <Checkbox label="Invert" checked={logo.is_inverted} on_change={adjust.reform(Adjustment::Inverted)} />
                if configure.screen.error().is_some() {
                    <button onclick={adjust.click(Adjustment::Fit)}>{ "Make it fit" }</button>
                }
                <button onclick={edit.click(ScreenAction::Finish)}>{ "Done" }</button>
            </div>
        </div>
    }
}
