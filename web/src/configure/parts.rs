//! The settings that have several parts. A change to one part leaves the others as they are.

use perigee_flasher::LockName;

use super::Configure;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Dimension {
    Columns,
    Rows,
}

impl Configure {
    /// The profile's columns and rows, or else the model's.
    pub(super) fn size(&self) -> [u8; 2] {
        self.profile.size.unwrap_or([self.model().columns, self.model().rows])
    }

    pub(super) fn resize(&mut self, dimension: Dimension, count: u8) {
        let [columns, rows] = self.size();
        self.profile.size = Some(match dimension {
            Dimension::Columns => [count, rows],
            Dimension::Rows => [columns, count],
        });
    }

    pub(super) fn gpo(&self, index: usize) -> Option<bool> {
        *self.profile.gpos.as_ref()?.get(index)?
    }

    pub(super) fn set_gpo(&mut self, index: usize, is_on: Option<bool>) {
        let mut states = self.profile.gpos.take().unwrap_or_default();
        if states.len() <= index {
            states.resize(index + 1, None);
        }
        states[index] = is_on;
        if states.iter().any(Option::is_some) {
            self.profile.gpos = Some(states);
        }
    }

    pub(super) fn toggle_lock(&mut self, name: LockName) {
        let names = self.profile.lock.get_or_insert_default();
        if names.contains(&name) {
            names.retain(|it| *it != name);
        } else {
            names.push(name);
        }
    }
}
