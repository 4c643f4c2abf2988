use std::ops::Range;

use perigee_protocol::Glyph;

use crate::{Layout, Palette, Picture, tile};

/// Tiles are kept by their dots, in a table of this many places: more than a ROM has glyphs.
const TILE_PLACES: usize = 1 << 9;
/// How many places a tile may be from its own before it takes over that one.
const TILE_PROBES: usize = 8;

/// Keeps an RGBA image of a display up to date, redrawing only the cells that changed.
#[derive(Debug)]
pub struct Painter {
    layout: Layout,
    rgba: Vec<u8>,
    painted: Option<Picture>,
    tiles: Vec<Option<(Glyph, Vec<u8>)>>,
}

impl Painter {
    pub fn new(layout: Layout) -> Self {
        let rgba = vec![0; layout.width * layout.height * 4];
        Self { layout, rgba, painted: None, tiles: vec![None; TILE_PLACES] }
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The image, row by row.
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }

    /// Brings the image up to date, and returns the rows of pixels that changed.
    pub fn paint(&mut self, picture: &Picture) -> Option<Range<usize>> {
        let before = self.painted.take().filter(|before| before.palette == picture.palette);
        let mut changed = before.is_none().then(|| self.start_over(&picture.palette));
        let Layout { across, down, .. } = self.layout;
        for (index, &glyph) in picture.cells.iter().enumerate().take(across.cells * down.cells) {
            if before.as_ref().and_then(|before| before.cells.get(index)) != Some(&glyph) {
                let rows = self.paint_cell(index, glyph, &picture.palette);
                let so_far = changed.unwrap_or(rows.clone());
                changed = Some(so_far.start..so_far.end.max(rows.end));
            }
        }
        self.painted = Some(picture.clone());
        changed
    }

    fn start_over(&mut self, palette: &Palette) -> Range<usize> {
        let [red, green, blue] = palette.background;
        self.rgba.as_chunks_mut().0.fill([red, green, blue, u8::MAX]);
        self.tiles.fill(None);
        0..self.layout.height
    }

    fn paint_cell(&mut self, index: usize, glyph: Glyph, palette: &Palette) -> Range<usize> {
        let columns = self.layout.across.cells;
        let [left, top, width, height] = self.layout.cell(index % columns, index / columns);
        let place = self.place_for(glyph);
        self.tiles[place].take_if(|(kept, _)| *kept != glyph);
        let (_, tile) = self.tiles[place]
            .get_or_insert_with(|| (glyph, tile::draw(glyph, &self.layout, palette)));

        let (stride, length) = (self.layout.width * 4, width * 4);
        let mut start = top * stride + left * 4;
        for line in tile.chunks_exact(length) {
            self.rgba[start..start + length].copy_from_slice(line);
            start += stride;
        }
        top..top + height
    }

    fn place_for(&self, glyph: Glyph) -> usize {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let own = (u64::from_le_bytes(glyph).wrapping_mul(GOLDEN_RATIO)
            >> (64 - TILE_PLACES.ilog2())) as usize;
        (own..own + TILE_PROBES)
            .map(|place| place % TILE_PLACES)
            .find(|&place| self.tiles[place].as_ref().is_none_or(|(kept, _)| *kept == glyph))
            .unwrap_or(own)
    }
}
