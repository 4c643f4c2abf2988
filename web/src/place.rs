//! Every place in the app, and its address. Displaying a place gives its fragment, such as
//! `#/configure/keys`. Shared links start with `#v=`, so the two never clash.

use std::fmt;

use perigee_protocol::{Model, Spec};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Place {
    #[default]
    Script,
    Inspector,
    Glyphs,
    Configure(ConfigurePage),
    Tools,
    Share,
    Reference(Topic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConfigurePage {
    Screen,
    Keys,
    Baud,
    More,
}

/// A part of the reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    /// The list of commands, with one of them open or none.
    Commands(Option<&'static Spec>),
    Conflicts,
    /// The wiring of that model, or of the chosen one.
    Hardware(Option<&'static Model>),
}

impl Place {
    /// The first place of each tab that is always shown.
    pub(crate) const TABS: [Self; 5] = [
        Self::Script,
        Self::Configure(ConfigurePage::Screen),
        Self::Inspector,
        Self::Share,
        Self::Reference(Topic::Commands(None)),
    ];
    /// The places under "More", which have a tab only while they are in use.
    pub(crate) const MORE: [Self; 2] = [Self::Glyphs, Self::Tools];

    /// The place at a fragment, given without its `#`. A part that is unknown leads to its tab.
    pub(crate) fn at(fragment: &str) -> Self {
        let mut parts = fragment.split('/').skip(1).map(str::to_ascii_lowercase);
        let tab = parts.next().unwrap_or_default();
        let page = parts.next().unwrap_or_default();
        let detail = parts.next().unwrap_or_default();
        let mut tabs = Self::TABS.into_iter().chain(Self::MORE);
        let first = match tab.as_str() {
            // Released links have the tab's earlier name.
            "share" => Some(Self::Share),
            name => tabs.find(|it| it.tab().eq_ignore_ascii_case(name)),
        };
        match (first.unwrap_or_default(), page.as_str()) {
            (Self::Configure(first), _) => Self::Configure(
                ConfigurePage::ALL.into_iter().find(|it| it.slug() == page).unwrap_or(first),
            ),
            (Self::Reference(_), "conflicts") => Self::Reference(Topic::Conflicts),
            (Self::Reference(_), "hardware") => {
                Self::Reference(Topic::Hardware(Model::named(&detail)))
            }
            (Self::Reference(_), _) => {
                Self::Reference(Topic::Commands(Spec::all().iter().find(|it| slug(it) == page)))
            }
            (place, _) => place,
        }
    }

    pub(crate) const fn tab(self) -> &'static str {
        match self {
            Self::Script => "Script",
            Self::Inspector => "Inspector",
            Self::Glyphs => "Glyphs",
            Self::Configure(_) => "Configure",
            Self::Tools => "Tools",
            Self::Share => "Export",
            Self::Reference(_) => "Reference",
        }
    }
}

impl ConfigurePage {
    pub(crate) const ALL: [Self; 4] = [Self::Screen, Self::Keys, Self::Baud, Self::More];

    pub(crate) const fn title(self) -> &'static str {
        match self {
            Self::Screen => "Screen",
            Self::Keys => "Keys",
            Self::Baud => "Baud rate",
            Self::More => "More",
        }
    }

    const fn slug(self) -> &'static str {
        match self {
            Self::Screen => "screen",
            Self::Keys => "keys",
            Self::Baud => "baud",
            Self::More => "more",
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#/{}", self.tab().to_ascii_lowercase())?;
        match self {
            Self::Configure(ConfigurePage::Screen) => Ok(()),
            Self::Configure(page) => write!(f, "/{}", page.slug()),
            Self::Reference(Topic::Commands(Some(spec))) => write!(f, "/{}", slug(spec)),
            Self::Reference(Topic::Conflicts) => f.write_str("/conflicts"),
            Self::Reference(Topic::Hardware(None)) => f.write_str("/hardware"),
            Self::Reference(Topic::Hardware(Some(model))) => write!(f, "/hardware/{}", model.name),
            _ => Ok(()),
        }
    }
}

fn slug(spec: &Spec) -> String {
    spec.name.replace(' ', "-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_place_is_at_its_own_address() {
        let commands = Spec::all().iter().map(|spec| Topic::Commands(Some(spec)));
        let others =
            [Topic::Conflicts, Topic::Hardware(None), Topic::Hardware(Some(Model::DEFAULT))];
        let references = commands.chain(others).map(Place::Reference);
        for place in Place::TABS
            .into_iter()
            .chain(Place::MORE)
            .chain(ConfigurePage::ALL.map(Place::Configure))
            .chain(references)
        {
            assert_eq!(Place::at(&place.to_string()[1..]), place);
        }
    }

    #[test]
    fn the_export_tab_keeps_its_released_address() {
        assert_eq!(Place::at("/share"), Place::Share);
    }

    #[test]
    fn an_unknown_address_leads_to_the_nearest_place() {
        assert_eq!(Place::at("/Configure/nothing"), Place::Configure(ConfigurePage::Screen));
        assert_eq!(Place::at("nonsense"), Place::Script);
    }
}
