//! The bytes that stand for a command on their way to a real display.

use crate::{Command, Frame, Id, Keypad, Model, PREFIX};

/// Bytes that belong together, of which the last `stored_bytes` must be paced as writes to memory.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Piece {
    pub bytes: Frame,
    pub stored_bytes: usize,
}

/// The pieces that stand for one command, in order.
#[derive(Clone, Debug)]
pub struct Pieces(pub(super) [Option<Piece>; 3]);

impl Piece {
    /// `None` if `model` does not take the command.
    pub(super) fn unstored(command: Command, model: &'static Model) -> Option<Self> {
        Some(Self { bytes: command.encode(model).ok()?, stored_bytes: 0 })
    }

    /// The same for a command that writes to memory.
    pub(super) fn stored(command: Command, model: &'static Model) -> Option<Self> {
        let stored_bytes = command.id().spec().stored_bytes(model);
        Some(Self { stored_bytes, ..Self::unstored(command, model)? })
    }

    /// A 20x2 takes 40 startup bytes or 80, so its screen is sent twice. The copy either completes
    /// the command or prints harmlessly, and is right even if it wraps over the first.
    pub(super) fn repeat_screen(&mut self, cells: &[u8]) {
        for &code in cells {
            self.bytes.push(if code == PREFIX { b' ' } else { code });
        }
        self.stored_bytes += cells.len();
        self.append(Id::Clear);
    }

    /// FF gives a key its factory code by one reading only; the code itself does by both.
    pub(super) fn spelled_out_keymap(down: &[u8], up: &[u8], keypad: Keypad) -> Self {
        let mut bytes = Frame::starting(Id::SaveKeymap.spec());
        for (codes, offset) in [(down, 0), (up, Keypad::KEY_UP_OFFSET)] {
            for (index, &code) in codes.iter().enumerate() {
                let factory = keypad.factory_code(index) + offset;
                bytes.push(if code == u8::MAX { factory } else { code });
            }
        }
        Self { bytes, stored_bytes: down.len() + up.len() }
    }

    /// Adds a command without arguments.
    pub(super) fn append(&mut self, id: Id) {
        let added = Frame::starting(id.spec());
        self.bytes.extend(&added);
        // The stored bytes are counted from the end, so the count must reach over these too.
        if self.stored_bytes > 0 {
            self.stored_bytes += added.len();
        }
    }
}

impl IntoIterator for Pieces {
    type Item = Piece;
    type IntoIter = core::iter::Flatten<core::array::IntoIter<Option<Piece>, 3>>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter().flatten()
    }
}
