//! The script or the profile as markup for someone else's page.

use perigee_emulator::{Display, Player};
use perigee_render::{
    face::{Plate, Trim, WIDTH},
    svg::{self, Style},
};
use perigee_script::link::Link;

use super::{Shareable, Switch, Switches};

const FRAME_WIDTH: usize = 480;

/// A script that runs, and how it is to be shown.
pub(super) struct Embedding<'a> {
    pub(super) link: &'a Link,
    pub(super) source: &'a Shareable,
    pub(super) switches: &'a Switches,
    /// The app's own address, up to its last `/`.
    pub(super) site: &'a str,
}

impl Embedding<'_> {
    /// It holds a picture of itself, for print and for pages without JavaScript.
    pub(super) fn element(&self) -> String {
        let Link { model, glass, script, .. } = self.link;
        // A blank line would end the HTML block in a Markdown page.
        let mut lines = String::new();
        for line in escaped(script.trim()).lines() {
            if line.trim().is_empty() {
                lines.push_str("&#10;");
            } else {
                lines.extend(["\n", line]);
            }
        }
        format!(
            "{}\n<perigee-display model=\"{}\" colour=\"{}\"{}>\n<pre hidden>{lines}\n</pre>\n{}\n</perigee-display>",
            script_tag(self.site),
            model.name,
            glass.code(),
            self.attributes(),
            svg::fitted(&svg::still(&self.end(), self.style())).trim_end(),
        )
    }

    pub(super) fn frame_address(&self) -> String {
        let mut fields = String::new();
        for switch in self.switches.iter().filter(|it| **it != Switch::Bezel) {
            fields.extend([switch.attribute(), "&"]);
        }
        if !self.switches.contains(&Switch::Bezel) {
            fields.push_str("bare&");
        }
        format!("{}embed/frame.html#{fields}{}", self.site, self.link)
    }

    /// In CSS pixels, at the frame's full width.
    pub(super) fn frame_height(&self) -> usize {
        let plates = Plate::all(self.link.model, self.trim());
        let units: usize = plates.iter().map(|plate| usize::from(plate.height) + 20).sum();
        let under = self.switches.iter().map(|switch| match switch {
            Switch::Keypad => 20,
            Switch::Controls => 8 + 32 * self.source.value_count(),
            Switch::Editable => 152,
            Switch::Listing => 216,
            _ => 0,
        });
        units * FRAME_WIDTH / usize::from(WIDTH)
            + under.sum::<usize>()
            + 20 * usize::from(self.link.model.inferred)
    }

    pub(super) fn iframe(&self) -> String {
        format!(
            "<iframe src=\"{}\" title=\"{} display\" width=\"{FRAME_WIDTH}\" height=\"{}\" style=\"max-width: 100%; border: 0\"></iframe>",
            escaped(&self.frame_address()),
            self.link.model,
            self.frame_height(),
        )
    }

    pub(super) fn markdown(&self) -> String {
        let Link { model, glass, script, .. } = self.link;
        let longest = script.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        format!(
            "{fence}perigee model={} colour={}{}\n{}\n{fence}",
            model.name,
            glass.code(),
            self.attributes(),
            script.trim_end()
        )
    }

    /// The SVG, and the Markdown that shows it as `name`.
    pub(super) fn picture(&self, name: &str) -> Result<(String, String), String> {
        let style = self.style();
        let end = self.end();
        let picture = if self.switches.contains(&Switch::Autoplay) {
            svg::animated(Display::new(end.model()), self.source.steps.clone(), style)
                .map_err(|it| it.to_string())?
        } else {
            svg::still(&end, style)
        };
        let words = escaped(&svg::description(&end)).replace('"', "&quot;");
        Ok((picture, format!("<img src=\"{name}\" alt=\"{words}\" width=\"{FRAME_WIDTH}\">")))
    }

    fn end(&self) -> Display {
        let mut display = Display::new(self.link.model);
        Player::new(self.source.steps.clone()).finish(&mut display);
        display
    }

    fn style(&self) -> Style {
        Style { glass: self.link.glass, trim: self.trim() }
    }

    fn trim(&self) -> Trim {
        Trim {
            bezel: self.switches.contains(&Switch::Bezel),
            keypad: self.switches.contains(&Switch::Keypad),
        }
    }

    fn attributes(&self) -> String {
        self.switches.iter().flat_map(|it| [" ", it.attribute()]).collect()
    }
}

/// A button that writes `profile`, which is JSON.
pub(super) fn flash_element(profile: &str, site: &str) -> String {
    // Only a string can hold `<`, and this is the same character there.
    let json = String::from_iter(
        profile.replace('<', r"\u003c").lines().flat_map(|line| ["    ", line, "\n"]),
    );
    format!(
        "{}\n<perigee-flash>\n  Set up my display\n  <script type=\"application/json\" slot=\"profile\">\n{json}  </script>\n  <noscript>needs JavaScript.</noscript>\n</perigee-flash>",
        script_tag(site)
    )
}

/// The address of a picture that needs no server.
pub(super) fn data_address(svg: &str) -> String {
    format!("data:image/svg+xml;charset=utf-8,{}", svg.replace('%', "%25").replace('#', "%23"))
}

fn script_tag(site: &str) -> String {
    format!("<script type=\"module\" src=\"{}embed/perigee.js\"></script>", escaped(site))
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
