/// The proportions of the dot matrix, as (horizontal, vertical) micrometres.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Optics {
    /// The size of one dot.
    pub dot: (u16, u16),
    /// From one dot to the next.
    pub dot_pitch: (u16, u16),
    /// From one cell to the next.
    pub cell_pitch: (u16, u16),
}

impl Optics {
    pub(crate) const LCD_20X2: Self =
        Self { dot: (550, 600), dot_pitch: (600, 650), cell_pitch: (3700, 5950) };
    /// The manual's line pitch is for seven rows of dots; an eighth is added here.
    pub(crate) const VFD: Self =
        Self { dot: (400, 500), dot_pitch: (500, 700), cell_pitch: (3600, 6800) };
    pub(crate) const LCD_40X4: Self =
        Self { dot: (500, 550), dot_pitch: (570, 620), cell_pitch: (3530, 6090) };
    pub(crate) const LCD_16X2: Self = Self::from_character(2950, 5550);
    pub(crate) const LCD_20X4: Self = Self::from_character(2950, 4750);
    /// The manual's 3.9 mm fills its 82 mm window 20 times over, so it is read as the pitch.
    pub(crate) const LCD_1U: Self = Self::from_character(3300, 5200);

    /// For manuals that give only a character's size: 50 µm between dots and 600 µm between
    /// cells are assumed.
    const fn from_character(width: u16, height: u16) -> Self {
        let dot_pitch = ((width + 50) / 5, (height + 50) / 8);
        let dot = (dot_pitch.0 - 50, dot_pitch.1 - 50);
        Self { dot, dot_pitch, cell_pitch: (width + 600, height + 600) }
    }
}
