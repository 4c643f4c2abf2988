//! The line, and all that follows what happens on it. It does not know what kind of port it has.

use std::{collections::VecDeque, time::Duration};

use anyhow::Result;
use perigee_emulator::{Display, Line};
use perigee_protocol::{Step, rate};

use super::{Event, memory_file::MemoryFile, notices::Notices, port::Port, recorder::Recorder};

pub(super) struct Bench {
    pub(super) line: Line,
    pub(super) notices: Notices,
    pub(super) is_instant: bool,
    pub(super) memory_file: Option<MemoryFile>,
    pub(super) recorder: Option<Recorder>,
    port: Box<dyn Port>,
    /// Bytes that came without a rate. They go on the wire one by one, each at the rate that the
    /// display then has, since any of them may change it.
    waiting: VecDeque<u8>,
}

/// A display that has lost its rate understands nothing, so any will do for it.
pub(super) fn rate_of(display: &Display) -> u32 {
    display.baud().unwrap_or(rate::FACTORY)
}

impl Bench {
    pub(super) fn new(display: Display, port: Box<dyn Port>, notices: Notices) -> Self {
        Self {
            line: Line::new(display),
            notices,
            is_instant: false,
            memory_file: None,
            recorder: None,
            port,
            waiting: VecDeque::new(),
        }
    }

    /// Lets the line's time catch up with the clock.
    pub(super) fn advance_to(&mut self, now: Duration) -> Result<()> {
        while self.line.now() + self.line.backlog() <= now
            && let Some(byte) = self.waiting.pop_front()
        {
            send_when_idle(&mut self.line, byte);
            self.follow()?;
        }
        self.line.advance(now.saturating_sub(self.line.now()));
        self.follow()
    }

    pub(super) fn apply(&mut self, event: Event) -> Result<()> {
        match event {
            Event::Bytes(bytes, _) if self.is_instant => {
                self.line.send_instantly(&bytes);
                self.follow()?;
            }
            Event::Bytes(bytes, None) => {
                self.waiting.extend(bytes);
                self.advance_to(self.line.now())?;
            }
            Event::Bytes(bytes, Some(baud)) => {
                self.send_waiting();
                self.line.set_host_baud(baud);
                self.line.send(&bytes);
            }
            Event::HostLeft => self.check_last_command(),
            // These bytes are recorded once the display hears them.
            Event::Step(Step::Send(bytes)) => {
                self.send_waiting();
                self.line.send(&bytes);
            }
            Event::Step(step) => {
                if let Some(recorder) = &mut self.recorder {
                    recorder.step(&step, &self.line)?;
                }
                self.line.apply(&step);
            }
            Event::RemoveJumper => self.line.remove_override_jumper(),
            Event::Warning(warning) => self.notices.add(warning),
            Event::PrintState | Event::Quit => {}
        }
        Ok(())
    }

    /// Lets the display deal with all that is still on its way.
    pub(super) fn finish(&mut self) -> Result<()> {
        while let Some(byte) = self.waiting.pop_front() {
            send_when_idle(&mut self.line, byte);
            self.follow()?;
        }
        self.line.settle();
        self.follow()?;
        self.recorder.take().map_or(Ok(()), Recorder::finish)
    }

    /// Puts all the waiting bytes on the wire, so that later ones cannot overtake them.
    fn send_waiting(&mut self) {
        self.line.send(self.waiting.make_contiguous());
        self.waiting.clear();
    }

    /// The host's last bytes may still be on the wire, so a copy of the line runs ahead.
    fn check_last_command(&mut self) {
        let mut ahead = self.line.clone();
        for &byte in &self.waiting {
            send_when_idle(&mut ahead, byte);
        }
        ahead.settle();
        if let Some(warning) = ahead.display().unfinished() {
            let offset = warning.offset;
            self.notices.add(format!("byte {offset}: The host left in mid-command. {warning}"));
        }
    }

    /// Passes on what the last advance of the line brought about.
    fn follow(&mut self) -> Result<()> {
        let replies = self.line.receive();
        if !replies.is_empty() {
            self.port.write(&replies);
        }
        let host_baud = self.port.host_baud(rate_of(self.line.display()))?;
        self.line.set_host_baud(host_baud);
        if let Some(recorder) = &mut self.recorder {
            recorder.heard(&self.line)?;
        }
        self.memory_file.as_mut().map_or(Ok(()), |file| file.update(self.line.display()))
    }
}

/// Advances until the wire is free, and sends `byte` at the display's own rate.
fn send_when_idle(line: &mut Line, byte: u8) {
    line.advance(line.backlog());
    line.set_host_baud(rate_of(line.display()));
    line.send(&[byte]);
}
