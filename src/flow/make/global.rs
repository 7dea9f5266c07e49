//! The exact transform of a global grid that has no gaps.

use std::ops::Range;

use super::winds::{PoleRow, Winds};
use crate::error::Result;
use crate::flow::Options;
use crate::flow::coefficients::{keep, truncate};
use crate::flow::report::FlowReport;
use crate::grid::Spacing;
use crate::harmonics::{Latitudes, Longitudes, analyse_field, synthesize_field};
use crate::memory;
use crate::parallel::Team;

/// By default only what is rounding is cut: this share of the speed.
const DEFAULT_ERROR: f64 = 1e-12;

/// Calm poles are believed if a field passes through them and every other node to this share of
/// the speed. A false calm is a spike, which no field of the grid's degree can follow.
const EXACT: f64 = 1e-6;

/// The field and its report, or `None` if gaps or too few nodes rule the transform out. `bands`
/// holds the area of each row.
pub(super) fn transform(
    winds: Winds,
    (spacing, bands): (Spacing, &[f64]),
    largest: f64,
    options: &Options,
    team: &Team,
) -> Result<Option<(Vec<f64>, FlowReport)>> {
    let count = winds.grid.rows.len();
    let rings = |latitudes, rows| RingWinds::read(winds, latitudes, rows, bands);
    let chosen = match spacing {
        Spacing::Gaussian => rings(Latitudes::Gauss(count), 0..count)?,
        Spacing::Centred => rings(Latitudes::Centred(count), 0..count)?,
        Spacing::Polar { north, south } => {
            let poles = [0, count - 1].map(|row| winds.pole_row(row, largest));
            let mut with_poles = None;
            if poles.iter().all(|row| matches!(row, Some(PoleRow::Sound | PoleRow::Calm))) {
                with_poles = rings(Latitudes::WithPoles(count), 0..count)?;
            }
            if let Some(rings) =
                with_poles.as_ref().filter(|_| poles.contains(&Some(PoleRow::Calm)))
            {
                let (_, report) = rings.analyse(&Options::default(), team)?;
                with_poles = with_poles.filter(|_| report.error <= EXACT * report.speed);
            }
            // The other rows settle the poles, so both are left out if either is.
            let inner = usize::from(north)..count - usize::from(south);
            match with_poles {
                None if inner.len() > 1 => rings(Latitudes::BetweenPoles(inner.len()), inner)?,
                with_poles => with_poles,
            }
        }
    };
    chosen.map(|rings| rings.analyse(options, team)).transpose()
}

struct RingWinds<'a> {
    values: Vec<[f64; 2]>,
    latitudes: Latitudes,
    longitudes: Longitudes,
    bands: &'a [f64],
}

impl<'a> RingWinds<'a> {
    fn read(
        winds: Winds,
        latitudes: Latitudes,
        rows: Range<usize>,
        bands: &'a [f64],
    ) -> Result<Option<Self>> {
        let columns = &winds.grid.columns;
        let longitudes = Longitudes { count: columns.len(), first: columns[0].to_radians() };
        let (bands, nodes) = (&bands[rows.clone()], rows.len() * columns.len());
        let mut values = memory::reserve(nodes)?;
        let all = rows.flat_map(|row| (0..columns.len()).map(move |column| winds.at(row, column)));
        values.extend(all.map_while(|wind| wind));
        let is_enough = values.len() == nodes && latitudes.exact_degree() > 0 && columns.len() > 2;
        Ok(is_enough.then_some(Self { values, latitudes, longitudes, bands }))
    }

    fn analyse(&self, options: &Options, team: &Team) -> Result<(Vec<f64>, FlowReport)> {
        let Self { values, latitudes, longitudes, .. } = self;
        let speed = self.root_mean_square(|node| values[node]);
        let allowed_error = options.allowed_error.unwrap_or(DEFAULT_ERROR * speed);
        let degree = latitudes.exact_degree().min(options.max_degree);
        let mut field = analyse_field(values, *latitudes, *longitudes, degree, team)?;
        keep(options.part, &mut field);
        truncate(&mut field, allowed_error);

        let fitted = synthesize_field(&field, &latitudes.colatitudes(), *longitudes, team)?;
        let error = self.root_mean_square(|node| [0, 1].map(|i| fitted[node][i] - values[node][i]));
        let used = values.len() as f64;
        Ok((field, FlowReport { speed, error, allowed_error, used, ..FlowReport::default() }))
    }

    fn root_mean_square(&self, wind: impl Fn(usize) -> [f64; 2]) -> f64 {
        let count = self.longitudes.count;
        let ring = |(row, band): (usize, &f64)| {
            let winds = (row * count..).take(count).map(&wind);
            band * winds.map(|[u, v]| u * u + v * v).sum::<f64>()
        };
        let total: f64 = self.bands.iter().enumerate().map(ring).sum();
        (total / (self.bands.iter().sum::<f64>() * count as f64)).sqrt()
    }
}
