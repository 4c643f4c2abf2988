use core::time::Duration;

use crate::{Figure, Key, Value};

/// One thing that happens to a display. Scripts and captures are lists of these.
///
/// `Bytes` is any container of bytes, since this crate has no allocator.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step<Bytes> {
    /// Bytes arrive on the serial line.
    Send(Bytes),
    /// Time passes.
    Wait(Duration),
    /// A key goes down.
    Press(Key),
    /// A key comes up.
    Release(Key),
    /// Power goes off and on.
    PowerCycle(Boot),
    /// A DS18B20 joins the 1-Wire bus, changes temperature, or leaves it (`None`).
    Probe { number: u8, sixteenths_celsius: Option<i16> },
    /// An I2C controller writes to an 8-bit address.
    I2cWrite { address: u8, bytes: Bytes },
    /// An I2C controller reads from an 8-bit address.
    I2cRead { address: u8, count: u8 },
    /// The host sends at this rate from now on.
    HostBaud(u32),
    /// A line of a screen's definition. It does nothing until a [`Walk`](crate::Walk) shows that screen.
    Define(Definition<Bytes>),
    /// A screen is shown, and its keys are followed.
    Show(Screen<Bytes>),
    /// A value is declared, which sends nothing.
    Value(Value<Bytes>),
    /// A value is drawn, and its cells follow it from now on.
    Draw(Figure<Bytes>),
}

/// One line of a screen's definition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Definition<Bytes> {
    Begin(Screen<Bytes>),
    Send(Bytes),
    Wait(Duration),
    /// While this screen is shown, a key that sends `code` shows another.
    OnKey {
        code: u8,
        show: Screen<Bytes>,
    },
    Show(Screen<Bytes>),
    End,
    Draw(Figure<Bytes>),
}

/// A screen, as a step refers to it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen<Bytes> {
    pub name: Bytes,
    /// Which of the steps begins its definition.
    pub start: usize,
    /// Whether it leads back to itself with no key pressed, and so never ends.
    pub goes_round: bool,
}

impl<Bytes> Step<Bytes> {
    /// Whether it defines or shows a screen.
    pub const fn concerns_screens(&self) -> bool {
        matches!(self, Self::Define(_) | Self::Show(_))
    }

    /// Whether its bytes are known only by playing the script: it has to do with screens or values.
    pub const fn needs_playing(&self) -> bool {
        self.concerns_screens() || matches!(self, Self::Value(_) | Self::Draw(_))
    }

    /// What it draws when its turn comes, in a screen or outside one.
    pub const fn figure(&self) -> Option<&Figure<Bytes>> {
        match self {
            Self::Draw(figure) | Self::Define(Definition::Draw(figure)) => Some(figure),
            _ => None,
        }
    }

    /// Whether time passes when its turn comes.
    pub fn takes_time(&self) -> bool {
        matches!(self, Self::Wait(time) | Self::Define(Definition::Wait(time)) if !time.is_zero())
    }

    /// The bytes that it sends on the serial line when its turn comes, in a screen or outside one.
    pub fn sent_in_turn(&self) -> Option<&Bytes> {
        if let Self::Define(Definition::Send(bytes)) = self { Some(bytes) } else { self.sent() }
    }

    /// The bytes of its own that reach the display when its turn comes, over either bus.
    pub fn written(&self) -> Option<&Bytes> {
        match (self, self.figure()) {
            (Self::I2cWrite { bytes, .. }, _) | (_, Some(Figure::Label(bytes))) => Some(bytes),
            _ => self.sent_in_turn(),
        }
    }

    /// The bytes that it sends on the serial line, if it sends any.
    pub fn sent(&self) -> Option<&Bytes> {
        if let Self::Send(bytes) = self { Some(bytes) } else { None }
    }
}

/// How a display is powered up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boot {
    /// With its saved settings.
    Normal,
    /// With the manual override held, which restores the way in for this power-up only.
    Override,
}
