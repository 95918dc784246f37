//! The judge's end of a program's stdout or stderr.

use std::io::{self, ErrorKind, PipeReader, Read};
use std::os::fd::OwnedFd;

use rustix::event::{PollFd, PollFlags};
use rustix::fs::{Mode, OFlags};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

use super::platform;

/// A pipe that is read without blocking.
pub struct OutputPipe(Option<PipeReader>);

impl OutputPipe {
    /// A good size for the buffer of [`Self::read`]: what a pipe holds by default.
    pub const CHUNK: usize = 64 << 10;

    /// Returns the pipe, and the end that the program writes to.
    pub fn new() -> io::Result<(Self, OwnedFd)> {
        let (reader, writer) = io::pipe()?;
        rustix::io::ioctl_fionbio(&reader, true)?;
        Ok((Self(Some(reader)), writer.into()))
    }

    /// Like [`Self::new`], but the program sees a terminal, and so flushes each line by itself.
    pub fn like_terminal() -> io::Result<(Self, OwnedFd)> {
        let reader = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        fcntl_setfd(&reader, FdFlags::CLOEXEC)?;
        pty::grantpt(&reader)?;
        pty::unlockpt(&reader)?;
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let writer = rustix::fs::open(pty::ptsname(&reader, Vec::new())?, flags, Mode::empty())?;
        let mut settings = tcgetattr(&writer)?;
        settings.make_raw();
        tcsetattr(&writer, OptionalActions::Now, &settings)?;
        rustix::io::ioctl_fionbio(&reader, true)?;
        Ok((Self(Some(reader.into())), writer))
    }

    /// What the pipe holds now, which may be nothing.
    pub fn read<'a>(&mut self, buffer: &'a mut [u8]) -> io::Result<&'a [u8]> {
        let Some(reader) = &mut self.0 else {
            return Ok(&[]);
        };
        match reader.read(buffer) {
            Ok(0) => self.0 = None,
            // A terminal reports its end with EIO.
            Err(error) if error.raw_os_error() == Some(libc::EIO) => self.0 = None,
            Ok(length) => return Ok(&buffer[..length]),
            Err(error)
                if [ErrorKind::WouldBlock, ErrorKind::Interrupted].contains(&error.kind()) => {}
            Err(error) => return Err(error),
        }
        Ok(&[])
    }

    /// Whether the program has closed its end, and all that it wrote has been read.
    pub fn has_ended(&self) -> bool {
        self.0.is_none()
    }

    /// The descriptor to poll for more output, unless the pipe has ended.
    pub fn readiness(&self) -> Option<PollFd<'_>> {
        Some(PollFd::new(self.0.as_ref()?, PollFlags::IN))
    }

    /// Enlarges the pipe, so that a program that prints a lot blocks less often.
    pub(super) fn widen(&self) {
        if let Some(reader) = &self.0 {
            platform::widen_pipe(reader);
        }
    }
}
