//! The `standwalk` program.

/// glibc keeps large freed blocks in an arena for each thread. Meshes come and go on many threads, so that
/// would hold on to hundreds of megabytes.
fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const M_MMAP_THRESHOLD: i32 = -3;
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        mallopt(M_MMAP_THRESHOLD, 128 << 10);
    }
}

fn main() -> std::process::ExitCode {
    // On a server, Mesa's device chooser looks for a desktop and prints errors that mean nothing.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    return_freed_memory();
    standwalk::Standwalk::new().run()
}
