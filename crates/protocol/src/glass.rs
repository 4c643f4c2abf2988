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
    Organic,
    RgbPositive,
    RgbNegative,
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
            Self::Organic => "OLED",
            Self::RgbPositive => "RGB",
            Self::RgbNegative => "RGBN",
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
            Self::Organic => "Yellow OLED",
            Self::RgbPositive => "Dark on RGB",
            Self::RgbNegative => "RGB on black",
        }
    }
}
