//! Runs numbered jobs in parallel and hands their results over in order.

use std::ops::Range;

use rayon::prelude::*;

use crate::error::Result;

/// Chunks in flight for each thread: enough to even out the load, few enough to bound memory.
const CHUNKS_PER_THREAD: usize = 16;
const MOST_CHUNKS: usize = 128;

/// Calls `work` on each `chunk` of `0..count`, and `sink` on the results in order, while the next
/// ones are computed. The first error in that order ends it, whatever the number of threads.
pub(crate) fn stream<T: Send>(
    count: usize,
    chunk: usize,
    work: impl Fn(Range<usize>) -> Result<T> + Sync,
    mut sink: impl FnMut(T) -> Result<()> + Send,
) -> Result<()> {
    let chunks = count.div_ceil(chunk);
    let per_round = (CHUNKS_PER_THREAD * rayon::current_num_threads()).min(MOST_CHUNKS);
    let compute = |first: usize| -> Vec<Result<T>> {
        let round = (first..chunks.min(first + per_round)).into_par_iter().with_max_len(1);
        round.map(|index| work(index * chunk..count.min((index + 1) * chunk))).collect()
    };
    let mut drain = |results: Vec<Result<T>>| results.into_iter().try_for_each(|result| sink(result?));
    // One scope for all rounds, so that the pool's threads stay awake between them.
    rayon::scope(|_| {
        let mut ready = Vec::new();
        for first in (0..chunks).step_by(per_round) {
            let (drained, next) = rayon::join(|| drain(ready), || compute(first));
            drained?;
            ready = next;
        }
        drain(ready)
    })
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
