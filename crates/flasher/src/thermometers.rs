//! Reading the DS18B20 probes on a display's 1-Wire bus.

use std::time::Duration;

use perigee_protocol::{
    Command,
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
    /// `None` if it is no DS18B20, or its reading was damaged.
    pub sixteenths_celsius: Option<i16>,
}

impl<T: Transport> Session<T> {
    /// Lists the devices on the bus, and reads those that are thermometers.
    pub async fn thermometers(&mut self, target: &Target) -> Result<Vec<Thermometer>, Failure> {
        self.open(target.baud).await?;
        let mut found = Vec::new();
        for (code, data) in self.one_wire(Command::OneWireSearch, target).await? {
            match (code, data.first_chunk()) {
                (status::NO_DEVICES, _) => return Ok(found),
                (status::SUCCESS, Some(&address)) => {
                    found.push(Thermometer { address, sixteenths_celsius: None })
                }
                _ => return Err(Failure::OneWire(code)),
            }
        }
        // Each is addressed by name: the same bytes could mean anything to another kind of device.
        let is_thermometer = |device: &&mut Thermometer| device.address[0] == ds18b20::FAMILY;
        for device in found.iter_mut().filter(is_thermometer) {
            self.transfer(device, ds18b20::CONVERT, 0, target).await?;
        }
        self.pause_until(self.now() + CONVERSION).await?;
        for device in found.iter_mut().filter(is_thermometer) {
            let scratchpad = self.transfer(device, ds18b20::READ_SCRATCHPAD, 9, target).await?;
            let is_sound = scratchpad.len() == 9 && crc8(&scratchpad) == 0;
            device.sixteenths_celsius =
                scratchpad.first_chunk().filter(|_| is_sound).map(|it| i16::from_le_bytes(*it));
        }
        Ok(found)
    }

    async fn transfer(
        &mut self,
        device: &Thermometer,
        function: u8,
        bytes_back: u8,
        target: &Target,
    ) -> Result<Vec<u8>, Failure> {
        let data = [&[ds18b20::MATCH_ROM], &device.address[..], &[function]].concat();
        let (send_bits, receive_bits) = (data.len() as u8 * 8, bytes_back * 8);
        let command =
            Command::OneWireTransfer { flags: flag::RESET, send_bits, receive_bits, data: &data };
        Ok(self.one_wire(command, target).await?.pop().unwrap_or_default().1)
    }

    /// The error code and data of each packet in the reply.
    async fn one_wire(
        &mut self,
        command: Command<'_>,
        target: &Target,
    ) -> Result<Vec<(u8, Vec<u8>)>, Failure> {
        let frame =
            command.encode(target.model).map_err(|_| Failure::OneWire(status::UNKNOWN_COMMAND))?;
        let patience = PATIENCE + self.wire_time(usize::from(MAX_DEVICES) * SEARCH_PACKET);
        let reply = self.ask(&frame, patience, &|reply| packets(reply).is_some()).await?;
        packets(&reply).ok_or(Failure::OutOfStep)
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
