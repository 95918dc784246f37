//! Runs the built judge as a user would, in throwaway workspaces.
//!
//! Every program here is bounded by itself, and aims only at files, sockets and processes that its test made.

mod harness;

mod authoring;
mod bundle;
mod docs;
mod faults;
mod files;
mod import;
mod interactive;
mod languages;
mod limits;
mod listen;
mod reports;
mod run;
mod sandbox;
mod shipped;
mod watch;
