//! Doing what the workbench cannot.

use std::{cell::RefCell, rc::Rc, time::Duration};

use perigee_browser::{
    SerialPort, clock,
    files::{self, ReadError},
    operator::Order,
    page,
    storage::Journal,
};
use perigee_emulator::Display;
use perigee_protocol::{Boot, Key, Step};
use web_sys::File;
use yew::platform::spawn_local;

use super::{
    Message, acting, board,
    host::{Host, watched_stage},
    ports::{Demo, Port},
};
use crate::{
    configure, connection, module,
    module::editor::{Edit, Shades},
    place::Place,
    request::{Effect, Purpose, Request},
    script::menu::{self, Press},
    script::{self, Shown},
    shell::{Action, Banner, Scene},
    ui::dom,
};

const MAX_FILE_BYTES: usize = 64 << 20;

impl Host {
    pub(super) fn perform(&mut self, effect: Effect) {
        let script = self.workbench.script();
        let is_acting = self.workbench.is_acting();
        match effect {
            // While it acts as the display, the simulator belongs to the host.
            Effect::Run | Effect::SkipToEnd(_) | Effect::ShowValues if is_acting => {}
            Effect::Run => {
                self.simulator.show(script.powered_up());
                self.simulator.play(script.steps_with_values(), script.playback());
            }
            Effect::SkipToEnd(screen) => self.simulator.skip_to_end(screen),
            Effect::ShowValues => self.simulator.set_values(script.values()),
            Effect::SetPlayback(playback) => self.simulator.set_playback(playback),
            Effect::SetProbe { number, sixteenths_celsius } => {
                // Otherwise the script's next run has the probe.
                if is_acting {
                    self.operate(&Step::Probe { number, sixteenths_celsius });
                }
            }
            Effect::Press(key) => {
                self.tell_script_of(key);
                self.operate(&Step::Press(key));
            }
            Effect::Release(key) => {
                // A click is quicker than a finger on a real key.
                let stage = self.operated_demo().map_or(&self.simulator, Demo::stage);
                self.operate(&Step::Wait(stage.read(|display| display.debounce_left(key))));
                self.operate(&Step::Release(key));
            }
            Effect::PowerCycle(boot) => self.power_cycle(boot),
            Effect::StartActing(baud) => {
                self.stop_acting = Rc::default();
                let stand_in = acting::StandIn {
                    stage: self.simulator.clone(),
                    stop: Rc::clone(&self.stop_acting),
                    new_rate: Rc::clone(&self.acting_rate),
                    act: self.link.callback(|action| Message::Act(Action::Tools(action))),
                };
                spawn_local(stand_in.serve(script.powered_up_with_probes(), baud));
            }
            Effect::ActAt(baud) => self.acting_rate.set(Some(baud)),
            Effect::StopActing => self.stop_acting.set(true),

            Effect::StartBoard => {
                let act = self.link.callback(|action| Message::Act(Action::Firmware(action)));
                self.board = board::start(act);
            }
            Effect::OrderBoard(text) => {
                if let Some(board) = &self.board {
                    board.send(&text);
                }
            }
            Effect::StopBoard => self.board = None,
            Effect::RenewBoardDisplay(model) => self.board_stage.show(Display::new(model)),
            Effect::WriteBoardDisplay(bytes) => {
                self.board_stage.update(|display| display.write(&bytes))
            }

            Effect::ChoosePort => self.choose_port(),
            Effect::OpenDemo => {
                let demo = Demo::new(
                    self.workbench.connection().demo_line(script.model()),
                    watched_stage(&self.link),
                );
                self.link.send_message(Message::PortChosen(Port::Demo(demo)));
            }
            Effect::Decide(decision) => self.operator.order(Order::Decide(decision)),
            Effect::Show(steps) => self.operator.order(Order::Show(steps)),
            Effect::Adjust(steps) => self.operator.order(Order::Adjust(steps)),
            Effect::SendValues => self.operator.set_values(script.values()),
            Effect::Cancel => self.operator.cancel(),
            Effect::ClosePort => {
                self.demo = None;
                self.operator.order(Order::Close);
            }
            Effect::SaveLog => {
                let save = |log: String| files::save("perigee-log.txt", log.as_bytes());
                self.operator.order(Order::Log(Box::new(save)));
            }
            Effect::SaveReport(report) => {
                let save = move |log: String| {
                    files::save("perigee-report.txt", report.for_bug(&log).as_bytes())
                };
                self.operator.order(Order::Log(Box::new(save)));
            }

            Effect::Read(file, purpose) => {
                let shown = Shown::on(&self.simulator);
                self.link.send_future(async move { Message::Act(read(file, purpose, shown).await) })
            }
            Effect::Save { name, bytes } => files::save(&name, &bytes),
            Effect::SavePicture => {
                files::save_png(
                    "display.png",
                    self.simulator.read(Display::model),
                    &self.simulator.picture(),
                );
            }
            Effect::Copy { what, text } => {
                self.link.send_future(async move { Message::Act(copy(what, text).await) })
            }
            // Its tab may not have been drawn yet.
            Effect::FocusEditor => focus_once_drawn("editor"),
            Effect::FocusGlass => focus_once_drawn(module::PAD_ID),
            Effect::Update => {
                if let Some(update) = &self.update {
                    update.apply();
                }
            }
        }
    }

    pub(super) fn open(&mut self, port: Port) {
        let demo = if let Port::Demo(demo) = &port { Some(demo.clone()) } else { None };
        let is_demo = demo.is_some();
        // What was tried on a demo display says nothing of any other, nor the reverse.
        if self.demo.is_some() || is_demo {
            self.operator.order(Order::Close);
        }
        self.demo = demo;
        self.operator.order(match port {
            Port::Demo(_) => Order::Open(port, Box::new(Rc::new(RefCell::new(None)))),
            Port::Real(_) => Order::Open(port, Box::new(Journal)),
        });
        self.apply(Action::Connection(connection::Action::Begin { is_demo }));
    }

    fn choose_port(&self) {
        let operator = self.operator.clone();
        let link = self.link.clone();
        spawn_local(async move {
            match SerialPort::choose().await {
                Ok(port) => link.send_message(Message::PortChosen(Port::Real(port))),
                Err(error) => operator.order(Order::Refuse(error)),
            }
        });
    }

    /// The demo display, if keys and power switches are for it and not for the simulator.
    fn operated_demo(&self) -> Option<&Demo> {
        if self.workbench.scene() == Scene::Simulator { None } else { self.demo.as_ref() }
    }

    /// Only the simulator knows which code the key sends, and on which screen.
    fn tell_script_of(&self, key: Key) {
        if self.workbench.place() != Place::Script {
            return;
        }
        let code = self.simulator.read(|display| {
            let index = display.model().keypad.index(key)?;
            Some(display.settings().key_codes(display.model(), index).0)
        });
        if let Some(code) = code {
            let press = menu::Action::Press(Press { key, code, screen: self.simulator.screen() });
            self.link.send_message(Message::Act(Action::Script(script::Action::Menu(press))));
        }
    }

    fn operate(&self, step: &Step<Vec<u8>>) {
        match self.operated_demo() {
            Some(demo) => demo.apply(step),
            None if self.workbench.scene() == Scene::Simulator => {
                self.simulator.update(|display| display.apply(step))
            }
            None => {}
        }
    }

    /// On the simulator, this is when what a script saved becomes the memory that runs start from.
    fn power_cycle(&mut self, boot: Boot) {
        self.operate(&Step::PowerCycle(boot));
        if self.workbench.scene() == Scene::Simulator {
            let memory = self.simulator.read(|display| display.memory().clone());
            self.apply(Action::Script(script::Action::KeepMemory(memory.into())));
        }
    }
}

async fn read(file: File, purpose: Purpose, shown: Shown) -> Action {
    match purpose {
        Purpose::Figure => Action::Script(script::Action::Draw(
            Edit::PickPicture(read_picture(&file).await),
            shown,
        )),
        Purpose::Logo => Action::Configure(configure::Action::Screen(Edit::PickPicture(
            read_picture(&file).await,
        ))),
        Purpose::Any | Purpose::Profile => {
            Action::Open { name: file.name(), contents: read_bytes(&file).await, purpose }
        }
    }
}

async fn read_picture(file: &File) -> Result<Rc<Shades>, String> {
    let Some(image) = files::read_picture(file, Shades::MAX_SIDE).await else {
        let name = file.name();
        return Err(format!(
            "{name} could not be read as a picture. Use a PNG, JPEG, GIF or WebP file."
        ));
    };
    Ok(Shades::from_rgba(image.width() as usize, &image.data()).into())
}

async fn read_bytes(file: &File) -> Result<Vec<u8>, String> {
    files::read(file, MAX_FILE_BYTES).await.map_err(|error| match error {
        ReadError::TooLarge => "is larger than 64 MB. `perigee run` takes any size.".into(),
        ReadError::Unreadable => "could not be read. Is it a folder?".into(),
    })
}

async fn copy(what: &str, text: String) -> Action {
    if page::copy(&text).await {
        Action::Ask(Request::tell(format!("{what} is on the clipboard.")))
    } else {
        Action::Raise(Banner::Uncopied(text))
    }
}

fn focus_once_drawn(id: &'static str) {
    spawn_local(async move {
        clock::sleep(Duration::ZERO).await;
        dom::focus(id);
    });
}
