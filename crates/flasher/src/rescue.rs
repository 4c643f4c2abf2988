use perigee_protocol::{Command, Lock, Model, Route};

use crate::{Failure, Found, Profile, Progress, Replies, Session, Target, Transport};

/// One rung of the way back to a silent display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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
            Self::Scan => "Asks for the display's type at each rate. Nothing changes but, perhaps, a few stray characters on the screen.".into(),
            Self::Unlock => "A display under the commands lock ignores every question. This lifts the lock until the next power-up (for good, if a program has left remember on), then asks again. If it may be at a non-standard rate, give that rate or use the override: a display that nearly hears these bytes can take them for a setting.".into(),
            Self::RouteReplies => "A display that keeps its replies for I2C is silent on serial. This unlocks it and turns them back until the next power-up.".into(),
            Self::PowerCycle => "A display that holds half a command swallows what follows. Cut its power for a few seconds, then try: the steps above are repeated.".into(),
            Self::Override => format!(
                "Cut the power. On the {model}, {} as the power returns, and undo that once the startup screen shows. It then listens at 19200 baud, unlocked, until the next power-up.",
                model.override_action()
            ),
        }
    }

    /// What to write so that a display that this remedy brought back stays reachable.
    pub fn lasting_cure(self, target: &Target) -> Profile {
        let mut cure = Profile::default();
        if self != Self::Scan {
            (cure.lock, cure.replies) = (Some(Vec::new()), Some(Replies::Serial));
        }
        if self == Self::Override {
            cure.baud = Some(target.baud);
        }
        cure.fitted_to(target)
    }
}

impl<T: Transport> Session<T> {
    /// Looks for the display with `remedy` applied at each rate. Its owner must have agreed.
    pub async fn rescue(
        &mut self,
        remedy: Remedy,
        likely: &[u32],
        progress: &dyn Progress,
    ) -> Result<Found, Failure> {
        let (unlock, route) =
            (Command::SetLock { level: Lock::NONE }, Command::Replies { route: Route::Serial });
        let forget = Command::Remember { state: false };
        let commands: &[Command] = match remedy {
            Remedy::Scan | Remedy::Override => &[],
            Remedy::Unlock => &[unlock, forget],
            Remedy::RouteReplies | Remedy::PowerCycle => &[unlock, forget, route],
        };
        // They are the same on every model that has them, and only print on the others.
        let frames = commands.iter().filter_map(|command| command.encode(Model::DEFAULT).ok());
        let greeting: Vec<u8> = frames.flat_map(|frame| frame.to_vec()).collect();
        self.scan(likely, &greeting, progress).await
    }
}
