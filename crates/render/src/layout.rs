use std::fmt::Write;

use perigee_protocol::Model;

/// Glass around the cells, in micrometres.
const MARGIN: usize = 2200;
/// A cell needs a pixel for each dot and one to part it from the next.
const MIN_CELL_WIDTH: usize = 6;
const MAX_WIDTH: usize = 8192;

/// Where the dots fall in an image of some width. Every dot and every gap is a whole number of
/// pixels, the same in all cells, which is what keeps the picture crisp; the manuals' proportions
/// are kept as closely as that allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    pub(crate) across: Axis,
    pub(crate) down: Axis,
}

/// The layout in one direction, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Axis {
    pub(crate) cells: usize,
    /// Dots in a cell.
    pub(crate) dots: usize,
    /// Where the first cell starts.
    pub(crate) origin: usize,
    pub(crate) cell_pitch: usize,
    /// From a cell's start to its first dot.
    pub(crate) inset: usize,
    pub(crate) dot_pitch: usize,
    pub(crate) dot: usize,
    /// Where the true gap is thinner than a pixel, how much of that pixel the dot covers, of 255.
    pub(crate) gap_cover: u8,
}

/// The true sizes in one direction, in 256ths of a pixel, at the scale that fills the width.
#[derive(Clone, Copy)]
struct Sizes {
    cell_pitch: usize,
    dot_pitch: usize,
    dot: usize,
}

impl Layout {
    /// The layout for an image `width` pixels wide, or as near to that as can show every dot.
    pub fn new(model: &Model, width: usize) -> Self {
        let optics = model.optics;
        let (whole_width, whole_height) = Self::proportions(model);
        let narrowest = (MIN_CELL_WIDTH * whole_width).div_ceil(optics.cell_pitch.0.into());
        let width = width.clamp(narrowest, MAX_WIDTH);
        let height = (width * whole_height + whole_width / 2) / whole_width;
        let scale =
            |size: u16| (u64::from(size) * width as u64 * 256 / whole_width as u64) as usize;
        let sizes_across = Sizes {
            cell_pitch: scale(optics.cell_pitch.0),
            dot_pitch: scale(optics.dot_pitch.0),
            dot: scale(optics.dot.0),
        };
        let sizes_down = Sizes {
            cell_pitch: scale(optics.cell_pitch.1),
            dot_pitch: scale(optics.dot_pitch.1),
            dot: scale(optics.dot.1),
        };
        let across =
            Axis::new(width, model.columns.into(), 5, sizes_across, sizes_across.dot_pitch);
        // The dots keep their shape, whichever way their width was rounded.
        let pitch_down = sizes_down.dot_pitch * across.dot_pitch * 256 / sizes_across.dot_pitch;
        let down = Axis::new(height, model.rows.into(), 8, sizes_down, pitch_down);
        Self { width, height, across, down }
    }

    /// The layout for a saved picture, with nine pixels or so to a dot.
    pub fn for_print(model: &Model) -> Self {
        Self::new(model, usize::from(model.columns) * 56)
    }

    /// The same layout in an image whose height a browser has rounded its own way. A height that
    /// differs by more than rounding is ignored.
    #[must_use]
    pub fn stretched_to(self, height: usize) -> Self {
        let needed = self.down.origin + self.down.cells * self.down.cell_pitch;
        if height >= needed && height.abs_diff(self.height) <= 2 {
            Self { height, ..self }
        } else {
            self
        }
    }

    /// The width and height of the glass, in micrometres.
    pub fn proportions(model: &Model) -> (usize, usize) {
        let span = |cells: u8, pitch: u16| usize::from(cells) * usize::from(pitch) + 2 * MARGIN;
        let (across, down) = model.optics.cell_pitch;
        (span(model.columns, across), span(model.rows, down))
    }

    /// The left, top, width and height of a cell, counted from 0.
    pub fn cell(&self, column: usize, row: usize) -> [usize; 4] {
        let Self { across, down, .. } = self;
        let left = across.origin + column * across.cell_pitch;
        let top = down.origin + row * down.cell_pitch;
        [left, top, across.cell_pitch, down.cell_pitch]
    }

    /// An SVG path around each of these cells, which are counted row by row.
    pub fn outline(&self, cells: impl IntoIterator<Item = usize>) -> String {
        let mut path = String::new();
        for cell in cells {
            let [left, top, width, height] =
                self.cell(cell % self.across.cells, cell / self.across.cells);
            _ = write!(path, "M{left} {top}h{width}v{height}h-{width}z");
        }
        path
    }

    /// The column and row of the cell nearest to a pixel, counted from 0.
    pub fn cell_at(&self, x: usize, y: usize) -> (usize, usize) {
        let nearest = |axis: Axis, at: usize| {
            (at.saturating_sub(axis.origin) / axis.cell_pitch).min(axis.cells - 1)
        };
        (nearest(self.across, x), nearest(self.down, y))
    }

    /// The pixel in the middle of a dot, given its place in [`dot_rows`](crate::dot_rows).
    pub fn dot_centre(&self, x: usize, y: usize) -> (usize, usize) {
        let centre = |axis: Axis, at: usize| {
            let cell = axis.origin + at / axis.dots * axis.cell_pitch;
            cell + axis.inset + at % axis.dots * axis.dot_pitch + axis.dot / 2
        };
        (centre(self.across, x), centre(self.down, y))
    }
}

impl Axis {
    fn new(pixels: usize, cells: usize, dots: usize, exact: Sizes, wanted_pitch: usize) -> Self {
        let rounded = |size: usize| (size + 128) / 256;
        // Rounding up may take half of the margin.
        let widest_cell = ((pixels / cells + exact.cell_pitch / 256) / 2).max(dots);
        let dot_pitch = rounded(wanted_pitch).min((widest_cell - 1) / dots).max(1);
        // Halfway between filling the glass and keeping the cells in proportion to the dots.
        let in_proportion = exact.cell_pitch * dot_pitch * 256 / exact.dot_pitch;
        let cell_pitch = rounded((exact.cell_pitch + in_proportion) / 2)
            .max(dots * dot_pitch + 1)
            .min(widest_cell);
        let true_gap = (exact.dot_pitch - exact.dot) * dot_pitch * 256 / exact.dot_pitch;
        let gap = rounded(true_gap).max(1).min(dot_pitch - 1);
        // A hairline is drawn stronger than it is, or it would vanish on small screens.
        let gap_cover = 255_usize.saturating_sub(true_gap * 2).min(190) as u8;
        Self {
            cells,
            dots,
            origin: pixels.saturating_sub(cells * cell_pitch) / 2,
            cell_pitch,
            inset: (cell_pitch - dots * dot_pitch + gap) / 2,
            dot_pitch,
            dot: dot_pitch - gap,
            gap_cover,
        }
    }
}
