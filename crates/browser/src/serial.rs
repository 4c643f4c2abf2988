//! Web Serial as the flasher's transport.

mod bindings;
mod inbox;

use std::time::Duration;

use js_sys::{Array, Object, Reflect, Uint8Array};
use perigee_flasher::{Platform, PortError, Transport};
use perigee_protocol::UsbId;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::WritableStreamDefaultWriter;

pub use bindings::WebPort;
use bindings::{Exception, Navigator, Serial};
use inbox::Inbox;

use crate::clock;

/// How long a device that has been plugged in again may take to be listed.
const RETURN_TIME: Duration = Duration::from_secs(5);
const LISTING_INTERVAL: Duration = Duration::from_millis(200);

/// A port that the person has chosen.
pub struct SerialPort {
    port: WebPort,
    open: Option<(WritableStreamDefaultWriter, Inbox)>,
    /// Opening a port that has been unplugged would only look like a busy one.
    unplugged: bool,
    /// The other ports that were there when this one was last opened. None of them can be its device.
    neighbours: Vec<WebPort>,
}

impl SerialPort {
    /// Why this page cannot use serial ports, if it cannot.
    pub fn availability() -> Result<(), PortError> {
        serial().map(drop)
    }

    /// Shows the browser's chooser, unfiltered so that RS-232 adapters are in it. The browser
    /// allows that only just after a click.
    pub async fn choose() -> Result<Self, PortError> {
        let port = JsFuture::from(serial()?.request_port()).await.map_err(Self::refusal)?;
        Ok(Self::new(port.unchecked_into()))
    }

    /// What an exception from the chooser means.
    pub fn refusal(error: JsValue) -> PortError {
        if error_name(error) == "SecurityError" {
            PortError::Forbidden
        } else {
            PortError::NotChosen
        }
    }

    pub fn new(port: WebPort) -> Self {
        Self { port, open: None, unplugged: false, neighbours: Vec::new() }
    }

    /// The port that the device has now, if exactly one can be it. A page cannot see serial
    /// numbers, so a device is known only by its USB id and by having arrived.
    async fn successor(&self) -> Option<WebPort> {
        let own_id = self.usb_id();
        let mut ports = granted_ports().await;
        ports.retain(|port| *port == self.port || (own_id.is_some() && usb_id(port) == own_id));
        ports.retain(|port| !self.neighbours.contains(port));
        if ports.len() == 1 { ports.pop() } else { None }
    }

    fn lose(&mut self, cause: PortError) -> PortError {
        self.unplugged |= cause == PortError::Unplugged;
        cause
    }
}

impl Transport for SerialPort {
    async fn open(&mut self, baud: u32) -> Result<(), PortError> {
        if let Some((_, inbox)) = &self.open
            && let Some(cause) = inbox.ending()
        {
            return Err(self.lose(cause));
        }
        if self.unplugged {
            return Err(PortError::Unplugged);
        }
        self.close().await;
        let options = Object::new();
        _ = Reflect::set(&options, &"baudRate".into(), &baud.into());
        _ = Reflect::set(&options, &"bufferSize".into(), &4096.into());
        JsFuture::from(self.port.open(&options))
            .await
            .map_err(|_| PortError::Unavailable(platform()))?;
        let writer = self
            .port
            .writable()
            .and_then(|stream| stream.get_writer().ok())
            .ok_or_else(|| self.lose(PortError::Unplugged))?;
        self.open = Some((writer, Inbox::fill_from(self.port.clone())));
        self.neighbours = granted_ports().await;
        self.neighbours.retain(|port| *port != self.port);
        Ok(())
    }

    async fn write(&mut self, bytes: &[u8]) -> Result<(), PortError> {
        let (writer, _) = self.open.as_ref().ok_or(PortError::Unplugged)?;
        let written = JsFuture::from(writer.write_with_chunk(&Uint8Array::from(bytes))).await;
        written.map(drop).map_err(|error| match error_name(error).as_str() {
            "UnknownError" => PortError::Faulty,
            _ => self.lose(PortError::Unplugged),
        })
    }

    async fn read(&mut self, patience: Duration) -> Result<Vec<u8>, PortError> {
        let (_, inbox) = self.open.as_ref().ok_or(PortError::Unplugged)?;
        inbox.take(patience).await.map_err(|cause| self.lose(cause))
    }

    /// Each step fails on a port that is gone, and the next is still worth taking.
    async fn close(&mut self) {
        let Some((writer, inbox)) = self.open.take() else { return };
        // Closing the writer sends what is queued; closing the port would discard it.
        _ = JsFuture::from(writer.close()).await;
        writer.release_lock();
        inbox.stop().await;
        _ = JsFuture::from(self.port.close()).await;
    }

    async fn reconnect(&mut self) -> Result<(), PortError> {
        let deadline = clock::now() + RETURN_TIME;
        loop {
            if let Some(port) = self.successor().await {
                self.port = port;
                self.unplugged = false;
                return Ok(());
            }
            if clock::now() > deadline {
                return Err(PortError::Unplugged);
            }
            clock::sleep(LISTING_INTERVAL).await;
        }
    }

    fn now(&self) -> Duration {
        clock::now()
    }

    fn usb_id(&self) -> Option<UsbId> {
        usb_id(&self.port)
    }
}

fn usb_id(port: &WebPort) -> Option<UsbId> {
    let info = port.info().ok()?;
    Some(UsbId { vendor: info.vendor()?, product: info.product()? })
}

/// The ports that are plugged in, and that the page may use without asking.
async fn granted_ports() -> Vec<WebPort> {
    let Some(listing) = serial().ok().and_then(|serial| serial.ports().ok()) else {
        return Vec::new();
    };
    let Ok(listed) = JsFuture::from(listing).await else { return Vec::new() };
    let listed: Array = listed.unchecked_into();
    let ports = listed.iter().map(JsValue::unchecked_into::<WebPort>);
    ports.filter(|port| port.connected() != Some(false)).collect()
}

fn serial() -> Result<Serial, PortError> {
    let window = web_sys::window().ok_or(PortError::Unsupported)?;
    let missing =
        if window.is_secure_context() { PortError::Unsupported } else { PortError::Insecure };
    window.navigator().unchecked_into::<Navigator>().serial().ok_or(missing)
}

fn error_name(error: JsValue) -> String {
    if !error.is_object() {
        return String::new();
    }
    error.unchecked_into::<Exception>().name().unwrap_or_default()
}

fn platform() -> Platform {
    let agent = web_sys::window()
        .and_then(|window| window.navigator().user_agent().ok())
        .unwrap_or_default();
    let signs = [
        ("Android", Platform::Other),
        ("Windows", Platform::Windows),
        ("Mac", Platform::Mac),
        ("Linux", Platform::Linux),
    ];
    signs
        .into_iter()
        .find(|(sign, _)| agent.contains(sign))
        .map_or(Platform::Other, |(_, platform)| platform)
}
