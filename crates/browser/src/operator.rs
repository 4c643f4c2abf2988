//! The one task that owns a connection. It takes orders in turn, and listens between them.

use std::{
    cell::{Cell, RefCell},
    collections::VecDeque,
    rc::Rc,
    time::Duration,
};

use perigee_emulator::{Steps, Values};
use perigee_flasher::{
    Connection, Course, Decision, JournalStore, Outcome, PortError, Progress, Stage, Transport,
};
use wasm_bindgen_futures::spawn_local;

use crate::clock;

/// How long a new order may wait while the operator listens.
const LISTENING: Duration = Duration::from_millis(25);

/// Something for a connection to do.
pub enum Order<T> {
    Open(T, Box<dyn JournalStore>),
    /// No port came of asking for one.
    Refuse(PortError),
    Decide(Decision),
    /// Send what needs no consent. Any later order but `Adjust` cuts this short.
    Show(Steps),
    /// The same for steps that draw nothing, and so neither replace a `Show` nor give way to one.
    Adjust(Steps),
    /// Hand over the log of all that has been exchanged.
    Log(Box<dyn FnOnce(String)>),
    Close,
}

impl<T> Order<T> {
    const fn replaces(&self, waiting: &Self) -> bool {
        matches!(
            (self, waiting),
            (Self::Show(_) | Self::Close, Self::Show(_))
                | (Self::Adjust(_) | Self::Close, Self::Adjust(_))
        )
    }
}

/// What a connection tells.
#[derive(Clone, Debug, PartialEq)]
pub enum News {
    MovedOn(Rc<Course>),
    Trying { baud: u32 },
    Finished { steps: usize },
    Ended { step: usize, outcome: Outcome },
    Received(Vec<u8>),
}

/// While no port is open and no order waits, it has no task and no timer. Clones share one operator.
pub struct Operator<T>(Rc<Desk<T>>);

/// What the operator shares with its task.
struct Desk<T> {
    /// `None` while the task has it.
    connection: RefCell<Option<Connection<T>>>,
    orders: RefCell<VecDeque<Order<T>>>,
    values: RefCell<Values>,
    is_cancelled: Cell<bool>,
    is_showing: Cell<bool>,
    listener: Box<dyn Fn(News)>,
}

impl<T: Transport + 'static> Operator<T> {
    pub fn new(listener: impl Fn(News) + 'static) -> Self {
        Self(Rc::new(Desk {
            connection: RefCell::new(Some(Connection::default())),
            orders: RefCell::default(),
            values: RefCell::default(),
            is_cancelled: Cell::new(false),
            is_showing: Cell::new(false),
            listener: Box::new(listener),
        }))
    }

    pub fn order(&self, order: Order<T>) {
        let cuts_short = match order {
            Order::Close => true,
            Order::Adjust(_) => false,
            _ => self.0.is_showing.get(),
        };
        if cuts_short {
            self.cancel();
        }
        let mut orders = self.0.orders.borrow_mut();
        orders.retain(|waiting| !order.replaces(waiting));
        orders.push_back(order);
        if let Some(connection) = self.0.connection.take() {
            spawn_local(Rc::clone(&self.0).work(connection));
        }
    }

    /// Has the script that was sent, or is about to be, show these. Unlike an order, it cuts nothing short.
    pub fn set_values(&self, values: Values) {
        self.0.values.replace(values);
    }

    /// Stops the present work, between two commands.
    pub fn cancel(&self) {
        self.0.is_cancelled.set(true);
    }
}

impl<T> Clone for Operator<T> {
    fn clone(&self) -> Self {
        Self(Rc::clone(&self.0))
    }
}

impl<T: Transport> Desk<T> {
    async fn work(self: Rc<Self>, mut connection: Connection<T>) {
        let mut given = None;
        loop {
            // The clock is read here, and not by the page, so that it runs on in a hidden tab.
            clock::fill(&mut self.values.borrow_mut());
            if given.as_ref() != Some(&*self.values.borrow()) {
                connection.set_values(given.insert(self.values.borrow().clone()));
            }
            let order = self.orders.borrow_mut().pop_front();
            self.is_cancelled.set(false);
            self.is_showing.set(matches!(order, Some(Order::Show(_))));
            match order {
                Some(Order::Open(port, journal)) => connection.open(port, journal, &*self).await,
                Some(Order::Refuse(error)) => connection.refuse(error, &*self),
                Some(Order::Decide(decision)) => connection.decide(decision, &*self).await,
                Some(Order::Show(steps) | Order::Adjust(steps)) => {
                    connection.show(&steps, &*self).await
                }
                Some(Order::Log(take)) => take(connection.transcript().to_string()),
                Some(Order::Close) => connection.close(&*self).await,
                None if *connection.course().stage() == Stage::Closed => break,
                None if connection.listen(LISTENING, &*self).await => {}
                None => clock::sleep(LISTENING).await,
            }
        }
        self.connection.replace(Some(connection));
    }
}

impl<T> Progress for Desk<T> {
    fn moved_on(&self, course: &Course) {
        (self.listener)(News::MovedOn(course.clone().into()));
    }

    fn trying(&self, baud: u32) {
        (self.listener)(News::Trying { baud });
    }

    fn finished(&self, steps: usize) {
        (self.listener)(News::Finished { steps });
    }

    fn ended(&self, step: usize, outcome: Outcome) {
        (self.listener)(News::Ended { step, outcome });
    }

    fn received(&self, bytes: &[u8]) {
        if !bytes.is_empty() {
            (self.listener)(News::Received(bytes.into()));
        }
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.get()
    }
}
