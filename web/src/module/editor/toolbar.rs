//! The editor's one toolbar, under the module.

use perigee_protocol::{Digits, Id, Model};
use wasm_bindgen::{Clamped, JsCast};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, HtmlElement, ImageData};
use yew::prelude::*;

use super::{Adjustment, Choice, Edit, Editor, Figure, Offer, Sight, Thing, logo::Logo};
use crate::{
    module::{Icons, RomChart, Touch, dots_of, pad},
    request::{Effect, Purpose, use_ask},
    ui::{Checkbox, Easel, FileButton, Menu, NumberField, Picker, Sends, dom, prose},
};

const LOGO: &str = "Logo from a picture";

const CHOICES: [(Choice, &str); 13] = [
    (Choice::Field, "Field: a live value"),
    (Choice::Gauge, "Gauge: a live bar"),
    (Choice::MediumNumber, "Medium live number"),
    (Choice::LargeNumber, "Large live number"),
    (Choice::Bar, "Bar"),
    (Choice::UprightBar, "Upright bar"),
    (Choice::MediumDigit, "Medium digit"),
    (Choice::LargeDigit, "Large digit"),
    (Choice::Logo, LOGO),
    (Choice::Icon, "Icon"),
    (Choice::OwnGlyph, "Paint a glyph"),
    (Choice::Character, "Other characters"),
    (Choice::Screen, "Another screen"),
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
    let menu = |label, edit: fn(Choice) -> Edit| {
        let mut choices = Vec::from(CHOICES);
        choices.retain(|&(choice, _)| is_offered(edit(choice), *tools, model));
        let items = Vec::from_iter(choices.iter().map(|&(_, name)| name.to_owned()));
        let file = file.clone();
        let on_edit = on_edit.clone();
        let on_choose = move |index: usize| {
            let (choice, _) = choices[index];
            on_edit.emit(edit(choice));
            follow_choice(choice, &file);
        };
        html! { <Menu {label} {items} {on_choose} /> }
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

fn is_offered(edit: Edit, tools: Tools, model: &Model) -> bool {
    let (Edit::Add(choice) | Edit::Replace(choice)) = edit else { return false };
    let has_rows_for = |digits: Digits| digits.rows() <= model.rows.into();
    match (choice, tools) {
        (
            Choice::Logo | Choice::Icon | Choice::OwnGlyph,
            Tools::Startup { can_have_glyphs, .. },
        ) => can_have_glyphs,
        (_, Tools::Startup { .. }) => choice == Choice::Character,
        (Choice::Bar, _) => model.has_command(Id::HorizontalBar),
        (Choice::UprightBar, _) => model.has_command(Id::VerticalBar),
        (Choice::MediumDigit, _) => model.has_command(Id::MediumDigit),
        (Choice::LargeDigit, _) => model.has_command(Id::LargeDigit),
        (Choice::MediumNumber, _) => has_rows_for(Digits::Medium),
        (Choice::LargeNumber, _) => has_rows_for(Digits::Large),
        (Choice::Screen, _) => matches!(edit, Edit::Add(_)),
        _ => true,
    }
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
    let Some(slot) = editor.slot_to_paint() else { return Html::default() };
    let note = if thing.is_icon() {
        "Paint its dots here, by pointer or with the arrows and Space."
    } else {
        "Click a cell to paint its dots here. It cannot be resized, as its picture is not kept: choose Replace, and open the picture again."
    };
    html! {
        <>
            <Easel label={format!("Glyph {slot}")} dots={dots_of(sight.dots(slot))} columns=5 on_paint={on_edit.reform(Edit::Paint)} />
            <p class="note">{ note }</p>
        </>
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
                { value_picker(&value, true, sight, alter.reform(move |it: Offer| Figure::Gauge { value: it.name, cells })) }
                { slider("Width", cells, 1, columns, alter.reform(move |cells| Figure::Gauge { value: value.clone(), cells })) }
            </>
        },
        Figure::Field { ref value, .. } | Figure::Number { ref value, .. } => {
            let digits =
                if let Figure::Number { digits, .. } = figure { Some(digits) } else { None };
            let on_choose = alter.reform(move |offer| Figure::showing(&offer, digits));
            value_picker(value, digits.is_some(), sight, on_choose)
        }
    }
}

fn value_picker(
    shown: &str,
    needs_number: bool,
    sight: &Sight,
    on_choose: Callback<Offer>,
) -> Html {
    let mut offers = sight.values.clone();
    offers.retain(|it| it.is_number || !needs_number);
    let selected = offers.iter().position(|it| it.name == shown).unwrap_or(0);
    let words =
        |it: &Offer| if it.name.is_empty() { "a new value".into() } else { it.name.clone() };
    let options = Vec::from_iter(offers.iter().map(words));
    let on_choose = on_choose.reform(move |index: usize| offers[index].clone());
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
