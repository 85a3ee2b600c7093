//! The `standwalk` program.

// A double click must open no console. Commands print to the one that they were started from.
#![cfg_attr(feature = "app", windows_subsystem = "windows")]

#[expect(
    unsafe_code,
    reason = "setting a variable of the environment is unsafe"
)]
fn main() -> std::process::ExitCode {
    // On a server, Mesa's device chooser looks for a desktop and prints errors that mean nothing.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    standwalk::Standwalk::new().run()
}
