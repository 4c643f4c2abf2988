//! What a script would do to a real display, and which of it needs consent.

use std::time::Duration;

use perigee_emulator::Display;
use perigee_protocol::{Command, Decoder, Effect, Hazard, Id, Passage, Route, Step, Token};

use crate::{
    RateChoice, Target,
    burst::Burst,
    plan::cautions,
    repaint::can_switch_scroll,
    screens::{LivePart, has_figures},
};

/// Plain bytes are sent about this many at a time.
const BATCH: usize = 64;

/// A script, sorted for a real display. Steps that only a simulator can take are left out, and
/// so is an unfinished command at the end, which would swallow whatever is sent next.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Review {
    pub(crate) parts: Vec<Part>,
    lasting: Vec<Id>,
    hazards: Vec<Hazard>,
    cautions: Vec<&'static str>,
    /// What leaves remember off after the whole script.
    pub(crate) closing: Burst,
    pub(crate) serial_number: Option<u16>,
    /// Whether the script so far has sent replies to I2C.
    is_silenced: bool,
    can_be_locked: bool,
    /// The script from its first `show` or figure on, which keys, time and values will decide.
    pub(crate) live_part: Option<LivePart>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Plain(Vec<u8>),
    /// A command that needs consent, as the script has it, and what is done for it.
    Lasting(Vec<u8>, Change),
    /// What the display has been sent before, and so holds.
    Stored(Vec<u8>),
    Wait(Duration),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    Store(Burst),
    Move { choice: Box<RateChoice>, is_answered: bool },
}

impl Review {
    pub fn new(steps: &[Step<Vec<u8>>], target: &Target) -> Self {
        let mut escort = target.escort();
        let mut review =
            Self { can_be_locked: target.model.has_command(Id::SetLock), ..Self::default() };
        let mut held = Vec::new();
        let first_live = steps.iter().position(|it| matches!(it, Step::Show(_) | Step::Draw(_)));
        if first_live.is_some() && has_figures(steps) {
            review.start_as_simulated(target);
        }
        for step in &steps[..first_live.unwrap_or(steps.len())] {
            if let Step::Wait(time) = step {
                review.parts.push(Part::Wait(*time));
            }
            for &byte in step.sent().into_iter().flatten() {
                held.push(byte);
                match escort.push(byte) {
                    None => continue,
                    Some(Passage::Text(byte)) => review.add_plain([byte]),
                    Some(Passage::Withheld(hazard)) => review.withhold(hazard),
                    Some(Passage::Command { effect, pieces }) if effect.needs_consent => {
                        review.take_note(&held, effect, target);
                        review.add_lasting(held.clone(), effect, pieces.into(), target);
                    }
                    Some(Passage::Command { pieces, .. }) => {
                        review.add_plain(Burst::from(pieces).bytes())
                    }
                }
                held.clear();
            }
        }
        if !escort.pending().is_empty() {
            review.withhold(Hazard::Unfinished);
        }
        let closing =
            escort.closing().map(|piece| Burst::exactly(&piece.bytes, piece.stored_bytes));
        review.closing = closing.fold(Burst::default(), Burst::then);
        if let Some(first_live) = first_live {
            review.add_live_part(steps, first_live, target);
        }
        review
    }

    /// Figures are updated where a new display would have them. A real one may have its cursor
    /// anywhere, and may have been set to scroll.
    fn start_as_simulated(&mut self, target: &Target) {
        let new = Display::new(target.model);
        let stops_scrolling = !new.settings().scroll && can_switch_scroll(&new);
        for command in
            stops_scrolling.then_some(Command::ScrollOff).into_iter().chain([Command::Home])
        {
            if let Ok(frame) = command.encode(target.model) {
                self.add_plain(frame.to_vec());
            }
        }
    }

    fn add_live_part(&mut self, steps: &[Step<Vec<u8>>], start: usize, target: &Target) {
        let mut later_bytes = Vec::new();
        for (index, step) in steps.iter().enumerate() {
            if index > start || step.concerns_screens() {
                later_bytes.extend(step.sent_in_turn().into_iter().flatten());
            }
        }
        let all = Self::new(&[Step::Send(later_bytes)], target);
        let unsent = (!all.lasting.is_empty()).then_some(Hazard::AmongScreens);
        for hazard in all.hazards.into_iter().chain(unsent) {
            self.withhold(hazard);
        }
        self.live_part = Some(LivePart::new(steps, start, target));
    }

    /// Whether the script goes on following the display's keys once it has been sent.
    pub const fn follows_keys(&self) -> bool {
        matches!(self.live_part, Some(LivePart { follows_keys: true, .. }))
    }

    /// Whether it has screens or figures, which go on for as long as the port is listened to.
    pub const fn is_live(&self) -> bool {
        self.live_part.is_some()
    }

    /// All that the display gets before the live part, but for changes of rate.
    pub(crate) fn bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        for part in &self.parts {
            match part {
                Part::Plain(plain) | Part::Stored(plain) => bytes.extend(plain),
                Part::Lasting(_, Change::Store(burst)) => bytes.extend(burst.bytes()),
                Part::Lasting(..) | Part::Wait(_) => {}
            }
        }
        bytes.extend(self.closing.bytes());
        bytes
    }

    fn add_plain(&mut self, bytes: impl IntoIterator<Item = u8>) {
        match self.parts.last_mut() {
            Some(Part::Plain(batch)) if batch.len() < BATCH => batch.extend(bytes),
            _ => self.parts.push(Part::Plain(bytes.into_iter().collect())),
        }
    }

    fn take_note(&mut self, frame: &[u8], effect: Effect, target: &Target) {
        // A backpack's size decides this one's length, which a new decoder cannot know.
        if effect.spec.is_some_and(|spec| spec.id == Id::SaveStartup) {
            return self.add_caution(cautions::of_command(
                Command::SaveStartup { cells: &[] },
                None,
                target,
            ));
        }
        let mut decoder = Decoder::new(target.model);
        let Some((&last, earlier)) = frame.split_last() else { return };
        for &byte in earlier {
            decoder.push(byte);
        }
        let Some(Token::Command(received)) = decoder.push(last) else { return };
        match received.command() {
            Command::Replies { route } => self.is_silenced = route == Route::I2c,
            Command::SaveSerial { number: &[high, low] } => {
                self.serial_number = Some(u16::from_be_bytes([high, low]))
            }
            _ => {}
        }
        self.add_caution(cautions::of_command(received.command(), effect.new_baud, target));
    }

    fn add_caution(&mut self, caution: Option<&'static str>) {
        if let Some(caution) = caution
            && !self.cautions.contains(&caution)
        {
            self.cautions.push(caution);
        }
    }

    fn add_lasting(&mut self, frame: Vec<u8>, effect: Effect, burst: Burst, target: &Target) {
        let moving = |choice: RateChoice| Change::Move {
            choice: choice.into(),
            is_answered: !self.is_silenced,
        };
        let change = match (effect.new_baud, &frame[..]) {
            (None, _) => Some(Change::Store(burst)),
            (Some(_), &[_, _, low, high]) => {
                RateChoice::by_divisor(u16::from_le_bytes([low, high]), target).map(moving)
            }
            (Some(baud), _) => RateChoice::new(baud, target).ok().map(moving),
        };
        let Some(change) = change else { return self.withhold(Hazard::UnknownRate) };
        if let Some(spec) = effect.spec
            && !self.lasting.contains(&spec.id)
        {
            self.lasting.push(spec.id);
        }
        self.parts.push(Part::Lasting(frame, change));
    }

    /// Another model's command would do nothing, so nobody need be told that it is left out.
    fn withhold(&mut self, hazard: Hazard) {
        if hazard != Hazard::OtherModel && !self.hazards.contains(&hazard) {
            self.hazards.push(hazard);
        }
    }

    /// The commands in it that save, lock, silence or change the rate. They need the owner's consent.
    pub fn lasting(&self) -> &[Id] {
        &self.lasting
    }

    /// The bytes of each of those, in order.
    pub fn lasting_bytes(&self) -> impl Iterator<Item = &[u8]> {
        self.parts.iter().filter_map(|part| match part {
            Part::Lasting(bytes, _) => Some(bytes.as_slice()),
            _ => None,
        })
    }

    /// What the owner should know of those commands before consenting.
    pub fn cautions(&self) -> impl Iterator<Item = &'static str> {
        let hidden_lock = "A script does not lift locks. If the display has one, it ignores what the lock covers, without a sign.";
        self.cautions
            .iter()
            .copied()
            .chain((self.can_be_locked && !self.lasting.is_empty()).then_some(hidden_lock))
    }

    /// Whether it had a command that is never sent, because no bytes for it would be safe.
    pub fn withholds(&self) -> bool {
        !self.hazards.is_empty()
    }

    /// Why those commands are never sent.
    pub fn hazards(&self) -> &[Hazard] {
        &self.hazards
    }

    /// The same as [`harmless`](Self::harmless), for a display that has had the rest before.
    pub(crate) fn repeated(mut self) -> Self {
        for part in &mut self.parts {
            if let Part::Lasting(_, Change::Store(burst)) = part {
                *part = Part::Stored(burst.bytes().collect());
            }
        }
        let closing = Part::Stored(self.closing.bytes().collect());
        self.parts.push(closing);
        self.harmless()
    }

    /// Only what needs no consent.
    #[must_use]
    pub fn harmless(mut self) -> Self {
        self.parts.retain(|part| !matches!(part, Part::Lasting(..)));
        self.lasting.clear();
        self.cautions.clear();
        self.closing = Burst::default();
        self.serial_number = None;
        self
    }
}
