//! A serial port of the system, real or virtual, whose other end the host has.

use std::{
    io::{self, ErrorKind},
    sync::mpsc::{self, Receiver, Sender, SyncSender},
    thread,
    time::Duration,
};

use anyhow::Result;
use perigee_emulator::likely_host_baud;
use perigee_protocol::rate;
use serialport::SerialPort;

use super::{
    Event,
    port::{MAX_UNREAD, Pace, Port},
};
use crate::{hardware, output};

/// Windows makes a write wait for a read, so one thread does both, and a reply may wait this long.
const READ_PATIENCE: Duration = Duration::from_millis(2);
/// On top of the bytes' own time. A virtual port takes nothing while its other end is not read.
const WRITE_PATIENCE: Duration = Duration::from_millis(100);
const REOPEN_EVERY: Duration = Duration::from_millis(250);
/// How many of the first bytes at each rate are searched for signs of another rate.
const JUDGED_BYTES: usize = 128;

struct Serial {
    name: String,
    baud: u32,
    orders: SyncSender<Order>,
}

enum Order {
    Write(Vec<u8>),
    SetRate(u32),
}

/// The thread that holds the device.
struct Worker {
    name: String,
    baud: u32,
    orders: Receiver<Order>,
    events: Sender<Event>,
    pace: Pace,
    opening: Vec<u8>,
}

pub(super) fn open(
    name: &str,
    baud: u32,
    pace: Pace,
    events: Sender<Event>,
) -> Result<Box<dyn Port>> {
    let device = hardware::open_device(name, baud)?;
    output::remark(format_args!("note: listening on {name} at {baud} baud"));
    let (sender, orders) = mpsc::sync_channel(MAX_UNREAD);
    let worker = Worker { name: name.into(), baud, orders, events, pace, opening: Vec::new() };
    thread::spawn(move || worker.run(device));
    Ok(Box::new(Serial { name: name.into(), baud, orders: sender }))
}

impl Port for Serial {
    fn name(&self) -> String {
        self.name.clone()
    }

    fn write(&mut self, bytes: &[u8]) {
        _ = self.orders.try_send(Order::Write(bytes.into()));
    }

    fn host_baud(&mut self, display_baud: u32) -> Result<u32> {
        if self.baud != display_baud && self.orders.try_send(Order::SetRate(display_baud)).is_ok() {
            self.baud = display_baud;
        }
        Ok(display_baud)
    }
}

impl Worker {
    fn run(mut self, mut device: Box<dyn SerialPort>) {
        loop {
            if let Err(error) = self.exchange(device.as_mut()) {
                // A device that is still held would come back under another name.
                drop(device);
                _ = self.events.send(Event::HostLeft);
                let name = &self.name;
                self.warn(format!("{name} has gone ({error}). It is opened again when it is back"));
                device = self.reopen();
            }
        }
    }

    fn exchange(&mut self, device: &mut dyn SerialPort) -> io::Result<()> {
        while let Ok(order) = self.orders.try_recv() {
            match order {
                Order::Write(bytes) => self.write(device, &bytes)?,
                Order::SetRate(baud) => self.set_rate(device, baud),
            }
        }
        self.read(device)
    }

    fn write(&self, device: &mut dyn SerialPort, bytes: &[u8]) -> io::Result<()> {
        device.set_timeout(rate::wire_time(self.baud, bytes.len()) + WRITE_PATIENCE)?;
        match device.write_all(bytes) {
            Err(error) if is_passing(&error) => Ok(()),
            result => result,
        }
    }

    fn set_rate(&mut self, device: &mut dyn SerialPort, baud: u32) {
        self.baud = baud;
        self.opening.clear();
        if let Err(error) = device.set_baud_rate(baud) {
            let name = &self.name;
            self.warn(format!(
                "{name} cannot follow the display to {baud} baud ({error}). Use a rate that it has"
            ));
        }
    }

    fn read(&mut self, device: &mut dyn SerialPort) -> io::Result<()> {
        let mut buffer = [0; 4096];
        device.set_timeout(READ_PATIENCE)?;
        let length = match device.read(&mut buffer) {
            Ok(0) if cfg!(unix) => return Err(ErrorKind::UnexpectedEof.into()),
            Err(error) if is_passing(&error) => return Ok(()),
            result => result?,
        };
        self.judge_rate(&buffer[..length]);
        _ = self.events.send(Event::Bytes(buffer[..length].into(), None));
        thread::sleep(self.pace.count(length, self.baud));
        Ok(())
    }

    /// A cable does not tell the host's rate, but the look of the garbage does.
    fn judge_rate(&mut self, bytes: &[u8]) {
        if self.opening.len() >= JUDGED_BYTES {
            return;
        }
        self.opening.extend(bytes);
        let own = self.baud;
        if self.opening.len() >= JUDGED_BYTES
            && let Some(host) = likely_host_baud(&self.opening, own)
        {
            self.warn(format!(
                "The host seems to send at {host} baud, and the display listens at {own}. Set the host to {own}"
            ));
        }
    }

    /// What the display sends meanwhile is lost.
    fn reopen(&mut self) -> Box<dyn SerialPort> {
        loop {
            thread::sleep(REOPEN_EVERY);
            for order in self.orders.try_iter() {
                if let Order::SetRate(baud) = order {
                    self.baud = baud;
                }
            }
            if let Ok(device) = serialport::new(&self.name, self.baud).open() {
                return device;
            }
        }
    }

    fn warn(&self, warning: String) {
        _ = self.events.send(Event::Warning(warning));
    }
}

fn is_passing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted | ErrorKind::WriteZero)
}
