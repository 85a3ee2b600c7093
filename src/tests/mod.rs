//! Tests that concern every wing.

pub mod messages;
