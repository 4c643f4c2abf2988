//! What a feature can ask for: a [`Request`] of another feature, or an [`Effect`] of the browser.

use std::rc::Rc;

use perigee_emulator::Steps;
use perigee_flasher::{Decision, Report, StoredGlyph};
use perigee_protocol::{Boot, Glyph, Key, Model};
use perigee_render::Playback;
use perigee_script::link::Link;
use web_sys::File;
use yew::prelude::*;

use crate::place::Place;

/// What a reducer asks for, in order.
pub(crate) type Requests = Vec<Request>;

/// What a feature asks of another. The workbench grants it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Request {
    Go(Place),
    Tell(Toast),

    ChooseModel(&'static Model),
    OpenExample(Link),
    OpenExampleFirmware,
    /// Say, above the editor, why a file was not opened.
    RefuseFile(String),
    InsertLines(String),
    InsertCode(u8),
    InsertGlyph(Glyph),
    GoToLine(usize),
    SetProbe {
        number: u8,
        sixteenths_celsius: Option<i16>,
    },
    InspectRecording(Vec<u8>),
    /// Start the script again, on the simulator and on a display that follows it.
    Run,
    /// A value has been set, for the simulator and for a display that was sent the script.
    ShowValues,
    /// The script has been replaced, and not by typing.
    StopFollowingScript,
    Embed(Subject),
    PutInProfile(Vec<StoredGlyph>),

    Connect,
    ConnectDemo,
    /// Connect to another display of the same kind, real or demo.
    Reconnect,
    Decide(Decision),

    /// No other feature has a part in this, so it goes straight on.
    Browser(Effect),
}

/// What only the browser can do, with the simulator, a port or the page. The app performs it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Effect {
    /// Start the script on the simulator, from a power-up.
    Run,
    /// Show the script's end, and then the screen that this step begins.
    SkipToEnd(Option<usize>),
    SetPlayback(Playback),
    /// Give the simulator the script's values as they are now.
    ShowValues,
    SetProbe {
        number: u8,
        sixteenths_celsius: Option<i16>,
    },
    Press(Key),
    Release(Key),
    PowerCycle(Boot),
    /// Stand in for a display on a port, listening at that rate or at the simulator's own.
    StartActing(Option<u32>),
    /// Go on acting, at another rate.
    ActAt(u32),
    StopActing,

    /// Start the worker that runs a compiled sketch.
    StartBoard,
    /// Send it this text.
    OrderBoard(String),
    StopBoard,
    /// Give the sketch's glass a new display.
    RenewBoardDisplay(&'static Model),
    WriteBoardDisplay(Vec<u8>),

    ChoosePort,
    OpenDemo,
    Decide(Decision),
    /// Send the part of these steps that needs no consent.
    Show(Steps),
    /// The same for the contrast and the brightness, which must not cut a drawing short.
    Adjust(Steps),
    /// Have the connected display follow the script's values as they are now.
    SendValues,
    Cancel,
    ClosePort,
    SaveLog,
    /// Save the report of a write, with the log, to be attached to a bug.
    SaveReport(Box<Report>),

    Read(File, Purpose),
    Save {
        name: String,
        bytes: Vec<u8>,
    },
    SavePicture,
    Copy {
        what: &'static str,
        text: String,
    },
    FocusEditor,
    FocusGlass,
    Update,
}

/// Passing news. The next one takes its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Toast {
    pub(crate) words: String,
    pub(crate) undo: Option<Undo>,
}

/// What a toast offers to take back. Each can also be had later, from its own feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Undo {
    Script,
    Profile,
    Memory,
}

/// What is to be embedded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Script,
    /// As JSON.
    Profile(Rc<str>),
}

/// What a file is opened as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A profile or a compiled sketch if it looks like one, and otherwise a script or bytes.
    Any,
    Profile,
    /// A picture for the startup screen.
    Logo,
    /// A picture for the script.
    Figure,
}

impl Request {
    pub(crate) fn tell(words: impl Into<String>) -> Self {
        Self::Tell(Toast { words: words.into(), undo: None })
    }

    pub(crate) fn save(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::Browser(Effect::Save { name: name.into(), bytes: bytes.into() })
    }
}

impl From<Effect> for Request {
    fn from(effect: Effect) -> Self {
        Self::Browser(effect)
    }
}

/// Lets a component make requests.
#[hook]
pub(crate) fn use_ask() -> Callback<Request> {
    use_context().unwrap_or_default()
}
