//! Telnet's framing (RFC 854 and 855), always in binary. It does no I/O.

/// "Interpret as command". In data it is doubled.
const IAC: u8 = 255;
const BEGIN: u8 = 250;
const END: u8 = 240;
/// The rest of a longer subnegotiation is dropped. Those that matter have six bytes.
const MAX_SUBNEGOTIATION: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Verb {
    Will = 251,
    Wont = 252,
    Do = 253,
    Dont = 254,
}

#[derive(Debug, PartialEq)]
pub(super) enum Token {
    Data(u8),
    Negotiation(Verb, u8),
    /// The option, and then its parameters.
    Subnegotiation(Vec<u8>),
}

#[derive(Default)]
pub(super) struct Parser {
    state: State,
    body: Vec<u8>,
}

#[derive(Clone, Copy, Default)]
enum State {
    #[default]
    Data,
    Command,
    Option(Verb),
    Body,
    CommandInBody,
}

impl Verb {
    fn of(byte: u8) -> Option<Self> {
        [Self::Will, Self::Wont, Self::Do, Self::Dont].into_iter().find(|&verb| verb as u8 == byte)
    }
}

impl Parser {
    pub(super) fn push(&mut self, byte: u8) -> Option<Token> {
        match (std::mem::take(&mut self.state), byte) {
            (State::Data, IAC) => self.state = State::Command,
            (State::Data, _) | (State::Command, IAC) => return Some(Token::Data(byte)),
            (State::Option(verb), _) => return Some(Token::Negotiation(verb, byte)),
            (State::Body, IAC) => self.state = State::CommandInBody,
            (State::Body, _) | (State::CommandInBody, IAC) => {
                self.state = State::Body;
                if self.body.len() < MAX_SUBNEGOTIATION {
                    self.body.push(byte);
                }
            }
            (State::CommandInBody, END) => {
                return Some(Token::Subnegotiation(std::mem::take(&mut self.body)));
            }
            // Any other command abandons a subnegotiation, so a broken one cannot swallow all.
            (State::Command | State::CommandInBody, _) => self.begin_command(byte),
        }
        None
    }

    /// The commands of one byte, such as "are you there", mean nothing to a display.
    fn begin_command(&mut self, byte: u8) {
        self.body.clear();
        if byte == BEGIN {
            self.state = State::Body;
        } else if let Some(verb) = Verb::of(byte) {
            self.state = State::Option(verb);
        }
    }
}

pub(super) fn escape(data: &[u8]) -> Vec<u8> {
    let mut escaped = Vec::new();
    for &byte in data {
        escaped.push(byte);
        if byte == IAC {
            escaped.push(IAC);
        }
    }
    escaped
}

pub(super) fn negotiation(verb: Verb, option: u8) -> Vec<u8> {
    vec![IAC, verb as u8, option]
}

pub(super) fn subnegotiation(body: &[u8]) -> Vec<u8> {
    [&[IAC, BEGIN], escape(body).as_slice(), &[IAC, END]].concat()
}

/// Whether these first bytes are how a Telnet client opens. FF FE could be a cell and a command.
pub(super) fn starts_negotiation(bytes: &[u8]) -> bool {
    matches!(*bytes, [IAC, verb, ..] if matches!(Verb::of(verb), Some(Verb::Will | Verb::Do)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(bytes: &[u8]) -> Vec<Token> {
        let mut parser = Parser::default();
        bytes.iter().filter_map(|&byte| parser.push(byte)).collect()
    }

    #[test]
    fn every_byte_comes_through_as_data_and_as_a_parameter() {
        for byte in 0..=255 {
            assert_eq!(tokens(&escape(&[b'\r', byte])), [Token::Data(b'\r'), Token::Data(byte)]);
            let body = vec![44, byte, END];
            assert_eq!(tokens(&subnegotiation(&body)), [Token::Subnegotiation(body)]);
        }
    }

    #[test]
    fn commands_are_no_data() {
        let found = tokens(b"\xFF\xF1a\xFF\xFD\xFFb");
        assert_eq!(
            found,
            [Token::Data(b'a'), Token::Negotiation(Verb::Do, 255), Token::Data(b'b')]
        );
    }

    #[test]
    fn a_broken_subnegotiation_ends_at_the_next_command() {
        let found = tokens(b"\xFF\xFA\x2C\x01\xFF\xFB\x00a");
        assert_eq!(found, [Token::Negotiation(Verb::Will, 0), Token::Data(b'a')]);
    }

    #[test]
    fn a_long_subnegotiation_is_cut() {
        let found = tokens(&subnegotiation(&[7; 1000]));
        assert_eq!(found, [Token::Subnegotiation(vec![7; MAX_SUBNEGOTIATION])]);
    }
}
