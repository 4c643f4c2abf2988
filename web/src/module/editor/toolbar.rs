//! The editor's one toolbar, under the module.

use perigee_protocol::{Id, Model};
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlElement, ImageData};
use yew::prelude::*;

use super::{
    Adjustment, Choice, Edit, Editor, Figure, Sight, Thing, arranging::NEW_WIDTH, logo::Logo,
};
use crate::{
    module::{Icons, RomChart, Touch, dots_of, pad},
    request::{Effect, Purpose, use_ask},
    ui::{Checkbox, Easel, FileButton, Menu, NumberField, Picker, Sends, dom, prose},
};

const LOGO: &str = "Logo from a picture";

/// Each choice, its name, and the command that a model needs for it.
const CHOICES: [(Choice, &str, Option<Id>); 10] = [
    (Choice::Field, "Field", None),
    (Choice::Gauge, "Gauge", None),
    (Choice::Bar, "Bar", Some(Id::HorizontalBar)),
    (Choice::UprightBar, "Upright bar", Some(Id::VerticalBar)),
    (Choice::MediumDigit, "Medium digit", Some(Id::MediumDigit)),
    (Choice::LargeDigit, "Large digit", Some(Id::LargeDigit)),
    (Choice::Logo, LOGO, None),
    (Choice::Icon, "Icon", None),
    (Choice::OwnGlyph, "Paint a glyph", None),
    (Choice::Character, "Other characters", None),
];

/// What is being edited.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tools {
    Script,
    Startup { can_have_glyphs: bool, can_undo: bool, can_redo: bool, is_page_open: bool },
}

#[derive(PartialEq, Properties)]
pub(crate) struct Props {
    pub(crate) editor: Editor,
    pub(crate) model: &'static Model,
    pub(crate) tools: Tools,
    pub(crate) on_edit: Callback<Edit>,
}

#[function_component]
pub(crate) fn Toolbar(props: &Props) -> Html {
    let Props { editor, model, tools, on_edit } = props;
    let ask = use_ask();
    let file = use_node_ref();
    let purpose = if *tools == Tools::Script { Purpose::Figure } else { Purpose::Logo };
    // Whatever is added can be typed beside or moved at once.
    let on_file = ask.reform(move |file| {
        dom::focus(pad::ID);
        Effect::Read(file, purpose).into()
    });
    let to_glass = {
        let on_edit = on_edit.clone();
        Callback::from(move |edit| {
            on_edit.emit(edit);
            dom::focus(pad::ID);
        })
    };
    let (choices, names) = offered(*tools, model);
    let menu = |label, edit: fn(Choice) -> Edit| {
        let choices = choices.clone();
        let file = file.clone();
        let on_edit = on_edit.clone();
        let on_choose = move |index: usize| {
            on_edit.emit(edit(choices[index]));
            follow_choice(choices[index], &file);
        };
        html! { <Menu {label} items={names.clone()} {on_choose} /> }
    };
    let shows_file = matches!(tools, Tools::Startup { can_have_glyphs: true, .. });
    // A phone has room for it only then.
    let is_in_use = match *tools {
        Tools::Script => editor.caret.is_some() || editor.error.is_some(),
        Tools::Startup { is_page_open, .. } => is_page_open,
    };
    let done = html! { <button class="quiet" onclick={to_glass.click(Edit::Touch(Touch::Escape))}>{ "Done" }</button> };
    html! {
        <div class={classes!("drawing", is_in_use.then_some("in-use"))} role="group" aria-label="Edit the display">
            <div class="row">
                { menu("Add", Edit::Add) }
                <span ref={&file} hidden={!shows_file}><FileButton label={LOGO} accept="image/*" on_choose={on_file} /></span>
                if let Tools::Startup { can_undo, can_redo, .. } = *tools {
                    <button onclick={on_edit.click(Edit::Centre)}>{ "Centre the rows" }</button>
                    <button onclick={to_glass.click(Edit::Clear)}>{ "Blank it" }</button>
                    <button disabled={!can_undo} onclick={on_edit.click(Edit::Touch(Touch::Undo))}>{ "Undo" }</button>
                    if can_redo {
                        <button onclick={to_glass.click(Edit::Touch(Touch::Redo))}>{ "Redo" }</button>
                    }
                }
                if editor.awaited.is_some() {
                    { done.clone() }
                }
                <p class={if editor.selected.is_none() && *tools == Tools::Script { "note" } else { "unseen" }} aria-live="polite">
                    { whereabouts(editor, model) }
                </p>
            </div>
            if let Some(error) = &editor.error {
                <p class="problem error" role="alert">{ prose(error) }</p>
            }
            if editor.awaited == Some(Choice::Icon) {
                <Icons on_pick={to_glass.reform(Edit::PickIcon)} />
            } else if editor.awaited == Some(Choice::Character) {
                <RomChart rom={model.rom} custom={editor.sight.as_ref().map(|it| it.glyphs).unwrap_or_default()} on_pick={on_edit.reform(Edit::PickCode)} />
            } else if let (Some(thing), Some(sight)) = (&editor.selected, &editor.sight) {
                <div class="thing" role="group" aria-label={thing.name()}>
                    <div class="row">
                        <b>{ thing.name() }</b>
                        { menu("Replace", Edit::Replace) }
                        <button onclick={to_glass.click(Edit::Touch(Touch::Delete))}>{ "Delete" }</button>
                        { done }
                        <span class="note hint">{ "Drag it, or press Shift and an arrow." }</span>
                    </div>
                    <div class="row own">{ own_controls(thing, sight, props) }</div>
                </div>
            }
        </div>
    }
}

fn offered(tools: Tools, model: &Model) -> (Vec<Choice>, Vec<String>) {
    let is_offered = |(choice, _, command): &(Choice, &str, Option<Id>)| match tools {
        Tools::Script => command.is_none_or(|id| id.spec().is_on(model)),
        Tools::Startup { can_have_glyphs, .. } => match choice {
            Choice::Logo | Choice::Icon | Choice::OwnGlyph => can_have_glyphs,
            other => *other == Choice::Character,
        },
    };
    CHOICES
        .into_iter()
        .filter(is_offered)
        .map(|(choice, name, _)| (choice, name.to_owned()))
        .unzip()
}

/// Opens the file chooser, or gives the glass the keyboard, unless the next step is in the toolbar.
fn follow_choice(choice: Choice, file: &NodeRef) {
    match choice {
        Choice::Logo => {
            if let Some(label) = file.get().and_then(|it| it.first_child()) {
                label.unchecked_ref::<HtmlElement>().click();
            }
        }
        Choice::Icon | Choice::OwnGlyph | Choice::Character => {}
        _ => dom::focus(pad::ID),
    }
}

fn whereabouts(editor: &Editor, model: &Model) -> String {
    let across = usize::from(model.columns);
    match (&editor.selected, editor.cell(model.cells())) {
        (Some(thing @ Thing { area, .. }), _) => {
            format!(
                "{}, selected, at column {}, row {}",
                thing.name(),
                area.column + 1,
                area.row + 1
            )
        }
        (None, Some(cell)) => format!("Column {}, row {}", cell % across + 1, cell / across + 1),
        (None, None) => String::new(),
    }
}

fn own_controls(thing: &Thing, sight: &Sight, Props { editor, on_edit, .. }: &Props) -> Html {
    if let Some(figure) = &thing.figure {
        return figure_controls(figure.clone(), sight, &on_edit.reform(Edit::Alter));
    }
    if let Some(logo) = editor.logo(sight) {
        let adjust = on_edit.reform(Edit::AdjustLogo);
        return html! {
            <>
                <Source logo={logo.clone()} />
                { slider("Width", logo.columns, 1, logo.shades.widest(sight.model), adjust.reform(Adjustment::Columns)) }
                { slider("Threshold", logo.threshold, 0, 254, adjust.reform(Adjustment::Threshold)) }
                <Checkbox label="Invert" checked={logo.is_inverted} on_change={adjust.reform(Adjustment::Inverted)} />
            </>
        };
    }
    match thing.slots().next().filter(|_| thing.is_icon()) {
        Some(slot) => html! {
            <>
                <Easel label={format!("Glyph {slot}")} dots={dots_of(sight.dots(slot))} columns=5 on_paint={on_edit.reform(Edit::Paint)} />
                <p class="note">{ "Paint its dots here, by pointer or with the arrows and Space." }</p>
            </>
        },
        None => {
            html! { <p class="note">{ "To change its size, replace it with its picture." }</p> }
        }
    }
}

fn figure_controls(figure: Figure, sight: &Sight, alter: &Callback<Figure>) -> Html {
    let Model { columns, rows, .. } = *sight.model;
    match figure {
        Figure::Bar { direction, length } => slider(
            "Length",
            length,
            1,
            columns.min(20) * 5,
            alter.reform(move |length| Figure::Bar { direction, length }),
        ),
        Figure::UprightBar { height } => slider(
            "Height",
            height,
            1,
            rows * 8,
            alter.reform(|height| Figure::UprightBar { height }),
        ),
        Figure::Digit { digits, digit } => {
            slider("Digit", digit, 0, 9, alter.reform(move |digit| Figure::Digit { digits, digit }))
        }
        Figure::Gauge { value, cells } => html! {
            <>
                { value_picker(&value, true, sight, alter.reform(move |(value, _)| Figure::Gauge { value, cells })) }
                { slider("Width", cells, 1, columns, alter.reform(move |cells| Figure::Gauge { value: value.clone(), cells })) }
            </>
        },
        Figure::Field { value, .. } => {
            let field =
                |(value, width)| Figure::Field { value, format: format!(":{width}"), width };
            value_picker(&value, false, sight, alter.reform(field))
        }
        Figure::Number { value, format, digits, size } => {
            let number =
                move |(value, _)| Figure::Number { value, format: format.clone(), digits, size };
            value_picker(&value, true, sight, alter.reform(number))
        }
    }
}

/// It gives a value's name and the width of its field.
fn value_picker(
    shown: &str,
    needs_number: bool,
    sight: &Sight,
    on_choose: Callback<(String, u8)>,
) -> Html {
    let usable = sight.values.iter().filter(|it| it.is_number || !needs_number);
    let values =
        Vec::from_iter(usable.map(|it| (it.name.clone(), it.width.min(sight.model.columns))));
    let selected = values.iter().position(|(name, _)| name == shown).unwrap_or(0);
    let options =
        Vec::from_iter(values.iter().map(|(name, _)| name.clone()).chain(["a new value".into()]));
    let on_choose = on_choose.reform(move |index: usize| {
        values.get(index).cloned().unwrap_or((String::new(), NEW_WIDTH))
    });
    html! { <label><span>{ "Value" }</span><Picker label="Value to show" {options} {selected} {on_choose} /></label> }
}

fn slider(label: &'static str, value: u8, least: u8, most: u8, on_change: Callback<u8>) -> Html {
    html! {
        <label>
            <span>{ format!("{label} {value}") }</span>
            <NumberField {label} kind="range" value={u32::from(value)} range={u32::from(least)..=most.into()}
                on_change={on_change.reform(|value: u32| value as u8)} />
        </label>
    }
}

#[derive(PartialEq, Properties)]
struct SourceProps {
    logo: Logo,
}

#[function_component]
fn Source(SourceProps { logo }: &SourceProps) -> Html {
    let node = use_node_ref();
    use_effect_with((node.clone(), logo.shades.clone()), |(node, shades)| {
        if let Some(canvas) = node.cast::<HtmlCanvasElement>()
            && let Ok(image) =
                ImageData::new_with_u8_clamped_array(Clamped(&shades.rgba), shades.width as u32)
            && let Ok(Some(context)) = canvas.get_context("2d")
        {
            canvas.set_width(image.width());
            canvas.set_height(image.height());
            _ = context
                .unchecked_into::<CanvasRenderingContext2d>()
                .put_image_data(&image, 0.0, 0.0);
        }
    });
    html! { <canvas ref={node} class="source" role="img" aria-label="The picture that it is made from" /> }
}
