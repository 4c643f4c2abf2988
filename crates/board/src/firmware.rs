//! A `.hex` file, as the contents of a chip's flash.

use ihex::{ReaderError, Record};
use wasm_bindgen::prelude::*;

const EXPORT: &str = "In the Arduino IDE, choose Sketch, then Export Compiled Binary, and open the .hex file that it makes";
const BUILD_FOR_UNO: &str = "Choose an Uno, a Nano or a Mega as the board, and export it again";

const UNO_FLASH: usize = 32 << 10;
const MEGA_FLASH: usize = 256 << 10;
const ERASED: u8 = 0xFF;

/// Chips by the last address of their RAM, which a program's first instructions give its stack.
const UNO_RAM_END: u16 = 0x08FF;
const MEGA_RAM_END: u16 = 0x21FF;
const OTHER_CHIPS: [(u16, &str); 6] = [
    (0x025F, "an ATtiny85"),
    (0x045F, "an ATmega8"),
    (0x04FF, "an ATmega168"),
    (0x0AFF, "an ATmega32U4, as on a Leonardo or a Micro"),
    (0x3FFF, "an ATmega4809, as on a Nano Every"),
    (0x40FF, "an ATmega1284"),
];

#[wasm_bindgen(getter_with_clone)]
#[derive(Debug)]
pub struct Firmware {
    /// As long as the chip's flash.
    pub flash: Vec<u8>,
    /// Otherwise it is for the chip of an Uno or a Nano.
    pub is_for_mega: bool,
}

#[wasm_bindgen]
impl Firmware {
    /// The error says what is wrong with the file, and the remedy.
    #[wasm_bindgen(constructor)]
    pub fn new(file: &[u8]) -> Result<Self, String> {
        let (text, _) = perigee_readers::decode_verbatim(file);
        let Image { mut flash, sketch_bytes } = load(&text)?;
        let is_for_mega = is_for_mega(&flash[..sketch_bytes])?;
        let size = if is_for_mega { MEGA_FLASH } else { UNO_FLASH };
        if sketch_bytes > size {
            return Err(format!(
                "This firmware takes {sketch_bytes} bytes, and its chip has {size}. Make it smaller, or build it for a Mega."
            ));
        }
        flash.resize(size, ERASED);
        Ok(Self { flash, is_for_mega })
    }
}

/// The flash, as far as a file fills it.
struct Image {
    flash: Vec<u8>,
    /// How much is filled from the start without a gap. What comes later is a bootloader, which is not run.
    sketch_bytes: usize,
}

fn load(text: &str) -> Result<Image, String> {
    let mut flash = Vec::new();
    let mut sketch_bytes = 0;
    let mut base = 0;
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        if line.is_empty() {
            continue;
        }
        let record = Record::from_record_string(line).map_err(|error| damage(number, error))?;
        match record {
            Record::Data { offset, value } => {
                // In 64 bits, since a file for a 32-bit chip may name the very last addresses.
                let end = base + u64::from(offset) + value.len() as u64;
                if end > MEGA_FLASH as u64 {
                    return Err(format!(
                        "Line {number} is for an address past the 256 kB of a Mega, so this file is too large, or is for another kind of chip. {BUILD_FOR_UNO}."
                    ));
                }
                let end = end as usize;
                flash.resize(flash.len().max(end), ERASED);
                let start = end - value.len();
                flash[start..end].copy_from_slice(&value);
                if start <= sketch_bytes {
                    sketch_bytes = sketch_bytes.max(end);
                }
            }
            Record::ExtendedSegmentAddress(segment) => base = u64::from(segment) << 4,
            Record::ExtendedLinearAddress(upper) => base = u64::from(upper) << 16,
            Record::EndOfFile => return Ok(Image { flash, sketch_bytes }),
            Record::StartSegmentAddress { .. } | Record::StartLinearAddress(_) => {}
        }
    }
    Err(format!("This file is cut short: it has no end record. {EXPORT}."))
}

fn damage(line: usize, error: ReaderError) -> String {
    match error {
        ReaderError::ChecksumMismatch(..) => {
            format!("Line {line} has a bad checksum, so the file is damaged. Export it again.")
        }
        _ => format!("Line {line} is not Intel HEX. {EXPORT}."),
    }
}

fn is_for_mega(flash: &[u8]) -> Result<bool, String> {
    let words = Vec::from_iter(flash.chunks_exact(2).map(|it| u16::from_le_bytes([it[0], it[1]])));
    let start = match words[..] {
        // `jmp`, and `rjmp` forwards.
        [0x940C, address, ..] => usize::from(address),
        [jump @ 0xC000..0xC800, ..] => usize::from(jump & 0x07FF) + 1,
        [] => {
            return Err(format!(
                "This file has no sketch at its start, so it is only a bootloader, or is for another kind of chip. {EXPORT}."
            ));
        }
        _ => return Err(format!("This firmware is not for an AVR chip. {BUILD_FOR_UNO}.")),
    };
    match ram_end(words.get(start..).unwrap_or_default()) {
        Some(UNO_RAM_END) => Ok(false),
        Some(MEGA_RAM_END) => Ok(true),
        // A program in assembly need not set its stack.
        None => Ok(flash.len() > UNO_FLASH),
        Some(other) => {
            let known = OTHER_CHIPS.iter().find(|(ram_end, _)| *ram_end == other);
            let chip = known.map_or("another AVR chip", |(_, name)| name);
            Err(format!("This firmware is for {chip}. {BUILD_FOR_UNO}."))
        }
    }
}

/// The C library starts by loading the stack's address into r28 and r29.
fn ram_end(code: &[u16]) -> Option<u16> {
    let loaded_into = |register: u16| {
        let ldi = 0xE000 | (register - 16) << 4;
        let word = code.iter().take(8).find(|&&word| word & 0xF0F0 == ldi)?;
        Some((word >> 4 & 0xF0) | (word & 0x0F))
    };
    Some(loaded_into(29)? << 8 | loaded_into(28)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file(records: &[Record]) -> String {
        ihex::create_object_file_representation(&[records, &[Record::EndOfFile]].concat()).unwrap()
    }

    /// A jump to a start that sets the stack.
    fn program(ram_end: u16) -> Record {
        let ldi = |register: u16, value: u16| {
            0xE000 | (value & 0xF0) << 4 | (register - 16) << 4 | value & 0x0F
        };
        let words = [0x940C, 2, 0x2411, 0xBE1F, ldi(28, ram_end & 0xFF), ldi(29, ram_end >> 8)];
        Record::Data { offset: 0, value: words.iter().flat_map(|it| it.to_le_bytes()).collect() }
    }

    #[test]
    fn the_chip_is_told_from_the_stack_however_the_file_was_saved() {
        let mega = file(&[program(0x21FF)]);
        let utf16 =
            Vec::from_iter(format!("\u{FEFF}{mega}").encode_utf16().flat_map(u16::to_le_bytes));
        for saved in [mega.to_lowercase().into(), mega.replace('\n', " \r\n\r\n").into(), utf16] {
            assert!(Firmware::new(&saved).unwrap().is_for_mega);
        }
        let uno = Firmware::new(file(&[program(0x08FF)]).as_bytes()).unwrap();
        assert_eq!((uno.is_for_mega, uno.flash.len()), (false, 32_768));
    }

    #[test]
    fn each_bad_file_is_named_with_its_remedy() {
        let uno = program(0x08FF);
        let byte_at = |offset| Record::Data { offset, value: vec![1] };
        let whole = file(std::slice::from_ref(&uno));
        let filling =
            (0..256).map(|row| Record::Data { offset: 12 + 128 * row, value: vec![0; 128] });
        let too_large = Vec::from_iter([uno].into_iter().chain(filling));
        for (text, words) in [
            (file(&[program(0x0AFF)]), "Leonardo or a Micro. Choose an Uno"),
            (
                file(&[Record::ExtendedLinearAddress(0xFFFF), byte_at(0xFFFF)]),
                "Line 2 is for an address past",
            ),
            (
                file(&[Record::Data { offset: 0, value: vec![0, 0x80, 0, 0x20] }]),
                "not for an AVR chip",
            ),
            (file(&too_large), "takes 32780 bytes, and its chip has 32768"),
            (file(&[byte_at(0x7E00)]), "only a bootloader"),
            (whole.replacen("0C94", "0C95", 1), "Line 1 has a bad checksum"),
            (whole.replace(":00000001FF", ""), "cut short"),
            ("void setup() {}".into(), "Line 1 is not Intel HEX. In the Arduino IDE"),
            (":é0000001FF".into(), "Line 1 is not Intel HEX"),
            (String::new(), "cut short"),
        ] {
            let refusal = Firmware::new(text.as_bytes()).unwrap_err();
            assert!(refusal.contains(words), "{refusal}");
        }
    }
}
