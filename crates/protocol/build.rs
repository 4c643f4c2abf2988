//! Turns the drawings in `rom/` into tables, so that the drawings stay the only source.

use std::{env, error::Error, fs, path::Path};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    for name in ["european", "japanese"] {
        let source = format!("rom/{name}.txt");
        println!("cargo::rerun-if-changed={source}");
        let table = table(&fs::read_to_string(&source)?).map_err(|e| format!("{source}: {e}"))?;
        fs::write(Path::new(&env::var("OUT_DIR")?).join(format!("{name}.rs")), table)?;
    }
    Ok(())
}

fn table(drawing: &str) -> Result<String> {
    let mut offsets = [0_i64; 256];
    let mut glyphs = [[0_u8; 8]; 256];
    let lines: Vec<&str> = drawing.lines().filter(|line| line.starts_with('|')).collect();
    for block in lines.chunks(9) {
        // Columns are eight characters wide; `|` cannot split them, being a glyph itself.
        let headings: Vec<char> = block[0].chars().collect();
        for (column, heading) in headings.chunks(8).enumerate() {
            let digits: String = heading.iter().skip(2).take(2).collect();
            let code = usize::from(u8::from_str_radix(&digits, 16)?);
            let character = heading.get(5).copied().unwrap_or(' ');
            offsets[code] = character as i64 - code as i64;
            for (row, dots) in glyphs[code].iter_mut().enumerate() {
                *dots = block
                    .get(row + 1)
                    .and_then(|line| line.get(column * 8 + 2..column * 8 + 7))
                    .and_then(bits)
                    .ok_or(format!("row {} of glyph {digits} must be five of # and .", row + 1))?;
            }
        }
    }
    Ok(format!("Table {{ offsets: {offsets:?}, glyphs: {glyphs:?} }}"))
}

fn bits(dots: &str) -> Option<u8> {
    dots.chars().try_fold(0, |bits, dot| Some(bits << 1 | ".#".find(dot)? as u8))
}
