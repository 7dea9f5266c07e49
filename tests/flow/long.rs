//! Runs of global winds at a quarter of a degree, whose tables do not all fit in the budget.

use spherewarp::flow::{Flow, Grid, Options};
use spherewarp::harmonics::Field;
use spherewarp::{Status, Warp};

use crate::support::*;

#[test]
#[ignore = "`make check-slow` runs it"]
fn a_warp_past_the_budget_of_tables_moves_as_its_parts_do() {
    let fields = [1, 2].map(|seed| turbulence(719, 3.0, seed));
    let fields: Vec<Field> = fields.iter().cycle().take(22).cloned().collect();
    let flow = Flow::from_fields(&fields, &axis(0.0, HOUR, 22), RADIUS).unwrap();
    let (starts, whole) = (anywhere(600), warp(&flow, 0.0, 21.0 * HOUR));
    let ends = images(&whole, &starts);
    let parts = [(0.0, 18.0), (18.0, 21.0)].map(|(from, to)| warp(&flow, from * HOUR, to * HOUR));
    assert_below(
        "in two parts",
        farthest(&images(&parts[1], &images(&parts[0], &starts)), &ends),
        25.0,
    );
    drop((parts, flow));
    let loaded = Warp::from_bytes(&whole.inverse().to_bytes().unwrap()).unwrap();
    assert_below("round trip", farthest(&images(&loaded, &ends), &starts) / RADIUS, 1e-12);
}

#[test]
#[ignore = "`make check-slow` runs it"]
fn a_flow_past_the_limit_is_refused_after_its_first_time() {
    let grid = Grid::new(&axis(0.0, 0.25, 1440), &axis(-89.875, 0.25, 720)).unwrap();
    // Zeros that are never written take no memory.
    let mut winds = vec![0.0; 130 * grid.nodes()];
    winds
        .iter_mut()
        .zip(0..grid.nodes())
        .for_each(|(wind, node)| *wind = (node as f64).powi(2).sin());
    let times = axis(0.0, HOUR, 130);
    let outcome =
        Flow::from_grid(&grid, &times, (&winds, &winds), RADIUS, &Options::default(), &serial());
    assert_refused(outcome, Status::LimitExceeded, "take at most 123 times");
}
