use perigee_protocol::{Command, Family, Feature, Lock, Model, Route, rate};
use serde::{Deserialize, Serialize};

use crate::{Failure, Found, Profile, Progress, Session, Setting, Target, Transport, burst::Burst};

/// One rung of the way back to a silent display.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Remedy {
    Scan,
    Unlock,
    RouteReplies,
    PowerCycle,
    Override,
}

impl Remedy {
    /// From harmless to drastic.
    pub const LADDER: [Self; 5] =
        [Self::Scan, Self::Unlock, Self::RouteReplies, Self::PowerCycle, Self::Override];

    pub const fn title(self) -> &'static str {
        match self {
            Self::Scan => "Scan every rate",
            Self::Unlock => "Lift the lock",
            Self::RouteReplies => "Route replies to serial",
            Self::PowerCycle => "Switch it off and on",
            Self::Override => "Use the manual override",
        }
    }

    /// What it does and what the owner must do, for a display believed to be `model`.
    pub fn explanation(self, model: &Model) -> String {
        match self {
            Self::Scan => "Asks for the display's type at each rate. Nothing changes but, perhaps, some stray characters on the screen.".into(),
            Self::Unlock => "A display under the commands lock ignores every question. This lifts the lock, then asks again. The manuals disagree on whether the lock returns at the next power-up. If its baud rate was changed, use the manual override instead, as it could mishear these bytes as a setting.".into(),
            Self::RouteReplies => "A display that keeps its replies for I2C is silent on serial. This unlocks it and turns them back until the next power-up.".into(),
            Self::PowerCycle => "A display that holds half a command swallows what follows. Cut its power for a few seconds, then try: the steps above are repeated.".into(),
            Self::Override => format!(
                "Cut the power. On the {model}, {} as the power returns, and {} once the startup screen shows. It then listens at 19200 baud until the next power-up. Any lock that is left is lifted, perhaps for good.",
                model.override_action(), end_of_override(model)
            ),
        }
    }

    /// What to write so that a display that this remedy brought back stays reachable.
    pub fn lasting_cure(self, target: &Target) -> Profile {
        use Setting::*;
        let undone: &[Setting] = match (self, target.model.family) {
            (Self::Scan, _) => &[],
            (Self::Override, Family::Older) => &[Baud, I2cAddress],
            (Self::Override, Family::Newer) => {
                &[Baud, I2cAddress, Lock, Replies, Contrast, Brightness, Backlight]
            }
            // Its owner may have used the override as well, without saying so.
            _ if target.baud == rate::FACTORY => &[Baud, Lock, Replies],
            _ => &[Lock, Replies],
        };
        let mut cure = Profile::default();
        let factory = Profile::factory(target.model);
        for &setting in undone.iter().filter(|it| it.is_on(target.model)) {
            cure.copy(setting, &factory);
        }
        cure.baud = cure.baud.and(Some(target.baud));
        cure.fitted_to(target)
    }
}

fn end_of_override(model: &Model) -> &'static str {
    if model.has(Feature::NoKeymap) {
        "let go of the key or take the jumper out"
    } else if model.has(Feature::Panel) {
        "let go"
    } else {
        "take the jumper out"
    }
}

/// What a search sends before its queries.
#[derive(Default)]
pub(crate) struct Greeting {
    burst: Burst,
    /// The one rate that it is for, if not for all.
    only_at: Option<u32>,
}

impl Greeting {
    fn of(remedy: Remedy) -> Self {
        let unlock = Command::SetLock { level: Lock::NONE };
        let route = Command::Replies { route: Route::Serial };
        let forget = Command::Remember { state: false };
        let commands: &[Command] = match remedy {
            Remedy::Scan => &[],
            Remedy::Unlock => &[unlock, forget],
            // By one reading, the override lifts neither the lock nor the route.
            Remedy::RouteReplies | Remedy::PowerCycle | Remedy::Override => {
                &[unlock, forget, route]
            }
        };
        // They are the same on every model that has them, and only print on the others.
        let burst = Burst::of(commands, &Target::typical(Model::DEFAULT)).unwrap_or_default();
        Self { burst, only_at: (remedy == Remedy::Override).then_some(rate::FACTORY) }
    }

    pub(crate) fn at(&self, baud: u32) -> Option<&Burst> {
        self.only_at.is_none_or(|only| only == baud).then_some(&self.burst)
    }
}

impl<T: Transport> Session<T> {
    /// Looks for the display with `remedy` applied. Its owner must have agreed.
    pub async fn rescue(
        &mut self,
        remedy: Remedy,
        likely: &[u32],
        progress: &dyn Progress,
    ) -> Result<Found, Failure> {
        self.scan(likely, &Greeting::of(remedy), progress).await
    }
}
