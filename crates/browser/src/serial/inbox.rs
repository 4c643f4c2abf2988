//! One read loop fills a buffer, and readers time out against the buffer, so no byte is ever lost
//! to an abandoned read.

use std::{
    cell::RefCell,
    future::poll_fn,
    pin::pin,
    rc::Rc,
    task::{Poll, Waker},
    time::Duration,
};

use perigee_flasher::PortError;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::{JsFuture, spawn_local};
use web_sys::ReadableStreamDefaultReader;

use super::{
    bindings::{Chunk, WebPort},
    error_name,
};
use crate::clock;

/// What nobody reads is dropped beyond this.
const CAPACITY: usize = 1 << 20;
/// After these the port gives a new stream, and goes on.
const LINE_ERRORS: [&str; 5] =
    ["BufferOverrunError", "BreakError", "FramingError", "ParityError", "UnknownError"];
/// A port that gives this many of them in a row, and no byte, is not going to recover.
const MAX_LINE_ERRORS: usize = 1000;
/// A timer this late may have jumped the queue ahead of bytes that had come.
const LATE: Duration = Duration::from_millis(50);

#[derive(Clone, Default)]
pub(super) struct Inbox(Rc<RefCell<Shared>>);

#[derive(Default)]
struct Shared {
    bytes: Vec<u8>,
    reader: Option<ReadableStreamDefaultReader>,
    stopping: bool,
    line_errors: usize,
    ending: Option<PortError>,
    waker: Option<Waker>,
}

impl Inbox {
    pub(super) fn fill_from(port: WebPort) -> Self {
        let inbox = Self::default();
        let filled = inbox.clone();
        spawn_local(async move {
            while let Some(stream) = port.readable().filter(|_| !filled.0.borrow().stopping) {
                let reader: ReadableStreamDefaultReader = stream.get_reader().unchecked_into();
                filled.0.borrow_mut().reader = Some(reader.clone());
                let goes_on = filled.read_stream(&reader).await;
                reader.release_lock();
                filled.0.borrow_mut().line_errors += 1;
                if !goes_on || filled.0.borrow().line_errors > MAX_LINE_ERRORS {
                    break;
                }
            }
            filled.notify(|shared| {
                let is_faulty = shared.line_errors > MAX_LINE_ERRORS;
                shared.ending =
                    Some(if is_faulty { PortError::Faulty } else { PortError::Unplugged });
            });
        });
        inbox
    }

    /// Returns whether the stream ended in a mere line error.
    async fn read_stream(&self, reader: &ReadableStreamDefaultReader) -> bool {
        loop {
            match JsFuture::from(reader.read())
                .await
                .map(|chunk| chunk.unchecked_into::<Chunk>().value())
            {
                Ok(Some(bytes)) => self.notify(|shared| {
                    shared.line_errors = 0;
                    let room = CAPACITY.saturating_sub(shared.bytes.len());
                    shared.bytes.extend(&bytes[..bytes.len().min(room)]);
                }),
                Ok(None) => return false,
                Err(error) => return LINE_ERRORS.contains(&error_name(error).as_str()),
            }
        }
    }

    /// What has come, or comes within `patience`; then, once reading has ended, why it did.
    pub(super) async fn take(&self, patience: Duration) -> Result<Vec<u8>, PortError> {
        let has_news = |shared: &Shared| shared.ending.is_some() || !shared.bytes.is_empty();
        if !patience.is_zero() {
            let due = clock::now() + patience;
            self.wait(patience, has_news).await;
            if clock::now() > due + LATE {
                self.wait(Duration::from_millis(5), has_news).await;
            }
        }
        let mut shared = self.0.borrow_mut();
        match shared.ending {
            Some(cause) if shared.bytes.is_empty() => Err(cause),
            _ => Ok(std::mem::take(&mut shared.bytes)),
        }
    }

    pub(super) fn ending(&self) -> Option<PortError> {
        self.0.borrow().ending
    }

    /// Returns once the stream's lock is released, without which the port cannot close.
    pub(super) async fn stop(&self) {
        self.0.borrow_mut().stopping = true;
        let reader = self.0.borrow_mut().reader.take();
        if let Some(reader) = reader {
            _ = JsFuture::from(reader.cancel()).await;
        }
        self.wait(Duration::from_secs(2), |shared| shared.ending.is_some()).await;
    }

    async fn wait(&self, patience: Duration, is_ready: impl Fn(&Shared) -> bool) {
        let mut timer = pin!(clock::sleep(patience));
        poll_fn(|context| {
            if is_ready(&self.0.borrow()) {
                return Poll::Ready(());
            }
            self.0.borrow_mut().waker = Some(context.waker().clone());
            timer.as_mut().poll(context)
        })
        .await;
    }

    fn notify(&self, change: impl FnOnce(&mut Shared)) {
        change(&mut self.0.borrow_mut());
        let waker = self.0.borrow_mut().waker.take();
        if let Some(waker) = waker {
            waker.wake();
        }
    }
}
