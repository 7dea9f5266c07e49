//! Pieces become lines, and lines make regions.

use spherewarp::Status::{InvalidArgument, InvalidData, LimitExceeded};
use spherewarp::boundaries::limits::MAX_BOUNDARY_POINTS;
use spherewarp::flow::{Curvilinear, Grid};

use super::*;

fn counts(boundaries: &Boundaries) -> (usize, usize) {
    (boundaries.lines().count(), boundaries.regions())
}

fn region(boundaries: &Boundaries, lon: f64, lat: f64) -> usize {
    boundaries.region(place(lon, lat).point()).unwrap()
}

#[test]
fn pieces_in_any_order_and_direction_give_one_line() {
    for whole in [circle(3.0, 12), circle(3.0, 12)[2..9].to_vec()] {
        let mut pieces = Vec::from_iter(whole.windows(2).map(<[_]>::to_vec));
        pieces.iter_mut().step_by(2).for_each(|piece| piece.reverse());
        pieces.rotate_left(2);
        pieces.push(pieces[3].clone());
        let joined = faults(&Vec::from_iter(pieces.iter().map(Vec::as_slice)));
        let original = faults(&[&whole]);
        assert_eq!(counts(&joined), counts(&original));
        let [ours, theirs] = [&joined, &original].map(|all| all.lines().next().unwrap().points());
        assert!(ours.iter().zip(theirs).all(|(a, b)| a.angle_to(*b) < 1e-15));
    }
}

#[test]
fn the_first_region_is_inside_a_ring_wherever_that_lies() {
    let cap = Vec::from_iter((0..=36).map(|k| (f64::from(10 * k), -70.0)));
    for (mut ring, inside) in [
        (rectangle(170.0, -170.0, -5.0, 5.0).to_vec(), (180.0, 0.0)),
        (rectangle(170.0, 190.0, -5.0, 5.0).to_vec(), (-175.0, 4.0)),
        (rectangle(10.0, 10.001, 50.0, 50.001).to_vec(), (10.0005, 50.0005)),
        (cap, (0.0, -90.0)),
    ] {
        for _ in 0..2 {
            ring.reverse();
            let plate = faults(&[&ring]);
            assert_eq!([region(&plate, inside.0, inside.1), region(&plate, 0.0, 0.0)], [1, 2]);
        }
    }
}

#[test]
fn regions_and_distances_match_those_of_nested_circles() {
    let (outer, lake, island) = (circle(9.0, 720), circle(5.0, 720), circle(2.0, 720));
    let nested = coasts(&[&lake, &outer, &rectangle(40.0, 50.0, 0.0, 10.0), &island]);
    assert_eq!(counts(&nested), (4, 5));
    let expected = [0.0, 3.0, 7.0, 12.0].map(|lon| region(&nested, lon, 0.0));
    assert_eq!(expected, [4, 1, 2, 5]);
    for place in in_box(2000, (0.0, 0.0), 24.0, 1) {
        let radius = speed(place.degrees());
        let gap = [2.0, 5.0, 9.0].map(|ring| (radius - ring).abs()).into_iter().fold(9.0, f64::min);
        let ring = [2.0, 5.0, 9.0].iter().filter(|&&ring| radius > ring).count();
        assert!(gap < 0.01 || nested.region(place.point()) == Some(expected[ring]));
        assert!((nested.distance(place.point()).to_degrees() - gap).abs() < 0.02 * gap + 1e-3);
    }
}

#[test]
fn regions_follow_the_order_of_the_polygons_when_joined_and_saved_too() {
    let wests = [10.0, -30.0, 0.0, 20.0];
    let mut plates = wests.map(|west| rectangle(west, west + 10.0, 0.0, 10.0));
    plates[2].reverse();
    let together =
        faults(&[&[(50.0, 0.0), (60.0, 0.0)], &plates[0], &plates[1], &plates[2], &plates[3]]);
    let joined =
        faults(&[&plates[0], &plates[1]]).join(&faults(&[&plates[2], &plates[3]])).unwrap();
    let joined = coasts(&[&circle(1.0, 8)]).join(&joined).unwrap();
    let loaded = Boundaries::from_bytes(&joined.to_bytes().unwrap()).unwrap();
    for all in [together, joined, loaded] {
        assert_eq!(wests.map(|west| region(&all, west + 5.0, 5.0)), [1, 2, 3, 4]);
        assert_eq!(region(&all, 0.0, -40.0), 5);
    }
}

#[test]
fn lines_are_cut_where_they_meet_and_shared_sides_count_once() {
    let (left, right) = (rectangle(0.0, 10.0, 0.0, 10.0), rectangle(10.0, 20.0, 2.0, 8.0));
    assert_eq!(counts(&faults(&[&left, &right])), (3, 3));
    assert_eq!(counts(&faults(&[&left]).join(&faults(&[&right])).unwrap()), (3, 3));
    // Between two countries there is no coast.
    assert_eq!(counts(&coasts(&[&left, &right])), (1, 2));
    let halved = faults(&[&left, &[(5.0, -3.0), (5.0, 13.0)]]);
    assert_eq!(counts(&halved), (5, 3));
    assert_ne!(region(&halved, 4.0, 5.0), region(&halved, 6.0, 5.0));
    assert_eq!(region(&halved, 4.0, 12.0), region(&halved, 6.0, 12.0));
    // Coasts make no regions beside faults.
    assert_eq!(
        counts(&coasts(&[&left]).join(&faults(&[&[(5.0, -3.0), (5.0, 13.0)]])).unwrap()),
        (2, 1)
    );
}

#[test]
fn a_cut_that_makes_a_polygon_fit_a_map_is_no_boundary() {
    let (west, east) = (rectangle(170.0, 180.0, 0.0, 9.0), rectangle(-180.0, -170.0, 0.0, 9.0));
    assert_eq!(counts(&faults(&[&west, &east])), (1, 2));
    let mut antarctica = Vec::from_iter((-6..=6).map(|k| (f64::from(30 * k), -70.0)));
    antarctica.extend([(180.0, -90.0), (-180.0, -90.0), (-180.0, -70.0)]);
    let plate = faults(&[&antarctica]);
    assert_eq!(counts(&plate), (1, 2));
    assert!(plate.distance(place(180.0, -89.0).point()) > 0.2);
}

#[test]
fn a_mask_gives_its_coasts_on_any_grid() {
    let is_land =
        |lon: f64, lat: f64| lat < -60.0 || lon.to_radians().cos() * lat.to_radians().cos() > 0.9;
    let lat = Vec::from_iter((0..36).map(|j| f64::from(5 * j) - 87.5));
    for first in [0.0, -180.0] {
        let lon = Vec::from_iter((0..72).map(|i| first + f64::from(5 * i)));
        let nodes =
            Vec::from_iter(lat.iter().flat_map(|&lat| lon.iter().map(move |&lon| (lon, lat))));
        let land = Vec::from_iter(nodes.iter().map(|&(lon, lat)| f64::from(is_land(lon, lat))));
        let coast = Boundaries::from_mask(&Grid::new(&lon, &lat).unwrap(), &land).unwrap();
        assert_eq!(counts(&coast), (2, 3));
        let sea = region(&coast, 90.0, 0.0);
        assert!(
            nodes.iter().all(|&(lon, lat)| (region(&coast, lon, lat) != sea) == is_land(lon, lat))
        );

        let (lons, lats): (Vec<_>, Vec<_>) = nodes.into_iter().unzip();
        let open =
            Boundaries::from_curvilinear_mask(&Curvilinear::new(&lons, &lats, 72).unwrap(), &land);
        assert_eq!(counts(&open.unwrap()), if first == 0.0 { (3, 1) } else { (2, 2) });
    }
}

#[test]
fn bad_lines_are_refused_with_their_cause() {
    let refusal = |pieces: &[&Corners]| try_lines(pieces, Boundary::Fault);
    let (fine, bow) =
        ([(20.0, 0.0), (21.0, 0.0)], [(-1.0, -1.0), (1.0, 1.0), (1.0, -1.0), (-1.0, 1.0)]);
    assert_refused(refusal(&[&fine, &bow]), InvalidData, &["line 2", "crosses itself", "0.0000"]);
    let eight = Vec::from_iter(circle(1.0, 40).into_iter().map(|(x, y)| (y, x * y)));
    assert_refused(refusal(&[&eight]), InvalidData, &["line 1", "crosses itself"]);
    let touching =
        [(0.0, 0.0), (1.0, 1.0), (-1.0, 1.0), (0.0, 0.0), (-1.0, -1.0), (1.0, -1.0), (0.0, 0.0)];
    assert_eq!(counts(&faults(&[&touching])), (2, 3));

    assert_refused(refusal(&[&fine, &[(0.0, 0.0)]]), InvalidData, &["line 2", "one point"]);
    assert_refused(refusal(&[&[(-180.0, 9.0), (180.0, 9.0)]]), InvalidData, &["no length"]);
    assert_refused(refusal(&[&[(35.0, -120.0), (36.0, -121.0)]]), InvalidData, &["swapped"]);
    assert_refused(refusal(&[]), InvalidArgument, &["no lines"]);
    assert_refused(
        refusal(&[&vec![(0.0, 0.0); MAX_BOUNDARY_POINTS + 1]]),
        LimitExceeded,
        &["simplify"],
    );
    let grid = Grid::new(&[0.0, 1.0], &[0.0, 1.0]).unwrap();
    assert_refused(Boundaries::from_mask(&grid, &[0.0; 4]), InvalidData, &["no coast"]);
    assert_refused(
        Boundaries::from_mask(&grid, &[0.0, -999.0, 1.0, 1.0]),
        InvalidData,
        &["value 2"],
    );
}
