//! The entries for values, which are lines of a script and no commands of a display.

use perigee_protocol::{Glass, Model, Source};
use perigee_script::{Script, link::Link};
use yew::prelude::*;

use crate::{
    module::{self, Sample},
    request::{Request, use_ask},
    ui::{Listing, Sends, Shared, fact, prose},
};

#[derive(PartialEq)]
pub(super) struct Line {
    pub(super) name: &'static str,
    pub(super) summary: &'static str,
    pub(super) details: &'static str,
    example: &'static str,
}

pub(super) const LINES: [Line; 5] = [
    Line {
        name: "value",
        summary: "Names a number or a text that can change.",
        details: "A number has a range, and every value has a sample. It sends nothing. After `from`, a source fills it: the clock's anywhere, and the others under `perigee send`.",
        example: "value level 0..100 = 58\nvalue now = \"14:05\" from time\nclear\nf\"{now}{level}\"\n",
    },
    Line {
        name: "f\"…\"",
        summary: "Text with fields, which show values.",
        details: "A field has Python's width, alignment and precision: `{name:8}`, `{level:>4}`, `{level:04}` or `{level:5.1f}`. Its width is fixed, so a longer text is cut, and a number that does not fit shows `#`s.",
        example: "value name = \"Pump 1\"\nvalue level 0..100 = 58\nclear\nf\"{name:4}{level:>3}%\"\n",
    },
    Line {
        name: "gauge",
        summary: "Shows a number as a bar over its range, as a progress bar does.",
        details: "It takes a value, a column, a row and a count of cells. It is exact to the dot, and uses up to five of the eight custom glyphs.",
        example: "value level 0..100 = 58\nclear\nf\"{level}%\"\ngauge level 1 2 8\n",
    },
    Line {
        name: "medium-number",
        summary: "Shows a number in tall digits, two rows high.",
        details: "It takes a value or one field, a column and a row. Each digit is one column wide. It uses all eight custom glyphs.",
        example: "value celsius -40..60 = 18.5\nclear\nmedium-number f\"{celsius:4.1f}\" 1 1\n",
    },
    Line {
        name: "large-number",
        summary: "Shows a number in tall digits, three rows high.",
        details: "It takes a value or one field, a column and a row. Each digit is three columns wide, with one between them. It uses up to three of the eight custom glyphs.",
        example: "value hour 0..23 = 9 from hour\nclear\nlarge-number f\"{hour:02}\" 2 1\n",
    },
];

impl Line {
    /// The chosen model, unless it is too small for the example.
    fn shown_on(&self, chosen: &'static Model) -> &'static Model {
        if Script::parse(self.example, chosen).is_ok() { chosen } else { Model::DEFAULT }
    }
}

#[derive(Clone, PartialEq, Properties)]
pub(super) struct Props {
    pub(super) line: &'static Line,
    pub(super) model: &'static Model,
    pub(super) glass: Glass,
}

#[function_component]
pub(super) fn Entry(props: &Props) -> Html {
    let is_open = use_state(|| false);
    let toggled = is_open.clone();
    html! {
        <div class="entry">
            <button aria-expanded={is_open.to_string()} onclick={move |_| toggled.set(!*toggled)}>
                <code>{ props.line.name }</code><span /><span>{ props.line.summary }</span>
            </button>
            if *is_open {
                <Details ..props.clone() />
            }
        </div>
    }
}

#[function_component]
fn Details(&Props { line, model: chosen, glass }: &Props) -> Html {
    let ask = use_ask();
    let model = line.shown_on(chosen);
    let open = Request::OpenExample(Link::new(model, line.example.into()));
    html! {
        <div class="details">
            if model != chosen {
                <p class="problem warning">{ format!("The {chosen} is too small for this. Shown here on the {model}.") }</p>
            }
            <p>{ prose(line.details) }</p>
            if line.name == "value" {
                <dl>{ for Source::ALL.iter().map(|it| fact(it.name(), it.summary())) }</dl>
            }
            <div class="example">
                <Listing label="Example" text={line.example} />
                <Sample display={Shared::from(module::after(line.example, model))} {glass} label="The example's display" />
            </div>
            <div class="row">
                <button onclick={ask.click(open)}>{ "Open in the editor" }</button>
            </div>
        </div>
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_example_draws_without_a_warning_whichever_model_is_chosen() {
        for chosen in Model::all() {
            for line in &LINES {
                let model = line.shown_on(chosen);
                let display = module::after(line.example, model);
                assert!(display.author_of(1).is_some(), "{} on {model}", line.name);
                assert_eq!(display.warnings().items(), [], "{} on {model}", line.name);
            }
        }
    }
}
