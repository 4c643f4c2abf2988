use perigee_emulator::{Display, Player, Run, Steps};
use perigee_protocol::{Model, PartNumber};
use perigee_render::{
    face::Trim,
    svg::{self, Style},
};
use perigee_script::{Script, declared_model};

use crate::{
    Error,
    find::{COMMENT_END, COMMENT_START},
};

/// The element's attributes that take no value.
const SWITCHES: [&str; 6] = ["bezel", "keypad", "autoplay", "loop", "editable", "listing"];

/// What holds for a block that does not say otherwise.
#[derive(Clone, Debug, Default)]
pub struct Defaults {
    /// Options as they would follow `perigee` on the fence. A block's own are added to them.
    pub options: String,
}

/// A script that runs, and how it is to be shown.
#[derive(Clone, Debug)]
pub struct Block {
    /// The line of the page that its fence is on, counted from 1.
    line: usize,
    options: String,
    text: String,
    script: Script,
    model: &'static Model,
    style: Style,
    switches: Vec<&'static str>,
}

impl Block {
    pub(crate) fn new(
        options: &str,
        text: String,
        line: usize,
        defaults: &Defaults,
    ) -> Result<Self, Error> {
        let refuse = |message: String| Error { line, message };
        let (mut part, mut colour, mut switches) = (None, None, Vec::new());
        let declared = declared_model(&text).map(|model| format!("model={}", model.name));
        let all = [&defaults.options, declared.as_deref().unwrap_or_default(), options];
        for word in all.iter().flat_map(|it| it.split([' ', ',', '\t'])).filter(|it| !it.is_empty())
        {
            match word.split_once('=').map(|(name, value)| (name, value.trim_matches('"'))) {
                Some(("model", name)) => {
                    let unknown =
                        || refuse(format!("`{name}` is no model; `perigee models` lists them"));
                    part = Some(PartNumber::parse(name).ok_or_else(unknown)?);
                }
                Some(("colour" | "color", code)) => colour = Some(code),
                _ => switches.push(*SWITCHES.iter().find(|it| **it == word).ok_or_else(|| {
                    refuse(format!(
                        "unknown option `{word}`; use model=NAME, colour=CODE, {}",
                        SWITCHES.join(", ")
                    ))
                })?),
            }
        }
        let model = part.map_or(Model::DEFAULT, |part| part.model);
        let glass = match colour {
            Some(code) => model
                .glass(code)
                .ok_or_else(|| refuse(format!("the {model} does not come in the colour {code}")))?,
            None => part.and_then(|part| part.glass).unwrap_or(model.glasses[0]),
        };
        let script = Script::parse(&text, model)
            .map_err(|error| Error { line: line + error.line, message: error.message })?;
        let trim =
            Trim { bezel: switches.contains(&"bezel"), keypad: switches.contains(&"keypad") };
        Ok(Self {
            line,
            options: options.into(),
            text,
            script,
            model,
            style: Style { glass, trim },
            switches,
        })
    }

    /// What real hardware would get wrong, each with its line in the page.
    pub fn warnings(&self) -> Vec<Error> {
        let (end, run) = (self.end(), Run::of(&self.steps(), Display::new(self.model)));
        let played = self.script.with_steps(run.steps, &run.origins);
        let all = end.warnings().items().iter().copied().chain(end.unfinished());
        all.map(|it| Error {
            line: self.line + played.line_of(it.offset).unwrap_or(0),
            message: it.to_string(),
        })
        .collect()
    }

    /// An SVG picture, which is animated if the block has `autoplay`.
    pub fn picture(&self) -> Result<String, String> {
        match self.switches.contains(&"autoplay") {
            true => svg::animated(Display::new(self.model), self.steps(), self.style)
                .map_err(|it| it.to_string()),
            false => Ok(svg::still(&self.end(), self.style)),
        }
    }

    /// Markdown for a picture at `address`, with the display's text as its `alt`.
    pub fn image(&self, address: &str) -> String {
        let escaped =
            |it: char| "\\[]*_`<>&~|$".contains(it).then_some('\\').into_iter().chain([it]);
        let words = String::from_iter(svg::description(&self.end()).chars().flat_map(escaped));
        format!(
            "![{words}]({})",
            address.replace('%', "%25").replace(' ', "%20").replace('(', "%28").replace(')', "%29")
        )
    }

    /// The block as a comment, which a later run finds again, with the picture that follows it.
    pub fn comment(&self) -> String {
        // In a script's text, this is the same character.
        let script = self.text.replace(COMMENT_END, r"--\x3E").replace("--!>", r"--!\x3E");
        format!("{}\n{script}{COMMENT_END}", format!("{COMMENT_START} {}", self.options).trim_end())
    }

    /// A `<perigee-display>` on one line. It holds a picture, for wherever its script does not run.
    pub fn element(&self) -> String {
        let switches = String::from_iter(
            SWITCHES.iter().filter(|it| self.switches.contains(it)).flat_map(|it| [" ", it]),
        );
        let script = self
            .text
            .trim_end()
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('{', "&#123;")
            .replace('\n', "&#10;");
        format!(
            r#"<div><perigee-display model="{}" colour="{}"{switches}>{}<pre hidden>{script}</pre></perigee-display></div>"#,
            self.model.name,
            self.style.glass.code(),
            svg::fitted(&svg::still(&self.end(), self.style)),
        )
    }

    /// The picture itself, as HTML.
    pub fn inline_picture(&self) -> Result<String, String> {
        Ok(format!("<div>{}</div>", svg::fitted(&self.picture()?)))
    }

    fn steps(&self) -> Steps {
        self.script.steps.as_slice().into()
    }

    fn end(&self) -> Display {
        let mut display = Display::new(self.model);
        Player::new(self.steps()).finish(&mut display);
        display
    }
}
