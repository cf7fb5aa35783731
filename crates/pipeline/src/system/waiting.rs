//! Reading that a cancellation ends, even from a pipe whose writer is silent.

use std::io::{self, Read};
use std::os::fd::AsFd;

use rank3_core::Cancellation;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;

const TIME_BETWEEN_LOOKS: Timespec = Timespec { tv_sec: 0, tv_nsec: 100_000_000 };

pub(crate) struct Cancellable<'a, R>(pub(crate) R, pub(crate) &'a Cancellation);

impl<R: Read + AsFd> Read for Cancellable<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            self.1.check()?;
            match poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&TIME_BETWEEN_LOOKS)) {
                Ok(0) | Err(Errno::INTR) => {}
                // Any other failure is for the read to report.
                _ => return self.0.read(buffer),
            }
        }
    }
}
