//! The part of `printf` that C, Python and the shell agree on.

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
    let (mut bytes, mut rest) = (Vec::new(), pattern);
    while let Some(&byte) = rest.split_off_first() {
        if byte != b'%' || rest.first() == Some(&b'%') {
            bytes.push(byte);
            rest = &rest[usize::from(byte == b'%')..];
            continue;
        }
        let flag = rest.first().copied().filter(|it| b"-0".contains(it));
        rest = &rest[usize::from(flag.is_some())..];
        let digits = rest.split_off(..rest.iter().take_while(|it| it.is_ascii_digit()).count())?;
        let width = match digits {
            [] => 0,
            [b'0', ..] => return None,
            _ => str::from_utf8(digits).ok()?.parse().ok().filter(|&it| it <= MAX_WIDTH)?,
        };
        let letter = *rest.split_off_first()?;
        let piece = match (letter, argument(letter)?) {
            (b's' | b'b' | b'c', Argument::Text(text))
                if flag != Some(b'0') && (width == 0 || text.is_ascii()) =>
            {
                text
            }
            (b'd' | b'i', Argument::Number(number @ ..0)) if flag != Some(b'0') => {
                number.to_string().into()
            }
            (b'd' | b'i' | b'u', Argument::Number(number @ 0..)) => number.to_string().into(),
            (b'x', Argument::Number(number @ 0..)) => format!("{number:x}").into(),
            (b'X', Argument::Number(number @ 0..)) => format!("{number:X}").into(),
            _ => return None,
        };
        let padding =
            vec![if flag == Some(b'0') { b'0' } else { b' ' }; width.saturating_sub(piece.len())];
        bytes.extend(if flag == Some(b'-') { [piece, padding] } else { [padding, piece] }.concat());
    }
    Some(bytes)
}
