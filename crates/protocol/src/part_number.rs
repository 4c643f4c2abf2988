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
    /// gives `None`. A bay insert's trade name, such as `MX412`, gives its model and no colour.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim_ascii();
        let text = name_behind_trade_name(text).unwrap_or(text);
        let is_named = |it: &&str| text.split('-').any(|part| part.eq_ignore_ascii_case(it));
        let connector = CONNECTORS.into_iter().find(is_named).unwrap_or_default();
        let mut models = Model::all().iter().filter(|it| it.module_and_connector().1 == connector);
        models.find_map(|model| Self::parse_as(model, text))
    }

    fn parse_as(model: &'static Model, text: &str) -> Option<Self> {
        let (name, connector) = model.module_and_connector();
        let (start, options) = text.split_at_checked(name.len())?;
        let mut options = options.split('-');
        if !start.eq_ignore_ascii_case(name) || options.next() != Some("") {
            return None;
        }
        let mut glass = None;
        for option in options {
            let is_option = |word: &&str| !word.is_empty() && word.eq_ignore_ascii_case(option);
            match model.glass(option) {
                Some(_) if glass.is_some() => return None,
                Some(colour) => glass = Some(colour),
                None if is_option(&connector) || Self::UNSEEN_OPTIONS.iter().any(is_option) => {}
                None => return None,
            }
        }
        Some(Self { model, glass })
    }
}

/// The series are those of GirderPlugins' list of devices.
fn name_behind_trade_name(text: &str) -> Option<&'static str> {
    let [b'M' | b'm', b'X' | b'x', series, b'0'..=b'9', b'0'..=b'9'] = text.as_bytes() else {
        return None;
    };
    match series {
        b'2' => Some("LK202-24-USB"),
        b'3' => Some("VK202-24-USB"),
        b'4' => Some("LK204-24-USB"),
        b'5' => Some("VK204-24-USB"),
        _ => None,
    }
}
