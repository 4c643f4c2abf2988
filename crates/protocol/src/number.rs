//! The numbers that values hold. The standard library's conversions to and from text would bring
//! their tables into the embed, for digits that no display has room for.

use core::fmt;

/// A number with at most fifteen digits before its point.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Number(f64);

// It is never NaN.
impl Eq for Number {}

impl Number {
    /// The most decimals that are shown.
    pub const MAX_DECIMALS: u8 = 9;

    /// `None` if it is too large, or no number at all.
    pub fn new(number: f64) -> Option<Self> {
        (number.abs() < 1e15).then_some(Self(number))
    }

    /// Reads text such as `58`, `-0.5` or `1.2e3`.
    pub fn parse(text: &[u8]) -> Option<Self> {
        let (sign, text) = split_sign(text);
        let (digits, exponent) = split_at_first(text, b"eE");
        let (whole, fraction) = split_at_first(digits, b".");
        let fraction = fraction.unwrap_or_default();
        let significand = whole_number(whole.iter().chain(fraction))?;
        let (exponent_sign, exponent) = split_sign(exponent.unwrap_or(b"0"));
        let exponent = exponent_sign * whole_number(exponent.iter())? - fraction.len() as f64;
        // Up to fifteen digits, both operands are exact, and so the result is the nearest there is.
        let power: f64 = core::iter::repeat_n(10.0, exponent.abs().min(400.0) as usize).product();
        Self::new(sign * if exponent < 0.0 { significand / power } else { significand * power })
    }

    pub const fn get(self) -> f64 {
        self.0
    }

    /// With that many decimals, rounded as C and Python round. Zero has no sign.
    pub fn with_decimals(self, decimals: u8) -> impl fmt::Display {
        Rounded { number: self.0, decimals: decimals.min(Self::MAX_DECIMALS) }
    }
}

fn split_sign(text: &[u8]) -> (f64, &[u8]) {
    match text {
        [b'-', rest @ ..] => (-1.0, rest),
        [b'+', rest @ ..] | rest => (1.0, rest),
    }
}

fn split_at_first<'a>(text: &'a [u8], signs: &[u8]) -> (&'a [u8], Option<&'a [u8]>) {
    match text.iter().position(|it| signs.contains(it)) {
        Some(index) => (&text[..index], Some(&text[index + 1..])),
        None => (text, None),
    }
}

fn whole_number<'a>(digits: impl Iterator<Item = &'a u8>) -> Option<f64> {
    let mut number = None;
    for &digit in digits {
        number = Some(number.unwrap_or(0.0) * 10.0 + f64::from(char::from(digit).to_digit(10)?));
    }
    number
}

struct Rounded {
    number: f64,
    decimals: u8,
}

impl fmt::Display for Rounded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The number is exactly its significand shifted right, so whole numbers can round it.
        let bits = self.number.abs().to_bits();
        let significand = u128::from(bits & ((1 << 52) - 1) | 1 << 52);
        let shift = (1075 - (bits >> 52)).min(127);
        let unit = 10_u64.pow(self.decimals.into());
        let scaled = significand * u128::from(unit);
        // A tie goes to the even digit.
        let last_bit = scaled >> shift & 1;
        let rounded = (scaled + (1 << (shift - 1)) - 1 + last_bit) >> shift;

        let truncated = self.number.abs() as u64;
        let rest = (rounded - u128::from(truncated) * u128::from(unit)) as u64;
        if self.number < 0.0 && rounded > 0 {
            f.write_str("-")?;
        }
        write!(f, "{}", truncated + rest / unit)?;
        match usize::from(self.decimals) {
            0 => Ok(()),
            decimals => write!(f, ".{:0decimals$}", rest % unit),
        }
    }
}
