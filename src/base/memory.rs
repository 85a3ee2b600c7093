//! Hands freed memory back to the system. Other allocators than glibc's need no asking.

/// glibc keeps what each thread has freed for that thread alone, which after opening a stand is tens of megabytes.
pub fn return_freed() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        unsafe extern "C" {
            safe fn malloc_trim(keep_bytes: usize) -> i32;
        }
        malloc_trim(0);
    }
}

/// From now on, large blocks go back as soon as they are freed. Meshes come and go on many threads.
pub fn return_large_blocks() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const M_MMAP_THRESHOLD: i32 = -3;
        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        mallopt(M_MMAP_THRESHOLD, 128 << 10);
    }
}
