//! Reading the DS18B20 probes on a display's 1-Wire bus.

use std::time::Duration;

use perigee_protocol::{
    Id, PREFIX,
    one_wire::{MAX_DEVICES, Packet, crc8, ds18b20, flag, status},
};

use crate::{Failure, Session, Target, Transport};

const CONVERSION: Duration = Duration::from_millis(800);
const PATIENCE: Duration = Duration::from_secs(2);
const SEARCH_PACKET: usize = 14;

/// A device on the bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Thermometer {
    pub address: [u8; 8],
    /// `None` if there is a doubt.
    pub sixteenths_celsius: Option<i16>,
    pub doubt: Option<Doubt>,
}

/// Why a device on the bus has no reading.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    OtherDevice,
    Damaged,
    OnlyZeros,
    PowerOnValue,
}

impl Doubt {
    pub const fn explanation(self) -> &'static str {
        match self {
            Self::OtherDevice => "It is not a DS18B20 thermometer.",
            Self::Damaged => "Its reading was damaged on the way. Read it again.",
            Self::OnlyZeros => {
                "It read as zeros, as a bus shorted to ground does. Check the wiring."
            }
            Self::PowerOnValue => {
                "It gives 85 °C, which it also holds until it has measured. Check its power."
            }
        }
    }
}

impl<T: Transport> Session<T> {
    /// Lists the devices on the bus, and reads those that are thermometers.
    pub async fn thermometers(&mut self, target: &Target) -> Result<Vec<Thermometer>, Failure> {
        self.open(target.baud).await?;
        let mut found = Vec::new();
        for (code, data) in self.one_wire(Id::OneWireSearch, &[], target).await? {
            match (code, data.first_chunk()) {
                (status::NO_DEVICES, _) => return Ok(found),
                (status::SUCCESS, Some([0, 0, 0, 0, 0, 0, 0, 0])) => {
                    return Err(Failure::BusShorted);
                }
                (status::SUCCESS, Some(&address)) => {
                    let doubt = Some(Doubt::OtherDevice);
                    found.push(Thermometer { address, sixteenths_celsius: None, doubt });
                }
                _ => return Err(Failure::OneWire(code)),
            }
        }
        let unit = self.count_unit(target).await?;
        // Each is addressed by name: the same bytes could mean anything to another kind of device.
        let is_thermometer = |device: &&mut Thermometer| device.address[0] == ds18b20::FAMILY;
        for device in found.iter_mut().filter(is_thermometer) {
            self.transfer(device, ds18b20::CONVERT, 0, unit, target).await?;
        }
        self.pause_until(self.now() + CONVERSION).await?;
        for device in found.iter_mut().filter(is_thermometer) {
            let scratchpad =
                self.transfer(device, ds18b20::READ_SCRATCHPAD, 9, unit, target).await?;
            device.sixteenths_celsius = temperature(&scratchpad).ok();
            device.doubt = temperature(&scratchpad).err();
        }
        Ok(found)
    }

    /// What a transfer counts for each byte: 8 by two manuals, and 1 by the third. Reading 8 of
    /// them with nothing to send is harmless either way, and tells which.
    async fn count_unit(&mut self, target: &Target) -> Result<u8, Failure> {
        let packets = self.one_wire(Id::OneWireTransfer, &[flag::RESET, 0, 8], target).await?;
        Ok(if packets.iter().any(|(_, data)| data.len() >= 8) { 1 } else { 8 })
    }

    async fn transfer(
        &mut self,
        device: &Thermometer,
        function: u8,
        bytes_back: u8,
        unit: u8,
        target: &Target,
    ) -> Result<Vec<u8>, Failure> {
        let data = [&[ds18b20::MATCH_ROM], &device.address[..], &[function]].concat();
        let counts = [flag::RESET, data.len() as u8 * unit, bytes_back * unit];
        let reply =
            self.one_wire(Id::OneWireTransfer, &[&counts, &data[..]].concat(), target).await?;
        Ok(reply.into_iter().next_back().unwrap_or_default().1)
    }

    /// The error code and data of each packet in the reply.
    async fn one_wire(
        &mut self,
        id: Id,
        arguments: &[u8],
        target: &Target,
    ) -> Result<Vec<(u8, Vec<u8>)>, Failure> {
        if !id.spec().is_on(target.model) {
            return Err(Failure::OneWire(status::UNKNOWN_COMMAND));
        }
        let frame = [&[PREFIX], id.spec().opcode, arguments].concat();
        let patience = PATIENCE + self.wire_time(usize::from(MAX_DEVICES) * SEARCH_PACKET);
        let reply = self.ask(&frame, patience, &|reply| packets(reply).is_some()).await?;
        packets(&reply).ok_or(Failure::OutOfStep)
    }
}

fn temperature(scratchpad: &[u8]) -> Result<i16, Doubt> {
    // Some displays add a byte of their own.
    let scratchpad = scratchpad.get(..9).ok_or(Doubt::Damaged)?;
    match *scratchpad {
        // Their checksum is right, too.
        [0, 0, 0, 0, 0, 0, 0, 0, 0] => Err(Doubt::OnlyZeros),
        [low, high, ..] if crc8(scratchpad) == 0 => Some(i16::from_le_bytes([low, high]))
            .filter(|&it| it != ds18b20::POWER_ON_READING)
            .ok_or(Doubt::PowerOnValue),
        _ => Err(Doubt::Damaged),
    }
}

/// `None` until the last packet is in.
fn packets(mut reply: &[u8]) -> Option<Vec<(u8, Vec<u8>)>> {
    let mut packets = Vec::new();
    loop {
        let (packet, rest) = Packet::find(reply)?;
        packets.push((packet.status, packet.data.to_vec()));
        if !packet.more {
            return Some(packets);
        }
        reply = rest;
    }
}
