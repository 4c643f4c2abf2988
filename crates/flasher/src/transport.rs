use std::{fmt, time::Duration};

use perigee_protocol::UsbId;

/// A serial port, and the clock that goes with it.
#[expect(async_fn_in_trait, reason = "a browser's futures are not Send, so none is required")]
pub trait Transport {
    /// Opens the port at `baud`, closing it first if need be. The caller has let it drain.
    async fn open(&mut self, baud: u32) -> Result<(), PortError>;

    /// Queues bytes. They may still be on their way when this returns.
    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError>;

    /// Returns what has arrived, waiting up to `patience` if nothing has. However late the timer,
    /// bytes that came before it fired must be returned.
    async fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError>;

    async fn close(&mut self);

    /// Gets hold of the same device again after it has been unplugged, waiting a few seconds for it
    /// to come back. The port is closed before this, and opened after it.
    async fn reconnect(&mut self) -> Result<(), PortError> {
        Err(PortError::Unplugged)
    }

    /// The time since any fixed moment.
    fn now(&self) -> Duration;

    /// What the port calls itself, if it is a USB device.
    fn usb_id(&self) -> Option<UsbId> {
        None
    }
}

/// Why a port cannot be used. Its message names the likely cause and the remedy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PortError {
    /// There is no Web Serial here.
    Unsupported,
    /// The page is not a secure context.
    Insecure,
    /// The page, or the frame around it, may not ask for ports.
    Forbidden,
    /// The chooser was closed without a choice.
    NotChosen,
    /// Busy, denied and missing all look alike.
    Unavailable(Platform),
    Unplugged,
    /// The port is still there, but its driver reported an error.
    Faulty,
}

/// The operating system, which decides why a port is usually unavailable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Platform {
    Linux,
    Windows,
    Mac,
    Other,
}

impl fmt::Display for PortError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::Unsupported => {
                "This browser has no Web Serial, so it cannot reach a real display. Chrome, Edge and Opera on a computer have it, as do Firefox 151 and later and recent Chrome on Android; Safari does not."
            }
            Self::Insecure => {
                "Browsers offer Web Serial only to secure pages. Open this one over https, or from localhost."
            }
            Self::Forbidden => {
                "This page may not use serial ports. Open it in its own tab, or give its frame allow=\"serial\"."
            }
            Self::NotChosen => {
                "No port was chosen. If the display was not in the list, check its cable and its USB driver. In Firefox, accept the site permission add-on."
            }
            Self::Unavailable(platform) => {
                f.write_str("The port would not open. Close any browser tab that uses it. ")?;
                match platform {
                    Platform::Linux => {
                        "Stop LCDd, lcd4linux, ModemManager and brltty; join the dialout group and log in again; and give a snap browser its raw-usb connection."
                    }
                    Platform::Windows => {
                        "Quit LCD Smartie, uProject and any terminal, and look in Device Manager for the USB driver."
                    }
                    Platform::Mac => {
                        "Quit LCDd and any terminal, and choose the port whose name starts with cu."
                    }
                    Platform::Other => "Quit other programs that use it, then plug it in again.",
                }
            }
            Self::Unplugged => {
                "The cable was unplugged. Plug it in, switch the display off and on if it has its own power, and connect again."
            }
            Self::Faulty => {
                "The port's driver reported an error, though the port is still there. Connect again; if it recurs, try another cable, hub or adapter."
            }
        };
        f.write_str(text)
    }
}

impl std::error::Error for PortError {}
