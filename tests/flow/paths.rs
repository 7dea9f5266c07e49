//! Parcels with their own times and fates, scalars along their paths, and the velocities of tracks.

use spherewarp::flow::{
    Ending, Fate, Fix, Flow, FlowValue, Grid, Options, Parcel, track_velocities,
};
use spherewarp::simulate::Random;
use spherewarp::{Place, Status};

use crate::support::*;

/// Degrees of longitude in a second, for the rotation of 40 m/s.
const RATE: f64 = 40.0 / RADIUS * 180.0 / std::f64::consts::PI;

fn eastwards() -> Gridded {
    Gridded::regional(rotation(place(0.0, 90.0), 40.0))
}

fn parcel(lon: f64, lat: f64, start: f64, end: f64) -> Parcel {
    Parcel { point: place(lon, lat).point(), start, end }
}

fn endings(flow: &Flow, parcels: &[Parcel], options: &Options) -> Vec<Ending> {
    flow.paths(parcels, &[], options, &serial()).unwrap().endings.into_iter().flatten().collect()
}

#[test]
fn each_parcel_moves_from_its_own_start_to_its_own_end() {
    let fields = [(20, 1), (20, 2), (20, 3)].map(|(degree, seed)| turbulence(degree, 2.0, seed));
    let flow = Flow::from_fields(&fields, &[0.0, 6.0 * HOUR, 12.0 * HOUR], RADIUS).unwrap();
    for sign in [1.0, -1.0] {
        let hour = |hours: f64| (6.0 + sign * (hours - 6.0)) * HOUR;
        let spans = [(0.0, 12.0), (0.3, 0.31), (5.9, 6.2), (3.0, 9.0), (7.7, 7.7), (2.1, 11.9)];
        let parcels: Vec<_> = (anywhere(6).into_iter().zip(spans))
            .map(|(point, (start, end))| Parcel { point, start: hour(start), end: hour(end) })
            .collect();
        let times = [0.0, 3.0, 7.7, 9.0, 10.0].map(hour);
        let paths = flow.paths(&parcels, &times, &Options::default(), &serial()).unwrap();
        for (index, &Parcel { point, start, end }) in parcels.iter().enumerate() {
            let truth = |time| images(&warp(&flow, start, time), &[point]);
            let Ending { fate, time, point, .. } = paths.endings[index].unwrap();
            assert!((fate, time) == (Fate::Arrived, end) && farthest(&[point], &truth(end)) < 25.0);
            for (row, &time) in paths.points.chunks(6).zip(&times) {
                let is_under_way = (time - start) * (time - end) <= 0.0;
                assert_eq!(row[index].is_missing(), !is_under_way);
                assert!(!is_under_way || farthest(&row[index..=index], &truth(time)) < 25.0);
            }
        }
    }
    let both_ways = [parcel(0.0, 0.0, 0.0, 1.0), parcel(0.0, 0.0, 1.0, 0.0)];
    let outcome = flow.paths(&both_ways, &[], &Options::default(), &serial());
    assert_refused(outcome, Status::InvalidData, "row 2");
}

#[test]
fn a_parcel_says_when_and_where_it_left_the_grid_or_entered_a_gap() {
    let is_land =
        |place: Place| (10.0..=14.0).contains(&place.longitude()) && place.latitude() > 50.0;
    let is_lone = |place: Place| place.degrees() == [5.0, 45.0];
    let flow = eastwards().set(|place| is_land(place) || is_lone(place), [f64::NAN; 2]).flow();
    let flow = Flow::from_bytes(&flow.to_bytes().unwrap()).unwrap();
    let parcels = [(0.0, 55.0), (0.0, 45.0), (25.0, 45.0), (12.0, 55.0), (50.0, 45.0)]
        .map(|(lon, lat)| parcel(lon, lat, HOUR, 21.0 * HOUR));
    let wanted = [
        (Fate::EnteredGap, 10.0),
        (Fate::Arrived, 20.0 * HOUR * RATE),
        (Fate::LeftGrid, 30.01),
        (Fate::EnteredGap, 12.0),
        (Fate::LeftGrid, 50.0),
    ];
    let mut going_on = Options::default();
    going_on.extrapolate = true;
    for options in [Options::default(), going_on] {
        for ((ending, parcel), (fate, lon)) in
            endings(&flow, &parcels, &options).iter().zip(parcels).zip(wanted)
        {
            let [start, end] =
                [parcel.point, ending.point].map(|point| Place::from(point).longitude());
            assert!(ending.fate == fate && (end - lon).abs() < 0.01, "{ending:?}");
            assert!((ending.time - HOUR - (lon - start) / RATE).abs() < 30.0, "{ending:?}");
        }
        let last = flow.paths(&parcels, &[21.0 * HOUR], &options, &serial()).unwrap().points;
        let is_known = Vec::from_iter(last.iter().map(|point| !point.is_missing()));
        assert_eq!(is_known, [options.extrapolate, true, false, false, false]);
    }
}

#[test]
fn a_gap_counts_only_about_its_own_time_and_is_found_across_the_seam() {
    let wind = rotation(place(0.0, 90.0), 40.0);
    let is_cloud = |place: Place| place.point().x > 0.96;
    let winds = Gridded::global(wind).set(is_cloud, [f64::NAN; 2]).then(wind).then(wind);
    let flow = winds.make(&[0.0, 2.0 * DAY, 4.0 * DAY], &Options::default()).unwrap();
    let parcels = [(-2.0, 0.0), (-30.0, 0.0), (-30.0, 2.0 * DAY)]
        .map(|(lon, start)| parcel(lon, 1.0, start, start + 2.0 * DAY));
    let fates = endings(&flow, &parcels, &Options::default()).into_iter().map(|ending| ending.fate);
    assert!(fates.eq([Fate::EnteredGap, Fate::EnteredGap, Fate::Arrived]));
}

#[test]
fn a_time_without_any_wind_is_passed_over() {
    let mut winds = (1..64).fold(Gridded::global(wave), |winds, _| winds.then(wave));
    let (nodes, times) = (winds.grid.nodes(), axis(0.0, HOUR, 64));
    for empty in [0, 17] {
        winds.v[empty * nodes..][..nodes].fill(f64::NAN);
    }
    let flow = winds.make(&times, &Options::default()).unwrap();
    let flow = Flow::from_bytes(&flow.to_bytes().unwrap()).unwrap();
    assert_eq!(flow.times(), [&times[1..17], &times[18..]].concat());
    assert_eq!(flow.value(FlowValue::TimesSkipped), Some(2.0));
    let ending = endings(&flow, &[parcel(0.0, 0.0, HOUR, DAY)], &Options::default())[0];
    assert_eq!(ending.fate, Fate::Arrived);
}

#[test]
fn a_gridded_scalar_is_read_at_any_place_and_time() {
    let grid = Grid::new(&axis(0.0, 2.0, 180), &axis(-90.0, 2.0, 91)).unwrap();
    let truth = |place: Place, time: f64| (3.0 * place.point().x).sin() + time * place.point().z;
    let times = [0.0, 1.0, 3.0];
    let nodes = |time| (0..grid.nodes()).map(move |node| (node, time));
    let field = Vec::from_iter(
        times.into_iter().flat_map(nodes).map(|(node, time)| truth(grid.place(node), time)),
    );
    let at = Vec::from_iter(places(&anywhere(301)).into_iter().zip(axis(0.0, 0.01, 301)));
    let found = grid.sample(&times, &field, &at, &serial()).unwrap();
    let misses = at.iter().zip(found).map(|(&(place, time), value)| value - truth(place, time));
    assert_below("along paths", largest(misses), 1e-5);

    let unknown =
        [(at[0].0, -0.1), (at[0].0, 3.1), (at[0].0, f64::NAN), (place(f64::NAN, 0.0), 1.0)];
    assert!(
        grid.sample(&times, &field, &unknown, &serial())
            .unwrap()
            .iter()
            .all(|value| value.is_nan())
    );
    let rain = Vec::from_iter(field[..grid.nodes()].iter().map(|&value| f64::from(value > 0.0)));
    assert!(grid.sample(&[], &rain, &at, &serial()).unwrap().iter().all(|&value| value >= 0.0));
    assert_refused(
        grid.sample(&[0.0, 3.0, 1.0], &field, &at, &serial()),
        Status::InvalidArgument,
        "sorted",
    );
}

/// Drifters that loop at 0.5 m/s every 14 hours, from 60 places, with fixes at uneven times and in no
/// order. It gives each fix with the true velocity.
fn drifters(spacing: f64, noise: f64, stated: Option<f64>) -> Vec<(Fix, [f64; 2])> {
    let (mut random, mut fixes) = (Random::new(1), Vec::new());
    let frequency = std::f64::consts::TAU / (14.0 * HOUR);
    for (track, centre) in
        (0..).map(f64::from).zip(anywhere(59).into_iter().chain([place(0.0, 90.0).point()]))
    {
        let (frame, mut time) = (Place::from(centre).frame(), 0.0);
        for count in 0..40 {
            time += spacing * (0.5 + random.uniform()) + if count == 20 { 30.0 * DAY } else { 0.0 };
            let (sin, cos) = (frequency * time).sin_cos();
            let [x, y] =
                [cos, sin].map(|part| (part * 0.5 / frequency + noise * random.normal()) / RADIUS);
            let place = Place::from(centre.exp(frame.vector(x, y)));
            let velocity = place.frame().components(frame.vector(-0.5 * sin, 0.5 * cos));
            fixes.push((Fix { place, time, track, error: stated }, velocity));
        }
    }
    fixes.sort_by(|a, b| (1e3 * a.0.time).sin().total_cmp(&(1e3 * b.0.time).sin()));
    fixes
}

#[test]
fn tracks_give_velocities_whose_errors_cover_the_truth() {
    for (spacing, noise, is_stated, most) in [
        (600.0, 30.0, true, 0.08),
        (600.0, 30.0, false, 0.08),
        (HOUR, 5.0, true, 0.03),
        (HOUR, 5.0, false, 0.03),
        (HOUR, 300.0, false, 0.15),
    ] {
        let (fixes, truths): (Vec<_>, Vec<_>) =
            drifters(spacing, noise, is_stated.then_some(noise)).into_iter().unzip();
        let found = track_velocities(&fixes, RADIUS).unwrap();
        let misses = Vec::from_iter(
            found
                .iter()
                .zip(truths)
                .map(|(found, [u, v])| (found.velocity.u - u).hypot(found.velocity.v - v)),
        );
        assert_below("drifters, in m/s", misses.iter().sum::<f64>() / 2400.0, most);
        let ratios =
            Vec::from_iter(misses.iter().zip(&found).map(|(miss, found)| miss / found.sigma));
        let covered = ratios.iter().filter(|&&ratio| ratio * ratio < 5.991).count() as f64 / 2400.0;
        println!("covered: {covered}, {}", root_mean_square(&ratios));
        assert!(covered > 0.92 && root_mean_square(&ratios) > 0.9, "{covered}");
    }
}

#[test]
fn a_fix_that_gives_no_velocity_is_nan_and_spoils_no_other() {
    let fix = |lon, time, track| Fix { place: place(lon, 0.0), time, track, error: Some(0.0) };
    let fixes = [
        fix(179.0, 0.0, 1.0),
        fix(f64::NAN, 1.0, 1.0),
        fix(-179.0, 2.0, 1.0),
        fix(0.0, 2.0, 1.0),
        fix(0.0, 0.0, 2.0),
    ];
    let found = track_velocities(&fixes, 1f64.to_degrees()).unwrap();
    assert!([0, 2].iter().all(|&row| (found[row].velocity.u - 1.0).abs() < 1e-12));
    assert!(
        [1, 3, 4].iter().all(|&row| found[row].velocity.u.is_nan() && found[row].sigma.is_nan())
    );
    let pooled = Vec::from_iter((0..9).map(|row| fix(f64::from(row), f64::from(row % 3), 1.0)));
    assert_refused(track_velocities(&pooled, 1.0), Status::InvalidData, "a name of its own");
    let negative = [Fix { error: Some(-1.0), ..fixes[0] }];
    assert_refused(track_velocities(&negative, 1.0), Status::InvalidData, "row 1");
}
