//! Flows from grids of every kind.

use spherewarp::Status::{InvalidArgument, InvalidData};
use spherewarp::flow::{Flow, FlowValue, Grid, Options, Part, Quantity};
use spherewarp::{Place, Point};

use crate::support::*;

fn value(flow: &Flow, key: FlowValue) -> f64 {
    flow.value(key).unwrap()
}

fn europe() -> Vec<Place> {
    within([-10.0, 30.0], [35.0, 60.0], 1000)
}

fn one_part(part: Part) -> Options {
    let mut options = Options::default();
    options.part = part;
    options
}

#[test]
fn every_layout_of_a_global_grid_is_exact_to_two_below_its_latitudes() {
    let (count, places) = (25, places(&anywhere(200)));
    let field = turbulence(count - 2, 0.0, 1);
    let reversed = |axis: Vec<f64>| axis.into_iter().rev().collect::<Vec<_>>();
    let latitudes = [
        axis(90.0, -7.5, count),
        axis(-90.0, 7.5, count),
        axis(86.4, -7.2, count),
        axis(90.0, -7.2, count),
        axis(90.0 - 180.0 / 26.0, -180.0 / 26.0, count),
        gaussian(count),
        reversed(gaussian(count)),
    ];
    let longitudes = [
        axis(0.0, 7.5, 48),
        axis(-180.0, 7.5, 49),
        axis(360.0, -7.5, 49),
        axis(3.0, 7.2, 50).iter().map(|lon| (lon + 180.0) % 360.0 - 180.0).collect(),
    ];
    for (lat, lon) in latitudes.iter().flat_map(|lat| longitudes.iter().map(move |lon| (lat, lon)))
    {
        let flow = Gridded::new(lon, lat, wind_of(&field)).flow();
        let miss = largest(misses(&flow, &places, wind_of(&field)));
        assert!(miss < 1e-9, "{miss:e} from {:?} and {:?}", &lon[..2], &lat[..2]);
        assert_eq!(flow.degree(), count - 2);
        assert!(value(&flow, FlowValue::Error) < 1e-11);
    }
}

#[test]
fn axes_in_single_precision_are_recognised() {
    let single = |axis: Vec<f64>| axis.iter().map(|&x| f64::from(x as f32)).collect::<Vec<_>>();
    let (lon, lat) = (axis(0.0, 3.6, 100), gaussian(50));
    let grid = Grid::new(&single(lon.clone()), &single(lat.clone())).unwrap();
    let flow = Gridded { grid, ..Gridded::new(&lon, &lat, mixed) }.flow();
    assert!(largest(misses(&flow, &places(&anywhere(100)), mixed)) < 1e-10);
}

#[test]
fn a_pole_row_of_one_copied_wind_is_not_believed() {
    let wind = |p| mixed(p) + rotation(place(30.0, 0.0), 20.0)(p);
    let near_poles = [within([0.0, 360.0], [80.0, 90.0], 50), vec![place(0.0, -90.0)]].concat();
    for copied in [[12.0, -7.0], [0.0, 0.0]] {
        let flow = Gridded::global(wind).set(|at| at.latitude().abs() == 90.0, copied).flow();
        assert!(largest(misses(&flow, &near_poles, wind)) < 1e-9);
        assert_eq!(value(&flow, FlowValue::NodesIgnored), 144.0);
    }
    // The wave is truly calm at the poles.
    assert_eq!(value(&Gridded::global(wave).flow(), FlowValue::NodesIgnored), 0.0);

    let polar = Gridded::new(&axis(0.0, 5.0, 72), &axis(90.0, -2.0, 16), wind);
    let flow = polar.set(|at| at.latitude() == 90.0, [12.0, -7.0]).flow();
    assert_below("polar cap", largest(misses(&flow, &near_poles[..50], wind)), 0.01);
    assert_eq!(value(&flow, FlowValue::NodesIgnored), 72.0);
}

#[test]
fn the_report_gives_what_a_lower_degree_costs() {
    let field = turbulence(30, 2.0, 2);
    let (winds, places) = (Gridded::global(wind_of(&field)), places(&anywhere(4000)));
    let (mut by_degree, mut by_error) = (Options::default(), Options::default());
    by_degree.set_max_degree(12).unwrap();
    by_error.set_allowed_error(Some(3.0)).unwrap();
    let [low, loose] = [by_degree, by_error].map(|options| winds.make(&[], &options).unwrap());
    for flow in [&low, &loose] {
        let measured = root_mean_square(&misses(flow, &places, wind_of(&field)));
        assert!((value(flow, FlowValue::Error) / measured - 1.0).abs() < 0.03);
    }
    assert_eq!(low.degree(), 12);
    assert!((2.5..3.0).contains(&value(&loose, FlowValue::Error)) && loose.degree() < 30);
    let speed = 50.0 / (4.0 * std::f64::consts::PI).sqrt();
    assert!((value(&low, FlowValue::Speed) / speed - 1.0).abs() < 2e-3);
}

#[test]
fn a_regional_grid_is_matched_inside_and_tame_outside() {
    let across_date_line = [170.0, 172.0, 175.0, 177.0, 180.0, -178.0, -175.0, -173.0, -170.0];
    for (winds, inside) in [
        (Gridded::regional(mixed), europe()),
        (
            Gridded::new(&axis(-122.5, 0.05, 21), &axis(36.2, 0.05, 17), mixed),
            within([-122.5, -121.5], [36.2, 37.0], 300),
        ),
        (
            Gridded::new(&across_date_line, &axis(-20.0, -2.0, 11), mixed),
            within([170.0, 190.0], [-40.0, -20.0], 300),
        ),
        (
            Gridded::new(&axis(0.0, 4.0, 90), &axis(-30.0, 3.0, 21), mixed),
            within([0.0, 360.0], [-30.0, 30.0], 300),
        ),
    ] {
        let flow = winds.flow();
        let fastest = largest(winds.u.iter().zip(&winds.v).map(|(u, v)| u.hypot(*v)));
        assert_below("inside", largest(misses(&flow, &inside, mixed)) / fastest, 2e-3);
        let spread_out = |at: &Place| Point::along(*at.point() * 3.0 - *inside[0].point() * 2.0);
        let outside = places(&[anywhere(2000), inside.iter().map(spread_out).collect()].concat());
        let speeds = velocities(&flow, &outside, 0.0).into_iter().map(|v| v.norm());
        assert_below("outside", largest(speeds) / fastest, 2.0);
    }
}

#[test]
fn rough_regional_winds_keep_their_detail_and_stay_tame() {
    let field = turbulence(120, 5.0 / 3.0, 3);
    let winds = Gridded::regional(wind_of(&field));
    let (flow, fastest) = (winds.flow(), largest(winds.u.iter().chain(&winds.v).copied()));
    assert_below("at the nodes", value(&flow, FlowValue::Error), 0.05);
    let between = root_mean_square(&misses(&flow, &europe(), wind_of(&field)));
    assert_below("between them", between, 0.15);
    let around = within([-60.0, 80.0], [0.0, 90.0], 5000);
    let speeds = velocities(&flow, &around, 0.0).into_iter().map(|v| v.norm());
    assert_below("outside", largest(speeds) / fastest, 2.0);
}

#[test]
fn gaps_are_bridged_and_counted() {
    let is_land = |at: Place| at.point().angle_to(place(20.0, 45.0).point()) < 0.15;
    let is_continent = |at: Place| at.point().angle_to(place(20.0, 45.0).point()) < 0.6;
    let cases: [(_, _, &dyn Fn(Place) -> bool); 2] = [
        (Gridded::regional(mixed), europe(), &is_land),
        (Gridded::global(mixed), places(&anywhere(1000)), &is_continent),
    ];
    for (winds, places, is_gap) in cases {
        let winds = winds.set(is_gap, [f64::NAN, 0.0]);
        let flow = winds.flow();
        let (land, sea): (Vec<_>, Vec<_>) = places.into_iter().partition(|&at| is_gap(at));
        assert_below("sea", largest(misses(&flow, &sea, mixed)), 0.01);
        assert_below("land", largest(misses(&flow, &land, mixed)), 2.0);
        let gaps = winds.u.iter().filter(|u| u.is_nan()).count();
        assert_eq!(value(&flow, FlowValue::NodesFilled), gaps as f64);
    }
}

#[test]
fn a_regional_flow_of_one_part_has_none_of_the_other_and_still_matches() {
    let cases: [(_, fn(_) -> _, _, _); 2] = [
        (Part::Rotational, wave, Quantity::Vorticity, Quantity::Divergence),
        (Part::Divergent, spread, Quantity::Divergence, Quantity::Vorticity),
    ];
    for (part, pure, kept, removed) in cases {
        let make = |wind| Gridded::regional(wind).make(&[], &one_part(part)).unwrap();
        let (flow, forced) = (make(pure), make(mixed));
        assert_below("pure", largest(misses(&flow, &europe(), pure)), 0.005);
        let size =
            |quantity| largest(forced.quantity(quantity, &europe(), 0.0, &serial()).unwrap());
        assert_below("the other part", size(removed) / size(kept), 1e-9);
        // The pure wind is one candidate, so the nearest is no farther.
        let other: Vec<_> =
            points(&europe()).iter().map(|&p| (mixed(p) - pure(p)).norm()).collect();
        assert!(value(&forced, FlowValue::Error) < root_mean_square(&other));
    }
}

#[test]
fn calm_and_tiny_grids_give_finite_flows() {
    let calm = |_| spherewarp::sphere::Vector::zeros();
    for winds in [Gridded::global(calm), Gridded::regional(calm)] {
        let (flow, points) = (winds.flow(), anywhere(20));
        assert!(farthest(&images(&warp(&flow, 0.0, DAY), &points), &points) < 1e-6);
    }
    for (lon, lat) in [([0.0, 1.0], [0.0, 1.0]), ([0.0, 180.0], [-45.0, 45.0])] {
        let flow = Gridded::new(&lon, &lat, mixed).flow();
        assert!(
            largest(velocities(&flow, &places(&anywhere(99)), 0.0).iter().map(|v| v.norm()))
                < 200.0
        );
    }
}

#[test]
fn bad_grids_are_refused_with_their_cause() {
    let good = [0.0, 10.0, 20.0];
    for (lon, lat, phrase) in [
        (&[0.0, 20.0, 10.0][..], &good[..], "longitudes are not sorted: number 3"),
        (&good, &[0.0, 10.0, 10.0], "latitudes are not sorted: number 3"),
        (&good, &[0.0, 120.0], "swapped"),
        (&[f64::NAN, 1.0], &good, "longitude 1"),
        (&good, &[5.0], "at least 2 latitudes"),
    ] {
        assert_refused(Grid::new(lon, lat), InvalidArgument, phrase);
    }
    let (winds, options) = (Gridded::regional(mixed), Options::default());
    for code in [-9999.0, f64::from(999.9f32), 9.969e36, f64::INFINITY] {
        let spoilt = winds.clone().set(|at| at.latitude() > 50.0, [code, code]);
        assert_refused(spoilt.make(&[], &options), InvalidData, "longitude -10.0, latitude 51.0");
    }
    let blank = winds.clone().set(|_| true, [f64::NAN; 2]);
    assert_refused(blank.make(&[3.0], &options), InvalidData, "every node is a gap");
    assert_refused(winds.make(&[0.0, 1.0], &options), InvalidArgument, "each needs 2 times");
    assert_refused(winds.then(mixed).make(&[1.0, 0.0], &options), InvalidArgument, "not sorted");
}
