//! A costly value that is made on first use, once, however many threads ask for it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::Duration;

use crate::error::Result;
use crate::parallel::{Team, is_in_callback};

/// Short beside the work that is waited for, and beside the time between two calls of the callback.
const NAP: Duration = Duration::from_millis(1);

/// No process has this number.
const NOBODY: u32 = 0;

/// Waiting on a lock could not be cancelled, and would hang the child of a fork. So a thread that
/// waits here polls, and it waits only for a thread of its own process. A progress callback may ask
/// for the very value whose making it interrupts. It never waits, and makes the same bits itself.
pub(crate) struct Lazy<T> {
    value: OnceLock<T>,
    /// The process in which a thread is making the value.
    maker: AtomicU32,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), maker: AtomicU32::new(NOBODY) }
    }
}

impl<T> Lazy<T> {
    /// The value, if it has been made.
    pub fn peek(&self) -> Option<&T> {
        self.value.get()
    }

    /// The value, which `make` gives if no thread has yet. If the maker fails or is cancelled, a thread
    /// that was waiting takes over.
    pub fn get(&self, team: &Team, make: impl FnOnce() -> Result<T>) -> Result<&T> {
        let _turn = loop {
            if let Some(value) = self.value.get() {
                return Ok(value);
            }
            let process = std::process::id();
            if self.maker.swap(process, Ordering::AcqRel) != process {
                break Some(Turn(&self.maker));
            } else if is_in_callback() {
                break None;
            }
            team.poll()?;
            std::thread::sleep(NAP);
        };
        match self.value.get() {
            Some(value) => Ok(value),
            None => make().map(|value| self.value.get_or_init(|| value)),
        }
    }
}

/// Ends a thread's turn as the maker, even if it panics.
struct Turn<'a>(&'a AtomicU32);

impl Drop for Turn<'_> {
    fn drop(&mut self) {
        self.0.store(NOBODY, Ordering::Release);
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;
    use std::sync::{Arc, Barrier};

    use super::*;
    use crate::error::Status;
    use crate::parallel::Execution;

    #[test]
    fn threads_that_arrive_together_make_the_value_once() {
        let (lazy, made, start) = (Lazy::default(), AtomicU32::new(0), Barrier::new(4));
        let make = || {
            std::thread::sleep(50 * NAP);
            Ok(made.fetch_add(1, Ordering::Relaxed))
        };
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    start.wait();
                    assert_eq!(lazy.get(&Team::serial(), make), Ok(&0));
                });
            }
        });
        assert_eq!(made.into_inner(), 1);
    }

    #[test]
    fn a_wait_can_be_cancelled_and_a_failure_leaves_the_value_to_the_next() {
        let lazy = Lazy::default();
        let impatient =
            Execution { threads: 1, progress: Some(Arc::new(|_| ControlFlow::Break(()))) };
        let outcome = lazy.get(&Team::serial(), || lazy.get(&impatient.team(), || Ok(1)).copied());
        assert_eq!(outcome.unwrap_err().status(), Status::Cancelled);
        assert_eq!(lazy.get(&Team::serial(), || Ok(2)), Ok(&2));
    }

    #[test]
    fn a_callback_gets_the_value_whose_making_it_interrupts() {
        let lazy = Arc::new(Lazy::default());
        let shared = Arc::clone(&lazy);
        let ask = move |_| {
            let asked = Execution::with_threads(2).team().map(8, 1e9, |_, team| {
                std::thread::sleep(NAP);
                shared.get(team, || Ok(4)).copied()
            });
            assert_eq!(asked, Ok(vec![4; 8]));
            ControlFlow::Continue(())
        };
        let curious = Execution { threads: 1, progress: Some(Arc::new(ask)) };
        let team = curious.team();
        assert_eq!(lazy.get(&team, || team.report(0.5).map(|()| 4)), Ok(&4));
    }

    #[test]
    fn the_child_of_a_fork_does_not_wait_for_its_parents_thread() {
        let lazy = Lazy { value: OnceLock::new(), maker: AtomicU32::new(std::process::id() + 1) };
        assert_eq!(lazy.get(&Team::serial(), || Ok(3)), Ok(&3));
    }
}
