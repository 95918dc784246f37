//! A solution's stdin, from a file or as it arrives.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::OwnedFd;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::{FileContext, Result};
use crate::files;
use crate::workspace::text;

pub struct LiveInput {
    pub(super) stdin: OwnedFd,
    /// All that has arrived has been passed on, and more may come.
    pub(super) is_dry: Arc<AtomicBool>,
}

/// Notes when it is waiting.
struct WaitTracker<R> {
    source: R,
    is_dry: Arc<AtomicBool>,
}

/// Writes to the solution, and keeps a copy.
struct Tee {
    pipe: io::PipeWriter,
    copy: File,
}

impl LiveInput {
    pub fn of_file(path: &Path) -> Result<Self> {
        Ok(Self {
            stdin: files::open_regular(path).cannot("read", path)?.into(),
            is_dry: Arc::default(),
        })
    }

    /// Passes `source` on from another thread, decoded unless it `is_raw`, and keeps it as `copy`.
    pub fn of_stream(
        source: impl Read + Send + 'static,
        is_raw: bool,
        copy: &Path,
    ) -> Result<Self> {
        let (stdin, pipe) = io::pipe().cannot("read", Path::new("stdin"))?;
        let is_dry = Arc::new(AtomicBool::new(false));
        let mut source = WaitTracker {
            source,
            is_dry: is_dry.clone(),
        };
        let mut sink = Tee {
            pipe,
            copy: files::recreate(copy).cannot("write", copy)?,
        };
        // It ends with an error once the solution has gone, or else with the judge.
        let pass_on = move || {
            if is_raw {
                return io::copy(&mut source, &mut sink).map(drop);
            }
            text::decode_live(source, &mut sink)
        };
        let thread = std::thread::Builder::new().spawn(pass_on);
        thread.cannot("read", Path::new("stdin"))?;
        let stdin = stdin.into();
        Ok(Self { stdin, is_dry })
    }
}

impl<R: Read> Read for WaitTracker<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.is_dry.store(true, Ordering::Relaxed);
        let outcome = self.source.read(buffer);
        self.is_dry.store(false, Ordering::Relaxed);
        outcome
    }
}

impl Write for Tee {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // The copy is only for a diagnosis.
        let _ = self.copy.write_all(bytes);
        self.pipe.write_all(bytes)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
