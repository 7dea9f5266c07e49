//! Flows keep the wind of their analysis: among uneven data, over time, over a background, and as draws.

use spherewarp::analysis::{Analysis, Column, Location, Measure, Options, RowStatus, Section};
use spherewarp::flow::{self, Fate, Flow, FlowValue, Grid, Parcel, Quantity};
use spherewarp::sphere::{Target, Vector};
use spherewarp::{Execution, Place, Point, Status};

use crate::support::*;

const HOUR: f64 = 3600.0;
const DAY: f64 = 24.0 * HOUR;

fn flow_of(analysis: &Analysis, times: &[f64]) -> Flow {
    let section = Section { times, ..Section::default() };
    analysis.flow(&section, &flow::Options::default(), &Execution::default()).unwrap()
}

fn velocities(flow: &Flow, places: &[Place], time: f64) -> Vec<[f64; 2]> {
    let winds = flow.velocity(places, time, &Execution::default()).unwrap();
    winds.iter().map(|wind| [wind.u, wind.v]).collect()
}

fn ends(flow: &Flow, starts: &[Point], [start, end]: [f64; 2]) -> spherewarp::Result<Vec<Point>> {
    let mut options = flow::Options::default();
    options.extrapolate = true;
    flow.trajectories(starts, start, &[end], &options, &Execution::default())
}

fn gap(a: &[[f64; 2]], b: &[[f64; 2]]) -> f64 {
    mean(a.iter().zip(b).map(|(&a, &b)| distance(a, b)))
}

/// A wind on a grid of 2° over Europe, at some times.
fn gridded(times: &[f64], wind: impl Fn(Place, f64) -> [f64; 2]) -> Flow {
    let axis = |first: f64| Vec::from_iter((0..21).map(|step| first + 2.0 * f64::from(step)));
    let grid = Grid::new(&axis(-10.0), &axis(25.0)).unwrap();
    let all = if times.is_empty() { &[0.0] } else { times }.iter();
    let nodes = all.flat_map(|&time| (0..grid.nodes()).map(move |node| (node, time)));
    let (u, v): (Vec<_>, Vec<_>) =
        nodes.map(|(node, time)| wind(grid.place(node), time).into()).unzip();
    Flow::from_grid(
        &grid,
        times,
        (&u, &v),
        RADIUS,
        &flow::Options::default(),
        &Execution::default(),
    )
    .unwrap()
}

fn over(background: &Flow) -> Options {
    options(|options| options.background = Some(background.clone()))
}

#[test]
fn a_dense_cluster_in_a_wide_network_gets_a_layer_of_its_own() {
    let (wide, fine) = (Waves::new(0.1, [6.0, 2.0], 1), Waves::new(4e-4, [2.0, 1.0], 2));
    let town = place(12.0, 47.0).point();
    let truth = |place: Place| {
        let near = (-(place.point().angle_to(town) / 0.01).powi(2)).exp();
        [0, 1].map(|k| wide.at(place)[k] + near * fine.at(place)[k])
    };
    let mut places =
        [in_box(150, (10.0, 45.0), 40.0, 1), in_box(250, (12.0, 47.0), 0.3, 2)].concat();
    for stray in [None, Some(place(-170.0, -45.0))] {
        places.extend(stray);
        let analysis = Table::new(places.clone(), truth).noisy(0.2, 1).analyze();
        let flow = Flow::from_bytes(&flow_of(&analysis, &[]).to_bytes().unwrap()).unwrap();
        assert!(flow.value(FlowValue::Layers) >= Some(2.0));
        assert!(flow.value(FlowValue::Error) <= flow.value(FlowValue::AllowedError));
        for test in [in_box(500, (10.0, 45.0), 36.0, 3), in_box(500, (12.0, 47.0), 0.28, 4)] {
            let truths = Vec::from_iter(test.iter().map(|&place| truth(place)));
            let errors = [velocities(&flow, &test, 0.0), winds(&analysis, &at(&test))]
                .map(|found| gap(&found, &truths));
            assert_within(errors[0] / errors[1], 0.9, 1.02);
        }
    }
}

#[test]
fn the_default_times_follow_a_daily_cycle_for_a_month() {
    let (steady, daily) = (Waves::new(0.05, [4.0, 1.0], 1), Waves::new(0.1, [3.0, 1.0], 2));
    let truth = |place: Place, time: f64| {
        let phase = (std::f64::consts::TAU * time / DAY).sin();
        [0, 1].map(|k| steady.at(place)[k] + phase * daily.at(place)[k])
    };
    let (stations, time) =
        (in_box(60, (10.0, 45.0), 8.0, 1), |row: usize| (row / 60) as f64 * 3.0 * HOUR);
    let mut table = Table::new(stations.repeat(241), |_| [0.0; 2]).with(Column::Time, time);
    table.winds =
        table.places.iter().enumerate().map(|(row, &place)| truth(place, time(row))).collect();
    let analysis = table.noisy(0.3, 1).analyze();
    let (flow, test) = (flow_of(&analysis, &[]), in_box(40, (10.0, 45.0), 7.0, 2));
    let errors = (0..60).map(|step| 0.497 * DAY * f64::from(step)).fold([0.0; 2], |sums, time| {
        let truths = Vec::from_iter(test.iter().map(|&place| truth(place, time)));
        let locations = Vec::from_iter(test.iter().map(|&place| Location {
            place,
            level: None,
            time: Some(time),
        }));
        [
            sums[0] + gap(&velocities(&flow, &test, time), &truths),
            sums[1] + gap(&winds(&analysis, &locations), &truths),
        ]
    });
    println!("{} times: {:?}", flow.times().len(), errors.map(|sum| sum / 60.0));
    assert_within(errors[0] / errors[1], 0.9, 1.1);
    assert_eq!([flow.times()[0], flow.times()[flow.times().len() - 1]], [0.0, 30.0 * DAY]);
}

#[test]
fn a_parcel_says_where_it_left_the_network_even_if_a_stray_row_is_far_ahead() {
    let eddies = Waves::new(0.01, [1.0, 0.3], 1);
    let wind = |place: Place| [10.0 + eddies.at(place)[0], eddies.at(place)[1]];
    let places = [in_box(300, (0.0, 0.0), 10.0, 1), vec![place(60.0, 0.0)]].concat();
    let flow = flow_of(&Table::new(places, wind).noisy(0.2, 1).analyze(), &[]);
    let flow = Flow::from_bytes(&flow.to_bytes().unwrap()).unwrap();
    let parcels = [0.5, 3.0].map(|days| Parcel {
        point: place(-3.0, 0.0).point(),
        start: 0.0,
        end: days * DAY,
    });
    let paths = flow
        .paths(&parcels, &[3.0 * DAY], &flow::Options::default(), &Execution::default())
        .unwrap();
    let [near, far] = [0, 1].map(|parcel| paths.endings[parcel].unwrap());
    assert_eq!([near.fate, far.fate], [Fate::Arrived, Fate::LeftData]);
    assert_within(Place::from(far.point).longitude(), 5.0, 7.0);
    assert!(paths.points[1].is_missing());
}

#[test]
fn parcels_move_with_the_whole_wind_or_else_not_at_all() {
    let table = Table::new(in_box(80, (10.0, 45.0), 16.0, 1), |_| [10.0, 0.0]);
    let (background, start) = (gridded(&[], |_, _| [11.0, 0.0]), [place(7.0, 45.0).point()]);
    let kilometres_east = |flow: &Flow| {
        let end = Place::from(ends(flow, &start, [0.0, 12.0 * HOUR]).unwrap()[0]);
        (end.longitude() - 7.0).to_radians() * 0.5f64.sqrt() * RADIUS / 1e3
    };
    let whole = table.analyze_with(&over(&background));
    assert_within(kilometres_east(&flow_of(&whole, &[])), 431.0, 433.0);

    let columns =
        table.with(Column::BackgroundU, |_| 11.0).with(Column::BackgroundV, |_| 0.0).analyze();
    for increment in [columns, whole.increment().unwrap()] {
        assert_within(winds(&increment, &at(&[start[0].into()]))[0][0], -1.01, -0.99);
        let flow = Flow::from_bytes(&flow_of(&increment, &[]).to_bytes().unwrap()).unwrap();
        let remedy = ["difference from a background", "as a flow"];
        assert_refused(ends(&flow, &start, [0.0, HOUR]), Status::Unavailable, &remedy);
        let warp = flow.scaled(2.0).unwrap().warp(
            0.0,
            HOUR,
            &flow::Options::default(),
            &Execution::default(),
        );
        assert_refused(warp, Status::Unavailable, &remedy);
        assert_within(kilometres_east(&background.plus(&flow).unwrap()), 431.0, 433.0);
    }
}

#[test]
fn every_answer_over_a_changing_background_is_the_increment_plus_that_background() {
    let (waves, missed, execution) =
        (Waves::new(0.1, [6.0, 2.0], 1), Waves::new(0.04, [1.0, 0.5], 2), Execution::default());
    let background = gridded(&[0.0, 6.0 * HOUR], |place, time| {
        waves.at(place).map(|part| part * (1.0 + time / DAY))
    });
    let places = [in_box(150, (10.0, 45.0), 16.0, 1), vec![place(100.0, 0.0)]].concat();
    let table =
        Table::new(places, |place| [0, 1].map(|k| waves.at(place)[k] + missed.at(place)[k]));
    let table = table.noisy(0.2, 1).with(Column::Time, |row| (row % 7) as f64 * HOUR);
    let analysis =
        Analysis::from_bytes(&table.analyze_with(&over(&background)).to_bytes().unwrap()).unwrap();
    assert_eq!(analysis.report().statuses()[150], RowStatus::Missing);
    assert_within(
        analysis.score(&table.observations(), Measure::MeanError, &execution).unwrap(),
        0.0,
        0.3,
    );

    let (increment, test, time) =
        (analysis.increment().unwrap(), in_box(50, (10.0, 45.0), 14.0, 2), 2.5 * HOUR);
    let locations =
        Vec::from_iter(test.iter().map(|&place| Location { place, level: None, time: Some(time) }));
    let (whole, own, rest) = (
        winds(&analysis, &locations),
        winds(&increment, &locations),
        velocities(&background, &test, time),
    );
    assert!((0..50).all(|i| distance(whole[i], [0, 1].map(|k| own[i][k] + rest[i][k])) < 1e-9));
    let [all, own] = [&analysis, &increment]
        .map(|analysis| analysis.quantities(Quantity::Vorticity, &locations, &execution).unwrap());
    let rest = background.quantity(Quantity::Vorticity, &test, time, &execution).unwrap();
    assert!((0..50).all(|i| (all[i] - own[i] - rest[i]).abs() < 1e-10));

    let spread = mean(
        covariances(&analysis, &locations, Target::Mean).iter().map(|c| (c.east + c.north).sqrt()),
    );
    for times in [&[][..], &[time]] {
        assert_within(
            gap(&velocities(&flow_of(&analysis, times), &test, time), &whole) / spread,
            0.0,
            0.25,
        );
        let draw = analysis.draw(
            1,
            &Section { times, ..Section::default() },
            &flow::Options::default(),
            &execution,
        );
        assert_within(gap(&velocities(&draw.unwrap(), &test, time), &whole) / spread, 0.5, 1.4);
    }
    let late = Section { times: &[0.0, DAY], ..Section::default() };
    assert_refused(
        analysis.flow(&late, &flow::Options::default(), &execution),
        Status::InvalidArgument,
        &["the background", "range"],
    );
}

#[test]
fn a_background_that_does_not_suit_the_reports_is_refused() {
    let table = Table::new(in_box(20, (10.0, 45.0), 10.0, 1), |_| [1.0, 0.0]);
    let [steady, changing] = [&[][..], &[0.0, HOUR]].map(|times| gridded(times, |_, _| [1.0, 0.0]));
    for (table, background, status, phrase) in [
        (table.clone(), &changing, Status::InvalidArgument, "the reports have none"),
        (
            table.clone().with(Column::Time, |row| 200.0 * row as f64),
            &changing,
            Status::InvalidData,
            "row 20",
        ),
        (
            table.with(Column::Height, |row| row as f64),
            &steady,
            Status::InvalidArgument,
            "one level",
        ),
        (
            Table::new(vec![place(100.0, 0.0)], |_| [1.0; 2]),
            &steady,
            Status::InvalidData,
            "outside",
        ),
    ] {
        assert_refused(
            spherewarp::analysis::analyze(&table.observations(), &over(background)),
            status,
            &[phrase],
        );
    }
}

#[test]
fn cycling_with_the_last_flow_as_the_background_piles_up_no_layers() {
    let truth = Waves::new(0.05, [6.0, 2.0], 1);
    let table = |cycle| {
        Table::new(in_box(100, (10.0, 45.0), 12.0, cycle), |place| truth.at(place))
            .noisy(0.5, cycle)
    };
    let first = flow_of(&table(0).analyze(), &[]);
    let last = (1..8)
        .fold(first.clone(), |flow, cycle| flow_of(&table(cycle).analyze_with(&over(&flow)), &[]));
    assert!(last.value(FlowValue::Layers) <= Some(3.0));
    let test = in_box(200, (10.0, 45.0), 10.0, 99);
    let truths = Vec::from_iter(test.iter().map(|&place| truth.at(place)));
    let [before, after] = [first, last].map(|flow| gap(&velocities(&flow, &test, 0.0), &truths));
    assert_within(after / before, 0.0, 1.0);
}

/// The true end is covered if it is in the 95% region that 20 members give for one more of their kind.
#[test]
#[ignore = "`make check-slow` runs it"]
fn an_ensemble_of_days_of_trajectories_covers_the_truth() {
    // Hotelling's bound, from the 95th percentile of F with 2 and 18 degrees of freedom.
    const BOUND: f64 = 2.0 * 19.0 * 21.0 / (20.0 * 18.0) * 3.5546;
    let starts = Vec::from_iter(in_box(100, (10.0, 45.0), 24.0, 9).into_iter().map(Place::point));
    let rates = (1..=4).map(|seed| {
        let truth = Waves::turbulent(0.15, seed);
        let analysis = Table::new(in_box(400, (10.0, 45.0), 44.0, seed), |place| truth.at(place))
            .noisy(1.0, seed)
            .analyze();
        let draw = |member| {
            analysis.draw(
                member,
                &Section::default(),
                &flow::Options::default(),
                &Execution::default(),
            )
        };
        let members = Vec::from_iter(
            (0..20).map(|member| ends(&draw(member).unwrap(), &starts, [0.0, DAY]).unwrap()),
        );
        let step = |from: Point, wind_at: Point, seconds: f64| {
            Point::along(*from + truth.vector(wind_at) * (seconds / RADIUS))
        };
        mean(starts.iter().enumerate().map(|(parcel, &start)| {
            let end = (0..144).fold(start, |at, _| step(at, step(at, at, 300.0), 600.0));
            let offsets = members
                .iter()
                .map(|ends| Place::from(end).frame().components(*ends[parcel] - *end));
            let offsets = Vec::from_iter(offsets.map(|[x, y]| Vector::new(x, y, 0.0).xy()));
            let middle = offsets.iter().fold(offsets[0] * 0.0, |sum, offset| sum + offset / 20.0);
            let scatter = offsets
                .iter()
                .map(|offset| (offset - middle) * (offset - middle).transpose() / 19.0);
            let precision = scatter.reduce(|a, b| a + b).unwrap().try_inverse().unwrap();
            f64::from(middle.dot(&(precision * middle)) < BOUND)
        }))
    });
    let covered = mean(rates);
    println!("covered: {covered}");
    assert_within(covered, 0.9, 0.99);
}
