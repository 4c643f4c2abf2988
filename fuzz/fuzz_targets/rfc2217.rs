//! Any bytes from a host mean the same however they are cut, and escaped data comes through whole.
#![no_main]

// The command has no library, and these two files need nothing else of it.
#[path = "../../crates/cli/src/simulate/network/rfc2217.rs"]
mod rfc2217;
#[path = "../../crates/cli/src/simulate/network/telnet.rs"]
mod telnet;

use rfc2217::{Effect, Session};

/// Each byte for the display with its rate, and the bytes for the host.
fn outcome(bytes: &[u8], piece: usize) -> (Vec<(u8, u32)>, Vec<u8>) {
    let mut session = Session::default();
    let mut baud = 19_200;
    let mut data = Vec::new();
    let mut answers = Vec::new();
    for piece in bytes.chunks(piece) {
        for effect in session.receive(piece, baud) {
            match effect {
                Effect::Data(bytes) => data.extend(bytes.iter().map(|&byte| (byte, baud))),
                Effect::Answer(bytes) => answers.extend(bytes),
                Effect::Rate(rate) => baud = rate,
                Effect::Warning(words) => assert!(!words.is_empty()),
            }
        }
    }
    (data, answers)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    assert_eq!(outcome(bytes, 1), outcome(bytes, usize::MAX));

    let escaped = telnet::escape(bytes);
    assert!(!telnet::starts_negotiation(&escaped));
    let (data, answers) = outcome(&escaped, 3);
    assert!(data.iter().map(|(byte, _)| byte).eq(bytes));
    assert!(answers.is_empty());
});
