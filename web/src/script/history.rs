//! What the script's undo keeps.

use perigee_script::link::Link;

pub(super) use crate::ui::{Change, Direction};

pub(super) type History = crate::ui::History<Version>;

#[derive(Clone)]
pub(super) struct Version {
    pub(super) draft: Link,
    pub(super) caret: usize,
    /// Whether the model changed with the script. If not, going back leaves the model alone.
    pub(super) has_own_model: bool,
}
