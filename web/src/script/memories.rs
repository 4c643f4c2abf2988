use std::rc::Rc;

use perigee_emulator::Memory;
use perigee_protocol::Model;

/// The simulator's memory for each model whose memory has been changed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Memories(Rc<Vec<(&'static Model, Memory)>>);

impl Memories {
    pub(crate) fn of(&self, model: &Model) -> Memory {
        let own = self.iter().find(|(own, _)| *own == model);
        own.map_or_else(|| Memory::factory(model), |(_, memory)| memory.clone())
    }

    pub(crate) fn set(&mut self, model: &'static Model, memory: Memory) {
        let all = Rc::make_mut(&mut self.0);
        all.retain(|(own, _)| *own != model);
        all.push((model, memory));
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&'static Model, &Memory)> {
        self.0.iter().map(|(model, memory)| (*model, memory))
    }
}
