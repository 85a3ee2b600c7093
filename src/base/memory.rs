//! Hints to Linux and glibc about memory. Elsewhere they do nothing.
#![allow(unsafe_code, reason = "they are calls into the C library")]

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
        /// glibc starts from this too, but raises it whenever such a block is freed.
        const LARGE_BLOCK_BYTES: i32 = 128 << 10;
        const M_TRIM_THRESHOLD: i32 = -1;
        /// A software renderer frees about this much after each frame, and needs it again for the next.
        const KEPT_BYTES: i32 = 16 << 20;

        unsafe extern "C" {
            safe fn mallopt(parameter: i32, value: i32) -> i32;
        }
        mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK_BYTES);
        mallopt(M_TRIM_THRESHOLD, KEPT_BYTES);
    }
}

/// Asks for huge pages for a large buffer. Taking small pages one by one would cost as much as filling them.
pub fn prefer_huge_pages<T>(room: &mut [std::mem::MaybeUninit<T>]) {
    const HUGE_PAGE: usize = 2 << 20;
    let skipped = room.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
    let length = size_of_val(room).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;

    if length > 0 {
        #[cfg(target_os = "linux")]
        {
            const MADV_HUGEPAGE: i32 = 14;
            unsafe extern "C" {
                fn madvise(start: *mut u8, length: usize, advice: i32) -> i32;
            }
            // SAFETY: the range lies within `room`, and this advice changes none of its contents.
            unsafe {
                madvise(
                    room.as_mut_ptr().cast::<u8>().add(skipped),
                    length,
                    MADV_HUGEPAGE,
                )
            };
        }
    }
}
