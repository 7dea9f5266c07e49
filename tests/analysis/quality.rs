//! Gross errors are found, and sharp features are not taken for them.

use spherewarp::Place;
use spherewarp::analysis::{
    AnalysisArray, AnalysisValue as Value, AnalysisWarning as Warning, RowStatus,
};

use crate::support::*;

#[test]
fn one_missing_value_code_among_sixty_winds_is_rejected_or_warned_of() {
    let (truth, queries) = (Waves::new(0.2, [6.0, 2.0], 1), at(&in_box(200, (0.0, 45.0), 40.0, 2)));
    let clean = Table::new(in_box(60, (0.0, 45.0), 40.0, 1), |place| truth.at(place)).noisy(0.5, 1);
    let usual = error(&clean.analyze(), &queries, |query| truth.at(query.place));
    for code in [-999.0, 999.9, 99.9, 9.96921e36] {
        let mut table = clean.clone();
        table.winds[17][0] = code;
        let analysis = table.analyze();
        assert_within(error(&analysis, &queries, |query| truth.at(query.place)) / usual, 0.9, 1.1);
        assert_eq!(
            (analysis.report().statuses()[17], value(&analysis, Value::RowsUsed)),
            (RowStatus::Rejected, 59.0)
        );
        assert!(warns(&analysis, Warning::RowsRejected));
        let residual = analysis.report().array(AnalysisArray::ResidualU).unwrap()[17];
        assert!((residual - code + truth.at(table.places[17])[0]).abs() < 2.0 + 1e-15 * code);

        let trusting = table.analyze_with(&options(|options| options.quality_control = false));
        assert!(
            value(&trusting, Value::RowsUsed) == 60.0 && warns(&trusting, Warning::RowsSuspect),
            "{code}"
        );
    }
}

#[test]
fn codes_reversals_and_slipped_decimal_points_cost_little() {
    let (truth, queries) = (Waves::new(0.15, [6.0, 2.0], 1), at(&everywhere(1000, 2)));
    let clean = Table::new(everywhere(1000, 1), |place| truth.at(place)).noisy(0.5, 1);
    let mut table = clean.clone();
    for (row, wind) in table.winds.iter_mut().enumerate() {
        *wind = wind
            .map(|value| [999.9, -value, 10.0 * value].get(row % 100).copied().unwrap_or(value));
    }
    let [before, after] = [clean.analyze(), table.analyze()];
    assert_eq!(value(&before, Value::RowsUsed), 1000.0);
    let errors =
        [&before, &after].map(|analysis| error(analysis, &queries, |query| truth.at(query.place)));
    assert_within(errors[1] / errors[0], 0.98, 1.08);
    assert_within(value(&after, Value::GrossErrorRate), 0.02, 0.04);
    let rejected = |spoiled: bool| {
        (0..1000)
            .filter(|row| {
                (row % 100 < 3) == spoiled && after.report().statuses()[*row] == RowStatus::Rejected
            })
            .count()
    };
    assert!(
        rejected(true) >= 26 && rejected(false) == 0,
        "{} and {}",
        rejected(true),
        rejected(false)
    );
}

#[test]
fn a_third_of_the_rows_may_be_codes() {
    let truth = Waves::new(0.3, [6.0, 2.0], 1);
    let mut table = Table::new(everywhere(600, 1), |place| truth.at(place)).noisy(0.5, 1);
    table.winds.iter_mut().step_by(3).for_each(|wind| *wind = [-9999.0; 2]);
    let analysis = table.analyze();
    assert_eq!(value(&analysis, Value::RowsRejected), 200.0);
    table.winds.iter_mut().step_by(3).for_each(|wind| *wind = [f64::NAN; 2]);
    let errors = [analysis, table.analyze()]
        .map(|analysis| error(&analysis, &at(&everywhere(200, 2)), |query| truth.at(query.place)));
    // A rejected row keeps its seat in the patches, where a missing one gives it up.
    assert_within(errors[0] / errors[1], 0.95, 1.12);
}

#[test]
fn a_cyclone_in_light_winds_is_kept() {
    let (breeze, eye) = (Waves::new(0.1, [3.0, 1.0], 1), place(140.0, 20.0).point());
    let truth = |place: Place| {
        let offset = eye.cross(&place.point()) / 0.03;
        place.frame().components(
            breeze.vector(place.point()) + offset * (80.0 * (-offset.norm_squared() / 2.0).exp()),
        )
    };
    let table = Table::new(in_box(1200, (140.0, 20.0), 40.0, 1), truth).noisy(0.2, 1);
    let (analysis, queries) = (table.analyze(), at(&in_box(300, (140.0, 20.0), 8.0, 2)));
    let trusting = table.analyze_with(&options(|options| options.quality_control = false));
    assert_eq!(value(&analysis, Value::RowsRejected), 0.0);
    let errors = [&analysis, &trusting]
        .map(|analysis| error(analysis, &queries, |query| truth(query.place)));
    assert_within(errors[0] / errors[1], 0.9, 1.015);
}
