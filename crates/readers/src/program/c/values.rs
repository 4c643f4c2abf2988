//! C's values and types. Whatever differs between an AVR and a PC has no value here.

use std::{cell::RefCell, rc::Rc};

use crate::traffic::Port;

/// The words that give a whole number another size than `int`'s, on some board.
const WIDTHS: &[&str] = &[
    "long", "short", "char", "word", "size_t", "ssize_t", "int8_t", "int16_t", "uint16_t",
    "int32_t", "uint32_t",
];

#[derive(Clone)]
pub(super) enum CValue {
    /// It has a sign on every board.
    Number(i64),
    /// It has none on some board, so it must not meet a negative number or become one.
    Unsigned(i64),
    /// What `sizeof` gives for so many of a type whose size is the board's.
    Size(usize, Type),
    /// It prints as a character, and may or may not have a sign.
    Char(u8),
    Array(Rc<Array>),
    /// To an array's start, with the type that its items are read as.
    Pointer(Rc<Array>, Scalar),
    Port(Port),
    Unknown,
}

pub(super) struct Array {
    pub(super) item: Type,
    pub(super) items: RefCell<Vec<CValue>>,
    /// Whether it was written as a string, whose last zero is no data.
    pub(super) is_string: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Plain(Scalar),
    Pointer(Scalar),
    /// An array, which cannot be assigned to.
    Row,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scalar {
    Char,
    Byte,
    Bool,
    /// The range that the type has on every board.
    Whole {
        least: i32,
        most: i32,
        /// Types with the same word here have the same size.
        width: &'static str,
    },
    Port,
    /// Arduino's `String`.
    Text,
    /// One whose values are not followed.
    Opaque,
}

impl CValue {
    pub(super) fn array(item: Type, items: Vec<Self>) -> Self {
        Self::Array(Rc::new(Array { item, items: items.into(), is_string: false }))
    }

    pub(super) fn string_of(item: Type, items: Vec<Self>) -> Self {
        Self::Array(Rc::new(Array { item, items: items.into(), is_string: true }))
    }

    pub(super) fn literal(text: Vec<u8>) -> Self {
        Self::string_of(
            Type::Plain(Scalar::Char),
            text.into_iter().chain([0]).map(Self::Char).collect(),
        )
    }

    pub(super) fn number(&self) -> Option<i64> {
        match *self {
            Self::Number(number) | Self::Unsigned(number) => Some(number),
            Self::Char(code @ ..0x80) => Some(code.into()),
            _ => None,
        }
    }

    /// The lowest eight bits.
    pub(super) fn byte(&self) -> Option<u8> {
        match *self {
            Self::Number(number) | Self::Unsigned(number) => Some(number as u8),
            Self::Char(code) => Some(code),
            _ => None,
        }
    }

    /// A port is taken to have opened.
    pub(super) fn truth(&self) -> Option<bool> {
        match *self {
            Self::Number(number) | Self::Unsigned(number) => Some(number != 0),
            Self::Char(code) => Some(code != 0),
            Self::Port(_) => Some(true),
            _ => None,
        }
    }

    /// As 1 or 0.
    pub(super) fn as_truth(&self) -> Self {
        self.truth().map_or(Self::Unknown, |it| Self::Number(it.into()))
    }

    /// The array that it is or points to, and the type that the items are read as.
    pub(super) fn target(&self) -> Option<(&Rc<Array>, Type)> {
        match self {
            Self::Array(array) => Some((array, array.item)),
            Self::Pointer(array, item) => Some((array, Type::Plain(*item))),
            _ => None,
        }
    }

    /// An item of the array that it is or points to, with the type that it is read as.
    pub(super) fn item(&self, index: usize) -> Option<(Type, Self)> {
        let (array, kind) = self.target()?;
        Some((kind, array.items.borrow().get(index)?.clone()))
    }

    /// The first `count` bytes of an array of bytes.
    pub(super) fn bytes(&self, count: usize) -> Option<Vec<u8>> {
        let (array, _) = self.target().filter(|(array, _)| array.item.is_one_byte())?;
        array.items.borrow().get(..count)?.iter().map(Self::byte).collect()
    }

    /// An array of characters, up to its zero.
    pub(super) fn string(&self) -> Option<Vec<u8>> {
        let (array, _) = self.target().filter(|(_, item)| *item == Type::Plain(Scalar::Char))?;
        let length = array.items.borrow().iter().position(|it| it.byte() == Some(0))?;
        self.bytes(length)
    }

    /// As `sizeof` gives it, for a value of that type.
    pub(super) fn size(&self, mut kind: Type) -> Option<Self> {
        let mut count = 1;
        let mut value = self.clone();
        while kind == Type::Row {
            count *= value.target()?.0.items.borrow().len();
            (kind, value) = value.item(0)?;
        }
        match kind {
            _ if kind.is_one_byte() => Some(Self::Unsigned(count as i64)),
            Type::Plain(Scalar::Opaque | Scalar::Port) => None,
            _ => Some(Self::Size(count, kind)),
        }
    }
}

impl Type {
    pub(super) const fn is_one_byte(self) -> bool {
        matches!(self, Self::Plain(Scalar::Char | Scalar::Byte))
    }

    /// The value as a variable of this type would hold it.
    pub(super) fn convert(self, value: &CValue) -> CValue {
        let converted = match (self, value) {
            (
                Self::Plain(Scalar::Port | Scalar::Whole { .. })
                | Self::Pointer(Scalar::Port | Scalar::Opaque),
                CValue::Port(_),
            ) => Some(value.clone()),
            (Self::Plain(Scalar::Char), _) => value.byte().map(CValue::Char),
            (Self::Plain(Scalar::Byte), _) => value.byte().map(|byte| CValue::Number(byte.into())),
            (Self::Plain(Scalar::Bool), _) => value.truth().map(|it| CValue::Number(it.into())),
            (Self::Plain(Scalar::Whole { least, most, .. }), _) => value
                .number()
                .filter(|it| (least.into()..=most.into()).contains(it))
                .map(if least == 0 { CValue::Unsigned } else { CValue::Number }),
            (Self::Plain(Scalar::Text), _) => value
                .string()
                .map(|text| Self::Pointer(Scalar::Char).convert(&CValue::literal(text))),
            (Self::Pointer(item), _) => value.target().and_then(|(array, _)| {
                let fits = array.item == Self::Plain(item)
                    || array.item.is_one_byte() && Self::Plain(item).is_one_byte();
                fits.then(|| CValue::Pointer(array.clone(), item))
            }),
            (Self::Row, CValue::Array(_)) => Some(value.clone()),
            _ => None,
        };
        converted.unwrap_or(CValue::Unknown)
    }
}

impl Scalar {
    /// The type that these words name together, such as `unsigned char`.
    pub(super) fn named(words: &[&str]) -> Option<Self> {
        let has = |names: &[&str]| names.iter().any(|name| words.contains(name));
        let width = match words.iter().filter(|&&word| word == "long").count() {
            2.. => "long long",
            _ => WIDTHS.iter().find(|it| words.contains(it)).unwrap_or(&"int"),
        };
        let whole = |least, most| Self::Whole { least, most, width };
        Some(match words {
            _ if has(&["byte", "uint8_t"]) || has(&["unsigned"]) && has(&["char"]) => Self::Byte,
            _ if has(&["int8_t"]) || has(&["signed"]) && has(&["char"]) => whole(-128, 127),
            _ if has(&["char"]) => Self::Char,
            _ if has(&["bool", "boolean"]) => Self::Bool,
            _ if has(&["void", "float", "double", "FILE", "termios"]) => Self::Opaque,
            _ if has(&["uint32_t"]) || has(&["unsigned"]) && has(&["long"]) => whole(0, i32::MAX),
            _ if has(&["long", "int32_t"]) => whole(i32::MIN, i32::MAX),
            _ if has(&["unsigned", "uint16_t", "word", "size_t"]) => whole(0, 65_535),
            _ if has(&["int", "short", "signed", "int16_t", "ssize_t"]) => whole(-32_768, 32_767),
            _ if has(&["String"]) => Self::Text,
            _ if has(&[
                "SoftwareSerial",
                "NewSoftSerial",
                "AltSoftSerial",
                "HardwareSerial",
                "Stream",
                "Print",
            ]) =>
            {
                Self::Port
            }
            _ => return None,
        })
    }
}
