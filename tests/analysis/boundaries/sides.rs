//! Analyses that jump across faults, against fields in closed form.

use std::f64::consts::PI;

use spherewarp::analysis::{
    Analysis, AnalysisArray, AnalysisValue, Column, Location, Observations, Predictand, Section,
    Setting, analyze,
};
use spherewarp::flow::FlowValue;
use spherewarp::sphere::Target;
use spherewarp::{Execution, Status};

use super::*;

const MERIDIAN: [(f64, f64); 2] = [(0.0, -12.0), (0.0, 12.0)];

/// The metres in a degree.
const DEGREE: f64 = RADIUS * PI / 180.0;

fn sites(count: usize, truth: impl Fn(Place) -> [f64; 2], seed: u64) -> Table {
    Table::new(in_box(count, (0.0, 0.0), 20.0, seed), truth).noisy(0.3, seed)
}

/// Places within a degree of the prime meridian.
fn beside_meridian() -> Vec<Location> {
    let strip = in_box(200, (0.0, 0.0), 18.0, 99).into_iter();
    strip.map(|at| place(at.longitude() / 9.0, at.latitude()).into()).collect()
}

fn array(analysis: &Analysis, key: AnalysisArray) -> &[f64] {
    analysis.report().array(key).unwrap()
}

#[test]
fn two_plates_are_followed_right_up_to_their_boundary() {
    let (near, truth) = (beside_meridian(), |at: &Location| two_plates(at.place));
    for (count, boundaries) in [(200, faults(&[&MERIDIAN])), (80, faults(&[&EAST]))] {
        let analysis = sites(count, two_plates, seeds(1).start).analyze_with(&with(&boundaries));
        assert_within(error(&analysis, &near, truth), 0.0, 0.3);
        assert_within(coverage(&analysis, &near, truth), 0.85, 1.0);
        assert_eq!(array(&analysis, AnalysisArray::LockingDepth), [0.0]);
    }
}

#[test]
fn a_site_just_on_the_wrong_side_of_a_trace_is_a_gross_error() {
    let stray = Table::new(vec![place(-0.002, 1.0)], |at| turning(SPINS[1], at));
    let analysis =
        sites(100, two_plates, 1).then(&stray).analyze_with(&with(&faults(&[&MERIDIAN])));
    assert_eq!(array(&analysis, AnalysisArray::LockingDepth), [0.0]);
    assert_within(error(&analysis, &beside_meridian(), |at| two_plates(at.place)), 0.0, 0.5);
}

#[test]
fn a_line_across_which_nothing_changes_costs_nothing() {
    let (truth, near) = (Waves::turbulent(0.1, 1), beside_meridian());
    let table = sites(100, |at| truth.at(at), 1);
    let analysis = table.analyze_with(&with(&faults(&[&MERIDIAN, &rectangle(3.0, 9.0, 0.0, 6.0)])));
    assert_eq!(array(&analysis, AnalysisArray::LineUsed), [0.0; 2]);
    assert_eq!(winds(&analysis, &near), winds(&table.analyze(), &near));
}

#[test]
#[ignore = "it takes several seconds"]
fn only_the_fault_that_slips_is_used_and_its_branches_do_not_cut_it() {
    let idle =
        [[(-12.0, 2.0), (12.0, -3.0)], [(5.0, 4.0), (8.0, 9.0)], [(-8.0, -9.0), (-3.0, -4.0)]];
    let boundaries = faults(&[&idle[1], &MERIDIAN, &idle[2], &idle[0]]);
    let analysis = sites(110, two_plates, 2).analyze_with(&with(&boundaries));
    assert_eq!(array(&analysis, AnalysisArray::LineUsed), [0.0, 1.0, 1.0, 0.0, 0.0, 0.0]);
    assert_within(error(&analysis, &beside_meridian(), |at| two_plates(at.place)), 0.0, 0.3);
}

#[test]
#[ignore = "it takes several seconds"]
fn three_plates_that_meet_are_each_followed() {
    let truth = |at: Place| match at.degrees() {
        [lon, lat] if lon > 0.0 && lat > 0.0 => turning(Vector::new(0.0, 10.0, -10.0), at),
        _ => two_plates(at),
    };
    let boundaries = faults(&[&rectangle(0.0, 30.0, 0.0, 30.0), &rectangle(0.0, 30.0, -30.0, 0.0)]);
    let analysis = sites(120, truth, 1).analyze_with(&with(&boundaries));
    assert_eq!(value(&analysis, AnalysisValue::Sides), 2.0);
    assert_within(
        error(&analysis, &at(&in_box(200, (0.0, 0.0), 3.0, 9)), |at| truth(at.place)),
        0.0,
        0.3,
    );
}

#[test]
#[ignore = "it takes several seconds"]
fn a_locked_fault_gives_its_depth_and_its_strain() {
    let depth = 0.5;
    let truth = |at: Place| [0.0, 30.0 / PI * (at.longitude() / depth).atan()];
    let (table, execution) = (sites(160, truth, 1), Execution::default());
    let analysis = table.analyze_with(&with(&faults(&[&[(0.0, -40.0), (0.0, 40.0)]])));
    assert_within(array(&analysis, AnalysisArray::LockingDepth)[0] / DEGREE, 0.35, 0.7);
    let near = beside_meridian();
    let shear = analysis.predict(Predictand::Shearing, &near, &[], &execution).unwrap();
    let errors = analysis
        .predict_errors(Predictand::Shearing, &near, &[], Target::Mean, &execution)
        .unwrap();
    let exact = |at: &Location| {
        30.0 / (PI * depth * DEGREE) / (1.0 + (at.place.longitude() / depth).powi(2))
    };
    assert_within(
        mean(shear.iter().zip(&near).map(|(own, at)| (own / exact(at) - 1.0).abs())),
        0.0,
        0.1,
    );
    let squares =
        near.iter().enumerate().map(|(k, at)| ((shear[k] - exact(at)) / errors[k]).powi(2));
    assert_within(mean(squares), 0.02, 1.5);

    let mut fixed = with(&faults(&[&MERIDIAN]));
    fixed.settings.set(Setting::LockingDepth, &[40e3]).unwrap();
    assert_within(
        array(&table.analyze_with(&fixed), AnalysisArray::LockingDepth)[0],
        39.9e3,
        40.1e3,
    );
}

#[test]
#[ignore = "it takes several seconds"]
fn a_field_is_smooth_round_the_tip_of_a_line_and_jumps_behind_it() {
    // The slip fades to nothing at the tip, as that of a crack does.
    let truth = |at: Place| {
        let [lon, lat] = at.degrees();
        [0.0, 5.0 * lon.hypot(lat).sqrt() * (lon.atan2(lat) / 2.0).sin()]
    };
    let analysis =
        sites(130, truth, 1).analyze_with(&with(&faults(&[&[(0.0, -15.0), (0.0, 0.0)]])));
    let sides = |lat: f64| at(&[place(-1e-7, lat), place(1e-7, lat)]);
    let jump = |lat: f64| {
        winds(&analysis, &sides(lat)).into_iter().reduce(|a, b| [b[0] - a[0], b[1] - a[1]])
    };
    assert_within(jump(-4.0).unwrap()[1], 18.5, 21.5);
    assert!([0.05, 1.0, 5.0].into_iter().all(|lat| speed(jump(lat).unwrap()) < 1e-4));
    // No derivative is taken across the jump.
    let vorticities =
        analysis.predict(Predictand::Vorticity, &sides(-4.0), &[], &Execution::default());
    assert!(vorticities.unwrap().iter().all(|own| own.abs() * DEGREE < 3.0));
}

#[test]
fn the_date_line_a_pole_and_the_direction_of_a_line_change_nothing() {
    use spherewarp::Point;
    use spherewarp::nalgebra::Rotation3;

    let truth = |at: Place| turning(SPINS[usize::from(speed(at.degrees()) < 6.0)], at);
    let (table, queries) = (sites(70, truth, 1), in_box(30, (0.0, 0.0), 14.0, 9));
    let turned = |turn: Vector, is_reversed: bool| {
        let turn = Rotation3::new(turn);
        let moved = |at: Place| Place::from(Point::along(turn * *at.point()));
        let mut ring = Vec::from_iter(
            circle(6.0, 90).into_iter().map(|(x, y)| moved(place(x, y)).degrees().into()),
        );
        if is_reversed {
            ring.reverse();
        }
        let mut own = table.clone();
        for (at, wind) in own.places.iter_mut().zip(&mut own.winds) {
            (*at, *wind) = (
                moved(*at),
                moved(*at).frame().components(turn * at.frame().vector(wind[0], wind[1])),
            );
        }
        let places = Vec::from_iter(queries.iter().map(|&at| moved(at)));
        let found = winds(&own.analyze_with(&with(&faults(&[&ring]))), &at(&places));
        Vec::from_iter(
            places.iter().zip(found).map(|(at, [u, v])| turn.inverse() * at.frame().vector(u, v)),
        )
    };
    let plain = turned(Vector::zeros(), false);
    let gap = |other: Vec<Vector>| {
        other.iter().zip(&plain).map(|(a, b)| (a - b).norm()).fold(0.0, f64::max)
    };
    assert_within(gap(turned(Vector::zeros(), true)), 0.0, 1e-6);
    assert_within(gap(turned(Vector::z() * PI, false)), 0.0, 1e-4);
    // The search for the settings depends a little on the axes. This is a tenth of the noise.
    assert_within(gap(turned(Vector::y() * -PI / 2.0, true)), 0.0, 0.03);
}

#[test]
fn a_scalar_jumps_with_its_covariate_its_level_and_its_time() {
    let places = in_box(160, (0.0, 0.0), 20.0, 1);
    let column = |of: &dyn Fn(usize) -> f64| Vec::from_iter((0..places.len()).map(of));
    let [times, heights, covariate] =
        [3, 4, 11].map(|period| column(&|row| (row * 7 % period) as f64));
    let truth = |at: Place, time: f64, height: f64, other: f64| {
        at.longitude().signum() * (5.0 + time) + 0.2 * at.latitude() - 0.5 * height + 0.3 * other
    };
    let values = column(&|row| {
        truth(places[row], times[row], heights[row], covariate[row])
            + 0.05 * ((row * row) as f64).sin()
    });
    let [lon, lat] = [0, 1].map(|k| column(&|row| places[row].degrees()[k]));
    let mut observations =
        Observations::from_scalar("head", [&lon, &lat, &values], RADIUS).unwrap();
    observations.set_column(Column::Time, &times).unwrap();
    observations.set_column(Column::Height, &heights).unwrap();
    observations.add_covariate("load", &covariate).unwrap();
    let options = with(&faults(&[&EAST]));
    let near = beside_meridian().into_iter().map(|at| Location {
        level: Some(1.5),
        time: Some(1.0),
        ..at
    });
    let (near, analysis) = (Vec::from_iter(near), analyze(&observations, &options).unwrap());
    let found =
        analysis.predict(Predictand::Value, &near, &[&[4.0; 200]], &Execution::default()).unwrap();
    assert_within(
        mean(found.iter().zip(&near).map(|(own, at)| (own - truth(at.place, 1.0, 1.5, 4.0)).abs())),
        0.0,
        0.1,
    );

    ["a", "b", "c"].iter().for_each(|name| observations.add_covariate(name, &covariate).unwrap());
    assert_refused(analyze(&observations, &options), Status::LimitExceeded, &["at most 3"]);
}

#[test]
fn a_flow_says_how_wide_it_spreads_a_jump() {
    let (execution, mut settings) = (Execution::default(), spherewarp::flow::Options::default());
    let analysis = sites(80, two_plates, 1).analyze_with(&with(&faults(&[&EAST])));
    settings.set_max_degree(60).unwrap();
    let flow = analysis.flow(&Section::default(), &settings, &execution).unwrap();
    let half = flow.value(FlowValue::JumpWidth).unwrap() / DEGREE / 2.0;
    let miss = |lon: f64| {
        let places = Vec::from_iter((-8..=8).map(|lat| place(lon, lat.into())));
        let found = flow.velocity(&places, 0.0, &execution).unwrap();
        mean(found.iter().zip(&places).map(|(own, &at)| distance([own.u, own.v], two_plates(at))))
    };
    assert_within(miss(half), 0.0, 3.3);
    assert_within(miss(half / 3.0), 3.3, 15.0);
}
