use std::ops::Range;

use perigee_protocol::Glyph;

use crate::{Layout, Palette, Picture, tile};

/// More than a ROM has glyphs. Only custom glyphs that keep changing can reach it.
const MAX_TILES: usize = 320;

/// Keeps an RGBA image of a display up to date, redrawing only the cells that changed.
#[derive(Debug)]
pub struct Painter {
    layout: Layout,
    rgba: Vec<u8>,
    painted: Option<Picture>,
    /// The glyphs drawn so far, and their pixels one after another.
    glyphs: Vec<u64>,
    tiles: Vec<u8>,
}

impl Painter {
    pub fn new(layout: Layout) -> Self {
        let rgba = vec![0; layout.width * layout.height * 4];
        Self { layout, rgba, painted: None, glyphs: Vec::new(), tiles: Vec::new() }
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
        let mut changed = None;
        if before.is_none() {
            changed = Some(self.start_over(&picture.palette));
        }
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
        self.forget_tiles();
        0..self.layout.height
    }

    fn paint_cell(&mut self, index: usize, glyph: Glyph, palette: &Palette) -> Range<usize> {
        let columns = self.layout.across.cells;
        let [left, top, width, height] = self.layout.cell(index % columns, index / columns);
        let stride = self.layout.width * 4;
        let length = width * 4;
        let tile = self.tile_for(glyph, palette) * length * height;
        for row in 0..height {
            let from = tile + row * length;
            let to = (top + row) * stride + left * 4;
            copy_short(&self.tiles[from..from + length], &mut self.rgba[to..to + length]);
        }
        top..top + height
    }

    fn tile_for(&mut self, glyph: Glyph, palette: &Palette) -> usize {
        let key = u64::from_le_bytes(glyph);
        if let Some(known) = self.glyphs.iter().position(|&drawn| drawn == key) {
            return known;
        }
        if self.glyphs.len() == MAX_TILES {
            self.forget_tiles();
        }
        tile::draw(glyph, &self.layout, palette, &mut self.tiles);
        self.glyphs.push(key);
        self.glyphs.len() - 1
    }

    fn forget_tiles(&mut self) {
        self.glyphs.clear();
        self.tiles.clear();
    }
}

/// In WebAssembly, `copy_from_slice` calls out to the browser, which costs more than copying a
/// cell's row. Each piece overlaps the last as needed, and a row is longer than one.
fn copy_short(from: &[u8], to: &mut [u8]) {
    const PIECE: usize = 24;
    let mut at = from.len();
    while at > 0 {
        at = at.saturating_sub(PIECE);
        if let (Some(from), Some(to)) =
            (from[at..].first_chunk::<PIECE>(), to[at..].first_chunk_mut())
        {
            *to = *from;
        }
    }
}
