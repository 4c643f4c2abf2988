//! The Embed dialog: a preview, the options as switches, and the snippet.

use perigee_browser::page;
use yew::prelude::*;

use super::{
    Action, Format, Switch,
    markup::{self, Embedding},
    panel::Props,
};
use crate::{
    request::{Effect, Request, Subject, use_ask},
    ui::{Checkbox, Dialog, Listing, Sends, prose},
};

const PICTURE_NAME: &str = "display.svg";

#[function_component]
pub(crate) fn EmbedDialog(props: &Props) -> Html {
    let on_close = props.act.reform(|()| Action::Close);
    match &props.share.subject {
        None => Html::default(),
        Some(Subject::Script) => {
            html! { <Dialog title="Put this display in a page" {on_close}>{ props.children.clone() }<OfScript ..props.clone() /></Dialog> }
        }
        Some(Subject::Profile(json)) => html! {
            <Dialog title="Let others set up their display" {on_close}>
                { props.children.clone() }
                <p>{ "This puts a button on your page. It finds a visitor's display, shows them these settings, and writes them once they confirm. The preview cannot be pressed." }</p>
                <div class="preview"><iframe title="Preview" src={page::address_of("embed/frame.html#button")} height="64" /></div>
                <Snippet text={markup::flash_element(json, &page::address_of("./"))} />
            </Dialog>
        },
    }
}

#[function_component]
fn OfScript(Props { share, source, act, .. }: &Props) -> Html {
    let ask = use_ask();
    let site = page::address_of("./");
    let has_run = !source.has_errors || !source.steps.is_empty();
    let Some(link) = source.runnable.as_ref().filter(|_| has_run) else {
        return html! { <p class="problem error">{ "Only a script in the editor can be embedded, and it must run on this model." }</p> };
    };
    let is_offered = |switch: &Switch| match switch {
        Switch::Keypad => link.model.keypad.rows > 0,
        Switch::Controls => source.value_count() > 0 && share.format != Format::Picture,
        Switch::Autoplay => source.playback.is_some(),
        Switch::Loop => source.playback.is_some() && share.format != Format::Picture,
        Switch::Listing | Switch::Editable => share.format != Format::Picture,
        Switch::Bezel => true,
    };
    let chosen = share.switches.iter().copied().filter(is_offered).collect();
    let embedding = Embedding { link, source, switches: &chosen, site: &site };
    let formats = Format::ALL.map(|it| {
        html! { <button aria-pressed={(it == share.format).to_string()} onclick={act.click(Action::ChooseFormat(it))}>{ it.name() }</button> }
    });
    let switches = Switch::ALL.into_iter().filter(is_offered).map(|it| {
        html! { <Checkbox key={it.label()} label={it.label()} checked={chosen.contains(&it)} on_change={act.reform(move |_| Action::Toggle(it))} /> }
    });
    let (preview, snippet) = preview_and_snippet(&embedding, share.format, &ask);
    html! {
        <div class="embedding">
            <div>
                <div class="row" role="group" aria-label="Options">{ for switches }</div>
                { preview }
            </div>
            <div>
                if source.has_errors {
                    <p class="problem error">{ "The script has errors. This is how it last was without any." }</p>
                }
                <div class="row segments">{ for formats }</div>
                <p class="note">{ prose(share.format.purpose()) }</p>
                { snippet }
            </div>
        </div>
    }
}

fn preview_and_snippet(
    embedding: &Embedding,
    format: Format,
    ask: &Callback<Request>,
) -> (Html, Html) {
    // A new frame for each address keeps the preview out of the browser's history.
    let address = embedding.frame_address();
    let height = embedding.frame_height().to_string();
    let live = html! { <div class="preview"><iframe key={address.clone()} title="Preview" src={address} {height} /></div> };
    match format {
        Format::Element => (live, html! { <Snippet text={embedding.element()} /> }),
        Format::Iframe => (live, html! { <Snippet text={embedding.iframe()} /> }),
        Format::Markdown => (live, html! { <Snippet text={embedding.markdown()} /> }),
        Format::Picture => match embedding.picture(PICTURE_NAME) {
            Ok((svg, text)) => (
                html! { <div class="preview"><img alt="Preview" src={markup::data_address(&svg)} /></div> },
                html! { <Snippet {text}><button onclick={ask.click(Request::save(PICTURE_NAME, svg))}>{ "Download SVG" }</button></Snippet> },
            ),
            Err(why) => (
                Html::default(),
                html! { <p class="problem error">{ format!("There is no picture: {why}.") }</p> },
            ),
        },
    }
}

#[derive(PartialEq, Properties)]
struct SnippetProps {
    text: String,
    #[prop_or_default]
    children: Html,
}

#[function_component]
fn Snippet(SnippetProps { text, children }: &SnippetProps) -> Html {
    // The page's own toast would be behind the dialog.
    let copied = use_state_eq(String::new);
    let note = copied.setter();
    let own = text.clone();
    let onclick = use_ask().reform(move |_| {
        note.set(own.clone());
        Effect::Copy { what: "The snippet", text: own.clone() }.into()
    });
    html! {
        <>
            <Listing label="Embed snippet" text={text.clone()} />
            <div class="row">
                <button class="main" {onclick}>{ "Copy snippet" }</button>
                { children.clone() }
                <span class="note" aria-live="polite">{ (*copied == *text).then_some("Copied.") }</span>
            </div>
        </>
    }
}
