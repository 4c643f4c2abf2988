//! Which rate a host is at, from the garbage that it makes at another.

use perigee_protocol::rate;

use super::wire::Wire;

/// The kind of thing that hosts send.
const USUAL: &[u8] = b"\xFEX\xFEG\x01\x01Temperature 21.5 C\xFEG\x01\x02Load: 0.47 38% OK\xFEH12:34:56 Mon 09 Jan  \
    \xFEh\xFE|\x03\x02\x00\x32\xFEN\x01\x00\x0A\x1F\x1F\x0E\x04\x00\x00Hello, World!\xFEG\x05\x03the quick brown fox jumps\
    \xFEB\x00\xFEP\x80\xFEG\x0B\x04SYSTEM READY    up 7 days\r\n\xFEK\xFET\xFERvolume         ";
const FEWEST_BYTES: usize = 12;
const MOST_BYTES: usize = 512;
/// How much likelier another rate must be, as a natural logarithm for each byte.
const MARGIN: f32 = 0.3;

/// The standard rate that best explains `received`, if that is clearly not the one listened at.
pub fn likely_host_baud(received: &[u8], listening: u32) -> Option<u32> {
    let received = &received[received.len().saturating_sub(MOST_BYTES)..];
    // A command that arrives whole proves the rate, unless the host is faster and made it by chance.
    let commands = received
        .windows(2)
        .filter(|pair| matches!(pair, [0xFE, b'G' | b'H' | b'X' | b'N']))
        .count();
    if received.len() < FEWEST_BYTES || commands * 100 > received.len() {
        return None;
    }
    let fit = |host| likelihood(received, &heard(host, listening));
    let (host, best) = rate::STANDARD
        .map(|host| (host, fit(host)))
        .into_iter()
        .max_by(|a, b| a.1.total_cmp(&b.1))?;
    (best > fit(listening) + MARGIN).then_some(host)
}

/// What a receiver at `listening` baud makes of the usual bytes.
fn heard(host: u32, listening: u32) -> Vec<u8> {
    let mut wire = Wire::default();
    let mut bytes = Vec::new();
    // A slower receiver hears several bytes as one, so it needs more of them, in other orders.
    for stride in (1..).step_by(2).take((3 * host / listening.max(1)).clamp(1, 36) as usize) {
        let shuffled = (0..USUAL.len()).map(|index| USUAL[index * stride % USUAL.len()]);
        wire.send(&Vec::from_iter(shuffled), host, 0);
    }
    while let Some(arrival) = wire.peek(listening) {
        wire.skip_to(arrival.time);
        bytes.extend(arrival.byte);
    }
    bytes
}

/// The mean logarithm of each byte's chance, if bytes come as often as they do in `sample`.
fn likelihood(bytes: &[u8], sample: &[u8]) -> f32 {
    let mut counts = [0_u16; 256];
    for &byte in sample {
        counts[usize::from(byte)] += 1;
    }
    let chance = |&byte: &u8| {
        0.7 * f32::from(counts[usize::from(byte)]) / sample.len().max(1) as f32 + 0.3 / 256.0
    };
    bytes.iter().map(|byte| chance(byte).ln()).sum::<f32>() / bytes.len() as f32
}
