//! Runs numbered jobs in parallel and hands their results over in order.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::error::Result;

/// The threads meet after this many chunks, which bounds the results that wait for their turn.
const CHUNKS_PER_ROUND: usize = 128;

/// The consumer of results, and how far it has come.
struct Drain<F> {
    sink: F,
    next: usize,
    outcome: Result<()>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `work` on each `chunk` of `0..count`, and `sink` on the results in order, while later
/// ones are computed. The first error in that order ends it, whatever the number of threads.
pub(crate) fn stream<T: Send, F: FnMut(T) -> Result<()> + Send>(
    count: usize,
    chunk: usize,
    work: impl Fn(Range<usize>) -> Result<T> + Sync,
    sink: F,
) -> Result<()> {
    let (chunks, claimed, failed) = (count.div_ceil(chunk), AtomicUsize::new(0), AtomicBool::new(false));
    let (waiting, drain) = (Mutex::new(BTreeMap::new()), Mutex::new(Drain { sink, next: 0, outcome: Ok(()) }));
    let pass_on = |drain: &mut Drain<F>| {
        while drain.outcome.is_ok() {
            let Some::<Result<T>>(result) = lock(&waiting).remove(&drain.next) else {
                return;
            };
            drain.outcome = result.and_then(&mut drain.sink);
            drain.next += 1;
        }
        failed.store(true, Ordering::Relaxed);
    };
    for first in (0..chunks).step_by(CHUNKS_PER_ROUND) {
        // Tasks claim chunks in order, wherever rayon runs them, so results seldom wait long.
        (first..chunks.min(first + CHUNKS_PER_ROUND)).into_par_iter().with_max_len(1).for_each(|_| {
            if !failed.load(Ordering::Relaxed) {
                let index = claimed.fetch_add(1, Ordering::Relaxed);
                let result = work(index * chunk..count.min((index + 1) * chunk));
                lock(&waiting).insert(index, result);
                if let Ok(mut drain) = drain.try_lock() {
                    pass_on(&mut drain);
                }
            }
        });
        pass_on(&mut lock(&drain));
        if failed.load(Ordering::Relaxed) {
            break;
        }
    }
    drain.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

/// Like [`stream`], into one list.
pub(crate) fn collect<T: Send>(
    count: usize,
    chunk: usize,
    work: impl Fn(Range<usize>) -> Result<Vec<T>> + Sync,
) -> Result<Vec<T>> {
    let mut all = Vec::with_capacity(count);
    stream(count, chunk, work, |results| {
        all.extend(results);
        Ok(())
    })?;
    Ok(all)
}
