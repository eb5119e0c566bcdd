//! Long work, on threads of its own. The caller's thread meanwhile watches for Ctrl-C, and runs the
//! user's callbacks.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use anapole::cancel::Cancellation;
use anapole::{Error, Result};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::errors::raised;

/// Between two looks for a signal.
const PATIENCE: Duration = Duration::from_millis(30);

enum Request {
    Callback(Box<dyn FnOnce(Python) -> PyResult<()> + Send>),
    Done,
}

/// One call from Python. Its threads are new, so it works in a forked process too.
pub struct Call {
    sender: Sender<Request>,
    receiver: Receiver<Request>,
}

/// The way back from the work to the thread that called it.
#[derive(Clone)]
pub struct Caller(Sender<Request>);

/// Says that the work has ended, even by a panic.
struct DoneSignal(Sender<Request>);

impl Drop for DoneSignal {
    fn drop(&mut self) {
        let _ = self.0.send(Request::Done);
    }
}

impl Caller {
    /// Has `callback` done in Python. An exception there cancels the work, and is raised as it is.
    pub fn ask<T: Send + 'static>(
        &self,
        callback: impl FnOnce(Python) -> PyResult<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, answer) = mpsc::channel();
        let request = Request::Callback(Box::new(move |py| {
            let _ = reply.send(callback(py)?);
            Ok(())
        }));
        self.0.send(request).map_err(|_| Error::Cancelled)?;
        answer.recv().map_err(|_| Error::Cancelled)
    }
}

impl Call {
    pub fn new() -> Self {
        let (sender, receiver) = mpsc::channel();
        Self { sender, receiver }
    }

    pub fn caller(&self) -> Caller {
        Caller(self.sender.clone())
    }

    pub fn run<T: Send>(self, py: Python, work: impl FnOnce() -> Result<T> + Send) -> PyResult<T> {
        let cancellation = &Cancellation::new();
        let done_signal = DoneSignal(self.sender);
        let mut receiver = self.receiver;
        std::thread::scope(|scope| {
            let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
                let _done_signal = done_signal;
                cancellation.run(work)
            })?;
            let exception = serve(py, &mut receiver, cancellation);
            let outcome = py.detach(|| worker.join());
            match (exception, outcome) {
                (Some(exception), _) => Err(exception),
                (None, Ok(result)) => result.map_err(raised),
                (None, Err(_)) => Err(PyRuntimeError::new_err(
                    "anapole has failed within itself; please report this, with its input",
                )),
            }
        })
    }
}

/// Runs errands until the work is done, and gives the first exception.
fn serve(
    py: Python,
    receiver: &mut Receiver<Request>,
    cancellation: &Cancellation,
) -> Option<PyErr> {
    let mut exception = None;
    loop {
        let waiting = &mut *receiver;
        let callback = match py.detach(move || waiting.recv_timeout(PATIENCE)) {
            Ok(Request::Callback(callback)) => Some(callback),
            Err(RecvTimeoutError::Timeout) => None,
            Ok(Request::Done) | Err(RecvTimeoutError::Disconnected) => return exception,
        };
        // After an exception a callback is dropped, which tells its thread to stop.
        if exception.is_some() {
            continue;
        }
        exception = py.check_signals().err();
        if let (None, Some(callback)) = (&exception, callback) {
            exception = callback(py).err();
        }
        if exception.is_some() {
            cancellation.cancel();
        }
    }
}
