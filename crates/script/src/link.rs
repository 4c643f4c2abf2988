//! A script, its model and its colour, as the fragment of a link.

use std::fmt::{self, Write};

use perigee_protocol::{Family, Feature, Glass, Model};
use perigee_readers::syntax::{digits_in, excerpt};

use crate::input::Radix;

/// The longest script that a link, or the app's editor, holds.
pub const MAX_SCRIPT_BYTES: usize = 256 << 10;

/// What a link holds. Displaying it gives the fragment, without its `#`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    pub model: &'static Model,
    pub glass: Glass,
    /// A script, or bytes in any written form.
    pub script: String,
    /// The answer to "hex or decimal?", if it was asked.
    pub radix: Option<Radix>,
    /// Whether a backpack is reached over USB, and not on its serial pins.
    pub is_on_usb: bool,
}

/// Why a link cannot be opened.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkError(String);

impl Link {
    pub fn new(model: &'static Model, script: String) -> Self {
        Self { model, glass: model.glasses[0], script, radix: None, is_on_usb: false }
    }

    /// Keys that it does not know are ignored, so that later versions can add some.
    pub fn parse(fragment: &str) -> Result<Self, LinkError> {
        let fail = |why: &str| LinkError(why.into());
        let too_long = || fail("its script is longer than 256 kB");
        // Escaping makes a script three times as long at most.
        if fragment.len() > 4 * MAX_SCRIPT_BYTES {
            return Err(too_long());
        }
        let field = |key: &str| {
            fragment.split('&').find_map(|pair| pair.strip_prefix(key)?.strip_prefix('='))
        };
        match field("v") {
            Some("1") => {}
            Some(_) => return Err(fail("it was made by a later Perigee")),
            None => return Err(fail("it has no version (v=1)")),
        }
        let name = field("model").unwrap_or(Model::DEFAULT.name);
        let model = Model::named(name)
            .ok_or_else(|| fail(&format!("there is no model “{}”", excerpt(name))))?;
        let model = match field("firmware") {
            Some("older") => model
                .with_firmware(Family::Older)
                .ok_or_else(|| fail(&format!("the {model} has no older firmware")))?,
            _ => model,
        };
        let is_on_usb = field("port") == Some("usb") && model.has(Feature::AnyRateOverUsb);
        let script = unescaped(field("script").ok_or_else(|| fail("it has no script"))?);
        let script = script.ok_or_else(|| fail("its script is garbled"))?;
        if script.len() > MAX_SCRIPT_BYTES {
            return Err(too_long());
        }
        if field("length").is_some_and(|length| length.parse() != Ok(script.len())) {
            return Err(fail("it was cut short or altered"));
        }
        let glass = match field("colour") {
            Some(code) => model
                .glass(code)
                .ok_or_else(|| fail(&format!("the {model} has no colour “{}”", excerpt(code))))?,
            None => model.glasses[0],
        };
        let radix =
            field("radix").map(|radix| if radix == "16" { Radix::Hex } else { Radix::Decimal });
        Ok(Self { model, glass, script, radix, is_on_usb })
    }
}

fn unescaped(text: &str) -> Option<String> {
    let mut bytes = Vec::new();
    let mut rest = text.as_bytes();
    while let Some(&byte) = rest.split_off_first() {
        bytes.push(match byte {
            b'+' => b' ',
            b'%' => digits_in(rest.split_off(..2)?, 16)? as u8,
            _ => byte,
        });
    }
    String::from_utf8(bytes).ok()
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "v=1&model={}&colour={}", self.model.name, self.glass.code())?;
        if Model::named(self.model.name).is_some_and(|usual| usual.family != self.model.family) {
            f.write_str("&firmware=older")?;
        }
        if self.is_on_usb {
            f.write_str("&port=usb")?;
        }
        if let Some(radix) = self.radix {
            f.write_str(if radix == Radix::Hex { "&radix=16" } else { "&radix=10" })?;
        }
        write!(f, "&length={}&script=", self.script.len())?;
        self.script.bytes().try_for_each(|byte| match byte {
            b' ' => f.write_char('+'),
            _ if byte.is_ascii_alphanumeric() || byte == b'-' => f.write_char(byte.into()),
            _ => write!(f, "%{byte:02X}"),
        })
    }
}

impl fmt::Display for LinkError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for LinkError {}
