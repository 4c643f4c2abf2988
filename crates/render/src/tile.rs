//! The pixels of one cell.

use perigee_protocol::Glyph;

use crate::{
    Layout, Palette,
    layout::Axis,
    palette::{mix, scale},
};

/// RGBA rows for a cell that shows `glyph`.
pub(crate) fn draw(glyph: Glyph, layout: &Layout, palette: &Palette) -> Vec<u8> {
    let is_lit = |x: usize, y: usize| glyph[y] << x & 0x10 != 0;
    let across: Vec<Sample> = samples(layout.across).collect();
    let mut pixels = Vec::with_capacity(across.len() * layout.down.cell_pitch * 4);
    for down in samples(layout.down) {
        // The halo is separable: first each column of dots, weighted for this row of pixels.
        let columns: [u32; 5] =
            std::array::from_fn(|x| (0..8).filter(|&y| is_lit(x, y)).map(|y| down.halo[y]).sum());
        for across in &across {
            let halo: u32 =
                columns.iter().zip(across.halo).map(|(column, weight)| column * weight).sum();
            let halo = scale((halo >> 9).min(255) as u8, palette.glow);
            let behind = mix(palette.background, palette.lit, halo);
            let dot = if is_lit(across.dot, down.dot) {
                palette.lit
            } else {
                mix(palette.unlit, palette.lit, halo)
            };
            let [red, green, blue] = mix(behind, dot, scale(across.cover, down.cover));
            pixels.extend([red, green, blue, u8::MAX]);
        }
    }
    pixels
}

/// What one row or column of pixels sees.
struct Sample {
    /// The nearest dot.
    dot: usize,
    /// How much of the pixel that dot covers, of 255.
    cover: u8,
    /// How much light each dot throws here, of 255.
    halo: [u32; 8],
}

fn samples(axis: Axis) -> impl Iterator<Item = Sample> {
    (0..axis.cell_pitch).map(move |pixel| {
        let along = pixel.wrapping_sub(axis.inset);
        let (dot, within) = (along / axis.dot_pitch, along % axis.dot_pitch);
        let cover = match () {
            () if dot < axis.dots && within < axis.dot => u8::MAX,
            () if dot < axis.dots - 1 => axis.gap_cover,
            () => 0,
        };
        // Distances are in half pixels; the light falls off in a line, over one and a half dots.
        let halo = std::array::from_fn(|dot| {
            let centre = 2 * (axis.inset + dot * axis.dot_pitch) + axis.dot;
            let reach = 3 * axis.dot_pitch;
            (reach.saturating_sub(centre.abs_diff(2 * pixel + 1)) * 255 / reach) as u32
        });
        Sample { dot: dot.min(axis.dots - 1), cover, halo }
    })
}
