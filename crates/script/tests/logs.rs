//! The readers of logs. `tests/judges/serial/logs.test.js` gives them the output of the real tools.
#![cfg(test)]

use perigee_protocol::Model;
use perigee_script::{Listing, input};

fn listing(text: &str) -> String {
    let reading =
        input::read(text, Model::DEFAULT, None).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(reading.form, input::Form::Log, "{text}");
    Listing::of(&reading.script.steps, Model::DEFAULT).trim_end().replace('\n', "; ")
}

#[test]
fn timing_is_kept_and_what_came_back_is_left_out() {
    for text in [
        "7 09:00:00.000000 write(3</dev/ttyS0>, \"\\376Xabc\", 5 <unfinished ...>\n7 09:00:00.001000 <... write resumed>) = 2\n7 09:00:00.1 read(3, \"A\", 1) = 1\n7 09:00:00.501 write(3</dev/ttyS0>, \"Hi\", 2) = 2",
        "> 2026/01/02 03:04:05.000100000  length=2 from=0 to=1\n fe 58\n> 2026/01/02 03:04:05.000600000  length=2 from=2 to=3\n 48 69\n< 2026/01/02 03:04:05.000600001  length=1 from=0 to=0\n 41",
        "000000.000 TX   0000  FE 58      .X\n000000.100 RX   0000  41      A\n000000.500 TX   0000  48 69      Hi",
        "1\t11:26:50.000\ta.exe\tIRP_MJ_WRITE\tSerial0\tSUCCESS\tLength 2: FE 58\n2\t11:26:50.1\ta.exe\tIRP_MJ_READ\tSerial0\tSUCCESS\tLength 1: 41\n3\t11:26:50.500\ta.exe\tIRP_MJ_WRITE\tSerial0\tSUCCESS\tLength 2: 48 69",
        "Time [s],Value,Parity Error,Framing Error\n-0.25,'254' (0xFE),,\n-0.249,X (0x58),,\n0.25,0x48,,\n0.251,0x69,,",
        "name,type,start_time,duration,\"data\"\n\"TX\",\"data\",1,0.0005,0xFE\n\"TX\",\"data\",1.001,0.0005,0x58\n\"RX\",\"data\",1.002,0.0005,0x41\n\"TX\",\"data\",1.5,0.0005,0x48\n\"TX\",\"data\",1.501,0.0005,0x69",
        "[10:15:02.000] TX: FE 58\n[10:15:02.001] RX: 41\n42\nRX: OK!\n[10:15:02.500] TX: 48 69",
    ] {
        assert_eq!(listing(text), "clear; wait 500ms; \"Hi\"", "{text}");
    }
    let pulse_view = "0-9 UART: RX bits: 0\n0-90 UART: RX data: FE\n91-99 UART: TX data: 41\n100-190 UART: RX data: 58";
    for text in
        [pulse_view, "uart-1: Start bit\nuart-1: 0\nuart-1: FE\nuart-1: Stop bit\nuart-1: 58"]
    {
        assert_eq!(listing(text), "clear");
    }
}

#[test]
fn a_log_that_lacks_bytes_is_refused_with_the_setting_that_gives_them() {
    for (text, words) in [
        ("write(3, \"\\376Xa\"..., 42) = 42", "`-s 9999`"),
        ("> 2026/01/02 03:04:05.100000  length=4 from=0 to=3\n.XHi", "`-x`"),
        ("1 0.0001 a.exe IRP_MJ_WRITE Serial0 SUCCESS Length 4: .XHi", "Show Hex"),
        ("Time [s],Value,Parity Error,Framing Error\n0.1,'254',,\n0.2,5,,", "hexadecimal"),
        ("10:15:02.114 -> sent 254 to the LCD", "show hex"),
        ("10:15:02.114 -> FFFFFFFE", "unsigned byte"),
        ("10:15:02.114 -> 11111110", "unsigned byte"),
        ("00000000: 694858fe                             .XHi", "without `-e`"),
        ("uart-1: Start bit\nuart-1: 0\nuart-1: 1\nuart-1: 254", "single bits"),
        ("uart-1: FE\nuart-1: 37\nuart-1: 08", "both directions"),
        ("10-90 uart-1: FE\n50-130 uart-1: 41", "both directions"),
        ("$ sigrok-cli -i a.sr -P uart:rx=D0:tx=D1\nuart-1: FE\nuart-1: 41", "both directions"),
        ("uart-1: FE\nuart-1: Frame error", "another rate"),
        ("write(3, \"\\376X\", 2) = 2\nsendfile(3, 4, NULL, 2) = 2", "open that file"),
        ("10:15:02.114 -> 48\n10:15:02.114 -> 69", "hex or decimal"),
    ] {
        let error = input::read(text, Model::DEFAULT, None).unwrap_err();
        assert!(error.message.contains(words), "{text}\n{error}");
    }
}

#[test]
fn strace_shows_how_a_port_is_set_up() {
    let write = r#"write(3, "a\n", 2) = 2"#;
    for (setting, expected) in [
        ("TCSETSW, {c_oflag=OPOST|ONLCR, c_cflag=B9600|CS8}", r#"host-baud 9600; "a\r\n""#),
        ("TCGETS, {B4800 -opost isig ...}", r#"host-baud 4800; "a\n""#),
        (
            "TCSETS2, {c_cflag=BOTHER|CS8, c_ispeed=28800, c_ospeed=28800}",
            r#"host-baud 28800; "a\n""#,
        ),
        (
            "TCGETS, {c_cflag=B9600|CS8}) = 0\nioctl(3, TCSETS2, {c_cflag=BOTHER|CS8, ...}",
            r#""a\n""#,
        ),
        ("I2C_SLAVE, 0x28", r#"i2c-write 0x50 "a\n""#),
    ] {
        assert_eq!(listing(&format!("ioctl(3, {setting}) = 0\n{write}")), expected);
    }
    let both = "write(1<pipe:[7]>, \"ok\", 2) = 2\nwrite(3</dev/pts/1>, \"Hi\", 2) = 2";
    assert_eq!(listing(both), "\"Hi\"");
}

#[test]
fn a_log_in_colours_is_text() {
    let log = b"\x1B[31m000000.000 TX   0000  FE 58      .X\n";
    assert!(!input::is_binary(log));
    assert_eq!(listing(&input::decode(log).0), "clear");
}

#[test]
fn sigroks_bits_are_told_from_its_bytes() {
    let bytes = [254_u8, 71, 1, 1];
    let formats: [fn(u8) -> String; 2] = [|it| format!("{it}"), |it| format!("{it:02X}")];
    for format in formats {
        let mut text = String::new();
        for byte in bytes {
            text.extend((0..8).map(|bit| format!("uart-1: {}\n", byte >> bit & 1)));
            text += &format!("uart-1: {}\n", format(byte));
        }
        assert_eq!(listing(&text), "goto 1 1");
    }
}
