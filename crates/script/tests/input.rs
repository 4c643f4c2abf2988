#![cfg(test)]

use perigee_protocol::Model;
use perigee_script::input::{Form::*, *};

fn read_as(text: &str, radix: Option<Radix>) -> (Form, Vec<u8>) {
    let reading =
        read(text, Model::DEFAULT, radix).unwrap_or_else(|error| panic!("{text}: {error}"));
    (reading.form, reading.script.bytes())
}

#[test]
fn every_form_gives_the_same_bytes() {
    for (form, text) in [
        (Script, "# hello\nclear\n\"Hi1\""),
        (Capture, "format perigee-capture/1\nhex FE 58\nwait 1ms\nhex 48 69 31"),
        (Hex, "FE 58 48 69 31"),
        (Hex, " fe58 4869\n31 "),
        (Hex, "FE-58-48-69-31"),
        (Hex, "0xFE, 0X58, 0x48,0x69, 49"),
        (Hex, "FEh 58h $48 $69 31h"),
        (Decimal, "254 88 72 105 49"),
        (VendorTool, "/254/ /88/ /72//105/ /49/"),
        (Manual, "254 \"X\" “Hi” '1'"),
        (Escapes, r"\xFE\x58Hi\061"),
        (Code, "// demo\nconst uint8_t data[5] PROGMEM = { 0xFE, 'X', /* text */ 72, 0151, 49 };"),
        (
            Code,
            "unsigned char a[] = {\n  0xfe, 0x58, 0x48, 0x69, 0x31\n};\nunsigned int a_len = 5;",
        ),
        (Code, r"b'\xfeXHi1'"),
        (Code, r#"ser.write(b"\xfe\x58" + bytes([72, 105]) + b"1")"#),
        (Code, "data = bytearray([254, 88, 72, 105, 49])"),
        (Code, "Serial.print(254, BYTE);\nSerial.print(0x58, BYTE);\nSerial.print(\"Hi1\");"),
        (Code, "Serial.write(254);\nSerial.write(88);\nSerial.print(\"Hi1\");"),
        (Code, r#"Serial.print((char)254); Serial.print(char(88)); Serial.print("Hi1");"#),
        (Code, r"printf '\376XHi1'"),
        (Code, "[FE 58 48 69 31]"),
        (Code, "[-2, 88, 72, 105, 49]"),
        (Code, "['0xfe', '0x58', '0x48', '0x69', '0x31']"),
        (Code, "{ 0x80 + 0x7E, 'X', 72, 105, 49 }"),
        (Hex, "<Buffer fe 58 48 69 31>"),
        (HexDump, "00000000: fe58 4869 31                             .XHi1\n"),
        (
            HexDump,
            "00000000  fe 58 48 69 31                                    |.XHi1|\n00000005\n",
        ),
        (HexDump, "0000000 58fe 6948 0031\n0000005\n"),
        (HexDump, "0000000 fe 58 48 69 31\n0000005\n"),
        (HexDump, "0000000 054376 064510 000061\n0000005\n"),
        (HexDump, "000000 fe 58 48 69 31  >.XHi1<\n000005\n"),
        (HexDump, "0000   fe 58 48 69 31                                    .XHi1\n"),
        (
            HexDump,
            "\n   Path: C:\\a.bin\n\n           00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F\n\n00000000   FE 58 48 69 31                                   þXHi1\n",
        ),
    ] {
        assert_eq!(read_as(text, None), (form, b"\xFE\x58Hi1".to_vec()), "{text}");
    }
}

#[test]
fn dumps_expand_repeats_and_ignore_their_text_column() {
    let row = "61 62 61 62 61 62 61 62  61 62 61 62 61 62 61 62";
    let hexdump = format!("00000000  {row}  |abababababababab|\n*\n00000030  61  |a|\n00000031\n");
    let od = format!("0000000 {row}\n*\n0000060 61\n0000061\n");
    for dump in [hexdump, od] {
        assert_eq!(read_as(&dump, None).1, b"ab".repeat(25)[..49]);
    }
    assert_eq!(read_as("00000000: 6162  ab", None).1, b"ab");
    let gap = read("00000000: 6162  ab\n00000010: 61  a", Model::DEFAULT, None).unwrap_err();
    assert_eq!((gap.line, gap.message.contains("a line is missing")), (2, true));
}

#[test]
fn each_byte_knows_its_line() {
    for text in [
        "FE 58\n\n48",
        "\\xFEX\n\nH",
        "00000000: fe58  .X\n\n00000002: 48  H",
        "lcd.write(254); lcd.write(88);\n\nlcd.print('H');",
    ] {
        let script = read(text, Model::DEFAULT, None).unwrap().script;
        assert_eq!([1, 2].map(|offset| script.line_of(offset)), [Some(1), Some(3)], "{text}");
    }
}

#[test]
fn numbers_that_could_be_either_are_never_guessed() {
    assert!(read("48 69 21", Model::DEFAULT, None).unwrap_err().ambiguous);
    assert_eq!(read_as("48 69 21", Some(Radix::Hex)), (Hex, b"Hi!".to_vec()));
    assert_eq!(read_as("48 69 21", Some(Radix::Decimal)), (Decimal, vec![48, 69, 21]));
    assert_eq!(read_as("1 2 03", None).1, [1, 2, 3]);
}

#[test]
fn what_cannot_be_read_is_named() {
    for (text, error) in [
        ("254 88\n256", "line 2, column 1: expected a byte from 0 to 255, not `256`"),
        (
            "// hi\nclear",
            "line 2, column 1: expected a byte from 0 to 255, not `clear`. The first line made this read as bytes. In a script, comments start with #, text stands alone in quotes, and bytes follow `hex`",
        ),
        ("FE 254", "line 1, column 4: expected two hex digits for each byte, not `254`"),
    ] {
        assert_eq!(read(text, Model::DEFAULT, None).unwrap_err().to_string(), error);
    }
}

#[test]
fn files_read_the_same_however_they_were_saved() {
    let text = "clear\n“Kühl”\n";
    let windows = text.replace('\n', "\r\n");
    let utf16 =
        |text: &str, order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    for (bytes, encoding) in [
        (format!("\u{FEFF}{windows}").into_bytes(), Encoding::Utf8),
        (text.replace('\n', "\r").into_bytes(), Encoding::Utf8),
        (utf16(&format!("\u{FEFF}{windows}"), u16::to_le_bytes), Encoding::Utf16),
        (utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes), Encoding::Utf16),
        (utf16(text, u16::to_le_bytes), Encoding::Utf16),
        (b"clear\r\n\x93K\xFChl\x94\r\n".to_vec(), Encoding::Windows1252),
    ] {
        assert!(!is_binary(&bytes));
        assert_eq!(decode(&bytes), (text.into(), encoding));
    }
    assert!(is_binary(b"Hello\xFE\x58") && is_binary(b"\xFF\xFE\x58Hi") && is_binary(b"a\x01"));
}

#[test]
fn glyph_generators_are_understood() {
    let heart = [0, 10, 31, 31, 14, 4, 0, 0];
    for text in [
        "byte heart[8] = {\n B00000,\n B01010,\n B11111,\n B11111,\n B01110,\n B00100,\n B00000,\n B00000\n};\nvoid setup() { lcd.createChar(0, heart); }",
        "heart = (0b00000, 0b01010, 0b11111, 0b11111, 0b01110, 0b00100, 0b00000, 0b00000)",
        "{0x00,0x0A,0x1F,0x1F,0x0E,0x04,0x00,0x00}",
        "254 78 1 0 10 31 31 14 4 0 0",
    ] {
        assert_eq!(glyphs(text), Ok(vec![heart]), "{text}");
    }
    assert_eq!(glyphs("1 2 3").unwrap_err().message, "a glyph has eight rows, and this one has 3");
}
