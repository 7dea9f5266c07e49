//! The rules for tables hold whatever they are given. `cases/` has their right answers.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngSeed};
use spherewarp::tables::{Axis, Purpose, Role, Table, unit_ratio};

#[test]
fn units_are_read_however_they_are_spelled() {
    let same = |size: f64, target, spellings: &[&str]| {
        for units in spellings {
            let ratio = unit_ratio(units, target).unwrap_or(f64::NAN);
            assert!((ratio / size - 1.0).abs() < 1e-14, "{units}: {ratio}");
        }
    };
    same(
        1.0,
        "m/s",
        &["m s-1", "m.s-1", "m s**-1", "ms-1", "m s⁻¹", "meter / second", "Meters_per_second"],
    );
    same(0.01, "m/s", &["cm/s", "cms-1", "0.01 m s^-1"]);
    same(1852.0 / 3600.0, "m/s", &["kt", "KTS", "knots", "nmi/h"]);
    same(1e-3 / 31557600.0, "m/s", &["mm/yr", "mm a-1", "km/Myr"]);
    same((1852.0f64 / 3600.0).powi(2), "m2 s-2", &["knot ** 2", "kt2"]);
    same(-1.0, "degree", &["degrees_west", "°S"]);
    for units in ["s/m", "K", "m", "Mm/s", "furlong/s", "m/0", ""] {
        assert_eq!(unit_ratio(units, "m/s"), None, "{units}");
    }
}

/// The names of the columns that are read as the longitude and the latitude.
fn places(names: &str, lon: Option<&str>) -> Option<String> {
    let mut table = Table::new(Purpose::Places);
    names.split(',').try_for_each(|name| table.set_numbers(name, &[1.0, 2.0])).unwrap();
    if lon.is_some() {
        table.set_role(Role::Lon, lon).unwrap();
    }
    let reading = table.read().ok()?;
    let name = |role| reading.columns(role).next()?.name.clone();
    Some(format!("{},{}", name(Role::Lon)?, name(Role::Lat)?))
}

#[test]
fn a_declination_and_an_inclination_are_the_points_of_a_table_that_has_no_others() {
    let pairs = "dec,inc Dec,Inc D,I DECL,INCL declination,inclination Dg,Ig Ds,Is GDec,GInc \
        dec_tc,inc_tc dir_dec,dir_inc site_dec,site_inc dec2,inc2 Dec(deg),Inc(deg) Dec..deg.,Inc..deg. \
        dec_rad,inc_rad mean_dec,mean_inc D_geo,I_geo Dm,Im";
    for pair in pairs.split_whitespace() {
        assert_eq!(places(&format!("a95,{pair},dec_err,inc_err"), None).as_deref(), Some(pair));
    }
    for (names, lon, expected) in [
        ("inc,dec,ra", None, Some("ra,dec")),
        ("dec,inc,lon,lat", None, Some("lon,lat")),
        ("dec,inc,dec_tc,inc_tc", None, Some("dec,inc")),
        ("alpha,dec,inc", Some("alpha"), Some("alpha,dec")),
        ("Dg,Ig,Ds,Is", Some("Ds"), Some("Ds,Is")),
        ("dec1,inc1,dec2,inc2", None, None),
        ("dec1,inc2", None, None),
        ("dec,inc,lat", None, None),
        ("dec,inc,x,y,z", None, None),
    ] {
        assert_eq!(places(names, lon).as_deref(), expected, "{names}");
    }
}

const NAMES: [&str; 24] = [
    "lon",
    "lat",
    "u",
    "v",
    "speed",
    "direction",
    "radial",
    "bearing",
    "velocity",
    "time",
    "step",
    "date",
    "hour",
    "pressure",
    "depth",
    "level",
    "station",
    "sigma",
    "rho",
    "x_wind",
    "y_wind",
    "x",
    "é(",
    "",
];
const AXES: [&str; 9] =
    ["", "x=3", "y=2", "x=0", "y=2,x=3", "x=3,y=2", "t=2,y=2,x=3", "y=2,x_stag=4", "y_stag=3,x=3"];
const ATTRIBUTES: [(&str, &str); 7] = [
    ("long_name", ""),
    ("units", "kt"),
    ("units", "hours"),
    ("units", "days since 2020-01-01"),
    ("positive", "down"),
    ("computed", "yes"),
    ("GRIB_uvRelativeToGrid", "1"),
];
const NUMBERS: [f64; 9] = [0.0, 1.0, 2.5, -7.0, 45.0, 99.0, 1e300, f64::INFINITY, f64::NAN];
const CELLS: [&str; 6] = ["", "a", "2020-01-01", "2020-1-1T1é", "12:00", "99999999-1-1 +"];

proptest! {
    #![proptest_config(Config { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn any_description_gives_an_error_or_columns_that_fill_their_axes(
        purpose in (0..6usize).prop_map(|code| Purpose::from_repr(code).unwrap()),
        usual in select(&AXES[..]),
        pair in select(&[[2, 3], [4, 5], [6, 7], [19, 20]][..]),
        others in prop::collection::vec(select(&NAMES[..]), 0..4),
        each in prop::collection::vec((0..40usize, 0..30usize, 0..12usize), 8),
        picks in prop::collection::vec(0..NUMBERS.len(), 13),
    ) {
        let mut table = Table::new(purpose);
        let names = [0, 1, pair[0], pair[1]].map(|index| NAMES[index]).into_iter().chain(others);
        for (at, (name, (axes, attribute, kind))) in names.zip(each).enumerate() {
            let axes = Axis::parse_all(AXES.get(axes).unwrap_or(&usual)).unwrap();
            let picks = picks.iter().cycle().skip(at).take(axes.iter().map(|axis| axis.length).product());
            table.add(name, axes).unwrap();
            let (key, value) = ATTRIBUTES.get(attribute).unwrap_or(&ATTRIBUTES[0]);
            table.set_attribute(Some(name), key, value).unwrap();
            // A name that comes twice may not take these values.
            let _ = match kind {
                0 => table.set_text(name, &picks.map(|pick| format!("{}\n", CELLS[pick % 6])).collect::<String>()),
                1..4 => table.set_numbers(name, &picks.map(|&pick| NUMBERS[pick]).collect::<Vec<_>>()),
                _ => table.set_numbers(name, &picks.map(|&pick| NUMBERS[pick % 5]).collect::<Vec<_>>()),
            };
        }
        if let Ok(reading) = table.read() {
            for column in (0..).map_while(Role::from_repr).flat_map(|role| reading.columns(role)) {
                prop_assert_eq!(column.values.len(), column.axes.iter().map(|axis| axis.length).product::<usize>());
            }
        }
    }
}
