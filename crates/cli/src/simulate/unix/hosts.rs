//! Whether any host has the terminal open. Only Linux tells; elsewhere one is taken to have it.

pub(super) use system::Hosts;

#[cfg(target_os = "linux")]
mod system {
    use std::{
        mem::MaybeUninit,
        os::fd::{AsFd, BorrowedFd, OwnedFd},
        path::Path,
        sync::{Mutex, PoisonError},
    };

    use rustix::fs::inotify::{self, CreateFlags, ReadFlags, WatchFlags};

    pub(in crate::simulate::unix) struct Hosts {
        events: OwnedFd,
        count: Mutex<usize>,
    }

    impl Hosts {
        pub(in crate::simulate::unix) fn watch(device: &Path) -> rustix::io::Result<Self> {
            let events = inotify::init(CreateFlags::NONBLOCK | CreateFlags::CLOEXEC)?;
            // The kernel merges equal events that follow each other. The folder's events part them.
            for path in device.ancestors().take(2) {
                inotify::add_watch(&events, path, WatchFlags::OPEN | WatchFlags::CLOSE)?;
            }
            Ok(Self { events, count: Mutex::new(0) })
        }

        /// It is readable when a host has come or gone.
        pub(in crate::simulate::unix) fn descriptor(&self) -> Option<BorrowedFd<'_>> {
            Some(self.events.as_fd())
        }

        /// Calls `when_deserted` for each time that the last host has left since the last call.
        pub(in crate::simulate::unix) fn any(&self, when_deserted: impl Fn()) -> bool {
            let mut count = self.count.lock().unwrap_or_else(PoisonError::into_inner);
            let mut buffer = [MaybeUninit::uninit(); 1024];
            let mut reader = inotify::Reader::new(&self.events, &mut buffer);
            while let Ok(event) = reader.next() {
                if event.file_name().is_some() {
                    continue;
                } else if event.events().contains(ReadFlags::OPEN) {
                    *count += 1;
                } else if event
                    .events()
                    .intersects(ReadFlags::CLOSE_WRITE | ReadFlags::CLOSE_NOWRITE)
                {
                    *count = count.saturating_sub(1);
                    if *count == 0 {
                        when_deserted();
                    }
                }
            }
            *count > 0
        }
    }
}

#[cfg(not(target_os = "linux"))]
mod system {
    use std::{os::fd::BorrowedFd, path::Path};

    pub(in crate::simulate::unix) struct Hosts;

    impl Hosts {
        pub(in crate::simulate::unix) fn watch(_: &Path) -> rustix::io::Result<Self> {
            Ok(Self)
        }

        pub(in crate::simulate::unix) fn descriptor(&self) -> Option<BorrowedFd<'_>> {
            None
        }

        pub(in crate::simulate::unix) fn any(&self, _: impl Fn()) -> bool {
            true
        }
    }
}
