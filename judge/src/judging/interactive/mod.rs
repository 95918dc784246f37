//! Judges a solution that talks to an interactor.
//!
//! The judge carries every byte between the two. That gives a transcript, and it lets the verdict
//! follow the order of what was said, not the order in which two processes happened to be
//! scheduled:
//!
//! - When the interactor rejects, the solution is stopped without being told, so it cannot crash in
//!   reply.
//! - When the solution fails, the interactor is left to read all that was said, but never sees the
//!   end of it. So if it rejects, it rejects what the solution said before failing.
//! - When the solution closes its stdout and runs on, the interactor is told once it has read all
//!   and waits for more. The solution is then left to end, since it may yet crash or hang.

mod blame;
mod channel;
mod interaction;
mod participant;
mod relay;
mod transcript;

pub use interaction::Interaction;
