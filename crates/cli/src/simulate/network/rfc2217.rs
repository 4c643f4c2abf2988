//! The server's side of RFC 2217, by which a host sets a port's rate over Telnet. It does no I/O.

use std::{collections::BTreeSet, ops::RangeInclusive};

use super::telnet::{self, Parser, Token, Verb};

// Telnet's options.
const BINARY: u8 = 0;
const SUPPRESS_GO_AHEAD: u8 = 3;
const COM_PORT: u8 = 44;

// The port's requests.
const SIGNATURE: u8 = 0;
const BAUD_RATE: u8 = 1;
const DATA_SIZE: u8 = 2;
const PARITY: u8 = 3;
const STOP_SIZE: u8 = 4;
const CONTROL: u8 = 5;
const MODEM_STATE: u8 = 7;
const LINE_STATE_MASK: u8 = 10;
const MODEM_STATE_MASK: u8 = 11;
const PURGE: u8 = 12;
/// An answer has its request's number and this much more.
const ANSWER: u8 = 100;

/// As a setting's value, it asks for the present one.
const ASK: u8 = 0;
const EIGHT_BITS: u8 = 8;
const NO_PARITY: u8 = 1;
const ONE_STOP_BIT: u8 = 1;
/// Carrier, data set ready and clear to send.
const READY: u8 = 0xB0;
/// For each control, the value that asks for it and the value that it starts with: flow control
/// (none), break (off), DTR (on), RTS (on), and inbound flow control (none).
const CONTROLS: [(u8, u8); 5] = [(0, 1), (4, 6), (7, 8), (10, 11), (13, 14)];
/// No serial port has others, and at a slower one a single write would hold the line for hours.
const RATES: RangeInclusive<u32> = 50..=12_000_000;

const NOT_8N1: &str = "The host asks for parity, or for other than 8 data bits, so a real display gets garbage. Set 8 bits and no parity";
const ODD_RATE: &str = "The host asks for a rate that no serial port has, so the last one stays. Set the display's rate";
const NOT_TELNET: &str = "The host does not speak RFC 2217, so its rate is unknown and its FF bytes are lost. Open rfc2217:// in the host, or listen on socket://";

#[derive(Debug, PartialEq)]
pub(super) enum Effect {
    /// For the display.
    Data(Vec<u8>),
    /// For the host, as it is.
    Answer(Vec<u8>),
    /// That of the data from here on.
    Rate(u32),
    Warning(&'static str),
}

pub(super) struct Session {
    parser: Parser,
    has_negotiated: bool,
    /// The options that are on at our end, and at the host's.
    ours: BTreeSet<u8>,
    theirs: BTreeSet<u8>,
    baud: u32,
    /// The data size, the parity and the stop size.
    framing: [u8; 3],
    controls: [u8; CONTROLS.len()],
    effects: Vec<Effect>,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            parser: Parser::default(),
            has_negotiated: false,
            ours: BTreeSet::new(),
            theirs: BTreeSet::new(),
            baud: 0,
            framing: [EIGHT_BITS, NO_PARITY, ONE_STOP_BIT],
            controls: CONTROLS.map(|(_, first)| first),
            effects: Vec::new(),
        }
    }
}

impl Session {
    /// Takes bytes from the host, cut anywhere. `baud` is the port's rate before them.
    pub(super) fn receive(&mut self, bytes: &[u8], baud: u32) -> Vec<Effect> {
        self.baud = baud;
        for &byte in bytes {
            match self.parser.push(byte) {
                Some(Token::Data(byte)) => self.data(byte),
                Some(Token::Negotiation(verb, option)) => self.negotiate(verb, option),
                Some(Token::Subnegotiation(body)) => {
                    if let [COM_PORT, request, value @ ..] = body.as_slice() {
                        self.request(*request, value);
                    }
                }
                None => {}
            }
        }
        std::mem::take(&mut self.effects)
    }

    fn data(&mut self, byte: u8) {
        if let Some(Effect::Data(bytes)) = self.effects.last_mut() {
            bytes.push(byte);
            return;
        }
        if !self.has_negotiated {
            self.effects.push(Effect::Warning(NOT_TELNET));
        }
        self.effects.push(Effect::Data(vec![byte]));
    }

    fn negotiate(&mut self, verb: Verb, option: u8) {
        // Not sooner, or a host that speaks no Telnet would take the offer for keys.
        // Nor at a refusal, which is how a solid cell and then a command read: FF FE.
        if !self.has_negotiated && matches!(verb, Verb::Will | Verb::Do) {
            self.has_negotiated = true;
            self.agree(Verb::Do, BINARY);
            self.agree(Verb::Will, BINARY);
        }
        self.agree(verb, option);
    }

    /// Only a change is answered, so that two ends cannot answer each other for ever.
    fn agree(&mut self, verb: Verb, option: u8) {
        let is_known = [BINARY, SUPPRESS_GO_AHEAD, COM_PORT].contains(&option);
        let (is_due, answer) = match verb {
            Verb::Do if is_known => (self.ours.insert(option), Verb::Will),
            Verb::Will if is_known => (self.theirs.insert(option), Verb::Do),
            Verb::Do => (true, Verb::Wont),
            Verb::Will => (true, Verb::Dont),
            Verb::Dont => (self.ours.remove(&option), Verb::Wont),
            Verb::Wont => (self.theirs.remove(&option), Verb::Dont),
        };
        if !is_due {
            return;
        }
        self.effects.push(Effect::Answer(telnet::negotiation(answer, option)));
        // pyserial's `cts` fails until it has been told once.
        if answer == Verb::Do && option == COM_PORT {
            self.answer(MODEM_STATE, &[READY]);
        }
    }

    fn request(&mut self, request: u8, value: &[u8]) {
        match (request, value) {
            (SIGNATURE, []) => self.answer(request, b"Perigee"),
            (BAUD_RATE, &[a, b, c, d]) => self.set_rate(u32::from_be_bytes([a, b, c, d])),
            (DATA_SIZE | PARITY | STOP_SIZE, &[value]) => self.set_framing(request, value),
            (CONTROL, &[value]) => self.set_control(value),
            (MODEM_STATE, _) => self.answer(request, &[READY]),
            // Nothing is held here to purge: what has been read is already on the wire.
            (LINE_STATE_MASK | MODEM_STATE_MASK | PURGE, [_]) => self.answer(request, value),
            _ => {}
        }
    }

    fn set_rate(&mut self, baud: u32) {
        if RATES.contains(&baud) {
            self.baud = baud;
            self.effects.push(Effect::Rate(baud));
        } else if baud != u32::from(ASK) {
            self.effects.push(Effect::Warning(ODD_RATE));
        }
        self.answer(BAUD_RATE, &self.baud.to_be_bytes());
    }

    fn set_framing(&mut self, request: u8, value: u8) {
        let index = usize::from(request - DATA_SIZE);
        if value != ASK {
            self.framing[index] = value;
        }
        // A second stop bit is only a pause.
        if !self.framing.starts_with(&[EIGHT_BITS, NO_PARITY]) {
            self.effects.push(Effect::Warning(NOT_8N1));
        }
        self.answer(request, &[self.framing[index]]);
    }

    /// A display has none of these lines, so they are only remembered.
    fn set_control(&mut self, value: u8) {
        let index = CONTROLS.iter().rposition(|&(asks, _)| asks <= value).unwrap_or(0);
        let (asks, _) = CONTROLS[index];
        if value != asks {
            self.controls[index] = value;
        }
        self.answer(CONTROL, &[self.controls[index]]);
    }

    fn answer(&mut self, request: u8, value: &[u8]) {
        let body = [&[COM_PORT, request + ANSWER], value].concat();
        self.effects.push(Effect::Answer(telnet::subnegotiation(&body)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opened() -> Session {
        let mut session = Session::default();
        session.receive(&telnet::negotiation(Verb::Will, COM_PORT), 19_200);
        session
    }

    fn request(body: &[u8]) -> Vec<u8> {
        telnet::subnegotiation(&[&[COM_PORT], body].concat())
    }

    fn answer(body: &[u8]) -> Effect {
        Effect::Answer(request(body))
    }

    #[test]
    fn a_rate_takes_effect_between_the_bytes_around_it() {
        let bytes = [b"a\xFF\xFF".as_slice(), &request(&[1, 0, 0, 0x25, 0x80]), b"b"].concat();
        let expected = [
            Effect::Data(b"a\xFF".into()),
            Effect::Rate(9600),
            answer(&[101, 0, 0, 0x25, 0x80]),
            Effect::Data(b"b".into()),
        ];
        assert_eq!(opened().receive(&bytes, 19_200), expected);
    }

    #[test]
    fn a_question_or_an_impossible_rate_is_answered_with_the_present_one() {
        let present = || answer(&[101, 0, 0, 0x4B, 0]);
        assert_eq!(opened().receive(&request(&[1, 0, 0, 0, 0]), 19_200), [present()]);
        let refused = opened().receive(&request(&[1, 0, 0, 0, 1]), 19_200);
        assert_eq!(refused, [Effect::Warning(ODD_RATE), present()]);
    }

    #[test]
    fn settings_are_remembered_and_parity_is_warned_of() {
        let mut session = opened();
        let mut ask = |body: &[u8]| session.receive(&request(body), 19_200);
        assert_eq!(ask(&[STOP_SIZE, 2]), [answer(&[104, 2])]);
        assert_eq!(ask(&[STOP_SIZE, ASK]), [answer(&[104, 2])]);
        assert_eq!(ask(&[CONTROL, 9]), [answer(&[105, 9])]);
        assert_eq!(ask(&[CONTROL, 7]), [answer(&[105, 9])]);
        assert_eq!(ask(&[CONTROL, 10]), [answer(&[105, 11])]);
        assert_eq!(ask(&[PARITY, 3]), [Effect::Warning(NOT_8N1), answer(&[103, 3])]);
    }

    #[test]
    fn an_unknown_option_is_refused_and_an_agreement_is_not_answered() {
        let mut session = opened();
        let mut say = |verb, option| session.receive(&telnet::negotiation(verb, option), 19_200);
        assert_eq!(say(Verb::Do, 1), [Effect::Answer(telnet::negotiation(Verb::Wont, 1))]);
        assert_eq!(say(Verb::Dont, 1), []);
        assert_eq!(say(Verb::Will, BINARY), []);
    }

    #[test]
    fn a_host_without_telnet_is_served_with_a_warning_and_sent_nothing() {
        let effects = Session::default().receive(b"Hi", 19_200);
        assert_eq!(effects, [Effect::Warning(NOT_TELNET), Effect::Data(b"Hi".into())]);
        assert_eq!(Session::default().receive(b"\xFF\xFEXHi", 19_200), effects);
    }
}
