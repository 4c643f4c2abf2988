use embedded_io::{Read, ReadReady, Write};

use crate::*;

#[test]
fn a_serial_driver_can_talk_to_it() {
    let mut display = Display::new(Model::DEFAULT);
    display.write_all(b"\xFE\x58Hi\xFE\x37\xFE\x36").unwrap();
    let mut byte = [0];
    for expected in [0x2B, 0x57] {
        assert_eq!(
            (display.read_ready(), display.read(&mut byte), byte),
            (Ok(true), Ok(1), [expected])
        );
    }
    assert_eq!(display.read(&mut byte), Err(embedded_io::ErrorKind::TimedOut));
    assert_eq!(screen(&display), "Hi|");
}
