//! Work on several threads, with its output in order and its memory bounded.
//!
//! Threads take batches of items from one shared source, and each batch gets the next ticket. A thread that
//! finishes early leaves its output for whoever holds the turn, and goes on. One that has the turn streams, and
//! one whose output grows large waits for it.

use std::{
    collections::BTreeMap,
    io::{self, Write},
    sync::{Condvar, Mutex, MutexGuard, PoisonError},
    thread,
};

use crate::{Error, Result};

/// Batches are sized to give about this much output.
const BATCH_BYTES: usize = 256 << 10;
const MAX_BATCH_ITEMS: usize = 1024;
/// The most output, over all threads, that waits for its turn in batches still at work.
const HELD_BYTES: usize = 16 << 20;
/// How many batches each thread may be ahead of the turn.
const BATCHES_AHEAD: u64 = 3;

/// Runs each of `workers` on a thread. `batches` is asked for at most so many items, and says how many it gives: 0
/// from their end on. `work` gets a batch and where to write. The first error in the order of the items ends the
/// run, after all output that comes before it.
pub(crate) fn in_order<B, W: Send>(
    batches: impl FnMut(usize) -> (usize, B) + Send,
    workers: &mut [W],
    out: &mut (dyn Write + Send),
    work: impl Fn(&mut W, B, &mut dyn Write) -> Result<()> + Sync,
) -> Result<()> {
    let shared = Shared {
        source: Mutex::new((batches, 0)),
        queue: Queue { state: Mutex::default(), turned: Condvar::new(), out: Mutex::new(out) },
        threads: workers.len(),
    };
    thread::scope(|scope| {
        let (shared, work) = (&shared, &work);
        let mut workers = workers.iter_mut();
        let first = workers.next();
        for worker in workers {
            // If the system has no more threads, those that there are do the work.
            let _ = thread::Builder::new().spawn_scoped(scope, move || shared.run(worker, work));
        }
        first.into_iter().for_each(|worker| shared.run(worker, work));
    });
    lock(&shared.queue.state).error.take().map_or(Ok(()), Err)
}

struct Shared<'a, S> {
    /// The batches, and the next ticket.
    source: Mutex<(S, u64)>,
    queue: Queue<'a>,
    threads: usize,
}

impl<B, S: FnMut(usize) -> (usize, B)> Shared<'_, S> {
    fn run<W>(&self, worker: &mut W, work: &impl Fn(&mut W, B, &mut dyn Write) -> Result<()>) {
        let _alarm = Alarm(&self.queue);
        let mut size = 1;
        loop {
            let (ticket, (items, batch)) = {
                let mut source = lock(&self.source);
                source.1 += 1;
                (source.1 - 1, source.0(size))
            };
            let may_start = ticket.saturating_sub(BATCHES_AHEAD * self.threads as u64);
            let Some(bytes) = self.queue.wait_for(may_start).filter(|_| items > 0).map(|mut s| s.spare.pop())
            else {
                return;
            };
            let limit = HELD_BYTES / self.threads;
            let mut held =
                Held { queue: &self.queue, ticket, bytes: bytes.unwrap_or_default(), limit, total: 0 };
            let outcome = work(worker, batch, &mut held);
            size = (items * BATCH_BYTES / held.total.max(1)).clamp(1, MAX_BATCH_ITEMS.min(2 * size));
            self.queue.finish(ticket, held.bytes, outcome);
        }
    }
}

struct Queue<'a> {
    state: Mutex<State>,
    turned: Condvar,
    out: Mutex<&'a mut (dyn Write + Send)>,
}

#[derive(Default)]
struct State {
    /// The ticket whose output is next.
    turn: u64,
    /// Finished batches that wait for their turn.
    ready: BTreeMap<u64, (Vec<u8>, Result<()>)>,
    spare: Vec<Vec<u8>>,
    stopped: bool,
    error: Option<Error>,
}

impl Queue<'_> {
    /// Waits until the turn has come to `ticket` or passed it. `None` if the run stops first.
    fn wait_for(&self, ticket: u64) -> Option<MutexGuard<'_, State>> {
        let state = self.turned.wait_while(lock(&self.state), |state| state.turn < ticket && !state.stopped);
        Some(state.unwrap_or_else(PoisonError::into_inner)).filter(|state| !state.stopped)
    }

    /// Leaves a batch's output, and writes all that is now in turn.
    fn finish(&self, ticket: u64, bytes: Vec<u8>, outcome: Result<()>) {
        let mut state = lock(&self.state);
        state.ready.insert(ticket, (bytes, outcome));
        while !state.stopped {
            let turn = state.turn;
            let Some((mut bytes, outcome)) = state.ready.remove(&turn) else { return };
            drop(state);
            let written = lock(&self.out).write_all(&bytes);
            bytes.clear();
            state = lock(&self.state);
            state.spare.push(bytes);
            state.turn += 1;
            state.error = outcome.and(written.map_err(Error::from)).err();
            state.stopped |= state.error.is_some();
            self.turned.notify_all();
        }
    }
}

/// Stops the run if its thread panics, so that no other waits for ever.
struct Alarm<'a, 'b>(&'a Queue<'b>);

impl Drop for Alarm<'_, '_> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(&self.0.state).stopped = true;
            self.0.turned.notify_all();
        }
    }
}

/// One batch's output.
struct Held<'a, 'b> {
    queue: &'a Queue<'b>,
    ticket: u64,
    bytes: Vec<u8>,
    limit: usize,
    total: usize,
}

impl Write for Held<'_, '_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.total += bytes.len();
        if self.total <= self.limit && lock(&self.queue.state).turn < self.ticket {
            self.bytes.extend_from_slice(bytes);
            return Ok(bytes.len());
        }
        drop(self.queue.wait_for(self.ticket).ok_or(io::ErrorKind::Other)?);
        let mut out = lock(&self.queue.out);
        let written = out.write_all(&self.bytes).and_then(|()| out.write_all(bytes));
        self.bytes.clear();
        written.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Item 40 has more output than any thread may hold.
    fn line(item: usize) -> Vec<u8> {
        format!("{item}\n").repeat(if item == 40 { HELD_BYTES / 2 } else { item % 7 * 300 }).into_bytes()
    }

    #[test]
    fn output_is_in_order_and_stops_at_the_first_error() {
        for (threads, bad) in [(1, 5000), (2, 5000), (7, 5000), (3, 1234), (4, 41), (2, 0)] {
            let mut out = Vec::new();
            let mut items = 0..3000;
            let batches = move |size| {
                let batch: Vec<usize> = items.by_ref().take(size).collect();
                (batch.len(), batch)
            };
            let outcome = in_order(batches, &mut vec![(); threads], &mut out, |(), batch, out| {
                batch.iter().try_for_each(|&item| match item >= bad {
                    true => Err(Error::new(item.to_string(), "")),
                    false => Ok(out.write_all(&line(item))?),
                })
            });
            assert!(out == (0..bad.min(3000)).map(line).collect::<Vec<_>>().concat(), "{threads} threads");
            assert_eq!(
                outcome.err().map(|error| error.cause().to_owned()),
                (bad < 3000).then(|| bad.to_string())
            );
        }
    }
}
