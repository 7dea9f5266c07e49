//! What goes wrong with reports.

use spherewarp::simulate::Random;

use crate::families::{Pair, normal_pair};
use crate::networks::Report;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    /// One row in twenty comes again, rounded.
    Copies,
    /// One row in fifty is a missing-value code.
    Codes,
    /// Every station has a bias, and one in twenty has its vane reversed.
    BiasedStations,
    /// Speeds are whole knots, and directions tens of degrees.
    Rounding,
}

pub const FAULTS: [Fault; 5] =
    [Fault::None, Fault::Copies, Fault::Codes, Fault::BiasedStations, Fault::Rounding];

pub const KNOT: f64 = 1852.0 / 3600.0;

fn rounded(value: f64, step: f64) -> f64 {
    (value / step).round() * step
}

impl Fault {
    pub fn spoil(self, reports: &mut Vec<Report>, random: &mut Random) {
        match self {
            Self::None => {}
            Self::Copies => {
                let copy = |&report: &Report| Report {
                    wind: report.wind.map(|x| rounded(x, 0.1)),
                    ..report
                };
                let copies = Vec::from_iter(reports.iter().step_by(20).map(copy));
                reports.extend(copies);
            }
            Self::Codes => {
                for (report, code) in
                    reports.iter_mut().skip(7).step_by(50).zip([999.9, -999.0, 99.9].iter().cycle())
                {
                    report.wind = Pair::repeat(*code);
                }
            }
            Self::BiasedStations => {
                let biases = Vec::from_iter(reports.iter().map(|_| normal_pair(random) * 0.7));
                // An instrument that does not turn reports 0, whatever its bias.
                for Report { wind, station, .. } in
                    reports.iter_mut().filter(|r| r.wind.norm() > 0.0)
                {
                    *wind = if *station % 20 == 7 { -*wind } else { *wind + biases[*station] };
                }
            }
            Self::Rounding => {
                for Report { wind, .. } in reports {
                    let (sin, cos) = rounded(wind.y.atan2(wind.x), 10f64.to_radians()).sin_cos();
                    *wind = Pair::new(cos, sin) * rounded(wind.norm(), KNOT);
                }
            }
        }
    }
}
