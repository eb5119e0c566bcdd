//! Stops long work from another thread, as a front end does on Ctrl-C.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::base::error::{Error, Result};

thread_local! {
    /// Set on the threads that [`Cancellation::run`] starts, and on no others.
    static WATCHED: OnceCell<Cancellation> = const { OnceCell::new() };
}

/// A switch that stops any function of this library. Its clones are the same switch.
///
/// ```
/// use anapole::cancel::Cancellation;
/// use anapole::{Case, Error, Outputs, VerifyOptions, report_verify};
///
/// let case = Case::new(Case::preset("fig3")?.sphere, "340:450:1e7".parse()?);
/// let cancellation = Cancellation::new();
/// let outputs = Outputs::default().progress(|done, _| {
///     if done > 100 {
///         cancellation.cancel();
///     }
/// });
/// let result = cancellation.run(|| report_verify(&case, VerifyOptions::default(), outputs));
/// assert!(matches!(result, Err(Error::Cancelled)));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Cancellation {
    is_cancelled: Arc<AtomicBool>,
}

impl Cancellation {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the work that runs under this switch, now or later. It returns at once.
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Ordering::Relaxed)
    }

    /// Runs `work` and returns its result, or [`Error::Cancelled`] if the switch is thrown before
    /// it ends.
    ///
    /// The work gets a rayon pool of its own, as large as the current one, so no other work is
    /// ever stopped with it. Starting that pool is worth it for a sweep, not for one coefficient.
    ///
    /// # Errors
    /// Fails if the work returns an error, or its threads cannot be started. Once it is cancelled,
    /// the error is [`Error::Cancelled`].
    pub fn run<T, E>(&self, work: impl FnOnce() -> Result<T, E> + Send) -> Result<T, E>
    where
        T: Send,
        E: From<Error> + Send,
    {
        let switch = self.clone();
        let watch = move |_thread| {
            WATCHED.with(|watched| {
                watched.get_or_init(|| switch.clone());
            })
        };
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(rayon::current_num_threads())
            .start_handler(watch)
            .build()
            .map_err(|error| {
                Error::Limit(format!(
                    "cannot start the threads: {error}; use fewer of them"
                ))
            })?;
        let result = pool.install(work);
        // Work that carries on past an error of its own may have left something out.
        if result.is_ok() && self.is_cancelled() {
            return Err(Error::Cancelled.into());
        }
        result
    }
}

/// An error if this thread's work has been cancelled. Every long loop calls it.
pub(crate) fn check() -> Result<()> {
    if WATCHED.with(|watched| watched.get().is_some_and(Cancellation::is_cancelled)) {
        return Err(Error::Cancelled);
    }
    Ok(())
}
