//! Finding a display's rate, type, version and family, among key presses and stale bytes.

use std::time::Duration;

use perigee_protocol::{Family, Id, Model, ModuleType, PREFIX, rate};

use crate::{
    Failure, Found, PortError, Progress, Session, Transport,
    rescue::Greeting,
    session::{LATENCY, go_on, holds, queries},
    target::family_by_reply,
};

/// A query is sent this many times at once. A key cannot repeat as fast as its answers come.
const REPEATS: usize = 3;
const MAX_ROUNDS: usize = 5;
/// How often a query is put when its answer comes damaged.
const TRIES: usize = 8;
/// The older family's answer to `read data` and the signature, with room for a few keys. The newer
/// family's would have to lose half of its bytes to be as short.
const SHORT_REPLY: usize = 9;
/// A USB adapter may hold the end of a reply back for 16 ms.
const STRAGGLERS: Duration = Duration::from_millis(25);

/// More than a key sends in the time that a port is listened to for babble.
const BABBLE: usize = 4;

/// What comes back from a port at one rate.
enum Heard {
    Nothing,
    /// A type byte and a version.
    Signature([u8; 2]),
    /// Our own queries, and perhaps a display's answers among them.
    Echo {
        has_display: bool,
    },
}

impl<T: Transport> Session<T> {
    /// Finds the display, trying the `likely` rates and then every standard one. It sends only
    /// queries, which cannot change saved memory even as a display at another rate hears them.
    pub async fn detect(
        &mut self,
        likely: &[u32],
        progress: &dyn Progress,
    ) -> Result<Found, Failure> {
        self.scan(likely, &Greeting::default(), progress).await
    }

    /// Like `detect`, sending `greeting` first at the rates that it is for.
    pub(crate) async fn scan(
        &mut self,
        likely: &[u32],
        greeting: &Greeting,
        progress: &dyn Progress,
    ) -> Result<Found, Failure> {
        let mut tried = Vec::new();
        let mut refusal = None;
        let mut has_echoed = false;
        for &baud in likely.iter().chain(&rate::STANDARD) {
            if tried.contains(&baud) {
                continue;
            }
            go_on(progress)?;
            progress.trying(baud);
            match self.open(baud).await {
                Ok(()) => tried.push(baud),
                // Some adapters lack some rates. A port that opens at none is the failure.
                Err(error @ PortError::Unavailable(_)) => {
                    refusal = Some(error);
                    continue;
                }
                Err(error) => return Err(error.into()),
            }
            if let Some(burst) = greeting.at(baud)
                && !has_echoed
            {
                self.send_paced(burst).await?;
            }
            match self.hear().await? {
                Heard::Signature(signature) => return Ok(self.identify(baud, signature).await?),
                Heard::Echo { has_display: true } => return Err(Failure::EchoingAdapter),
                // A display behind it may be at another rate.
                Heard::Echo { has_display: false } => has_echoed = true,
                Heard::Nothing => {}
            }
        }
        Err(match refusal {
            Some(error) if tried.is_empty() => Failure::Port(error),
            _ if has_echoed => Failure::Echo,
            _ => Failure::Silent,
        })
    }

    /// The bytes that could be the answer to `read type`. The first query may only complete a
    /// stray `FE` from an earlier rate, so there is one to spare.
    pub(crate) async fn probe(&mut self) -> Result<Vec<u8>, PortError> {
        self.repeated_answers(&[Id::ReadType; REPEATS + 1]).await
    }

    /// An adapter may round a non-standard rate to a standard one without a word. If the display
    /// also answers at the standard rate above or below, that is where it really is.
    pub(crate) async fn undo_rounding(&mut self, found: &mut Found) -> Result<(), PortError> {
        let asked = found.baud;
        let standard = rate::STANDARD.into_iter();
        if standard.clone().any(|baud| rate::agree(baud, asked)) {
            return Ok(());
        }
        let below = standard.clone().filter(|&baud| baud < asked).max();
        for baud in below.into_iter().chain(standard.filter(|&baud| baud > asked).min()) {
            if self.answers_at(baud, found).await? {
                found.baud = baud;
                return Ok(());
            }
        }
        // This also completes any stray `FE` that the other rates left.
        self.answers_at(asked, found).await.map(drop)
    }

    async fn identify(
        &mut self,
        baud: u32,
        [type_byte, version]: [u8; 2],
    ) -> Result<Found, PortError> {
        let mut found = Found { baud, type_byte, version, family: None, data: None };
        if !matches!(ModuleType::of(type_byte), ModuleType::Graphic(_)) {
            self.read_data(&mut found).await?;
        }
        Ok(found)
    }

    /// An answer comes in every round of its own query; noise fails that, or comes for both.
    async fn hear(&mut self) -> Result<Heard, PortError> {
        let mut types = self.probe().await?;
        let mut versions = Vec::from_iter(0..=u8::MAX);
        for round in 0..MAX_ROUNDS {
            if types.is_empty() {
                break;
            }
            let heard = self.repeated_answers(&[Id::ReadVersion; REPEATS]).await?;
            versions.retain(|byte| heard.contains(byte));
            if round == 0 && self.is_echo(&types, &versions).await? {
                // An echo differs between the two queries only in their opcodes.
                let differing = types
                    .iter()
                    .chain(&versions)
                    .filter(|it| !(types.contains(it) && versions.contains(it)));
                return Ok(Heard::Echo { has_display: differing.count() > 2 });
            }
            let heard = self.probe().await?;
            types.retain(|byte| heard.contains(byte));
            if round > 0
                && let Some(type_byte) = only(&types, &versions)
                && let Some(version) = only(&versions, &types)
            {
                let babbles = self.stragglers(2 * BABBLE).await?.len() >= BABBLE;
                return Ok(if babbles {
                    Heard::Nothing
                } else {
                    Heard::Signature([type_byte, version])
                });
            }
        }
        Ok(Heard::Nothing)
    }

    /// An echo answers each query with its opcode, and both opcodes are type bytes of real models.
    /// A console may drop or disguise the FE, so a third query decides.
    async fn is_echo(&mut self, types: &[u8], versions: &[u8]) -> Result<bool, PortError> {
        let opcode = |id: Id| &id.spec().opcode[0];
        if !types.contains(opcode(Id::ReadType)) || !versions.contains(opcode(Id::ReadVersion)) {
            return Ok(false);
        }
        if types.contains(&PREFIX) {
            return Ok(true);
        }
        Ok(self.repeated_answers(&[Id::ReadData; REPEATS]).await?.contains(opcode(Id::ReadData)))
    }

    async fn repeated_answers(&mut self, ids: &[Id]) -> Result<Vec<u8>, PortError> {
        for _ in 0..TRIES {
            let mut reply =
                self.ask(&queries(ids), LATENCY, &|reply| !repeated(reply).is_empty()).await?;
            if !repeated(&reply).is_empty() {
                reply.extend(self.stragglers(ids.len()).await?);
                return Ok(repeated(&reply));
            }
            // One byte, once or twice, is an answer that lost some of itself. Noise is more varied.
            if reply.is_empty() || reply.iter().any(|&byte| byte != reply[0]) {
                break;
            }
        }
        Ok(Vec::new())
    }

    /// What comes in the time that that many more bytes would take.
    pub(crate) async fn stragglers(&mut self, bytes: usize) -> Result<Vec<u8>, PortError> {
        self.collect(self.now() + self.wire_time(bytes) + STRAGGLERS, &|_| false).await
    }

    /// The families differ in the length of this reply. The signature marks its end.
    async fn read_data(&mut self, found: &mut Found) -> Result<(), PortError> {
        let query = queries(&[Id::ReadData, Id::ReadType, Id::ReadVersion]);
        let signature = found.signature();
        let is_whole =
            |reply: &[u8], length| reply.get(length..).is_some_and(|end| holds(end, &signature));
        // Anything could be a long reply cut short, so older firmware that is a surprise must say so twice.
        let mut is_older_likely = Model::with_type(found.type_byte)
            .is_some_and(|it| family_by_reply(it) == Family::Older);
        for _ in 0..TRIES {
            let reply =
                self.ask(&query, self.wire_time(18) + LATENCY, &|it| is_whole(it, 16)).await?;
            let (family, length) = if is_whole(&reply, 16) {
                (Family::Newer, 16)
            } else if is_whole(&reply, 2)
                && reply.len() <= SHORT_REPLY
                && found.family != Some(Family::Newer)
                && std::mem::replace(&mut is_older_likely, true)
            {
                (Family::Older, 2)
            } else {
                continue;
            };
            found.family = Some(family);
            if reply.len() == length + signature.len() {
                found.data = Some(reply[..length].to_vec());
                break;
            }
        }
        Ok(())
    }
}

fn repeated(reply: &[u8]) -> Vec<u8> {
    (0..=u8::MAX).filter(|byte| reply.iter().filter(|it| *it == byte).count() >= REPEATS).collect()
}

/// The one candidate that is not the other query's too; or the only one, as type and version can
/// be equal.
fn only(candidates: &[u8], others: &[u8]) -> Option<u8> {
    let own: Vec<u8> = candidates.iter().copied().filter(|byte| !others.contains(byte)).collect();
    match (&own[..], candidates) {
        (&[byte], _) | (_, &[byte]) => Some(byte),
        _ => None,
    }
}
