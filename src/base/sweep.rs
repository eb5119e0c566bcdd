//! Runs numbered jobs in parallel and hands their results over in order.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::base::cancel;
use crate::base::error::Result;

/// The threads meet after this many chunks, which bounds the results that wait for their turn.
const CHUNKS_PER_ROUND: usize = 128;

/// The consumer of results, and how far it has come.
struct Drain<F> {
    sink: F,
    next_chunk: usize,
    outcome: Result<()>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `task` `count` times in parallel. Not generic, so that rayon's machinery is compiled once.
fn repeat_in_parallel(count: usize, task: &(dyn Fn() + Sync)) {
    if count == 1 {
        // It needs no pool, and so starts none.
        return task();
    }
    (0..count)
        .into_par_iter()
        .with_max_len(1)
        .for_each(|_| task());
}

/// Calls `work` on each `chunk` of `0..count`, and `sink` on the results in order, while later
/// ones are computed. The first error in that order ends it, whatever the number of threads.
pub(crate) fn stream<T: Send, F: FnMut(T) -> Result<()> + Send>(
    count: usize,
    chunk: usize,
    work: impl Fn(Range<usize>) -> Result<T> + Sync,
    sink: F,
) -> Result<()> {
    let chunks = count.div_ceil(chunk);
    let claimed = AtomicUsize::new(0);
    let failed = AtomicBool::new(false);
    // Results wait for their turn here, each in the slot of its chunk within the round.
    let mut slots: Vec<Option<Result<T>>> = Vec::new();
    slots.resize_with(CHUNKS_PER_ROUND.min(chunks + 1), || None);
    let waiting = Mutex::new(slots);
    let drain = Mutex::new(Drain {
        sink,
        next_chunk: 0,
        outcome: Ok(()),
    });

    // Hands over every result whose turn has come.
    let pass_on = |drain: &mut Drain<F>| {
        while drain.outcome.is_ok() {
            let Some(result) = lock(&waiting)[drain.next_chunk % CHUNKS_PER_ROUND].take() else {
                return;
            };
            drain.outcome = result.and_then(&mut drain.sink);
            drain.next_chunk += 1;
        }
        failed.store(true, Ordering::Relaxed);
    };
    // Tasks claim chunks in order, wherever rayon runs them, so results seldom wait long.
    let do_next_chunk = || {
        if failed.load(Ordering::Relaxed) {
            return;
        }
        let index = claimed.fetch_add(1, Ordering::Relaxed);
        let positions = index * chunk..count.min((index + 1) * chunk);
        let result = cancel::check().and_then(|()| work(positions));
        lock(&waiting)[index % CHUNKS_PER_ROUND] = Some(result);
        if let Ok(mut drain) = drain.try_lock() {
            pass_on(&mut drain);
        }
    };

    for first in (0..chunks).step_by(CHUNKS_PER_ROUND) {
        repeat_in_parallel(CHUNKS_PER_ROUND.min(chunks - first), &do_next_chunk);
        pass_on(&mut lock(&drain));
        if failed.load(Ordering::Relaxed) {
            break;
        }
    }
    let drain = drain.into_inner().unwrap_or_else(PoisonError::into_inner);
    drain.outcome.and_then(|()| cancel::check())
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

/// `work` on each of `items`, one to a task, with the results in order.
pub(crate) fn map<I: Sync, T: Send>(
    items: &[I],
    work: impl Fn(&I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let mut all = Vec::with_capacity(items.len());
    let work_on_one = |positions: Range<usize>| work(&items[positions.start]);
    stream(items.len(), 1, work_on_one, |result| {
        all.push(result);
        Ok(())
    })?;
    Ok(all)
}

/// `positions` count the cells of a table row after row. Gives each row that they touch, with their
/// columns in it.
pub(crate) fn rows_of(
    positions: Range<usize>,
    width: usize,
) -> impl Iterator<Item = (usize, Range<usize>)> {
    let Range { start, end } = positions;
    (start / width..end.div_ceil(width)).map(move |row| {
        let before = row * width;
        (row, start.saturating_sub(before)..width.min(end - before))
    })
}
