//! The threads of one call: how many there are, and how they start and end.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use crate::float_mode::DefaultMode;
use crate::limits::MAX_THREADS;
use crate::memory;

/// How often a busy call asks the callback whether to go on.
pub(super) const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// The name of every thread that the library starts.
pub(crate) const THREAD_NAME: &str = "spherewarp";

/// The threads that a call uses, with the calling one. Zero leaves it to the environment.
/// As in OpenMP, `OMP_THREAD_LIMIT` caps even a count that was asked for.
pub(super) fn thread_count(requested: usize) -> usize {
    // OpenMP allows a list, with one count for each level of nesting.
    let from_environment = |name| {
        let count: usize = std::env::var(name).ok()?.split(',').next()?.trim().parse().ok()?;
        (count > 0).then_some(count)
    };
    let most = from_environment("OMP_THREAD_LIMIT").unwrap_or(MAX_THREADS).min(MAX_THREADS);
    (requested > 0)
        .then_some(requested)
        .or_else(|| from_environment("SPHEREWARP_NUM_THREADS"))
        .or_else(|| from_environment("OMP_NUM_THREADS"))
        .or_else(|| std::thread::available_parallelism().ok().map(usize::from))
        .map_or(1, |count| count.min(most))
}

/// The threads that help the calling one. Dropping the pool waits until they have ended.
pub(super) struct Pool {
    // Fields drop in order: rayon tells the threads to end, and only then are they joined.
    rayon: rayon::ThreadPool,
    _threads: Threads,
}

#[derive(Default)]
struct Threads(Vec<JoinHandle<()>>);

impl Drop for Threads {
    fn drop(&mut self) {
        for thread in self.0.drain(..) {
            // A task's panic has already been raised on the calling thread.
            let _ = thread.join();
        }
    }
}

impl Pool {
    /// Covers a thread's stack, the 64 MiB arena that glibc reserves for it, and its working space.
    const THREAD_BYTES: usize = 72 << 20;

    /// Starts this many threads, or as many as the system allows. `None` if that is none.
    pub fn start(mut count: usize) -> Option<Self> {
        while count > 0 && memory::expect(count * Self::THREAD_BYTES).is_err() {
            count /= 2;
        }
        while count > 0 {
            let mut threads = Threads::default();
            let built = rayon::ThreadPoolBuilder::new()
                .num_threads(count)
                .spawn_handler(|thread| {
                    let builder = std::thread::Builder::new().name(THREAD_NAME.into());
                    threads.0.push(builder.spawn(|| {
                        let _mode = DefaultMode::enter();
                        thread.run();
                    })?);
                    Ok(())
                })
                .build();
            match built {
                Ok(rayon) => return Some(Self { rayon, _threads: threads }),
                Err(_) => count = threads.0.len().min(count - 1),
            }
        }
        None
    }

    /// Runs `help` on at most `wanted` threads, and `lead` on this one: once, and then at intervals
    /// until the others have finished.
    pub fn run(&self, wanted: usize, help: &(dyn Fn() + Sync), lead: &dyn Fn()) {
        /// Counts a helper out even if it panics.
        struct Shift<'a>(&'a Mutex<usize>, &'a Condvar);
        impl Drop for Shift<'_> {
            fn drop(&mut self) {
                *lock(self.0) -= 1;
                self.1.notify_one();
            }
        }

        let helpers = wanted.min(self.rayon.current_num_threads());
        let (busy, changed) = (Mutex::new(helpers), Condvar::new());
        self.rayon.in_place_scope(|scope| {
            for _ in 0..helpers {
                scope.spawn(|_| {
                    let _shift = Shift(&busy, &changed);
                    help();
                });
            }
            lead();
            while (changed.wait_timeout_while(lock(&busy), POLL_INTERVAL, |busy| *busy > 0))
                .is_ok_and(|(_, wait)| wait.timed_out())
            {
                lead();
            }
        });
    }
}

/// A panic in a task is raised again on the calling thread, so a poisoned lock needs no handling.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
