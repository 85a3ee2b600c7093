//! The terminal that the program was started from, if there is one.

pub use own::{errors_are_heard, join};

#[cfg(windows)]
mod own {
    use std::os::windows::io::AsRawHandle;
    use windows_sys::Win32::{
        Foundation::INVALID_HANDLE_VALUE,
        System::Console::{
            ATTACH_PARENT_PROCESS, AttachConsole, GetStdHandle, STD_ERROR_HANDLE, STD_INPUT_HANDLE,
            STD_OUTPUT_HANDLE, SetStdHandle,
        },
    };

    /// Windows gives a program with a window no console, so that a double click opens none. This borrows the one of
    /// the shell. A stream that was sent to a file or a pipe stays there.
    #[expect(unsafe_code, reason = "these are calls into Windows")]
    pub fn join() {
        // SAFETY: the calls take no pointers, and each handle that is set is one that this process already had.
        unsafe {
            let streams = [STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE];
            let given = streams.map(|stream| (stream, GetStdHandle(stream)));
            AttachConsole(ATTACH_PARENT_PROCESS);
            for (stream, handle) in given {
                if !handle.is_null() && handle != INVALID_HANDLE_VALUE {
                    SetStdHandle(stream, handle);
                }
            }
        }
    }

    pub fn errors_are_heard() -> bool {
        !std::io::stderr().as_raw_handle().is_null()
    }
}

#[cfg(unix)]
mod own {
    use std::{
        fs::File,
        io::{self, IsTerminal},
        os::{fd::AsFd, unix::fs::FileTypeExt},
    };

    /// Here a program has its terminal from the start.
    pub fn join() {}

    /// A desktop sends a program's errors to /dev/null or to its journal, where the user does not look.
    pub fn errors_are_heard() -> bool {
        let stream = io::stderr().as_fd().try_clone_to_owned();
        let about = stream.and_then(|stream| File::from(stream).metadata());
        io::stderr().is_terminal()
            || about.is_ok_and(|about| about.is_file() || about.file_type().is_fifo())
    }
}
