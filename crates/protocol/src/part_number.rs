use crate::{Glass, Model, model::CONNECTORS};

/// A model as it is ordered, such as `LK204-25-WB-E`: its name, then its options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartNumber {
    pub model: &'static Model,
    /// `None` if it names no colour.
    pub glass: Option<Glass>,
}

impl PartNumber {
    /// The options for supply voltage and temperature, which change nothing that shows.
    pub const UNSEEN_OPTIONS: [&str; 4] = ["V", "VPT", "LV", "E"];

    /// Reads one in any letter case. An option that is unknown could mean another model, so it
    /// gives `None`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim_ascii();
        let is_named = |it: &&str| text.split('-').any(|part| part.eq_ignore_ascii_case(it));
        let connector = CONNECTORS.into_iter().find(is_named).unwrap_or_default();
        Model::all().iter().filter(|model| model.module_and_connector().1 == connector).find_map(
            |model| {
                let name = model.module_and_connector().0;
                let (start, options) = text.split_at_checked(name.len())?;
                let mut options = options.split('-');
                if !start.eq_ignore_ascii_case(name) || options.next() != Some("") {
                    return None;
                }
                options.try_fold(Self { model, glass: None }, |part, option| {
                    let mut unseen = Self::UNSEEN_OPTIONS
                        .iter()
                        .chain(CONNECTORS.iter().filter(|it| **it == connector));
                    match model.glass(option) {
                        None => unseen.any(|it| it.eq_ignore_ascii_case(option)).then_some(part),
                        glass => part.glass.is_none().then_some(Self { glass, ..part }),
                    }
                })
            },
        )
    }
}
