//! What `<perigee-flash>` asks of WebAssembly. Its dialogue is `crates/embed/js/flashing.js`.

use js_sys::Function;
use perigee_browser::{SerialPort, WebPort};
use perigee_flasher::{Failure, Plan, Profile, Progress, Remedy, Session};
use perigee_protocol::Hex;
use wasm_bindgen::prelude::*;

/// One profile on its way to one display. Errors are messages for the owner.
#[wasm_bindgen]
pub struct Flasher {
    session: Session<SerialPort>,
    profile: Profile,
    plan: Option<Plan>,
}

/// One step of the plan, for showing.
#[wasm_bindgen(getter_with_clone)]
pub struct Step {
    pub words: String,
    pub bytes: String,
    pub caution: Option<String>,
}

/// What came of writing.
#[wasm_bindgen(getter_with_clone)]
pub struct Report {
    pub done: bool,
    pub summary: String,
    /// How far each step got.
    pub outcomes: Vec<String>,
}

/// Explains an exception from the browser's chooser.
#[wasm_bindgen]
pub fn chooser_refusal(error: JsValue) -> String {
    SerialPort::refusal(error).to_string()
}

#[wasm_bindgen]
impl Flasher {
    #[wasm_bindgen(constructor)]
    pub fn new(port: WebPort, profile: &[u8]) -> Result<Self, String> {
        let (text, _) = perigee_script::input::decode(profile);
        let profile = Profile::from_json(&text)
            .map_err(|error| format!("This page's profile is faulty, at {error}."))?;
        Ok(Self { session: Session::new(SerialPort::new(port)), profile, plan: None })
    }

    /// Finds the display and makes the plan. Gives the display's description, or nothing if it is
    /// silent and `unlock`, which needs consent, may help.
    pub async fn identify(&mut self, unlock: bool) -> Result<Option<String>, String> {
        let remedy = if unlock { Remedy::RouteReplies } else { Remedy::Scan };
        let target = match self.session.rescue(remedy, &self.profile.likely_rates(), &()).await {
            Err(Failure::Silent) if !unlock => return Ok(None),
            found => {
                found.and_then(|found| found.target()).map_err(|failure| failure.to_string())?
            }
        };
        self.plan = Some(Plan::new(&self.profile, &target).map_err(|misfits| misfits.to_string())?);
        Ok(Some(target.to_string()))
    }

    pub fn steps(&self) -> Vec<Step> {
        let steps = self.plan.iter().flat_map(Plan::steps).map(|step| Step {
            words: step.words.clone(),
            bytes: Hex(&step.all_bytes()).to_string(),
            caution: step.caution.map(Into::into),
        });
        steps.collect()
    }

    /// Writes the plan. `progress` gets the number of finished steps, and returns true to cancel.
    pub async fn write(&mut self, progress: Function) -> Result<Report, String> {
        let plan = self.plan.take().ok_or("No display has been identified.")?;
        let report =
            self.session.write(&plan, &Listener { progress, cancelled: false.into() }).await;
        let outcomes = report.steps.iter().map(|(_, outcome)| outcome.label().into()).collect();
        Ok(Report { done: report.failure.is_none(), summary: report.to_string(), outcomes })
    }

    /// Releases the port, and gives the log of the bytes exchanged.
    pub async fn close(&mut self) -> String {
        self.session.close().await;
        self.session.transcript().to_string()
    }
}

struct Listener {
    progress: Function,
    cancelled: std::cell::Cell<bool>,
}

impl Progress for Listener {
    fn finished(&self, steps: usize) {
        self.cancelled.set(
            self.progress
                .call1(&JsValue::NULL, &steps.into())
                .is_ok_and(|answer| answer.is_truthy()),
        );
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.get()
    }
}
