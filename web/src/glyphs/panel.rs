//! The Glyphs tab.

use perigee_flasher::Setting;
use perigee_protocol::{Feature, Hex, Model};
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

use super::{Action, Glyphs, Tool};
use crate::{
    module::{Icons, RomChart, dots_of},
    request::{Request, use_ask},
    ui::{Easel, Sends, Shared, prose},
};

const BANKS: [&str; 5] =
    ["0 Startup", "1 Bars across", "2 Bars up", "3 Medium digits", "4 Large digits"];

const TOOLS: [(&str, Tool); 8] = [
    ("Invert", Tool::Invert),
    ("Mirror", Tool::Mirror),
    ("Flip", Tool::Flip),
    ("Shift left", Tool::Left),
    ("Shift right", Tool::Right),
    ("Shift up", Tool::Up),
    ("Shift down", Tool::Down),
    ("Clear", Tool::Clear),
];

#[derive(Clone, PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) glyphs: Shared<Glyphs>,
    pub(crate) model: &'static Model,
    pub(crate) act: Callback<Action>,
}

#[function_component]
pub(crate) fn Panel(props: &Props) -> Html {
    let &Props { ref glyphs, model, ref act } = props;
    let ask = use_ask();
    let banks = BANKS.iter().enumerate().map(|(bank, &purpose)| {
        // A backpack's banks have no set purposes.
        let name = if model.has(Feature::Splash) { format!("Bank {bank}") } else { purpose.into() };
        html! { <button aria-pressed={(bank == glyphs.bank).to_string()} onclick={act.click(Action::ChooseBank(bank))}>{ name }</button> }
    });
    let easels = glyphs.banks[glyphs.bank].into_iter().enumerate().map(|(slot, glyph)| {
        html! {
            <Easel label={format!("Glyph {slot}")} dots={dots_of(glyph)} columns=5 is_selected={slot == glyphs.slot}
                on_paint={act.reform(move |stroke| Action::Paint { slot, stroke })}
                on_focus={act.reform(move |()| Action::ChooseSlot(slot))} />
        }
    });
    let tools = TOOLS.map(
        |(name, tool)| html! { <button onclick={act.click(Action::Apply(tool))}>{ name }</button> },
    );
    let undo = act.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "z" && (event.ctrl_key() || event.meta_key()) {
            undo.emit(Action::Undo);
        }
    };
    let on_pick = use_callback(ask, |code: u8, ask| {
        ask.emit(Request::InsertCode(code));
        ask.emit(Request::tell(format!("Added code {code:02X} to the script.")));
    });
    let how = format!(
        "Glyph {} is `{}`. Drag to paint, or use the arrow keys and Space.",
        glyphs.slot,
        Hex(&glyphs.selected())
    );
    html! {
        <div class="sheets">
            <div class="row segments">{ for banks }</div>
            <div class="easels" {onkeydown}>{ for easels }</div>
            <p class="note">{ prose(&how) }</p>
            <div class="row segments">
                { for tools }
                <button disabled={glyphs.undo.is_empty()} onclick={act.click(Action::Undo)}>{ "Undo" }</button>
            </div>
            <Icons on_pick={act.reform(Action::Set)} />
            <Adding ..props.clone() />
            <Import ..props.clone() />
            <section>
                <h2>{ format!("{} character set", model.rom) }</h2>
                <p class="note">{ "A click adds the character to the script, at its caret." }</p>
                <RomChart rom={model.rom} custom={glyphs.banks[glyphs.bank]} {on_pick} />
            </section>
        </div>
    }
}

/// The buttons that take glyphs to the script and to the profile.
#[function_component]
fn Adding(&Props { ref glyphs, model, .. }: &Props) -> Html {
    let ask = use_ask();
    let ask_and_tell = |request: Request, words: &'static str| {
        let ask = ask.clone();
        move |_| {
            ask.emit(request.clone());
            ask.emit(Request::tell(words));
        }
    };
    html! {
        <div class="row">
            <button class="main" onclick={ask.click(Request::InsertGlyph(glyphs.selected()))}>{ "Add to the script" }</button>
            <button onclick={ask_and_tell(
                Request::InsertLines(glyphs.script(model)),
                "Added. In text, write the glyphs as ⓪ to ⑦, or `\\0` to `\\7`.",
            )}>{ "Add all eight" }</button>
            <button disabled={!Setting::Glyphs.is_on(model)} onclick={ask_and_tell(
                Request::PutInProfile(glyphs.stored().collect()),
                "This bank is now among your changes, under Configure.",
            )}>{ "Add to the profile" }</button>
        </div>
    }
}

#[function_component]
fn Import(Props { glyphs, act, .. }: &Props) -> Html {
    let oninput = act.reform(|event: InputEvent| {
        Action::TypeImport(event.target_unchecked_into::<HtmlTextAreaElement>().value())
    });
    let (mood, outcome) = match &glyphs.import_outcome {
        Some(Ok(words)) => ("good", words.as_str()),
        Some(Err(words)) => ("bad", words.as_str()),
        None => ("", ""),
    };
    html! {
        <section>
            <h2>{ "Import" }</h2>
            <textarea class="plain" aria-label="Array to import" rows="2" spellcheck="false" value={glyphs.import_text.clone()} {oninput}
                placeholder="byte heart[8] = { B00000, B01010, B11111, B11111, B01110, B00100, B00000, B00000 };" />
            <div class="row">
                <button disabled={glyphs.import_text.is_empty()} onclick={act.click(Action::Import)}>{ "Import" }</button>
                <p class={mood} aria-live="polite">{ prose(outcome) }</p>
            </div>
        </section>
    }
}
