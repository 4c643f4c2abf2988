//! Telling a compiled sketch from other files.

use perigee_script::input;

/// A full Mega's file is a third of this, which leaves room for short records and for UTF-16.
pub(super) const MAX_BYTES: usize = 2 << 20;
const JUDGED_BYTES: usize = 4 << 10;
/// A record's length, address and type.
const HEADER_DIGITS: usize = 8;

/// A dump of a display's bytes may be named `.hex` too, so the records decide. Under that name
/// any early record counts, so that a damaged first line is reported as damage.
pub(crate) fn is_firmware(name: &str, bytes: &[u8]) -> bool {
    let (start, _) = input::decode(&bytes[..bytes.len().min(JUDGED_BYTES)]);
    if name.to_ascii_lowercase().ends_with(".hex") {
        start.lines().any(starts_with_record)
    } else {
        starts_with_record(&start)
    }
}

fn starts_with_record(text: &str) -> bool {
    let Some(record) = text.trim_start().strip_prefix(':') else { return false };
    record.bytes().take_while(u8::is_ascii_hexdigit).count() >= HEADER_DIGITS
}

pub(super) fn too_large(name: &str) -> String {
    format!(
        "{name} is too large: a Mega has 256 kB of flash, which makes a .hex file of under 1 MB. Choose an Uno, a Nano or a Mega as the board, and export it again."
    )
}
