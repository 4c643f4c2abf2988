//! A 1-Wire bus of DS18B20 thermometers, a byte at a time. Times are microseconds.

use perigee_protocol::one_wire::{MAX_DEVICES, Packet, crc8, ds18b20, flag, status};

/// The alarm limits and the configuration (twelve bits) at power-up.
const POWER_ON_REGISTERS: [u8; 3] = [0x4B, 0x46, 0x7F];
const TWELVE_BIT_CONVERSION: u64 = 750_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Bus {
    probes: Vec<Probe>,
    phase: Phase,
}

#[derive(Clone, Debug)]
struct Probe {
    number: u8,
    /// In sixteenths of a degree, as is `reading`.
    temperature: i16,
    reading: i16,
    /// The result of a conversion, and when it is ready.
    converting: Option<(i16, u64)>,
    registers: [u8; 3],
    selected: bool,
}

/// What the selected probes take the next byte for. Numbers count the bytes done.
#[derive(Clone, Copy, Debug, Default)]
enum Phase {
    #[default]
    AwaitingReset,
    RomCommand,
    Matching(usize),
    Function,
    Writing(usize),
    ReadingAddress(usize),
    ReadingScratchpad(usize),
    Converting,
}

impl Bus {
    pub(crate) fn probes(&self) -> impl Iterator<Item = (u8, i16)> {
        self.probes.iter().map(|probe| (probe.number, probe.temperature))
    }

    pub(crate) fn set_probe(&mut self, number: u8, temperature: Option<i16>) {
        // A search finds addresses in the order of their bits, lowest bit first.
        let comes_before = |probe: &&Probe| probe.number.reverse_bits() < number.reverse_bits();
        let index = self.probes.iter().take_while(comes_before).count();
        let is_present = self.probes.get(index).is_some_and(|probe| probe.number == number);
        match temperature.map(|it| it.clamp(*ds18b20::RANGE.start(), *ds18b20::RANGE.end())) {
            Some(temperature) if is_present => self.probes[index].temperature = temperature,
            Some(temperature) if (1..=MAX_DEVICES).contains(&number) => {
                self.probes.insert(index, Probe::new(number, temperature));
            }
            None if is_present => _ = self.probes.remove(index),
            _ => {}
        }
    }

    pub(crate) fn power_up(&mut self) {
        self.phase = Phase::AwaitingReset;
        for probe in &mut self.probes {
            *probe = Probe::new(probe.number, probe.temperature);
        }
    }

    pub(crate) fn search(&mut self) -> Vec<u8> {
        self.phase = Phase::AwaitingReset;
        if self.probes.is_empty() {
            return packet(false, status::NO_DEVICES, &[0; 9]);
        }
        let mut packets = Vec::new();
        for (found, probe) in (1..).zip(&self.probes) {
            // The last byte is the CRC8 of an address with its own CRC8, which is zero.
            let mut data = [0; 9];
            data[..8].copy_from_slice(&probe.address());
            packets.extend_from_slice(&packet(found < self.probes.len(), status::SUCCESS, &data));
        }
        packets
    }

    /// Returns the error code, and the bytes that were read.
    pub(crate) fn transfer(
        &mut self,
        flags: u8,
        data: &[u8],
        receive_bits: u8,
        now: u64,
    ) -> (u8, Vec<u8>) {
        if self.probes.is_empty() {
            return (status::NO_DEVICES, Vec::new());
        }
        for probe in &mut self.probes {
            probe.selected |= flags & flag::RESET != 0;
            if let Some((reading, _)) = probe.converting.take_if(|(_, ready)| *ready <= now) {
                probe.reading = reading;
            }
        }
        if flags & flag::RESET != 0 {
            self.phase = Phase::RomCommand;
        }
        let crc = (flags & flag::APPEND_CRC != 0).then(|| crc8(data));
        for byte in data.iter().copied().chain(crc) {
            self.write(byte, now);
        }

        let mut received: Vec<u8> = (0..receive_bits.div_ceil(8)).map(|_| self.read()).collect();
        if let Some(last) = received.last_mut() {
            *last &= u8::MAX >> (receive_bits.wrapping_neg() % 8);
        }
        let failed = flags & flag::CHECK_CRC != 0 && crc8(&received) != 0;
        (if failed { status::FATAL } else { status::SUCCESS }, received)
    }

    /// Whether the last transfer read a scratchpad whose conversion had not finished.
    pub(crate) fn read_too_early(&self) -> bool {
        matches!(self.phase, Phase::ReadingScratchpad(1..))
            && self.probes.iter().any(|probe| probe.selected && probe.converting.is_some())
    }

    fn write(&mut self, byte: u8, now: u64) {
        let selected = self.probes.iter_mut().filter(|probe| probe.selected);
        self.phase = match (self.phase, byte) {
            (Phase::RomCommand, ds18b20::SKIP_ROM) => Phase::Function,
            (Phase::RomCommand, ds18b20::MATCH_ROM) => Phase::Matching(0),
            (Phase::RomCommand, ds18b20::READ_ROM) => Phase::ReadingAddress(0),
            (Phase::Matching(done), _) => {
                for probe in selected {
                    probe.selected = probe.address()[done] == byte;
                }
                if done < 7 { Phase::Matching(done + 1) } else { Phase::Function }
            }
            (Phase::Function, ds18b20::CONVERT) => {
                for probe in selected {
                    probe.convert(now);
                }
                Phase::Converting
            }
            (Phase::Function, ds18b20::READ_SCRATCHPAD) => Phase::ReadingScratchpad(0),
            (Phase::Function, ds18b20::WRITE_SCRATCHPAD) => Phase::Writing(0),
            (Phase::Writing(done @ ..3), _) => {
                // Only the resolution can be written in the configuration register.
                let value = if done == 2 { byte & 0x60 | 0x1F } else { byte };
                for probe in selected {
                    probe.registers[done] = value;
                }
                Phase::Writing(done + 1)
            }
            _ => Phase::AwaitingReset,
        };
    }

    /// The bus idles high, and any probe can pull a bit low.
    fn read(&mut self) -> u8 {
        let offered = |probe: &Probe| match self.phase {
            Phase::ReadingAddress(done) => probe.address().get(done).copied(),
            Phase::ReadingScratchpad(done) => probe.scratchpad().get(done).copied(),
            Phase::Converting => probe.converting.map(|_| 0),
            _ => None,
        };
        let selected = self.probes.iter().filter(|probe| probe.selected);
        let byte = selected.filter_map(offered).fold(u8::MAX, |bus, byte| bus & byte);
        if let Phase::ReadingAddress(done) | Phase::ReadingScratchpad(done) = &mut self.phase {
            *done = done.saturating_add(1);
        }
        byte
    }
}

impl Probe {
    fn new(number: u8, temperature: i16) -> Self {
        let registers = POWER_ON_REGISTERS;
        Self {
            number,
            temperature,
            reading: ds18b20::POWER_ON_READING,
            converting: None,
            registers,
            selected: false,
        }
    }

    fn address(&self) -> [u8; 8] {
        with_crc([ds18b20::FAMILY, self.number, 0, 0, 0, 0, 0, 0])
    }

    fn scratchpad(&self) -> [u8; 9] {
        let [low, high] = self.reading.to_le_bytes();
        let [above, below, config] = self.registers;
        with_crc([low, high, above, below, config, 0xFF, 0x0C, 0x10, 0])
    }

    /// Each bit of resolution given up halves the time.
    fn convert(&mut self, now: u64) {
        let given_up = 3 - (self.registers[2] >> 5);
        let reading = self.temperature >> given_up << given_up;
        self.converting = Some((reading, now + (TWELVE_BIT_CONVERSION >> given_up)));
    }
}

/// Makes the last byte the CRC of the others.
fn with_crc<const N: usize>(mut bytes: [u8; N]) -> [u8; N] {
    bytes[N - 1] = crc8(&bytes[..N - 1]);
    bytes
}

pub(crate) fn packet(more: bool, status: u8, data: &[u8]) -> Vec<u8> {
    let mut bytes = Packet { more, status, data }.header().to_vec();
    bytes.extend_from_slice(data);
    bytes
}
