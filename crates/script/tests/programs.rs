//! The readers of source code. `tests/judges/readers.test.js` compares them with gcc, Python and bash.
#![cfg(test)]

use perigee_protocol::Model;
use perigee_script::{Listing, input};

fn reading(text: &str) -> input::Reading {
    input::read(text, Model::DEFAULT, None).unwrap_or_else(|error| panic!("{text}\n{error}"))
}

fn listing(text: &str) -> String {
    Listing::of(&reading(text).script.steps, Model::DEFAULT).trim_end().replace('\n', "; ")
}

fn posix(statements: &str) -> String {
    format!("int fd = open(\"/dev/ttyS0\", O_RDWR); struct termios t;\n{statements}")
}

#[test]
fn every_language_clears_and_greets() {
    for text in [
        r#"const char wipe[] = "\xFE" "X"; Serial.write(wipe, sizeof wipe - 1); Serial.print(F("Hi"));"#,
        "byte a[4];\na[0] = 254; a[1] = 'X';\nSerial.write(a, 2);\nString s = \"Hi\";\nSerial.print(s)",
        "const byte all[][2] = {{254, 88}, {72, 105}};\nfor (int i = 0; i < 2; i++) lcd.write(all[i], sizeof(all[i]));",
        "SoftwareSerial panel(2, 3);\nvoid say(Stream &to, const char *s) { to.print(s); }\nvoid setup() {\n while (!Serial);\n Serial.println(1.5);\n panel.begin(19200); panel.write(254); panel.write(88); say(panel, \"Hi\");\n}",
        "#include <stdio.h>\nint main(void) {\n FILE *f = fopen(\"/dev/ttyS0\", \"w\");\n if (!f) { perror(\"x\"); return 1; }\n fprintf(f, \"%c%c%s\", 254, 88, \"Hi\");\n puts(\"ok\");\n}",
        "\"\"\"Demo.\"\"\"\nimport serial\n\ndef command(*codes):\n    return bytes([254, *codes])\n\nwith serial.Serial('COM3') as s:\n    s.write(command(88))\n    for c in 'Hi':\n        s.write(c.encode('ascii'))",
        "name = 'i'\nser.write('\\xfeX'.encode('latin-1') + f'H{name}'.encode())",
        "ser.write([254, 88])\nser.write(struct.pack('BB', 72, 105))",
        "LCD=/dev/ttyS0\ncmd() { printf \"\\376$1\" > $LCD; }\ncmd X\necho starting\n{ echo -n H; printf %s i; } > \"$LCD\"",
        "exec 3> /dev/ttyUSB0\nprintf '\\xfeX%b' '\\0110i' >&3",
        "byte[] wipe = { 0xFE, (byte)'X' };\nport.Write(wipe, 0, wipe.Length);\nConsole.WriteLine(\"x\");\nport.Write(\"Hi\");",
        "out.write(new byte[] {(byte) 0xFE, 88});\nout.write(\"Hi\".getBytes());",
        "await port.write(new Uint8Array([254, 88]))\nport.write('Hi')",
        "port.write([254, 88]);\nport.write(\"Hi\");",
        r#"port.write_all(b"\xFEX").unwrap(); port.write_all("Hi".as_bytes())?;"#,
        "port.Write([]byte{0xFE, 'X'})\n_, err := port.Write([]byte(\"Hi\"))",
        "10 PRINT #1, CHR$(&HFE); CHR$(88);\n20 PRINT #1, \"Hi\";",
        "' demo\nPrefix CON 254\nSEROUT 1, 32, [Prefix, $58, \"Hi\"]",
        "Chr$(254) & Chr$(88) & \"Hi\"",
        r#"char text[4]; byte c = 254; write(fd, &c, 1); snprintf(text, 4, "X%s!", "Hi"); write(fd, text, 3);"#,
        "import serial as s\nser = s.Serial('COM3', 19200)\na = bytearray()\na.append(254)\na.extend(b'XHi')\nif ser.isOpen(): ser.write(a)",
        r#"printf("\376X"); fflush(stdout); write(1, "H", 1); putchar('i');"#,
        "import sys\nsys.stdout.buffer.write(b'\\xfe')\nsys.stdout.write('XH')\nsys.stdout.flush()\nsys.stdout.buffer.write(b'i')",
        "def put(b):\n    open('/dev/ttyS0', 'wb').write(b)\nput(b'\\xfeX')\nput(b'Hi')",
        "with open('/dev/ttyS0', 'wb') as f: f.write(b'\\xfe')\nopen('/dev/ttyS0', 'wb', 0).write(b'X')\nopen('/dev/ttyS0', 'wb').write(b'Hi')",
        "printf '\\376XHi' > /dev/ttyS0\nexit 0\necho never > /dev/ttyS0",
        "var port = new SerialPort(\"COM3\", 19200, Parity.None, 8, StopBits.One);\nport.Open();\nport.Write(new byte[] { 254, 88, 72, 105 }, 0, 4);",
    ] {
        assert_eq!(reading(text).script.bytes(), b"\xFEXHi", "{text}");
    }
}

#[test]
fn each_language_keeps_its_own_rules() {
    for (text, bytes) in [
        (
            r#"Serial.print('A'); Serial.print(65); Serial.print((byte)'A'); Serial.println(255, HEX);"#,
            &b"A6565FF\r\n"[..],
        ),
        (r#"Serial.write("a\0b"); Serial.write(321);"#, b"aA"),
        ("#define N 1 + 2\nSerial.write(N * 3);", b"\x07"),
        (r#"port.Write("\x00FEX"); port.WriteLine("\x41B");"#, b"?X?\n"),
        (r#"port.write(Buffer.from("\xfeX"));"#, b"\xC3\xBEX"),
        ("from machine import UART\nu = UART(0, 19200)\nu.write('\\xfe')", b"\xC3\xBE"),
        (r#"echo -ne "\376" "\0376"; echo '\x41'"#, b"\\376 \xFE\\x41\n"),
        ("PRINT #1, \"a\"", b"a\r\n"),
        ("stty -F /dev/ttyS0 raw\nstty -F /dev/ttyS0 sane\necho a > /dev/ttyS0", b"a\r\n"),
        (&posix(r#"t.c_oflag |= OPOST | ONLCR; write(fd, "a\n", 2);"#), b"a\r\n"),
        (&posix(r#"t.c_oflag &= ~(OPOST | ONLCR); write(fd, "a\n", 2);"#), b"a\n"),
    ] {
        assert_eq!(reading(text).script.bytes(), bytes, "{text}");
    }
}

#[test]
fn delays_rates_and_i2c_become_steps() {
    assert_eq!(
        listing(
            "void setup() { Serial.begin(9600); }\nvoid loop() { Serial.print(\"a\"); delay(250); }"
        ),
        "host-baud 9600; \"a\"; wait 250ms"
    );
    assert_eq!(
        listing("i2c.writeto(0x28, b'\\xfeX')\nwhile True:\n  time.sleep(.5)\nprint('never')"),
        "i2c-write 0x50 clear; wait 500ms"
    );
    assert_eq!(
        listing("stty -F /dev/ttyS0 4800 raw\nsleep 2\necho -n a > /dev/ttyS0"),
        "host-baud 4800; wait 2s; \"a\""
    );
}

#[test]
fn a_rate_is_found_wherever_it_is_set_or_left() {
    for text in [
        "import serial\nser = serial.Serial('COM3', timeout=1)\nser.write(b'a')",
        "import serial\nser = serial.Serial('COM3', '9600')\nser.write(b'a')",
        &posix(r#"t.c_cflag = B9600 | CS8; write(fd, "a", 1);"#),
        "SEROUT C.1, N9600, (97)",
    ] {
        assert_eq!(listing(text), "host-baud 9600; \"a\"", "{text}");
    }
}

#[test]
fn the_port_that_was_taken_is_named_and_a_helper_blames_its_caller() {
    let read = reading(
        "void put(byte b) {\n Serial1.write(b);\n}\nvoid setup() {\n Serial1.begin(19200); Serial.print(\"log\");\n put(65);\n}",
    );
    assert_eq!(read.notes[1], "the display is taken to be `Serial1`, and not `Serial`");
    assert_eq!(read.script.line_of(0), Some(6));
}

#[test]
fn mistakes_in_the_text_are_warned_of_at_their_line() {
    for (text, line, words) in [
        (
            "Serial.write(254);\nSerial.write(71);\nSerial.print(1);\nSerial.write(1);",
            3,
            "Use `write`",
        ),
        (
            "byte a[] = {0, 10, 31, 31, 14, 4, 0, 0};\nlcd.print(\"x\");\nlcd.write(a, 8);",
            3,
            "`glyph 0 0 10 31 31 14 4 0 0`",
        ),
        (r"printf '\xfeG\x0a\x01' > /dev/ttyS0", 1, "0D 0A"),
        ("Port.Write(Chr(254) & \"X\")", 1, "`?`"),
        (&posix(r#"write(fd, "\376G\n\1", 4);"#), 2, "0D 0A"),
        ("f = open('/dev/ttyS0', 'wb')\nf.write(b'\\xfeG\\n\\x01')", 2, "0D 0A"),
        ("import serial\nser = serial.Serial('COM3', 19200)\nser.write('Hi')", 3, "TypeError"),
        (
            "byte a[] = {0, 10, 31, 31, 14, 4, 0, 0}; lcd.print(\"x\");\nfor (int i = 0; i < 8; i++) lcd.write(a[i]);",
            2,
            "`glyph 0 0 10",
        ),
    ] {
        let warnings = reading(text).warnings;
        assert!(
            warnings[0].line == line && warnings[0].message.contains(words),
            "{text}: {warnings:?}"
        );
    }
    assert_eq!(reading("Serial.print(\"T=\"); Serial.print(21);").warnings, []);
}

#[test]
fn what_is_not_sure_is_refused_at_its_line_with_the_way_on() {
    let deep = format!("lcd.write(\n{}1{});", "(".repeat(5000), ")".repeat(5000));
    for (text, words) in [
        ("lcd.write(254);\nlcd.print(analogRead(A0));", "only the running program"),
        ("lcd.write(254);\nlcd.setCursor(0, 1);", "library"),
        ("lcd.write(254);\ndelay(60 * 1000);", "size of `int`"),
        ("lcd.write(254);\nlcd.print(\"\\xFEData\");", "split the string"),
        ("byte a[] = {1};\nlcd.write(a, 2);", "more than its array holds"),
        ("lcd.write(1);\n#ifdef BIG\nlcd.write(2);\n#endif", "how the program is built"),
        ("Serial1.write(254);\nSerial2.write(254);", "could be the display"),
        ("Wire.begin();\nWire.beginTransmission(0x28);\nWire.write(1);", "endTransmission"),
        ("byte a[] = {1, 2};\nbyte b[] = {3};", "which of these arrays"),
        ("void setup() { f(); }\nvoid f() { f(); }", "nest more than"),
        ("int i = 0;\nwhile (i < 1) { i = 0; }", "runs for longer"),
        (&deep, "nest more than"),
        ("import serial\nser.write(chr(254))", "Python 2"),
        ("import serial\nser.write(254)", "not known to be bytes"),
        ("a = bytearray([1]); b = a\nb += b'x'\nser.write(a)", "another name"),
        ("import serial\nser.write(b'a' * 4000000000)", "runs for longer"),
        ("echo a\necho $(date) > /dev/ttyS0", "subshells"),
        ("#!/bin/sh\necho -e '\\xfe' > /dev/ttyS0", "shells differ"),
        ("port.Write(\"a\");\nport.Encoding = latin;", "more than Perigee reads"),
        ("PRINT #1, \"a\";\nPRINT #1, 254;", "CHR$"),
        ("PRINT #1, \"a\";\nOPEN \"COM1:19200,E,7,1\" AS #1", "no parity"),
        (&posix("t.c_cflag |= PARENB;"), "no parity"),
        ("from machine import UART\nu = UART(0, 19200, parity=0)", "no parity"),
        ("from machine import UART\nu.write('\\xfe'.encode('latin-1'))", "encoding"),
        (&posix(r#"close(fd); write(fd, "a", 1);"#), "closed"),
        ("import serial\nser.close(); ser.write(b'a')", "closed"),
        ("void setup() {\n Wire.beginTransmission(0x28); }", "Wire.begin()"),
        ("printf(\"a\");\nwrite(1, \"b\", 1);", "flush that one"),
        (
            &posix(r#"FILE *f = fopen("/dev/ttyS0", "w"); fputc(97, f); write(fd, "b", 1);"#),
            "flush that one",
        ),
        ("import sys; sys.stdout.write('a')\nsys.stdout.buffer.write(b'b')", "flush that one"),
        ("f = open('lcd', 'wb'); f.write(b'a')\nopen('lcd', 'wb').write(b'b')", "flush that one"),
        ("char text[3];\nsprintf(text, \"abc\");", "past the end"),
        ("port.Write([]byte{254})\nfmt.Fprint(port, \"Hi\")", "more than Perigee reads"),
        ("echo a\necho Hello > COM1", "Windows"),
        ("echo a\necho -n 12>/dev/ttyS0", "redirection"),
    ] {
        let Err(error) = input::read(text, Model::DEFAULT, None) else { panic!("{text} was read") };
        assert!(error.line == 2 && error.message.contains(words), "{text}\n{error}");
        assert!(
            ["`.hex`", "`perigee simulate`"].iter().any(|it| error.message.contains(it)),
            "{error}"
        );
    }
}

#[test]
fn a_text_that_could_mean_two_things_is_refused() {
    for (text, words) in [
        (
            "char text[] = \"Hello\";\nvoid show() { Serial.print(text); }",
            "add a line that calls it",
        ),
        (
            "CLEAR = b'\\xfeX'\ndef show():\n    ser.write(CLEAR + b'Hi')",
            "add a line that calls it",
        ),
        (r#"sp.write("\xFEX");"#, "C or JavaScript"),
    ] {
        let error = input::read(text, Model::DEFAULT, None).unwrap_err();
        assert!(error.message.contains(words), "{text}\n{error}");
    }
}

fn sketch(before: &str, statements: &str) -> String {
    format!("{before}\nvoid setup() {{ Serial.begin(19200); {statements} }}")
}

fn refusal(text: &str) -> String {
    let Err(error) = input::read(text, Model::DEFAULT, None) else { panic!("{text} was read") };
    error.message
}

#[test]
fn everyday_c_is_read() {
    for (before, statements, sent) in [
        ("", "int n = 0; while (true) { if (++n) {} }", None),
        (
            "",
            "int n = 0; for (;;) { n++; if (n == 2) continue; if (n > 3) break; Serial.print(n); } Serial.print('!');",
            Some("13!"),
        ),
        (
            "void f() { int n = 0; while (1) { Serial.print(n); if (n == 2) return; n++; } }",
            "f(); Serial.print('!');",
            Some("012!"),
        ),
        (
            "void f(int n) { if (n == 2) exit(0); }",
            "int n = 0; while (1) { f(n); Serial.print(n); n++; }",
            Some("01"),
        ),
        ("", "for (int k = 1; k >= -1; k--) Serial.print(k);", Some("10-1")),
        ("", "int n = 3; while (n--) Serial.print(n);", Some("210")),
        ("", "for (unsigned k = 1; k >= 0; k--) Serial.print(k);", None),
        ("", "if (-1 < sizeof(\"a\")) Serial.print(1);", None),
        ("", "if (0 && analogRead(0) || 2 > 1) Serial.print(2 && 3);", Some("1")),
        (
            "",
            "Serial.print(1 ? 'A' : 'B'); Serial.print(1 ? 'A' : 0); Serial.print(0 ? \"a\" : \"b\");",
            Some("A65b"),
        ),
        ("", "Serial.print(1 ? 1 : 2.5);", None),
        ("char s[] = \"a\";", "int i = 9; Serial.print(i < 1 ? s[i] : '-');", Some("-")),
        (
            "const char *s[] = {\"a\", \"b\"}; long n[2][3];",
            "Serial.print(sizeof s / sizeof *s); Serial.print(sizeof(n) / sizeof(long));",
            Some("26"),
        ),
        ("int n[4];", "Serial.print(sizeof(n) / sizeof(short));", None),
        ("int n[4]; void f(int p[]) { Serial.print(sizeof(p) / sizeof(p[0])); }", "f(n);", None),
        (
            "using namespace std; int n = 1; void f(int a, int b = n) { Serial.print(a + b); }",
            "int n = 5; f(1); f(1, n);",
            Some("26"),
        ),
        (
            "#define ROWS 4\n// #define LOUD\n#if ROWS == 2 || defined(LOUD)\n#define S \"a\"\n#elif ROWS > 2\n#ifndef LOUD\n#define S \"b\"\n#endif\n#else\n#define S \"c\"\n#endif",
            "Serial.print(S);",
            Some("b"),
        ),
        ("#include \"mine.h\"\n#ifndef S\n#define S \"a\"\n#endif", "Serial.print(S);", None),
        (
            "#ifdef ESP32\n#define out Serial2\n#else\nSoftwareSerial out = SoftwareSerial(7, 8);\n#endif",
            "out.begin(19200); out.print(1);",
            Some("1"),
        ),
        (
            "#ifdef ESP32\n#define out Serial2\n#else\n#define out Serial\n#endif",
            "out.print(1);",
            None,
        ),
        ("#ifdef ESP32\n#define N 1\n#else\n#define N 2\n#endif", "Serial.print(N);", None),
    ] {
        let text = sketch(before, statements);
        let read = input::read(&text, Model::DEFAULT, None).ok().map(|it| it.script.bytes());
        assert_eq!(read.as_deref(), sent.map(str::as_bytes), "{text}");
    }
}

#[test]
fn everyday_python_and_shell_are_read() {
    for (text, sent) in [
        (
            "import serial\nn = 0\nwhile True:\n  n += 1\n  if n == 2: continue\n  if n > 3: break\n  s.write(str(n))\ns.write('!')",
            "13!",
        ),
        ("import sys\nn = 0\nwhile 1:\n  s.write(str(n))\n  if n: sys.exit()\n  n += 1", "01"),
        (
            "import serial\nfor n in range(2, -1, -1): s.write(str(n))\nfor c in reversed('ab'): s.write(c)",
            "210ba",
        ),
        ("import serial\ns.write('a' if 0 and x() or not '' else y())\ns.write('' or 'b')", "ab"),
        (
            "n = 'a'\ndef f(x, y=n, z='c'): s.write(x + y + z)\nn = 'b'\nf('1')\nf(z='3', x='2')",
            "1ac2a3",
        ),
        ("#!/usr/bin/python2\ns.write(bytearray([65]))", "A"),
        (
            "a=x\nprintf -v a '%-3s|' b\nstty raw < /dev/ttyS0\nprintf %s \"$a\" > /dev/ttyS0",
            "b  |",
        ),
    ] {
        assert_eq!(reading(text).script.bytes(), sent.as_bytes(), "{text}");
    }
}

#[test]
fn a_refusal_gives_the_true_reason() {
    for (text, words) in [
        (&*sketch("SoftwareSerial out(7, 8);", "Serial.print(1); out.write(254);"), "`begin`"),
        (&sketch("", "Serial.end(); Serial.write(254);"), "closed"),
        ("var p = new SerialPort(\"COM3\", 19200);\np.Write(\"a\");", "closed"),
        ("p.Write(\"a\");\np.Close();\np.Write(\"a\");", "closed"),
        ("PRINT #1, \"a\"\nCLOSE\nPRINT #1, \"a\"", "closed"),
        ("import serial\nserial.Serial(None).write(b'a')", "closed"),
        ("open('/dev/ttyS0', 'rb').write(b'a')", "not opened for writing"),
        ("exec 3> /dev/ttyS0\nexec 3>&-\necho a >&3", "redirection"),
        ("import serial\na = [1]\nfor n in a: a += [n]", "a loop walks it"),
        ("import serial\ns.write(bytes([254]))\nif 0: print 'a'", "Python 2"),
        ("#!/bin/sh\nprintf '\\xfe' > /dev/ttyS0", "needs bash"),
        ("#!/bin/bash\ni=$((1+2)); printf $i > /dev/ttyS0", "arithmetic"),
        ("#!/bin/bash\nprintf \"$((1+2))\" > /dev/ttyS0", "arithmetic"),
        (&sketch("using Row = char[20];", ""), "`using` is more than"),
        (&sketch("const Servo arm;", ""), "`Servo` is a type"),
        ("import Panel from 'panel'\nconst p = new Panel()", "library"),
        ("\"use strict\"\nconst { Panel } = require('panel')", "library"),
        ("const char *name;", "nothing here writes"),
        ("# Mine\n[server]\nDriver=MtxOrb", "LCDproc"),
        ("[General Settings]\nRefreshRate=75", "LCD Smartie"),
        (&sketch("", "Serial.print(millis());"), "Export Compiled Binary"),
        ("int main() { f(); }", "`perigee simulate`"),
    ] {
        let message = refusal(text);
        assert!(message.contains(words), "{text}\n{message}");
    }
}

#[test]
fn a_part_ends_where_the_first_doubt_is() {
    for (text, sent) in [
        (&*sketch("", "Serial.print('a'); Serial.print(millis()); Serial.print('b'); f();"), "a"),
        (&sketch("SoftwareSerial out(7, 8);", "Serial.print(\"log\"); f();"), ""),
        ("import serial\ns.write(b'a')\ntry: pass", "a"),
        ("printf a > /dev/ttyS0\ndate | cat > /dev/ttyS0", "a"),
        ("p.Write(\"a\");\np.Greet();", "a"),
        ("PRINT #1, \"a\";\nGOTO 10", "a"),
    ] {
        let part = input::read_part(text, Model::DEFAULT).unwrap();
        assert_eq!(part.script.bytes(), sent.as_bytes(), "{text}");
    }
    assert_eq!(input::read_part("claer", Model::DEFAULT), None);
}
