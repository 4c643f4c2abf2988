//! The display as an I2C target. Addresses are the manuals' 8-bit ones; bit 0 is ignored.

use perigee_protocol::Feature;

use super::{Display, State};
use crate::{keypad::Queue, warning::Problem};

const REPLY_BUFFER: usize = 16;
const GENERAL_CALL: u8 = 0;

impl Display {
    /// Writes as an I2C controller would, and returns whether the address was acknowledged.
    #[must_use]
    pub fn i2c_write(&mut self, address: u8, bytes: &[u8]) -> bool {
        let acknowledged = self.state.acknowledges(address);
        if acknowledged {
            self.state.over_i2c = true;
            self.write(bytes);
            self.state.over_i2c = false;
        }
        acknowledged
    }

    /// Fills `buffer` with waiting replies, then waiting keys, then zeros, and returns whether the
    /// address was acknowledged.
    #[must_use]
    pub fn i2c_read(&mut self, address: u8, buffer: &mut [u8]) -> bool {
        let acknowledged = self.state.acknowledges(address);
        if acknowledged {
            buffer.fill_with(|| self.state.next_i2c_byte().unwrap_or(0));
        }
        acknowledged
    }

    pub(super) fn log_i2c_read(&mut self, address: u8, count: u8) {
        let mut buffer = vec![0; count.into()];
        if self.i2c_read(address, &mut buffer) {
            self.state.i2c_reads.extend(&buffer);
        }
    }
}

impl State {
    fn acknowledges(&mut self, address: u8) -> bool {
        let own = self.live.settings.i2c_address;
        let answers = address & !1 == own && own != GENERAL_CALL && self.model.has_i2c();
        if !answers {
            self.warn(Problem::NoAcknowledge { address, own });
        }
        answers
    }

    fn next_i2c_byte(&mut self) -> Option<u8> {
        if !self.live.i2c_buffer.is_empty() {
            return Some(self.live.i2c_buffer.remove(0));
        }
        let keys = &mut self.live.keys;
        if let Some(code) = keys.waiting.poll() {
            return Some(code);
        }
        let sent = keys.sent.poll()?;
        if self.model.has(Feature::I2cKeys) {
            return Some(sent);
        }
        keys.sent = Queue::default();
        self.warn(Problem::KeyWentToSerial);
        None
    }

    pub(super) fn keep_for_i2c(&mut self, reply: &[u8]) {
        let room = REPLY_BUFFER - self.live.i2c_buffer.len();
        self.live.i2c_buffer.extend(reply.iter().take(room));
        if !self.over_i2c {
            self.warn(Problem::ReplyKeptForI2c);
        } else if reply.len() > room {
            self.warn(Problem::I2cBufferFull);
        }
    }
}
