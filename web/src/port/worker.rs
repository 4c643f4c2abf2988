//! The one task that owns the port. It takes jobs in turn, and listens for keys between them.

use std::time::Duration;

use perigee_browser::SerialPort;
use perigee_flasher::{Failure, PortError, Progress, Remedy, Review, Session};
use yew::platform::spawn_local;

use super::{Demo, Port, TROUBLES};
use crate::{
    state::{
        State,
        connection::{Activity, Job},
    },
    store,
};

/// How long a new job may wait while the worker listens.
const LISTENING: Duration = Duration::from_millis(40);

/// Asks the person for a port, and looks for a display on it.
pub(crate) fn connect(_: &mut State) {
    spawn_local(async {
        let chosen = SerialPort::choose().await;
        store::update(|state| match chosen {
            Ok(port) => start(state, Port::Real(port)),
            Err(error) => {
                state.config.batch.is_waiting = false;
                // A port that is open already stays in use, with its display.
                if !state.connection.is_open {
                    state.fail(error.into());
                }
            }
        });
    });
}

pub(crate) fn connect_demo(state: &mut State) {
    start(state, Port::Demo(Demo::new(state.model(), TROUBLES[state.connection.demo_trouble].1)));
}

fn start(state: &mut State, port: Port) {
    state.forget_display();
    // A USB display's port goes with its power, and the last rungs of a rescue cut the power.
    let next = state.config.next_remedy();
    let resumes = !state.connection.is_open && matches!(port, Port::Real(_));
    let remedy =
        next.filter(|next| resumes && matches!(next, Remedy::PowerCycle | Remedy::Override));
    if remedy.is_none() {
        state.config.tried.clear();
    }
    (state.config.report, state.hardware.thermometers) = (None, None);
    let connection = &mut state.connection;
    connection.demo = if let Port::Demo(demo) = &port { Some(demo.clone()) } else { None };
    connection.heard.clear();
    connection.jobs.clear();
    if std::mem::replace(&mut connection.is_open, true) {
        connection.submit(Job::Switch(port));
    } else {
        spawn_local(work(Session::new(port)));
    }
    connection.submit(Job::Find(remedy.unwrap_or(Remedy::Scan)));
}

async fn work(mut session: Session<Port>) {
    let was_unplugged = loop {
        let job = store::update_quietly(|state| state.connection.jobs.pop_front());
        let result = match job {
            None => listen(&mut session).await,
            Some(Job::Show(review)) => {
                play(&mut session, &review, &Watcher { gives_way: true }).await
            }
            Some(Job::Close) => break false,
            Some(job) => perform(&mut session, job).await,
        };
        if let Err(failure) = result {
            store::update(|state| state.fail(failure));
        }
        if let Err(Failure::Port(error)) = result {
            break error == PortError::Unplugged;
        }
    };
    store::update(|state| {
        state.forget_display();
        // Only a display whose power was cut is expected back, to go on with its rescue.
        if !was_unplugged || state.connection.demo.is_some() {
            state.config.tried.clear();
        }
    });
    session.close().await;
    store::update(|state| {
        let connection = &mut state.connection;
        connection.transcript = session.transcript().to_string();
        // A port that was chosen while this one closed gets a worker of its own.
        while let Some(job) = connection.jobs.pop_front() {
            if let Job::Switch(port) = job {
                return spawn_local(work(Session::new(port)));
            }
        }
        (connection.is_open, connection.demo) = (false, None);
    });
}

async fn listen(session: &mut Session<Port>) -> Result<(), Failure> {
    // Cancelling a search can leave the port closed, and there is nothing to hear then.
    if session.baud().is_none() {
        perigee_browser::clock::sleep(LISTENING).await;
        return Ok(());
    }
    Watcher { gives_way: false }.received(&session.listen(LISTENING).await?);
    Ok(())
}

/// A job that the person waits for, and can cancel.
async fn perform(session: &mut Session<Port>, job: Job) -> Result<(), Failure> {
    let watcher = Watcher { gives_way: false };
    let begin = |activity| {
        store::update(|state| {
            (state.connection.activity, state.connection.cancelled) = (Some(activity), false)
        })
    };
    let result = match job {
        Job::Switch(port) => {
            begin(Activity::Finding);
            std::mem::replace(session, Session::new(port)).close().await;
            Ok(())
        }
        Job::Find(remedy) => {
            begin(Activity::Finding);
            store::update(State::forget_display);
            let found = session.rescue(remedy, &store::read(State::likely_rates), &watcher).await;
            let failure = found.as_ref().err().copied();
            store::update(|state| state.finish_search(remedy, found));
            failure.map_or(Ok(()), Err)
        }
        Job::Write(plan) => {
            begin(Activity::Writing { finished: 0, steps: plan.steps().len() });
            store::update(|state| state.connection.status = "Writing. Leave the cable in.".into());
            let report = session.write(&plan, &watcher).await;
            // The report has told of any failure; a dead port must still end the work.
            let is_dead = matches!(report.failure, Some(Failure::Port(_)));
            store::update(|state| {
                state.finish_write(&plan, report);
                state.connection.jobs.extend(is_dead.then_some(Job::Close));
            });
            Ok(())
        }
        Job::Play(review) => {
            begin(Activity::Playing);
            play(session, &review, &watcher).await.map(|()| store::update(State::finish_sending))
        }
        Job::ReadProbes => {
            begin(Activity::ReadingProbes);
            let found = session.thermometers(&store::read(State::profile_target)).await;
            found.map(|found| store::update(|state| state.hardware.thermometers = Some(found)))
        }
        Job::Show(_) | Job::Close => Ok(()),
    };
    store::update(|state| {
        (state.connection.activity, state.connection.transcript) =
            (None, session.transcript().to_string())
    });
    result
}

async fn play(
    session: &mut Session<Port>,
    review: &Review,
    watcher: &Watcher,
) -> Result<(), Failure> {
    let Some(mut target) = store::read(|state| state.connection.target.clone()) else {
        return Ok(());
    };
    let before = target.baud;
    let played = session.play(review, &mut target, watcher).await;
    if target.baud != before {
        store::update(|state| {
            state.connection.status =
                format!("The script moved the display to {} baud.", target.baud);
            state.connection.move_to(target.baud);
            state.config.pending = None;
        });
    }
    played.or_else(|failure| if failure == Failure::Cancelled { Ok(()) } else { Err(failure) })
}

struct Watcher {
    /// Whether any new job cancels this one.
    gives_way: bool,
}

impl Progress for Watcher {
    fn trying(&self, baud: u32) {
        store::update(|state| {
            state.connection.status = format!("Looking for a display at {baud} baud…")
        });
    }

    fn finished(&self, count: usize) {
        store::update(|state| {
            if let Some(Activity::Writing { finished, .. }) = &mut state.connection.activity {
                *finished = count;
            }
        });
    }

    fn received(&self, bytes: &[u8]) {
        if !bytes.is_empty() {
            store::update(|state| state.hear(bytes));
        }
    }

    fn is_cancelled(&self) -> bool {
        store::read(|state| {
            if self.gives_way {
                !state.connection.jobs.is_empty()
            } else {
                state.connection.cancelled
            }
        })
    }
}
