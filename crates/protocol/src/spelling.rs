//! The little Unicode knowledge that mapping text to a ROM needs. Normalisation tables would
//! outweigh the whole emulator.

/// Characters that a ROM draws under another name.
const LOOK_ALIKES: (&str, &str) = (
    "\u{A0}\u{202F}µ\u{2126}ß°·•‐‑−‘’∑。「」、・ー゛゜ヲァィゥェォャュョッアイウエオカキクケコサシスセソタチツテトナニヌネノハヒフヘホマミムメモヤユヨラリルレロワン",
    "  μΩβﾟ･･---''Σ｡｢｣､･ｰﾞﾟｦｧｨｩｪｫｬｭｮｯｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝ",
);

/// A combining accent, the letters that take it, and the results.
const ACCENTS: [(char, &str, &str); 7] = [
    ('\u{300}', "aeiouAEIOU", "àèìòùÀÈÌÒÙ"),
    ('\u{301}', "aeiouyAEIOUY", "áéíóúýÁÉÍÓÚÝ"),
    ('\u{302}', "aeiouAEIOU", "âêîôûÂÊÎÔÛ"),
    ('\u{303}', "anoANO", "ãñõÃÑÕ"),
    ('\u{308}', "aeiouyAEIOU", "äëïöüÿÄËÏÖÜ"),
    ('\u{30A}', "aA", "åÅ"),
    ('\u{327}', "cC", "çÇ"),
];

const SUBSTITUTES: [(&str, &str); 19] = [
    ("€", "EUR"),
    ("£", "GBP"),
    ("–—~", "-"),
    ("“”„«»", "\""),
    ("…", "..."),
    ("\\", "/"),
    ("█■", "#"),
    ("×", "x"),
    ("±", "+/-"),
    ("²", "2"),
    ("³", "3"),
    ("↑▲", "^"),
    ("↓▼", "v"),
    ("℃", "°C"),
    ("æ", "ae"),
    ("œ", "oe"),
    ("ø", "o"),
    ("©", "(c)"),
    ("✓", "√"),
];

pub(crate) fn look_alike(character: char) -> Option<char> {
    translate(character, LOOK_ALIKES.0, LOOK_ALIKES.1)
}

/// Something plainer to suggest in place of `character`.
pub(crate) fn substitute(character: char) -> Option<&'static str> {
    let unaccented = ACCENTS.iter().find_map(|(_, plain, accented)| {
        let index = accented.chars().position(|it| it == character)?;
        plain.get(index..=index)
    });
    unaccented.or_else(|| {
        SUBSTITUTES.iter().find(|(from, _)| from.chars().any(|it| it == character)).map(|it| it.1)
    })
}

/// The characters of `text` with their indices, each combining accent joined to its letter.
pub(crate) fn composed(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut characters = text.char_indices().peekable();
    core::iter::from_fn(move || {
        let (index, letter) = characters.next()?;
        let joined = characters.peek().and_then(|(_, next)| {
            let (_, plain, accented) = ACCENTS.iter().find(|(accent, ..)| accent == next)?;
            translate(letter, plain, accented)
        });
        if joined.is_some() {
            characters.next();
        }
        Some((index, joined.unwrap_or(letter)))
    })
}

fn translate(character: char, from: &str, to: &str) -> Option<char> {
    from.chars().zip(to.chars()).find(|pair| pair.0 == character).map(|pair| pair.1)
}
