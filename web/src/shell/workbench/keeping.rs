//! Storing the features' work, and sharing the storage with other tabs.

use super::{Action, Workbench};
use crate::{
    configure, glyphs,
    request::{Effect, Request, Requests},
    script,
    shell::Banner,
    storage::{OtherTab, Work},
};

impl Workbench {
    pub(super) fn store_work(&mut self) {
        let work = self.work();
        if *self.keeper.work() != work {
            self.keeper.edit().store(&work);
        }
        self.report_storage_trouble();
    }

    pub(super) fn has_unstored_work(&self) -> bool {
        *self.keeper.work() != self.work()
    }

    pub(super) fn greet_other_tabs(&mut self) {
        self.keeper.edit().greet();
        self.report_storage_trouble();
    }

    pub(super) fn hear_other_tab(&mut self, key: &str, requests: &mut Requests) {
        match self.keeper.edit().hear(key) {
            Some(OtherTab::IsOpen) => requests.push(Request::tell(
                "Perigee is open in another tab too. Only one tab's work can be stored, and only one can use a port.",
            )),
            Some(OtherTab::HasStoredWork) => _ = self.banners.insert(Banner::Conflict),
            None => {}
        }
    }

    pub(super) fn load_other_tabs_work(&mut self, effects: &mut Vec<Effect>) {
        let theirs = self.reload(effects);
        self.take_over(theirs, "the other tab's", effects);
    }

    /// The other tab's work passes through this one's features, which leaves it under their undo.
    pub(super) fn store_own_work(&mut self, effects: &mut Vec<Effect>) {
        let own = self.work();
        let theirs = self.reload(effects);
        self.take_over(theirs, "the other tab's", effects);
        self.take_over(own, "this tab's", effects);
    }

    /// The two tabs' earlier work is merged.
    fn reload(&mut self, effects: &mut Vec<Effect>) -> Work {
        self.banners.remove(&Banner::Conflict);
        self.keeper.edit().reload();
        let stored = self.keeper.work().clone();
        let merge = script::Action::Merge {
            earlier: stored.earlier.clone(),
            memories: stored.memories.clone(),
        };
        self.dispatch(Action::Script(merge), effects);
        stored
    }

    fn take_over(&mut self, work: Work, whose: &str, effects: &mut Vec<Effect>) {
        for action in [
            Action::Glyphs(glyphs::Action::Replace(work.banks.into())),
            Action::Configure(configure::Action::Replace {
                what: whose.into(),
                profile: work.profile.into(),
            }),
            Action::Script(script::Action::Open {
                what: format!("{whose} script"),
                link: work.draft,
            }),
        ] {
            self.dispatch(action, effects);
        }
    }

    fn work(&self) -> Work {
        Work {
            draft: self.script.draft().clone(),
            earlier: self.script.earlier().clone(),
            memories: self.script.memories().clone(),
            profile: self.configure.profile().clone(),
            previous_profile: self.configure.previous().clone(),
            banks: *self.glyphs.banks(),
            leds_inverted: self.module.leds_inverted(),
        }
    }

    fn report_storage_trouble(&mut self) {
        if self.keeper.has_trouble() {
            self.banners.extend(self.keeper.edit().take_trouble().map(Banner::Storage));
        }
    }
}
