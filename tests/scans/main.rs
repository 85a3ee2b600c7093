//! Raw scans become stands. The real ones are not ours to ship: `STANDWALK_FIELD_DATA` names their folder.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

mod real;
mod synthetic;
