/// A colour option, as sold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Glass {
    YellowGreen,
    GreyWhite,
    WhiteBlue,
    InverseYellow,
    InverseRed,
    FilmAmber,
    FilmBlue,
    FilmGreen,
    FilmWhite,
    Tricolour,
    Electroluminescent,
    Fluorescent,
}

impl Glass {
    /// The code in the part number.
    pub const fn code(self) -> &'static str {
        match self {
            Self::YellowGreen => "YG",
            Self::GreyWhite => "GW",
            Self::WhiteBlue => "WB",
            Self::InverseYellow => "IY",
            Self::InverseRed => "R",
            Self::FilmAmber => "FA",
            Self::FilmBlue => "FB",
            Self::FilmGreen => "FG",
            Self::FilmWhite => "FW",
            Self::Tricolour => "TCI",
            Self::Electroluminescent => "EL",
            Self::Fluorescent => "VFD",
        }
    }

    /// The look, in words.
    pub const fn description(self) -> &'static str {
        match self {
            Self::YellowGreen => "Grey on yellow-green",
            Self::GreyWhite => "Grey on white",
            Self::WhiteBlue => "White on blue",
            Self::InverseYellow => "Yellow-green on black",
            Self::InverseRed => "Red on black",
            Self::FilmAmber => "Amber on black",
            Self::FilmBlue => "Blue on black",
            Self::FilmGreen => "Green on black",
            Self::FilmWhite => "White on black",
            Self::Tricolour => "Tricolour on black",
            Self::Electroluminescent => "Grey on blue EL",
            Self::Fluorescent => "Blue-green VFD",
        }
    }
}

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
