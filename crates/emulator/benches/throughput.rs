//! Bytes a second through the emulator, beside a terminal parser that does nothing with its input.

use divan::{Bencher, counter::BytesCount};
use perigee_emulator::Display;
use perigee_protocol::Model;
use perigee_script::Script;

const LENGTH: usize = 4 << 20;

fn main() {
    divan::main();
}

fn repeated(bytes: &[u8]) -> Vec<u8> {
    assert!(!bytes.is_empty(), "there is nothing to measure");
    bytes.iter().copied().cycle().take(LENGTH).collect()
}

fn prose() -> Vec<u8> {
    repeated(b"A display on a bench, and nothing on it but plain words.\r\n")
}

fn emulate(bencher: Bencher, bytes: &[u8]) {
    bencher.counter(BytesCount::of_slice(bytes)).bench_local(|| {
        let mut display = Display::new(Model::DEFAULT);
        display.write(bytes);
        display
    });
}

#[divan::bench]
fn lcdd_stream(bencher: Bencher) {
    let capture = Script::parse(include_str!("lcdd.perigee"), Model::DEFAULT);
    emulate(bencher, &repeated(&capture.unwrap_or_default().bytes()));
}

#[divan::bench]
fn random_bytes(bencher: Bencher) {
    let mut bytes = vec![0; LENGTH];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    emulate(bencher, &bytes);
}

#[divan::bench]
fn text(bencher: Bencher) {
    emulate(bencher, &prose());
}

#[divan::bench]
fn text_in_vte(bencher: Bencher) {
    struct Sink;
    impl vte::Perform for Sink {
        fn print(&mut self, character: char) {
            divan::black_box(character);
        }
    }
    let bytes = prose();
    bencher
        .counter(BytesCount::of_slice(&bytes))
        .bench_local(|| vte::Parser::new().advance(&mut Sink, &bytes));
}
