//! Carries what one program prints to the other's stdin, without ever blocking.

use std::io::{self, ErrorKind, PipeWriter, Write};
use std::os::fd::OwnedFd;

use rustix::event::{PollFd, PollFlags};

use crate::sandbox::OutputPipe;

/// A writer that is this many bytes ahead of its reader has to wait.
const MOST_IN_TRANSIT: usize = 1 << 20;

/// One direction of an exchange: the *speaker* writes and the *listener* reads.
pub struct Channel {
    speaker: OutputPipe,
    listener: Option<PipeWriter>,
    in_transit: Vec<u8>,
    printed: u64,
    /// What is printed past this many bytes is not passed on.
    most: u64,
}

/// The ends of a [`Channel`] that the two programs get.
pub struct ChannelEnds {
    pub speakers_stdout: OwnedFd,
    pub listeners_stdin: OwnedFd,
}

impl Channel {
    pub fn new(most: u64) -> io::Result<(Self, ChannelEnds)> {
        let (speaker, speakers_stdout) = OutputPipe::new()?;
        let (listeners_stdin, listener) = io::pipe()?;
        rustix::io::ioctl_fionbio(&listener, true)?;
        let channel = Self {
            speaker,
            listener: Some(listener),
            in_transit: Vec::new(),
            printed: 0,
            most,
        };
        Ok((
            channel,
            ChannelEnds {
                speakers_stdout,
                listeners_stdin: listeners_stdin.into(),
            },
        ))
    }

    /// Adds the descriptors to poll before [`Self::pump`] can make progress.
    pub fn add_waits<'a>(&'a self, waits: &mut Vec<PollFd<'a>>) {
        if self.has_room() {
            waits.extend(self.speaker.readiness());
        }
        if let Some(listener) = &self.listener
            && !self.in_transit.is_empty()
        {
            waits.push(PollFd::new(listener, PollFlags::OUT));
        }
    }

    /// Moves as many bytes as possible, and returns what the speaker newly printed.
    pub fn pump<'a>(&mut self, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
        let mut said: &[u8] = &[];
        if self.has_room() {
            let all = self.speaker.read(buffer)?;
            let allowed = self.most.saturating_sub(self.printed).min(all.len() as u64);
            self.printed += all.len() as u64;
            said = &all[..allowed as usize];
            self.in_transit.extend(said);
        }
        if !self.in_transit.is_empty() {
            self.deliver();
        }
        Ok(said)
    }

    fn deliver(&mut self) {
        match self
            .listener
            .as_mut()
            .map(|pipe| pipe.write(&self.in_transit))
        {
            Some(Ok(taken)) => drop(self.in_transit.drain(..taken)),
            Some(Err(error)) if error.kind() == ErrorKind::WouldBlock => {}
            // The listener is gone. Discard the bytes, so that the speaker gets no error.
            _ => self.in_transit.clear(),
        }
    }

    fn has_room(&self) -> bool {
        self.in_transit.len() < MOST_IN_TRANSIT
    }

    pub fn has_exceeded(&self) -> bool {
        self.printed > self.most
    }

    /// Whether the speaker has closed its stdout, and all its output has been passed on.
    pub fn is_exhausted(&self) -> bool {
        self.speaker.has_ended() && self.in_transit.is_empty()
    }

    /// Whether the listener has read everything in its pipe.
    pub fn is_all_read(&self) -> bool {
        self.listener
            .as_ref()
            .is_none_or(|pipe| rustix::io::ioctl_fionread(pipe).unwrap_or(0) == 0)
    }

    /// Lets the listener see the end of its input.
    pub fn close(&mut self) {
        self.listener = None;
    }

    pub fn is_closed(&self) -> bool {
        self.listener.is_none()
    }
}
