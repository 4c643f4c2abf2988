use perigee_emulator::{Display, Player, Run, Steps};
use perigee_protocol::Model;
use perigee_render::svg::{self, Style};
use perigee_script::Script;

use crate::{
    Error, Image,
    find::{COMMENT_END, COMMENT_START, Found},
    image::{written_address, written_words},
    options::{Appearance, Defaults, SWITCHES},
};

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
    following_image: Option<Image>,
}

impl Block {
    pub(crate) fn new(found: &Found, line: usize, defaults: &Defaults) -> Result<Self, Error> {
        let Found { options, script: text, image, .. } = found;
        let Appearance { model, style, switches } =
            Appearance::of(text, options, defaults).map_err(|message| Error { line, message })?;
        let script = Script::parse(text, model)
            .map_err(|error| Error { line: line + error.line, message: error.message })?;
        Ok(Self {
            line,
            options: options.clone(),
            text: text.clone(),
            script,
            model,
            style,
            switches,
            following_image: image.clone(),
        })
    }

    /// What real hardware would get wrong, each with its line in the page.
    pub fn warnings(&self) -> Vec<Error> {
        let mut end = Display::new(self.model);
        let run = Run::on(&self.steps(), &mut end);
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
        if !self.switches.contains(&"autoplay") {
            return Ok(svg::still(&self.end(), self.style));
        }
        svg::animated(Display::new(self.model), self.steps(), self.style)
            .map_err(|it| it.to_string())
    }

    /// Markdown for a picture at `address`, with the display's text as its `alt`.
    pub fn image(&self, address: &str) -> String {
        format!("![{}]({})", written_words(&self.description()), written_address(address))
    }

    /// What the display shows, in one sentence.
    pub fn description(&self) -> String {
        svg::description(&self.end())
    }

    /// The image that follows it, if it is a comment.
    pub const fn following_image(&self) -> Option<&Image> {
        self.following_image.as_ref()
    }

    /// The block as a comment, which a later run finds again, with the picture that follows it.
    pub fn comment(&self) -> String {
        // In a script's text, this is the same character.
        let script = self.text.replace(COMMENT_END, r"--\x3E").replace("--!>", r"--!\x3E");
        let heading = format!("{COMMENT_START} {}", self.options);
        format!("{}\n{script}{COMMENT_END}", heading.trim_end())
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
