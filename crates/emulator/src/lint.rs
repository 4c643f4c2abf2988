//! Mistakes that show only in a sequence of bytes. Nothing here changes what the display does.

use perigee_protocol::{Id, Model, PREFIX, Received, Rom, Spec};

use crate::warning::Problem;

/// How often one place may be saved between power-ups before it looks like a loop.
const SAVES_IN_A_LOOP: u8 = 10;

/// A host that has sent this much text and no command is not trying to send one.
const OPENING_LENGTH: u8 = 200;

/// What a command looks like when its prefix is spelled out or lost, for the commonest ones.
const MANGLED: [(&[u8], Problem); 10] = [
    (b"25488", Problem::PrefixAsDigits),
    (b"254 88", Problem::PrefixAsDigits),
    (b"254\r\n88", Problem::PrefixAsDigits),
    (b"254X", Problem::PrefixAsDigits),
    (b"25471", Problem::PrefixAsDigits),
    (b"FE58", Problem::PrefixAsDigits),
    (b"0xFE0x", Problem::PrefixAsDigits),
    (b"?X", Problem::PrefixAsQuestionMark),
    (b"?G\x01", Problem::PrefixAsQuestionMark),
    (b"?B\0", Problem::PrefixAsQuestionMark),
];

#[derive(Clone, Debug)]
pub(crate) struct Lint {
    /// The last two text bytes, latest first; zero after a command.
    recent: [u8; 2],
    /// The command just received, if its last argument was `FE`.
    ended_in_prefix: Option<&'static Spec>,
    /// The byte that would show a terminal at work if it came next, and what that would mean.
    telltale: Option<(u8, Problem)>,
    /// The latest text, while no command has come yet, and how much more of it is looked at.
    opening: ([u8; 8], u8),
    saves: [u8; 128],
}

impl Lint {
    pub(crate) const fn new() -> Self {
        Self {
            recent: [0; 2],
            ended_in_prefix: None,
            telltale: None,
            opening: ([0; 8], OPENING_LENGTH),
            saves: [0; 128],
        }
    }

    /// Returns a problem, and how many bytes before this one it began.
    #[inline]
    pub(crate) fn text(&mut self, byte: u8, model: &Model) -> Option<(u64, Problem)> {
        let [last, before] = self.recent;
        let is_harmless = byte != 0xFF && self.is_at_ease();
        self.note(byte);
        if is_harmless {
            return None;
        }
        if let Some(problem) = self.ended_in_prefix.take().and_then(|it| swallowed(it, byte, model))
        {
            return Some((1, problem));
        }
        if let Some((_, problem)) = self.telltale.take().filter(|(telltale, _)| *telltale == byte) {
            return Some((0, problem));
        }
        if let Some(found) = self.mangled_prefix(byte) {
            return Some(found);
        }
        // The Japanese ROM has kana in these places, so it takes more to be sure there.
        let unlike_kana =
            model.rom == Rom::European || byte <= 0xA0 || before.is_ascii_alphanumeric();
        match (last, byte) {
            (0xC3, 0xBE) => Some((1, Problem::PrefixAsUtf8)),
            (0xC2 | 0xC3, 0x80..0xC0) | (0xE2 | 0xE3, 0x80..0xA0) if unlike_kana => {
                Some((1, Problem::RawUtf8([last, byte])))
            }
            (..=0xFE, 0xFF) if model.rom == Rom::European => Some((0, Problem::NoBlock)),
            _ => None,
        }
    }

    /// Whether the bytes so far cast no doubt on the next.
    #[inline]
    pub(crate) fn is_at_ease(&self) -> bool {
        !may_start_utf8(self.recent[0])
            && self.ended_in_prefix.is_none()
            && self.telltale.is_none()
            && self.opening.1 == 0
    }

    fn mangled_prefix(&mut self, byte: u8) -> Option<(u64, Problem)> {
        let (text, left) = &mut self.opening;
        *left = left.checked_sub(1)?;
        *text = (u64::from_be_bytes(*text) << 8 | u64::from(byte)).to_be_bytes();
        let (sign, problem) = MANGLED.iter().find(|(sign, _)| text.ends_with(sign))?;
        Some((sign.len() as u64 - 1, *problem))
    }

    /// A terminal with its echo on sends a reply back, a control code as `^` and a letter.
    pub(crate) fn replied(&mut self, reply: &[u8]) {
        if let [code] = *reply {
            self.telltale = Some((if code < b' ' { b'^' } else { code }, Problem::ReplyEchoed));
        }
    }

    #[inline]
    pub(crate) fn note(&mut self, byte: u8) {
        self.recent = [byte, self.recent[0]];
    }

    /// Whether the last byte was text too.
    pub(crate) fn is_within_text(&self) -> bool {
        self.recent[1] != 0
    }

    /// Looks for a command hidden in the arguments of another.
    #[inline]
    pub(crate) fn command(&mut self, received: &Received, model: &Model) -> Option<Problem> {
        let Received { spec, arguments, .. } = *received;
        self.recent = [0; 2];
        self.opening.1 = 0;
        self.telltale =
            (arguments.last() == Some(&b'\r')).then_some((b'\n', Problem::LineEndTranslated));
        self.ended_in_prefix = (arguments.last() == Some(&PREFIX)).then_some(spec);
        let mut pairs = arguments.windows(2).filter(|pair| pair[0] == PREFIX);
        pairs.find_map(|pair| swallowed(spec, pair[1], model))
    }

    pub(crate) fn trust_next_byte(&mut self) {
        *self = Self { opening: ([0; 8], 0), saves: self.saves, ..Self::new() };
    }

    /// The last command has had its warning; what follows it needs no second one.
    pub(crate) fn forget_command(&mut self) {
        self.ended_in_prefix = None;
    }

    pub(crate) fn saved(&mut self, spec: &'static Spec) -> Option<Problem> {
        let other_places = match spec.id {
            Id::SaveGlyph => 40,
            Id::SaveStartupGlyph | Id::DefineGlyph | Id::SaveGpo | Id::GpoOn | Id::GpoOff => 9,
            _ => 0,
        };
        let count = self.saves.get_mut(spec.id as usize)?;
        *count = count.saturating_add(1);
        (*count == SAVES_IN_A_LOOP + other_places).then_some(Problem::SavingInLoop(spec))
    }
}

pub(crate) const fn may_start_utf8(byte: u8) -> bool {
    matches!(byte, 0xC2 | 0xC3 | 0xE2 | 0xE3)
}

fn swallowed(spec: &'static Spec, opcode: u8, model: &Model) -> Option<Problem> {
    Spec::on(model)
        .any(|it| it.opcode[0] == opcode)
        .then_some(Problem::SwallowedPrefix { spec, opcode })
}
