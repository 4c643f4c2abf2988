//! Arduino's Wire library, which holds bytes back until a transmission ends.

use super::{
    CProgram,
    library::{printed, unsure},
    values::CValue,
};
use crate::{
    program::scan::Token,
    syntax::{Fault, Parsed},
};

/// An AVR's Wire library drops what does not fit, and others have more room.
const WIRE_BUFFER: usize = 32;

/// An I2C transmission that has begun.
pub(super) struct Transmission {
    address: u8,
    start: usize,
    /// Each with the place that wrote it.
    pieces: Vec<(Vec<u8>, usize)>,
    length: usize,
}

impl CProgram<'_> {
    pub(super) fn transmit(&mut self, method: Token, arguments: &[CValue]) -> Parsed<()> {
        let at = self.origin(method);
        if method.is("beginTransmission")
            && let [address] = arguments
        {
            self.finish_transmission()?;
            if self.has_start() && !self.has_begun_wire {
                return Err(method.refused("sends nothing until `Wire.begin()` has been called"));
            }
            let address = address.byte().ok_or_else(|| {
                method.refused("has an address that only the running program knows")
            })?;
            self.transmission =
                Some(Transmission { address, start: at, pieces: Vec::new(), length: 0 });
            return Ok(());
        }
        let mut open = self
            .transmission
            .take()
            .ok_or_else(|| method.refused("needs a `beginTransmission` before it"))?;
        if method.is("endTransmission") {
            for (bytes, at) in open.pieces {
                self.traffic.send_over_i2c(open.address, bytes, at);
            }
            return Ok(());
        }
        let bytes = printed(method.text, arguments).ok_or_else(|| unsure(method))?;
        open.length += bytes.len();
        if open.length > WIRE_BUFFER {
            return Err(method.refused("goes past the 32 bytes that an Uno's Wire library holds, so end the transmission sooner"));
        }
        open.pieces.push((bytes, at));
        self.transmission = Some(open);
        Ok(())
    }

    pub(super) fn finish_transmission(&mut self) -> Parsed<()> {
        let Some(Transmission { start, .. }) = self.transmission else { return Ok(()) };
        Err(Fault::at(
            start,
            "nothing is sent over I2C until `endTransmission`, which this one lacks",
        ))
    }
}
