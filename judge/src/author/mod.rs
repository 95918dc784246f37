//! Making problems and their tests, and proving them sound.

pub mod add;
pub mod bundle;
pub mod generate;
pub mod one_output;
pub mod scaffold;
pub mod stress;
mod toolkit;
pub mod verify;

pub use toolkit::Toolkit;

/// Where the longest runs of bytes that `belong` are, such as the tokens or the numbers of a text.
fn runs(text: &[u8], belongs: impl Fn(u8) -> bool) -> Vec<std::ops::Range<usize>> {
    let mut end = 0;
    let all = text.chunk_by(|&a, &b| belongs(a) == belongs(b)).map(|run| {
        end += run.len();
        end - run.len()..end
    });
    all.filter(|run| belongs(text[run.start])).collect()
}
