/// What a display has put out, bounded so that endless input needs no endless memory.
#[derive(Clone, Debug)]
pub struct Log<T> {
    items: Vec<T>,
    limit: usize,
    dropped: u64,
}

impl<T> Log<T> {
    pub(crate) const fn new(limit: usize) -> Self {
        Self { items: Vec::new(), limit, dropped: 0 }
    }

    /// The earliest items since the log was last taken.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// How many later ones did not fit.
    pub fn dropped(&self) -> u64 {
        self.dropped
    }

    pub(crate) fn push(&mut self, item: T) {
        if self.items.len() < self.limit {
            self.items.push(item);
        } else {
            self.dropped += 1;
        }
    }

    pub(crate) fn extend(&mut self, items: &[T])
    where
        T: Copy,
    {
        for &item in items {
            self.push(item);
        }
    }

    pub(crate) fn take(&mut self) -> Vec<T> {
        self.dropped = 0;
        std::mem::take(&mut self.items)
    }

    pub(crate) fn clear(&mut self) {
        self.dropped = 0;
        self.items.clear();
    }
}
