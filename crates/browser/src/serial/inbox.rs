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
const LINE_ERRORS: [&str; 4] = ["BufferOverrunError", "BreakError", "FramingError", "ParityError"];
/// A timer this late may have jumped the queue ahead of bytes that had come.
const LATE: Duration = Duration::from_millis(50);

#[derive(Clone, Default)]
pub(super) struct Inbox(Rc<RefCell<Shared>>);

#[derive(Default)]
struct Shared {
    bytes: Vec<u8>,
    reader: Option<ReadableStreamDefaultReader>,
    stopping: bool,
    ended: bool,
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
                if !goes_on {
                    break;
                }
            }
            filled.notify(|shared| shared.ended = true);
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
                    let room = CAPACITY.saturating_sub(shared.bytes.len());
                    shared.bytes.extend(&bytes[..bytes.len().min(room)]);
                }),
                Ok(None) => return false,
                Err(error) => return LINE_ERRORS.contains(&error_name(error).as_str()),
            }
        }
    }

    /// What has come, or comes within `patience`; `None` once the port is gone.
    pub(super) async fn take(&self, patience: Duration) -> Option<Vec<u8>> {
        let has_news = |shared: &Shared| shared.ended || !shared.bytes.is_empty();
        if !patience.is_zero() {
            let due = clock::now() + patience;
            self.wait(patience, has_news).await;
            if clock::now() > due + LATE {
                self.wait(Duration::from_millis(5), has_news).await;
            }
        }
        let mut shared = self.0.borrow_mut();
        Some(std::mem::take(&mut shared.bytes)).filter(|bytes| !bytes.is_empty() || !shared.ended)
    }

    pub(super) fn has_ended(&self) -> bool {
        self.0.borrow().ended
    }

    /// Returns once the stream's lock is released, without which the port cannot close.
    pub(super) async fn stop(&self) {
        self.0.borrow_mut().stopping = true;
        let reader = self.0.borrow_mut().reader.take();
        if let Some(reader) = reader {
            _ = JsFuture::from(reader.cancel()).await;
        }
        self.wait(Duration::from_secs(2), |shared| shared.ended).await;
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
