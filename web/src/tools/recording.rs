use perigee_protocol::PREFIX;

const MAX_BYTES: usize = 1 << 20;

/// The latest part of what a host has sent.
#[derive(Debug, Default)]
pub(crate) struct Recording(Vec<u8>);

impl Recording {
    pub(crate) fn extend(&mut self, bytes: &[u8]) {
        if self.0.len() + bytes.len() > MAX_BYTES {
            // The older half goes, up to where a command seems to start.
            let cut = self.0.iter().skip(MAX_BYTES / 2).position(|&byte| byte == PREFIX);
            self.0.drain(..cut.map_or(self.0.len(), |cut| MAX_BYTES / 2 + cut));
        }
        self.0.extend(bytes);
    }

    pub(super) fn bytes(&self) -> &[u8] {
        &self.0
    }
}
