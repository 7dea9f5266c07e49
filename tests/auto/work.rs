//! The other estimators on large data: they keep in touch, and their short cuts change no answer.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use spherewarp::Status::InvalidArgument;
use spherewarp::fit::{self, Folds, Value};

use crate::support::*;

#[test]
fn tuning_calls_back_while_it_deals_many_rows_into_folds() {
    let (calls, data) = (Arc::new(AtomicUsize::new(0)), Sample::ordinary(300_000, 1).data());
    let counter = calls.clone();
    let watched = options_with(|options| {
        options.execution.progress = Some(Arc::new(move |_| {
            counter.fetch_add(1, Relaxed);
            ControlFlow::Continue(())
        }));
    });
    // The λ is refused once the rows have been dealt, so no fit adds to the calls.
    let outcome = fit::tuned(&data, &[-1.0], &[1], Folds::Random { count: 5, seed: 0 }, &watched);
    assert_refused(outcome, InvalidArgument, &["lambda"]);
    assert!(calls.load(Relaxed) >= 300_000 / 40_000);
}

#[test]
fn the_bandwidth_for_many_pairs_is_as_good_as_any_on_new_data() {
    let sample = Sample::ordinary(4000, 1);
    let (train, test) = (sample.rows(0..3000).data(), sample.rows(3000..4000).data());
    let model = fit::local_linear(&train, None, &options()).unwrap();
    for factor in [0.4, 2.5] {
        let other =
            fit::local_linear(&train, Some(factor * value(&model, Value::Bandwidth)), &options());
        assert!(squared_error(&model, &test) < squared_error(&other.unwrap(), &test));
    }
}
