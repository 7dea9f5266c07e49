//! Calls that are only a part of the caller's.

use std::sync::Arc;

use crate::parallel::{Execution, Progress};

/// The same threads and callback, for a call whose progress runs over this span of the whole.
pub(super) fn share_of(execution: &Execution, from: f64, to: f64) -> Execution {
    let scaled = |whole: Progress| -> Progress {
        Arc::new(move |fraction| whole((from + (to - from) * fraction).min(to)))
    };
    Execution { threads: execution.threads, progress: execution.progress.clone().map(scaled) }
}
