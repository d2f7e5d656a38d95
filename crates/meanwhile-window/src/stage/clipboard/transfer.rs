//! Moving text to and from another application, which may stall or never stop.

use std::fs::File;
use std::io::{ErrorKind, Read, Write};
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::thread;
use std::time::Instant;

use rustix::event::{PollFd, PollFlags, poll};
use rustix::io::{Errno, ioctl_fionbio};

use super::MOST_BYTES;

/// Blocks until there is something to read, and gives `None` if the deadline comes first.
pub(super) fn wait_to_read(source: impl AsFd, deadline: Instant) -> Option<()> {
    loop {
        let left = deadline.checked_duration_since(Instant::now())?.try_into().ok()?;
        match poll(&mut [PollFd::new(&source, PollFlags::IN)], Some(&left)) {
            Ok(0) | Err(Errno::INTR) => {}
            ready => return ready.ok().map(drop),
        }
    }
}

/// All that comes through a pipe, if it is UTF-8 and ends in time and within the limit.
pub(super) fn receive(mut pipe: impl Read + AsFd, deadline: Instant) -> Option<String> {
    let (mut bytes, mut chunk) = (Vec::new(), vec![0; 1 << 16]);
    while bytes.len() <= MOST_BYTES {
        wait_to_read(&pipe, deadline)?;
        match pipe.read(&mut chunk) {
            Ok(0) => return String::from_utf8(bytes).ok(),
            Ok(count) => bytes.extend_from_slice(&chunk[..count]),
            Err(cause) if cause.kind() == ErrorKind::Interrupted => {}
            Err(_) => return None,
        }
    }
    None
}

/// Writes on a thread of its own, since the reader sets the pace. If that fails, only the reader
/// is the worse for it.
pub(super) fn send(text: Arc<str>, pipe: OwnedFd) {
    _ = thread::Builder::new().name("meanwhile copy".into()).spawn(move || {
        // The reader made the pipe, and may have made both ends non-blocking.
        ioctl_fionbio(&pipe, false)?;
        File::from(pipe).write_all(text.as_bytes())
    });
}

#[cfg(test)]
mod tests {
    use std::io::pipe;
    use std::time::Duration;

    use super::*;

    fn sent(text: &str) -> Option<String> {
        let (reader, writer) = pipe().unwrap();
        ioctl_fionbio(&writer, true).unwrap();
        send(text.into(), writer.into());
        receive(reader, Instant::now() + Duration::from_secs(600))
    }

    #[test]
    fn text_arrives_whole_up_to_the_limit() {
        let longest = "é".repeat(MOST_BYTES / 2);
        assert!(sent(&longest).is_some_and(|text| text == longest));
        assert!(sent(&(longest + ".")).is_none());
    }

    #[test]
    fn half_a_text_is_given_up_at_the_deadline() {
        let (reader, mut writer) = pipe().unwrap();
        writer.write_all(b"half").unwrap();
        assert_eq!(receive(reader, Instant::now() + Duration::from_millis(20)), None);
    }
}
