//! Starts workspaces and problems from templates.

mod cargo_member;
mod draft;
mod id;
mod init;
mod new_problem;
mod omissions;
mod templates;

pub use cargo_member::keep_out_of_cargo_workspace;
pub use draft::{ProblemDraft, taken_by};
pub use id::id_from;
pub use init::init;
pub use new_problem::{choose_extension, new_problem, write_empty_solution};
pub use omissions::Omissions;
