//! The pixels of one cell.

use perigee_protocol::{Glyph, glyph::is_lit};

use crate::{
    Layout, Palette,
    layout::Axis,
    palette::{mix, scale},
};

/// Appends the RGBA rows of a cell that shows `glyph`.
pub(crate) fn draw(glyph: Glyph, layout: &Layout, palette: &Palette, pixels: &mut Vec<u8>) {
    for row in 0..layout.down.cell_pitch {
        // The halo is separable: first each column of dots, weighted for this row of pixels.
        let mut columns = [0; 5];
        for (x, y) in (0..40).map(|dot| (dot % 5, dot / 5)).filter(|&(x, y)| is_lit(&glyph, x, y)) {
            columns[x] += light(&layout.down, row, y);
        }
        let down = sample(&layout.down, row);
        for column in 0..layout.across.cell_pitch {
            let across = sample(&layout.across, column);
            let glowing = if palette.glow > 0 { 0..5 } else { 0..0 };
            let halo: usize = glowing.map(|x| columns[x] * light(&layout.across, column, x)).sum();
            let halo = scale((halo >> 9).min(255) as u8, palette.glow);
            let behind = mix(palette.background, palette.lit, halo);
            let dot = if is_lit(&glyph, across.dot, down.dot) {
                palette.lit
            } else {
                mix(palette.unlit, palette.lit, halo)
            };
            let [red, green, blue] = mix(behind, dot, scale(across.cover, down.cover));
            pixels.extend_from_slice(&[red, green, blue, u8::MAX]);
        }
    }
}

/// What one row or column of pixels sees.
struct Sample {
    /// The nearest dot.
    dot: usize,
    /// How much of the pixel that dot covers, of 255.
    cover: u8,
}

fn sample(axis: &Axis, pixel: usize) -> Sample {
    let along = pixel.wrapping_sub(axis.inset);
    let dot = along / axis.dot_pitch;
    let within = along % axis.dot_pitch;
    let cover = if dot < axis.dots && within < axis.dot {
        u8::MAX
    } else if dot < axis.dots - 1 {
        axis.gap_cover
    } else {
        0
    };
    Sample { dot: dot.min(axis.dots - 1), cover }
}

/// How much light a dot throws on a pixel, of 255. It falls off in a line, over one and a half dots.
fn light(axis: &Axis, pixel: usize, dot: usize) -> usize {
    // In half pixels.
    let centre = 2 * (axis.inset + dot * axis.dot_pitch) + axis.dot;
    let reach = 3 * axis.dot_pitch;
    reach.saturating_sub(centre.abs_diff(2 * pixel + 1)) * 255 / reach
}
