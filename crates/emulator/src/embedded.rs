//! The display behind the `embedded-hal` and `embedded-io` traits, for testing a driver.
//!
//! `embedded-hal` addresses have seven bits, so the manuals' 0x50 is 0x28 here.
//!
//! ```
//! use embedded_hal::i2c::I2c;
//! use perigee_emulator::Display;
//! use perigee_protocol::Model;
//!
//! let mut display = Display::new(Model::DEFAULT);
//! let mut module_type = [0];
//! display.write_read(0x28, &[0xFE, 0xA0, 0x00, 0xFE, 0x37], &mut module_type)?;
//! assert_eq!(module_type, [0x2B]);
//! assert!(I2c::write(&mut display, 0x50, b"unheard").is_err());
//! # Ok::<(), embedded_hal::i2c::ErrorKind>(())
//! ```

use embedded_hal::i2c::{self, NoAcknowledgeSource, Operation};

use crate::Display;

impl i2c::ErrorType for Display {
    type Error = i2c::ErrorKind;
}

impl i2c::I2c for Display {
    fn transaction(
        &mut self,
        address: u8,
        operations: &mut [Operation],
    ) -> Result<(), Self::Error> {
        const NOBODY: i2c::ErrorKind = i2c::ErrorKind::NoAcknowledge(NoAcknowledgeSource::Address);
        let address = address.checked_mul(2).ok_or(NOBODY)?;
        operations.iter_mut().try_for_each(|operation| {
            let acknowledged = match operation {
                Operation::Write(bytes) => self.i2c_write(address, bytes),
                Operation::Read(buffer) => self.i2c_read(address, buffer),
            };
            acknowledged.then_some(()).ok_or(NOBODY)
        })
    }
}

impl embedded_io::ErrorType for Display {
    type Error = embedded_io::ErrorKind;
}

impl embedded_io::Write for Display {
    fn write(&mut self, bytes: &[u8]) -> Result<usize, Self::Error> {
        Display::write(self, bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> Result<(), Self::Error> {
        Ok(())
    }
}

impl embedded_io::Read for Display {
    /// Where real hardware would block for ever, this fails with `TimedOut`.
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize, Self::Error> {
        let waiting = self.replies_mut();
        let count = buffer.len().min(waiting.items().len());
        if count == 0 && !buffer.is_empty() {
            return Err(embedded_io::ErrorKind::TimedOut);
        }
        let replies = waiting.take();
        buffer[..count].copy_from_slice(&replies[..count]);
        waiting.extend(&replies[count..]);
        Ok(count)
    }
}

impl embedded_io::ReadReady for Display {
    fn read_ready(&mut self) -> Result<bool, Self::Error> {
        Ok(!self.replies().items().is_empty())
    }
}
