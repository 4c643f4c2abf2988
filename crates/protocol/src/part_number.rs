use crate::{Glass, Model};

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
        let is_usb = text.split('-').any(|part| part.eq_ignore_ascii_case("USB"));
        Model::all().iter().filter(|model| model.is_usb() == is_usb).find_map(|model| {
            let name = model.name.trim_end_matches("-USB");
            let (start, options) = text.split_at_checked(name.len())?;
            let mut options = options.split('-');
            if !start.eq_ignore_ascii_case(name) || options.next() != Some("") {
                return None;
            }
            options.try_fold(Self { model, glass: None }, |part, option| {
                let mut unseen = Self::UNSEEN_OPTIONS.iter().chain(&["USB"]);
                match model.glass(option) {
                    None => unseen.any(|it| it.eq_ignore_ascii_case(option)).then_some(part),
                    glass => part.glass.is_none().then_some(Self { glass, ..part }),
                }
            })
        })
    }
}
