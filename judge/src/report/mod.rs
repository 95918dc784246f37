//! Events and reports in; a terminal, JSON, JUnit or HTML out. Nothing is decided or added up here.

pub mod audit;
pub mod authoring;
pub mod batch;
pub mod diagnosis;
mod diff;
pub mod doctor;
pub mod html;
pub mod human;
pub mod junit;
pub mod listing;
mod output;
mod passing;
pub mod progress;
mod style;
mod table;
mod units;
mod warnings;

pub use output::{
    note, print, print_bytes, print_json, print_while_read, remark, show_error, warn,
};
pub use passing::Passing;
pub use style::{command_line, text};
pub use warnings::warnings;
