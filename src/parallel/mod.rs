//! Threads, progress and cancellation.
//!
//! Work is cut into tasks by its size alone, and partial results are joined in task order, so the
//! number of threads never changes a bit of the answer. Threads belong to one call: none is left
//! behind to hang a forked child, and none is started for a small job.
//!
//! Every step reports its own progress from 0 to 1. A caller whose work has several steps gives each
//! its span with [`Team::part`], or with [`Execution::part`] if the step is a public call.

mod pool;

use std::cell::{Cell, OnceCell};
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Instant;

pub(crate) use pool::THREAD_NAME;
use pool::{POLL_INTERVAL, Pool, lock, thread_count};

use crate::error::{Error, Result, Status};
use crate::memory;

/// Costs in this crate are rough nanoseconds of one core. Waking a thread takes about a tenth of
/// this one, below which a job runs serially.
const WORTH_SHARING: f64 = 5e5;

/// The cost of a task: long enough to hide its overhead, short enough to balance the load.
const TASK_COST: f64 = 4e5;

/// Bounds the memory for the partial results of a sum.
const MAX_PARTIAL_SUMS: usize = 256;

thread_local! {
    /// Whether this thread works for a call that was made from within a progress callback.
    static IN_CALLBACK: Cell<bool> = const { Cell::new(false) };
}

/// Whether a progress callback made this call. The call that it reports on is then held up, and
/// so nothing may wait for that call's work.
pub(crate) fn is_in_callback() -> bool {
    IN_CALLBACK.get()
}

/// A callback that is told the fraction of the work that is done, and may break to cancel it.
pub type Progress = Arc<dyn Fn(f64) -> ControlFlow<()> + Send + Sync>;

/// How a call runs. It never affects the result.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Execution {
    /// The number of threads. Zero means `SPHEREWARP_NUM_THREADS`, or else `OMP_NUM_THREADS`, or
    /// else the available cores. `OMP_THREAD_LIMIT` caps any count.
    pub threads: usize,
    /// Runs on the calling thread only.
    pub progress: Option<Progress>,
}

debug_summary!(Execution, |execution| threads: execution.threads);

impl Execution {
    /// Runs on this many threads, unwatched.
    pub fn with_threads(threads: usize) -> Self {
        Self { threads, progress: None }
    }

    /// Shares rows among the threads, in blocks. `cost` is rough nanoseconds a row, as given by
    /// [`Warp::cost`](crate::Warp::cost); it decides whether threads are worth starting.
    pub fn for_each_block<T: Send>(
        &self,
        rows: &mut [T],
        cost: f64,
        work: impl Fn(&mut [T]) + Sync,
    ) -> Result<()> {
        let total = rows.len() as f64 * cost;
        self.team().run_tracked(total, rows.chunks_mut(rows_per_task(cost)), |block, _| {
            work(block);
            Ok(())
        })
    }

    /// The same threads and callback, for a step whose progress from 0 to 1 covers this span of the call's.
    pub(crate) fn part(&self, from: f64, to: f64) -> Self {
        let scaled = |callback: Progress| -> Progress {
            Arc::new(move |fraction| callback(within([from, to], fraction)))
        };
        Self { threads: self.threads, progress: self.progress.clone().map(scaled) }
    }

    pub(crate) fn team(&self) -> Team<'_> {
        Team::new(self.threads, self.progress.as_ref().map_or(Watcher::Nobody, Watcher::Callback))
    }
}

/// The threads and the watcher of one call. It stays on the thread that made it.
pub(crate) struct Team<'a> {
    threads: usize,
    watcher: Watcher<'a>,
    pool: OnceCell<Option<Pool>>,
    fraction: Cell<f64>,
    last_call: Cell<Option<Instant>>,
}

enum Watcher<'a> {
    Nobody,
    Callback(&'a Progress),
    /// A step that covers a span of another team's progress, and uses its threads.
    Part(&'a Team<'a>, [f64; 2]),
    /// A task on the thread of the team that handed it out.
    Parent(&'a Team<'a>),
    /// A task on another thread.
    Flag(&'a AtomicBool),
}

impl<'a> Team<'a> {
    fn new(threads: usize, watcher: Watcher<'a>) -> Self {
        let (pool, fraction, last_call) = Default::default();
        Self { threads, watcher, pool, fraction, last_call }
    }

    /// One thread, unwatched.
    pub fn serial() -> Self {
        Self::new(1, Watcher::Nobody)
    }

    /// The team for a step whose progress from 0 to 1 covers this span of the call's. With an empty span,
    /// the step can be cancelled but shows no progress.
    pub fn part(&self, from: f64, to: f64) -> Team<'_> {
        Team::new(self.threads, Watcher::Part(self, [from, to]))
    }

    /// Tells the callback how far the call has come. Within a task, only checks for cancellation.
    pub fn report(&self, fraction: f64) -> Result<()> {
        let callback = match self.watcher {
            Watcher::Callback(callback) => callback,
            Watcher::Part(call, span) => return call.report(within(span, fraction)),
            _ => return self.poll(),
        };
        self.advance(fraction);
        let was_in_callback = IN_CALLBACK.replace(true);
        let answer = callback(self.fraction.get());
        IN_CALLBACK.set(was_in_callback);
        self.last_call.set(Some(Instant::now()));
        if answer.is_break() { Err(cancelled()) } else { Ok(()) }
    }

    /// Checks for cancellation. It is cheap enough to call every few microseconds.
    pub fn poll(&self) -> Result<()> {
        match self.watcher {
            Watcher::Callback(_)
                if self.last_call.get().is_none_or(|last| last.elapsed() >= POLL_INTERVAL) =>
            {
                self.report(0.0)
            }
            Watcher::Parent(parent) | Watcher::Part(parent, _) => parent.poll(),
            Watcher::Flag(stop) if stop.load(Relaxed) => Err(cancelled()),
            _ => Ok(()),
        }
    }

    /// Runs the tasks, of this total cost, each with a serial team of its own. If several fail, the
    /// error is that of the first.
    pub fn run<T>(
        &self,
        cost: f64,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        work: impl Fn(T, &Team) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share(cost, tasks, &work, false)
    }

    /// As [`Self::run`], for tasks that make up the whole call and so measure its progress.
    pub fn run_tracked<T>(
        &self,
        cost: f64,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        work: impl Fn(T, &Team) -> Result<()> + Sync,
    ) -> Result<()> {
        self.share(cost, tasks, &work, true)
    }

    /// The results of tasks `0..count`, in order.
    pub fn map<R: Send>(
        &self,
        count: usize,
        cost: f64,
        work: impl Fn(usize, &Team) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let mut results = memory::collect((0..count).map(|_| None))?;
        self.run(cost, results.iter_mut().enumerate(), |(index, slot), team| {
            *slot = Some(work(index, team)?);
            Ok(())
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    /// The partial results of a sum over `rows` rows of this cost each, in order.
    pub fn partial<R: Send>(
        &self,
        rows: usize,
        cost: f64,
        work: impl Fn(Range<usize>, &Team) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        let size = rows_per_task(cost).max(rows.div_ceil(MAX_PARTIAL_SUMS));
        self.map(rows.div_ceil(size), rows as f64 * cost, |task, team| {
            work(task * size..rows.min((task + 1) * size), team)
        })
    }

    /// Fills or changes rows of this cost each. `work` gets a block and the index of its first row.
    pub fn blocks<T: Send>(
        &self,
        rows: &mut [T],
        cost: f64,
        work: impl Fn(usize, &mut [T]) + Sync,
    ) -> Result<()> {
        let size = rows_per_task(cost);
        self.run(rows.len() as f64 * cost, rows.chunks_mut(size).enumerate(), |(task, block), _| {
            work(task * size, block);
            Ok(())
        })
    }

    /// Notes progress for the next call of the callback. It never falls.
    fn advance(&self, fraction: f64) {
        match self.watcher {
            Watcher::Part(call, span) => call.advance(within(span, fraction)),
            _ => self.fraction.set(self.fraction.get().max(fraction).min(1.0)),
        }
    }

    fn pool(&self) -> Option<&Pool> {
        match self.watcher {
            Watcher::Part(call, _) => call.pool(),
            _ => self.pool.get_or_init(|| Pool::start(thread_count(self.threads) - 1)).as_ref(),
        }
    }

    fn share<T>(
        &self,
        cost: f64,
        tasks: impl ExactSizeIterator<Item = T> + Send,
        work: &(dyn Fn(T, &Team) -> Result<()> + Sync),
        tracked: bool,
    ) -> Result<()> {
        let count = tasks.len();
        let own = Team::new(1, Watcher::Parent(self));
        let work_here = |index: usize, task: T| {
            if tracked {
                self.advance(index as f64 / count as f64);
            }
            self.poll()?;
            work(task, &own)
        };
        let mut tasks = tasks.enumerate();
        let is_shared = cost >= WORTH_SHARING && count > 1 && self.threads != 1;
        let Some(pool) = is_shared.then(|| self.pool()).flatten() else {
            return tasks.try_for_each(|(index, task)| work_here(index, task));
        };

        let queue = Mutex::new(tasks);
        let failures = Mutex::new(Vec::new());
        let (failed, stop) = (AtomicBool::new(false), AtomicBool::new(false));
        let record = |index: usize, outcome: Result<()>| {
            let Err(error) = outcome else { return };
            failed.store(true, Relaxed);
            // Only cancellation cuts running tasks short: an earlier one may yet fail, and its
            // error must win whatever the timing.
            stop.fetch_or(error.status() == Status::Cancelled, Relaxed);
            lock(&failures).push((index, error));
        };
        let next = || queue.lock().ok().filter(|_| !failed.load(Relaxed))?.next();
        let in_callback = is_in_callback();
        pool.run(
            count - 1,
            &|| {
                IN_CALLBACK.set(in_callback);
                let team = Team::new(1, Watcher::Flag(&stop));
                while let Some((index, task)) = next() {
                    record(index, work(task, &team));
                }
            },
            &|| {
                while let Some((index, task)) = next() {
                    record(index, work_here(index, task));
                }
                if !stop.load(Relaxed) {
                    record(count, self.poll());
                }
            },
        );
        let failures = std::mem::take(&mut *lock(&failures));
        failures.into_iter().min_by_key(|failure| failure.0).map_or(Ok(()), |first| Err(first.1))
    }
}

/// The rows in a task, for rows of this cost. They fill whole batches of SIMD groups, unless so many
/// would keep the callback waiting.
pub(crate) fn rows_per_task(cost: f64) -> usize {
    let rows = ((TASK_COST / cost.max(1.0)) as usize).max(1);
    rows.next_multiple_of(if cost < TASK_COST {
        32
    } else if cost < 50.0 * TASK_COST {
        4
    } else {
        1
    })
}

fn within([from, to]: [f64; 2], fraction: f64) -> f64 {
    (from + (to - from) * fraction).min(to)
}

fn cancelled() -> Error {
    Error::new(Status::Cancelled, "cancelled by the progress callback")
}
