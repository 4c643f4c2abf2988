//! Learning and testing a connected display's keys.

use perigee_protocol::Command;

use crate::state::State;

impl State {
    pub(crate) fn set_listening(&mut self, listening: bool) {
        self.config.listening = listening;
        self.config.key_remark =
            if listening { "Press a key on the display.".into() } else { String::new() };
        if listening {
            self.send_command(Command::AutoTransmitOn);
        }
    }

    /// The place of the key that sends `code`, as far as we know the display's keymap.
    pub(crate) fn key_with_code(&self, code: u8) -> Option<usize> {
        let keypad = self.connection.target()?.model.keypad;
        let written = |index: usize| {
            self.config.written_keymap.as_ref()?.get(index).copied().filter(|&code| code != u8::MAX)
        };
        (0..keypad.places())
            .find(|&index| written(index).unwrap_or(keypad.factory_code(index)) == code)
    }

    pub(crate) fn learn_key(&mut self, code: u8) {
        let keypad = self.profile_target().model.keypad;
        let found =
            self.key_with_code(code).and_then(|index| Some((index, keypad.keys().nth(index)?)));
        self.config.key_remark = match found {
            Some((index, key)) => {
                self.config.key = index;
                format!("Received {code:02X}: row {}, column {}.", key.row, key.column)
            }
            None => {
                format!("Received {code:02X}: a release, or a code from a keymap written earlier.")
            }
        };
    }
}
