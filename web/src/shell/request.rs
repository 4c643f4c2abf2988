use perigee_emulator::Steps;
use perigee_flasher::{Decision, StoredGlyph};
use perigee_protocol::{Boot, Glyph, Key, Model};
use perigee_render::Playback;
use perigee_script::link::Link;
use web_sys::File;

use super::{Place, Toast};
use crate::share::Subject;

/// What a reducer asks for, in order.
pub(crate) type Requests = Vec<Request>;

/// Something that a feature wants and cannot do by itself.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Request {
    // The workbench passes these on to another feature.
    Go(Place),
    Tell(Toast),
    ChooseModel(&'static Model),
    OpenExample(Link),
    InsertLines(String),
    InsertCode(u8),
    InsertGlyph(Glyph),
    GoToLine(usize),
    SetProbe {
        number: u8,
        sixteenths_celsius: Option<i16>,
    },
    InspectRecording(Vec<u8>),
    Embed(Subject),
    PutInProfile(Vec<StoredGlyph>),
    /// The script has been replaced, and not by typing.
    StopFollowingScript,

    // The app does these with the simulator.
    /// Start the script from a power-up.
    Run,
    /// Show the script's end, and then the screen that this step begins.
    SkipToEnd(Option<usize>),
    SetPlayback(Playback),
    Press(Key),
    Release(Key),
    PowerCycle(Boot),
    /// Stand in for a display on a port, listening at that rate or at the simulator's own.
    StartActing(Option<u32>),
    /// Go on acting, at another rate.
    ActAt(u32),
    StopActing,

    // These with the port.
    Connect,
    ConnectDemo,
    /// Connect to another display of the same kind, real or demo.
    Reconnect,
    Decide(Decision),
    /// Send the part of these steps that needs no consent.
    Show(Steps),
    Cancel,
    ClosePort,
    SaveLog,

    // And these with the browser.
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
    Update,
}

/// What a file is opened as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A profile if it looks like one, and otherwise a script or bytes.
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
        Self::Save { name: name.into(), bytes: bytes.into() }
    }
}
