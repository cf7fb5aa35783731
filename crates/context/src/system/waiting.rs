//! Reading that a cancellation ends, even from a pipe whose writer is silent.

use std::io::{self, Read};
use std::os::fd::AsFd;

use rank3_core::Cancellation;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{FileType, OFlags, fcntl_getfl, fcntl_setfl, fstat};
use rustix::io::Errno;

const TIME_BETWEEN_LOOKS: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };

/// On macOS, `poll` stays silent when the last writer of a named pipe closes it, and only a read tells.
/// Linux does the same reads in the builds for tests, so that they are tested.
const POLL_MAY_MISS_THE_END: bool = cfg!(any(not(target_os = "linux"), debug_assertions));

pub struct Cancellable<'a, R>(pub R, pub &'a Cancellation);

impl<R: Read + AsFd> Cancellable<'_, R> {
    /// Reads from a pipe, unless that would wait.
    fn read_at_once(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A terminal shares its flags with our output, which must keep waiting.
        if FileType::from_raw_mode(fstat(&self.0)?.st_mode) != FileType::Fifo {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        // Whoever handed us the pipe shares its flags, so they change for this one read only.
        let flags = fcntl_getfl(&self.0)?;
        fcntl_setfl(&self.0, flags | OFlags::NONBLOCK)?;
        let result = self.0.read(buffer);
        fcntl_setfl(&self.0, flags)?;
        result
    }
}

impl<R: Read + AsFd> Read for Cancellable<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.1.check()?;
            match poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&TIME_BETWEEN_LOOKS)) {
                Ok(0) if POLL_MAY_MISS_THE_END => match self.read_at_once(buffer) {
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                    result => return result,
                },
                Ok(0) | Err(Errno::INTR) => {}
                // Any other failure is for the read to report.
                _ => return self.0.read(buffer),
            }
        }
    }
}
