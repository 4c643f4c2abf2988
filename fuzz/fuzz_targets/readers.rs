//! Each reader of programs and logs, reached through a first line that only it takes.
#![no_main]

use perigee_fuzz::model_for;
use perigee_script::input;

const OPENINGS: [&str; 15] = [
    "#include <Wire.h>\nbyte a[] = {1, 2}; int n = 1; void f(byte b) { lcd.write(b); }\n",
    "import serial\na = b'ab'; n = 1\ndef f(b):\n  ser.write(bytes([b]))\n",
    "#!/bin/bash\na=b; f() { printf \"$1\"; }\n",
    "PRINT #1, CHR$(254);\n",
    "byte[] a = new byte[] { 1, 2 };\n",
    "const a = Buffer.from('ab');\n",
    "let a = vec![1, 2];\n",
    "a := []byte{1, 2}\n",
    "write(3, \"\\376X\", 2) = 2\n7 09:00:00.1 write(",
    "> 2026/01/02 03:04:05.000773456  length=1 from=0 to=0\n fe\n< 2026/01/02 03:04:05.1  length=",
    "000000.002 TX   0000  FE 58    .X\n000000.102 TX ",
    "1 11:26:50 a.exe IRP_MJ_WRITE Serial0 SUCCESS Length ",
    "Time [s],Value,Parity Error,Framing Error\n",
    "uart-1: FE\nuart-1: ",
    "10:15:02.114 -> 254\n",
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&choice, rest)) = bytes.split_first() else { return };
    let text =
        [OPENINGS[usize::from(choice) % OPENINGS.len()], &String::from_utf8_lossy(rest)].concat();
    let lines = 1..=text.split('\n').count();
    match input::read(&text, model_for(bytes), None) {
        Ok(reading) => assert!(reading.script.lines.iter().all(|line| lines.contains(line))),
        Err(error) => assert!(lines.contains(&error.line) && error.column > 0),
    }
});
