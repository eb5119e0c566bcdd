//! Standard output, standard error and the progress bar.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anapole::message::Message;
use anapole::{Error, Result};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that is done sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// Writes to standard output. The work is done, so a reader that has left changes nothing.
pub fn print(bytes: &[u8]) -> Result<()> {
    let mut stdout = io::stdout();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::Write(error)),
        _ => Ok(()),
    }
}

/// Writes to standard error. If that is closed too, nobody is left to tell.
pub fn tell(label: &str, message: &Message) {
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

/// Runs `work` with a listener for its progress. A bar appears on a terminal, if the work is long
/// and does not write its own output there.
pub fn with_progress<T>(
    uses_stdout: bool,
    work: impl FnOnce(&(dyn Fn(usize, usize) + Sync)) -> T,
) -> T {
    if !io::stderr().is_terminal() || (uses_stdout && io::stdout().is_terminal()) {
        return work(&|_, _| ());
    }
    let style = ProgressStyle::with_template("{spinner} {wide_bar} {percent}% {elapsed}")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar =
        &ProgressBar::with_draw_target(Some(1), ProgressDrawTarget::hidden()).with_style(style);
    // Nothing is ever sent: the channel closes when the work ends, and that wakes the other thread.
    let (running, finished) = mpsc::channel::<()>();
    let result = std::thread::scope(|scope| {
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.enable_steady_tick(TICK);
            }
        });
        let _running = running;
        work(&|done, total| {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        })
    });
    bar.finish_and_clear();
    result
}
