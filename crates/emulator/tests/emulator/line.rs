use std::time::Duration;

use perigee_emulator::Line;

use crate::*;

fn line(name: &str) -> Line {
    Line::new(run(name, ""))
}

#[test]
fn bytes_take_their_time_on_the_wire() {
    let mut line = line("LK162-12");
    line.send(b"0123456789");
    line.advance(Duration::from_millis(2));
    assert_eq!(screen(line.display()), "012|");
    line.settle();
    assert_eq!(screen(line.display()), "0123456789|");
}

#[test]
fn a_much_faster_host_is_named_even_if_no_byte_arrives() {
    let mut unheard = 0;
    for byte in 0..=255 {
        let mut line = Line::new(run("LK162-12", "baud 9600"));
        line.set_host_baud(115_200);
        line.send(&[byte; 7]);
        line.settle();
        let first = line.display().warnings().items().first().map(ToString::to_string);
        assert!(first.is_some_and(|it| it.contains("at 115200 baud")), "{byte:02X}");
        unheard += usize::from(line.heard().is_empty());
    }
    assert_ne!(unheard, 0);
}

#[test]
fn saving_delays_the_next_reply() {
    let mut line = line("LK162-12");
    line.send(b"\xFE\x340123456789ABCDEF\xFE\x37");
    line.advance(Duration::from_millis(160));
    assert_eq!(line.receive(), []);
    line.advance(Duration::from_millis(5));
    assert_eq!(line.receive(), [0x34]);
}

#[test]
fn an_unpaced_startup_screen_overflows() {
    let mut line = line("LK404-55");
    line.send(&[b"\xFE\x40".as_slice(), &[b'x'; 160]].concat());
    line.settle();
    assert_eq!(line.lost_bytes(), 55);
    assert_eq!(line.display().pending().len(), 162 - 55);
    assert!(
        matches!(line.display().warnings().items(), [only] if only.to_string().contains("overflowed"))
    );
}

#[test]
fn the_wrong_rate_is_sampled_as_a_uart_would() {
    let heard = |baud, bytes: &[u8]| {
        let mut line = line("LK162-12");
        line.set_host_baud(baud);
        line.send(bytes);
        line.advance(Duration::from_secs(1));
        Hex(line.heard()).to_string()
    };
    assert_eq!(heard(19_700, b"Hi"), "48 69");
    // At half the rate each bit is heard twice: 55 is 0 10101010 1 on the wire.
    assert_eq!(heard(9600, &[0x55]), "66 E6");
    assert_eq!(heard(38_400, &[0x00]), "F8");
    assert_eq!(heard(115_200, &[0xFF]), "");
}

#[test]
fn a_lost_display_hears_nothing_until_the_override() {
    let mut line = line("LK162-12");
    line.send(b"\xFE\x39\x0F\xFE\x37");
    line.settle();
    assert_eq!(line.receive(), []);
    line.power_cycle(perigee_protocol::Boot::Override);
    line.send(b"\xFE\x37");
    line.settle();
    assert_eq!(line.receive(), [0x34]);
}
