//! The part of `printf` that C, Python and the shell agree on.

use crate::syntax::{digits_in, leading_digits};

const MAX_WIDTH: usize = 255;

/// What a conversion is given.
pub(super) enum Argument {
    Number(i64),
    Text(Vec<u8>),
}

/// `None` for any other format, or if `argument` has nothing fit for a conversion's letter.
pub(super) fn format(
    pattern: &[u8],
    mut argument: impl FnMut(u8) -> Option<Argument>,
) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut rest = pattern;
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'%' {
            bytes.push(byte);
        } else if let Some(later) = rest.strip_prefix(b"%") {
            bytes.push(b'%');
            rest = later;
        } else {
            let conversion = Conversion::take(&mut rest)?;
            bytes.extend(conversion.apply(argument(conversion.letter)?)?);
        }
    }
    Some(bytes)
}

/// What follows a percent sign, such as `-8s`.
struct Conversion {
    padding: Padding,
    width: usize,
    letter: u8,
}

#[derive(PartialEq, Eq)]
enum Padding {
    SpacesBefore,
    ZerosBefore,
    SpacesAfter,
}

impl Conversion {
    fn take(rest: &mut &[u8]) -> Option<Self> {
        let padding = match rest.first()? {
            b'0' => Padding::ZerosBefore,
            b'-' => Padding::SpacesAfter,
            _ => Padding::SpacesBefore,
        };
        if padding != Padding::SpacesBefore {
            rest.split_off_first();
        }
        let digits = leading_digits(rest, usize::MAX, 10);
        let width = digits_in(digits, 10).unwrap_or(0) as usize;
        // A zero here would be a second flag.
        if digits.starts_with(b"0") || width > MAX_WIDTH {
            return None;
        }
        *rest = &rest[digits.len()..];
        Some(Self { padding, width, letter: *rest.split_off_first()? })
    }

    fn apply(&self, argument: Argument) -> Option<Vec<u8>> {
        let has_zeros = self.padding == Padding::ZerosBefore;
        let piece = match (self.letter, argument) {
            (b's' | b'b' | b'c', Argument::Text(text))
                if !has_zeros && (self.width == 0 || text.is_ascii()) =>
            {
                text
            }
            (b'd' | b'i', Argument::Number(number @ ..0)) if !has_zeros => {
                number.to_string().into()
            }
            (b'd' | b'i' | b'u', Argument::Number(number @ 0..)) => number.to_string().into(),
            (b'x', Argument::Number(number @ 0..)) => format!("{number:x}").into(),
            (b'X', Argument::Number(number @ 0..)) => format!("{number:X}").into(),
            _ => return None,
        };
        let room = self.width.saturating_sub(piece.len());
        let parts = match self.padding {
            Padding::SpacesBefore => [vec![b' '; room], piece],
            Padding::ZerosBefore => [vec![b'0'; room], piece],
            Padding::SpacesAfter => [piece, vec![b' '; room]],
        };
        Some(parts.concat())
    }
}
