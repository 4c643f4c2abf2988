//! The system's serial ports.

use std::{
    fmt::Write as _,
    io::{self, ErrorKind},
    thread,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, anyhow, ensure};
use perigee_flasher::{Platform, PortError, Transport};
use perigee_protocol::{ModuleType, UsbId, backpack};
use serde_json::json;
use serialport::{SerialPort, SerialPortInfo, SerialPortType};

use super::{
    Format,
    wire::{self, Wire},
};
use crate::output;

pub(super) const PLATFORM: Platform = if cfg!(target_os = "linux") {
    Platform::Linux
} else if cfg!(windows) {
    Platform::Windows
} else if cfg!(target_os = "macos") {
    Platform::Mac
} else {
    Platform::Other
};
/// Reads and writes share one time-out, and a write must not give up on a slow line.
const WRITE_PATIENCE: Duration = Duration::from_secs(30);
/// On Windows, a time-out of zero is for ever.
const LEAST_PATIENCE: Duration = Duration::from_millis(1);

/// How long a port that has been plugged in again may take to appear.
const RETURN_PATIENCE: Duration = Duration::from_secs(5);

pub(super) struct Port {
    name: String,
    /// `None` while it is released.
    port: Option<Box<dyn Wire>>,
    usb: Option<UsbId>,
    opened: Instant,
}

impl Port {
    pub(super) fn open(name: &str) -> Result<Self> {
        let port = wire::open(name)?;
        Ok(Self {
            name: name.into(),
            port: Some(port),
            usb: listing(name).as_ref().and_then(usb_id),
            opened: Instant::now(),
        })
    }

    /// Lets go of the device until it is reconnected.
    pub(super) fn release(&mut self) {
        self.port = None;
    }

    fn held(&mut self) -> Result<&mut Box<dyn Wire>, PortError> {
        self.port.as_mut().ok_or(PortError::Unplugged)
    }
}

impl Transport for Port {
    async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        self.held()?.set_rate(baud)
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        let port = self.held()?;
        port.set_patience(WRITE_PATIENCE).map_err(|_| PortError::Unplugged)?;
        port.write_all(bytes).map_err(|error| cause(&error))
    }

    async fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        let mut buffer = [0; 4096];
        let port = self.held()?;
        port.set_patience(patience.max(LEAST_PATIENCE)).map_err(|_| PortError::Unplugged)?;
        match port.read(&mut buffer) {
            Ok(0) if port.can_end() => Err(PortError::Unplugged),
            Ok(length) => Ok(buffer[..length].into()),
            Err(error)
                if matches!(
                    error.kind(),
                    ErrorKind::TimedOut | ErrorKind::WouldBlock | ErrorKind::Interrupted
                ) =>
            {
                Ok(Vec::new())
            }
            Err(error) => Err(cause(&error)),
        }
    }

    async fn close(&mut self) {
        self.release();
    }

    async fn reconnect(&mut self) -> Result<(), PortError> {
        let deadline = Instant::now() + RETURN_PATIENCE;
        while Instant::now() < deadline {
            if let Ok(returned) = Self::open(&self.name)
                && returned.usb == self.usb
            {
                self.port = returned.port;
                return Ok(());
            }
            thread::sleep(RETURN_PATIENCE / 50);
        }
        Err(PortError::Unplugged)
    }

    fn now(&self) -> Duration {
        self.opened.elapsed()
    }

    fn usb_id(&self) -> Option<UsbId> {
        self.usb
    }
}

/// Opens a port of the system. The error has its remedy.
pub(crate) fn open_device(name: &str, baud: u32) -> Result<Box<dyn SerialPort>> {
    ensure!(
        !name.contains("://"),
        "--port takes a serial port, and {name} is a URL. `perigee ports` lists the ports, and `perigee simulate --listen` takes a URL"
    );
    serialport::new(name, baud).open().map_err(|error| {
        let remedy = remedy(error.kind(), listing(name).as_ref(), PLATFORM);
        anyhow!("cannot open {name}: {error}. {remedy}")
    })
}

/// The port's entry in the system's list.
fn listing(name: &str) -> Option<SerialPortInfo> {
    let ports = serialport::available_ports().unwrap_or_default();
    ports.into_iter().find(|it| is_same_port(name, &it.port_name, PLATFORM))
}

/// Whether the user's `name` means the port that the system lists as `listed`.
fn is_same_port(name: &str, listed: &str, platform: Platform) -> bool {
    if platform == Platform::Windows {
        return name.trim_start_matches(r"\\.\").eq_ignore_ascii_case(listed);
    }
    name == listed || std::fs::canonicalize(name).is_ok_and(|device| device.as_os_str() == listed)
}

/// What to do about a port that will not open. `listed` is its entry in the system's list.
fn remedy(
    error: serialport::ErrorKind,
    listed: Option<&SerialPortInfo>,
    platform: Platform,
) -> String {
    let is_missing = match error {
        serialport::ErrorKind::Io(ErrorKind::NotFound) => true,
        // On Windows the library gives this both for a port that is busy and for one that is absent.
        serialport::ErrorKind::NoDevice => platform == Platform::Windows && listed.is_none(),
        _ => false,
    };
    if is_missing {
        return "`perigee ports` lists the ports.".into();
    }
    PortError::Unavailable(platform).to_string()
}

fn cause(error: &io::Error) -> PortError {
    if error.kind() == ErrorKind::TimedOut { PortError::Faulty } else { PortError::Unplugged }
}

fn usb_id(port: &SerialPortInfo) -> Option<UsbId> {
    let SerialPortType::UsbPort(usb) = &port.port_type else { return None };
    Some(UsbId { vendor: usb.vid, product: usb.pid })
}

fn hint(usb: UsbId) -> Option<&'static str> {
    match usb.module() {
        Some(ModuleType::Supported(model)) => Some(model.name),
        Some(ModuleType::Character(name) | ModuleType::Graphic(name)) => Some(name),
        _ if usb == backpack::USB_ID => Some("backpack from Adafruit"),
        _ => usb.is_matrix_orbital().then_some("Matrix Orbital display"),
    }
}

pub(super) fn list(format: Format) -> Result<()> {
    let mut ports = serialport::available_ports().context("cannot list the ports")?;
    ports.sort_by(|one, other| one.port_name.cmp(&other.port_name));
    let ports = ports.iter().map(|port| (&port.port_name, usb_id(port)));
    let mut text = String::new();
    if format == Format::Json {
        let entries = ports.map(|(name, usb)| {
            json!({ "port": name, "usb": usb.map(|it| it.to_string()), "hint": usb.and_then(hint) })
        });
        writeln!(
            text,
            "{}",
            json!({ "format": "perigee-ports/1", "ports": Vec::from_iter(entries) })
        )?;
        return output::print(text.as_bytes());
    }
    for (name, usb) in ports {
        match usb.map(|usb| (usb, hint(usb))) {
            Some((usb, Some(hint))) => writeln!(text, "{name}  USB {usb}  probably a {hint}"),
            Some((usb, None)) => writeln!(text, "{name}  USB {usb}"),
            None => writeln!(text, "{name}"),
        }?;
    }
    if text.is_empty() {
        output::remark(format_args!(
            "There is no serial port. Check the cable, and the USB driver."
        ));
    }
    output::print(text.as_bytes())
}

#[cfg(test)]
mod tests {
    use serialport::ErrorKind::NoDevice;

    use super::*;

    #[test]
    fn a_mistyped_port_on_windows_is_not_called_busy() {
        let listed =
            SerialPortInfo { port_name: "COM3".into(), port_type: SerialPortType::Unknown };
        let busy = |platform| PortError::Unavailable(platform).to_string();
        assert!(remedy(NoDevice, None, Platform::Windows).contains("perigee ports"));
        assert_eq!(remedy(NoDevice, Some(&listed), Platform::Windows), busy(Platform::Windows));
        assert_eq!(remedy(NoDevice, None, Platform::Linux), busy(Platform::Linux));
    }

    #[test]
    fn windows_takes_a_name_in_any_case_and_with_its_prefix() {
        assert!(is_same_port("com10", "COM10", Platform::Windows));
        assert!(is_same_port(r"\\.\COM10", "COM10", Platform::Windows));
        assert!(!is_same_port("COM1", "COM10", Platform::Windows));
    }
}
