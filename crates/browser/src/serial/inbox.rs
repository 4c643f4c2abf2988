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
pub(super) struct Inbox(Rc<RefCell<Buffer>>);

#[derive(Default)]
struct Buffer {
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
        spawn_local(inbox.clone().fill(port));
        inbox
    }

    /// Reads one stream after another, until the port gives no more.
    async fn fill(self, port: WebPort) {
        let mut cause = PortError::Unplugged;
        while let Some(stream) = port.readable() {
            if self.0.borrow().stopping {
                break;
            }
            let reader: ReadableStreamDefaultReader = stream.get_reader().unchecked_into();
            self.0.borrow_mut().reader = Some(reader.clone());
            let was_line_error = self.read_stream(&reader).await;
            reader.release_lock();
            self.0.borrow_mut().line_errors += 1;
            if self.0.borrow().line_errors > MAX_LINE_ERRORS {
                cause = PortError::Faulty;
                break;
            }
            if !was_line_error {
                break;
            }
        }
        self.notify(|buffer| buffer.ending = Some(cause));
    }

    /// Returns whether the stream ended in a mere line error.
    async fn read_stream(&self, reader: &ReadableStreamDefaultReader) -> bool {
        loop {
            let chunk: Chunk = match JsFuture::from(reader.read()).await {
                Ok(chunk) => chunk.unchecked_into(),
                Err(error) => return LINE_ERRORS.contains(&error_name(error).as_str()),
            };
            let Some(bytes) = chunk.value() else { return false };
            self.notify(|buffer| {
                buffer.line_errors = 0;
                let room = CAPACITY.saturating_sub(buffer.bytes.len());
                buffer.bytes.extend(&bytes[..bytes.len().min(room)]);
            });
        }
    }

    /// What has come, or comes within `patience`; then, once reading has ended, why it did.
    pub(super) async fn take(&self, patience: Duration) -> Result<Vec<u8>, PortError> {
        let has_news = |buffer: &Buffer| buffer.ending.is_some() || !buffer.bytes.is_empty();
        if !patience.is_zero() {
            let due = clock::now() + patience;
            self.wait(patience, has_news).await;
            if clock::now() > due + LATE {
                self.wait(Duration::from_millis(5), has_news).await;
            }
        }
        let mut buffer = self.0.borrow_mut();
        match buffer.ending {
            Some(cause) if buffer.bytes.is_empty() => Err(cause),
            _ => Ok(std::mem::take(&mut buffer.bytes)),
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
        self.wait(Duration::from_secs(2), |buffer| buffer.ending.is_some()).await;
    }

    async fn wait(&self, patience: Duration, is_ready: impl Fn(&Buffer) -> bool) {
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

    fn notify(&self, change: impl FnOnce(&mut Buffer)) {
        change(&mut self.0.borrow_mut());
        let waker = self.0.borrow_mut().waker.take();
        if let Some(waker) = waker {
            waker.wake();
        }
    }
}
