use std::rc::Rc;

use super::State;

pub(crate) type Action = Rc<dyn Fn(&mut State)>;

/// Messages at the top of the page, one for each topic.
#[derive(Default)]
pub(crate) struct Notices(Vec<Notice>);

pub(crate) struct Notice {
    pub(crate) topic: Topic,
    pub(crate) text: String,
    pub(crate) actions: Vec<(&'static str, Action)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    Work,
    Profile,
    Storage,
    OtherTab,
    /// Stays until it is answered, since nothing is stored meanwhile.
    Conflict,
    Clipboard,
    Update,
}

impl Notices {
    pub(crate) fn all(&self) -> &[Notice] {
        &self.0
    }

    pub(crate) fn post(&mut self, topic: Topic, text: impl Into<String>) {
        self.dismiss(topic);
        self.0.push(Notice { topic, text: text.into(), actions: Vec::new() });
    }

    /// Adds a button to the notice just posted.
    pub(crate) fn offer(&mut self, label: &'static str, action: impl Fn(&mut State) + 'static) {
        if let Some(notice) = self.0.last_mut() {
            notice.actions.push((label, Rc::new(action)));
        }
    }

    pub(crate) fn dismiss(&mut self, topic: Topic) {
        self.0.retain(|notice| notice.topic != topic);
    }
}
