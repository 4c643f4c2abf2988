use crate::Model;

/// What an answer to `read type` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ModuleType {
    /// A model that this crate describes.
    Supported(&'static Model),
    /// Another character module, known only by name.
    Character(&'static str),
    /// A graphic module. The same bytes mean other things to it, baud codes above all.
    Graphic(&'static str),
    /// The vendor has used this type for one of each kind. Only the owner can tell which it is.
    Ambiguous { character: &'static str, graphic: &'static str },
    /// In none of the vendor's lists.
    Unlisted,
}

impl ModuleType {
    pub fn of(type_byte: u8) -> Self {
        if type_byte == 0x10 {
            return Self::Ambiguous { character: "OK162-12", graphic: "GLC12232" };
        }
        let name_in = |list: &[(u8, &'static str)]| {
            list.iter().find(|(byte, _)| *byte == type_byte).map(|(_, name)| *name)
        };
        Model::with_type(type_byte)
            .map(Self::Supported)
            .or_else(|| name_in(GRAPHIC).map(Self::Graphic))
            .or_else(|| {
                name_in(CHARACTER).or_else(|| name_in(ONLY_IN_MANUALS)).map(Self::Character)
            })
            .unwrap_or(Self::Unlisted)
    }

    /// The other character module that some manuals give this type byte to, if there is one. Only
    /// the owner can tell which of the two has answered.
    pub fn rival(type_byte: u8) -> Option<&'static str> {
        Some(match type_byte {
            0x03 => "LCD2021",
            0x32 => "MOS-AV-162A",
            0x3F => "MOS-AL-202A",
            0x40 => "MOS-AV-202A",
            0x41 => "MOS-AP-202A",
            0x74 => "VK404-25",
            _ => return None,
        })
    }
}

// The first two lists are as Matrix Orbital gave them to LCDproc in 2021. They supersede the
// manuals' tables, which hold types that were never produced.

#[rustfmt::skip]
const CHARACTER: &[(u8, &str)] = &[
    (0x03, "OLED0821"), (0x04, "OLED2041"), (0x17, "DevDevil LK202-25"),
    (0x18, "DevDevil VK202-25"), (0x19, "DevDevil LK204-25"), (0x1A, "DevDevil VK204-25"),
    (0x1B, "VK246-25"), (0x1C, "VK246-25-USB"), (0x1D, "VK246-25-422"), (0x31, "LK404-AT"),
    (0x33, "LK402-12"), (0x35, "LK204-25PC"), (0x3A, "PK162-12"), (0x3C, "LK162-4T"),
    (0x3D, "PK202-25"), (0x3E, "LK162-4T-USB"), (0x42, "PK202-24-USB"), (0x48, "LK082-12"),
    (0x49, "VK402-12"), (0x4D, "PK204-25"), (0x4F, "MOS"), (0x50, "MOI"), (0x51, "MOU"),
    (0x52, "Xboard S"), (0x53, "Xboard I"), (0x54, "Xboard U"), (0x5B, "LK162-12-TC"),
    (0x71, "LK404B-25"),
];

#[rustfmt::skip]
const GRAPHIC: &[(u8, &str)] = &[
    (0x13, "GLC24064"), (0x15, "GLK24064-25"), (0x1E, "GLK19264-7T-1U-422"),
    (0x1F, "GLK12232-16-USB"), (0x20, "GLK12232-USB"), (0x21, "GLK12232-25-USB"),
    (0x22, "GLK12232-25-WBL"), (0x23, "GLT12232-SM-USB"), (0x24, "GLK12232-25-SM"),
    (0x25, "GLK24064-16-1U-USB"), (0x26, "GLK24064-16-1U"), (0x27, "GLK19264-7T-1U-USB"),
    (0x28, "GLK12232-16-WBL"), (0x29, "GLT12232-SM"), (0x2A, "GLK19264-7T-1U"),
    (0x5D, "GLT24064-1U"), (0x5E, "GLT24064-1U-USB"), (0x5F, "GLT24064-1U-422"),
    (0x60, "GLK24064-25-1U"), (0x61, "GLK24064-25-1U-USB"), (0x62, "GLK24064-25-1U-422"),
    (0x68, "GTK240128-25"), (0x69, "GLT24064"), (0x6A, "GLT24064-USB"), (0x6B, "GLK24064-25-USB"),
    (0x6C, "GLK240128-25-USB"), (0x6D, "GLK24064-25-422"), (0x6E, "GLT24064-422"),
    (0x6F, "GLK240128-25-422"), (0x70, "GLT240128-422"), (0x72, "GLK240128-25"),
    (0x78, "GLT320240"), (0x79, "GLT320240-USB"), (0x7A, "GLT240128"), (0x7B, "GLT240128-USB"),
    (0x7C, "GLT480282"), (0x7D, "GOK12232A-25-SM"), (0x7E, "GOK12864-16"), (0x7F, "GOK25664-16"),
    (0x80, "GOK12832A-25-SM-USB"), (0x81, "GOK12832A-25-SM"),
];

#[rustfmt::skip]
const ONLY_IN_MANUALS: &[(u8, &str)] = &[
    (0x43, "MOS-AL-082"), (0x44, "MOS-AL-204"), (0x45, "MOS-AV-204"), (0x46, "MOS-AL-402"),
    (0x47, "MOS-AV-402"), (0x4A, "VK404-55"), (0x4C, "VK402-25"),
];
