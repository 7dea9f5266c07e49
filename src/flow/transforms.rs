//! What is read from a flow by transforms: its values on a grid, and its spectrum.

use std::f64::consts::PI;

use super::coefficients::{combine, series};
use super::layer::Layer;
use super::reader::potential_of;
use super::unzoom::unzoom;
use super::{Flow, Quantity};
use crate::error::Result;
use crate::grid::check_axes;
use crate::harmonics::{
    Family, Field, Latitudes, Longitudes, analyse_field, basis_size, modes, synthesize_field,
    synthesize_series,
};
use crate::limits::check_field_degree;
use crate::memory;
use crate::parallel::{Execution, Team};
use crate::sphere::{Place, Quadrature, Vector, Velocity};
use crate::warp::Zoom;

/// A longitude within so many degrees of a node of a ring differs from it only by rounding.
const ON_A_NODE: f64 = 1e-12;

/// A grid with less than this share of each ring is read place by place.
const LEAST_SHARE: f64 = 0.125;

/// The mean square speed over the whole sphere, for each degree from 1. Half of it is the kinetic
/// energy for each unit of mass.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// Of the rotational part.
    pub rotational: Vec<f64>,
    /// Of the divergent part.
    pub divergent: Vec<f64>,
}

/// Whole rings of equally spaced nodes that include those of a grid.
struct RingLayout {
    colatitudes: Vec<f64>,
    longitudes: Longitudes,
    /// The node of each of the grid's longitudes.
    columns: Vec<usize>,
}

impl RingLayout {
    fn holding(lon: &[f64], lat: &[f64]) -> Option<Self> {
        let &[first, second, ..] = lon else { return None };
        let count = (360.0 / (second - first).abs()).round();
        if lat.is_empty() || !(1.0..=lon.len() as f64 / LEAST_SHARE).contains(&count) {
            return None;
        }
        let column = |at: &f64| {
            let node = ((at - first) * count / 360.0).round();
            let is_on_it = (at - first - node * 360.0 / count).abs() <= ON_A_NODE;
            is_on_it.then_some(node.rem_euclid(count) as usize)
        };
        let colatitude = |lat: &f64| (90.0 - lat.clamp(-90.0, 90.0)).to_radians();
        Some(Self {
            columns: lon.iter().map(column).collect::<Option<_>>()?,
            colatitudes: lat.iter().map(colatitude).collect(),
            longitudes: Longitudes { count: count as usize, first: first.to_radians() },
        })
    }

    fn pick<T: Copy, R>(&self, values: &[T], convert: impl Fn(T) -> R) -> Result<Vec<R>> {
        let mut picked = memory::reserve(self.colatitudes.len() * self.columns.len())?;
        for ring in values.chunks(self.longitudes.count) {
            picked.extend(self.columns.iter().map(|&column| convert(ring[column])));
        }
        Ok(picked)
    }
}

impl Flow {
    /// The velocity at every pair of a longitude and a latitude, with the longitude varying fastest.
    /// The axes need no order.
    ///
    /// Without a zoom, equally spaced longitudes whose step divides 360° are served by a fast
    /// transform, which builds no table.
    pub fn velocity_on_grid(
        &self,
        lon: &[f64],
        lat: &[f64],
        time: f64,
        execution: &Execution,
    ) -> Result<Vec<Velocity>> {
        let (team, velocity) = (execution.team(), |[u, v]: [f64; 2]| Velocity { u, v });
        let Some(rings) = self.rings(lon, lat)? else {
            let reader = self.reader(None, time, &team)?;
            return reader.read_all(lon.len() * lat.len(), nodes(lon, lat), velocity, &team);
        };
        let field = self.real_coefficients(time, usize::MAX, &team)?;
        rings
            .pick(&synthesize_field(&field, &rings.colatitudes, rings.longitudes, &team)?, velocity)
    }

    /// The same for a quantity. The two deformations have no fast transform.
    pub fn quantity_on_grid(
        &self,
        quantity: Quantity,
        lon: &[f64],
        lat: &[f64],
        time: f64,
        execution: &Execution,
    ) -> Result<Vec<f64>> {
        let (team, potential) = (execution.team(), potential_of(quantity));
        let family = match quantity {
            Quantity::Vorticity => Some(Family::Rotational),
            Quantity::Divergence => Some(Family::Divergent),
            _ => potential,
        };
        let Some((rings, family)) = self.rings(lon, lat)?.zip(family) else {
            let reader = self.reader(Some(quantity), time, &team)?;
            return reader.read_all(lon.len() * lat.len(), nodes(lon, lat), |pair| pair[0], &team);
        };
        let factor = |eigenvalue: f64| match potential {
            Some(_) => self.radius / eigenvalue.sqrt(),
            None => -eigenvalue.sqrt() / self.radius,
        };
        let series = series(&self.real_coefficients(time, usize::MAX, &team)?, family, factor)?;
        rings.pick(&synthesize_series(&series, &rings.colatitudes, rings.longitudes, &team)?, |x| x)
    }

    /// The spectrum up to a degree, on the real sphere. That of a zoomed flow goes on to about its
    /// degree times its zoom, and includes the continuation outside its region.
    pub fn spectrum(&self, time: f64, degree: u32, execution: &Execution) -> Result<Spectrum> {
        let (degree, team) = (check_field_degree(degree)?, execution.team());
        let field = self.real_coefficients(time, degree, &team)?;
        let power = |family| {
            let potential = series(&field, family, |eigenvalue| eigenvalue.sqrt().recip())?;
            let of_degree = |k: usize| {
                let terms = potential.get(k * k..(k + 1) * (k + 1)).unwrap_or_default();
                terms.iter().fold(0.0, |sum, c| sum + c * c) * (k * (k + 1)) as f64 / (4.0 * PI)
            };
            Result::Ok((1..=degree).map(of_degree).collect())
        };
        Ok(Spectrum {
            rotational: power(Family::Rotational)?,
            divergent: power(Family::Divergent)?,
        })
    }

    /// The coefficients on the real sphere. Those of a zoomed layer go up to a degree.
    fn real_coefficients(&self, time: f64, degree: usize, team: &Team) -> Result<Vec<f64>> {
        self.check_time(time)?;
        self.layers.iter().try_fold(Vec::new(), |sum, layer| {
            let field = match layer.zoom.is_none() {
                true => layer.coefficients_at(time)?,
                false => unzoomed(layer, time, degree, team)?,
            };
            if sum.is_empty() { Ok(field) } else { combine([(1.0, &sum[..]), (1.0, &field[..])]) }
        })
    }

    fn rings(&self, lon: &[f64], lat: &[f64]) -> Result<Option<RingLayout>> {
        check_axes(lon, lat)?;
        Ok(self
            .layers
            .iter()
            .all(|layer| layer.zoom.is_none())
            .then(|| RingLayout::holding(lon, lat))
            .flatten())
    }
}

/// A zoomed layer's coefficients on the real sphere, up to a degree.
fn unzoomed(layer: &Layer, time: f64, degree: usize, team: &Team) -> Result<Vec<f64>> {
    let field = layer.coefficients_at(time)?;
    let potential = |family| {
        let zoomed = series(&field, family, |eigenvalue| eigenvalue.sqrt().recip())?;
        unzoom(&zoomed, layer.zoom.factor, degree, team)
    };
    let (divergent, rotational) = (potential(Family::Divergent)?, potential(Family::Rotational)?);
    let mut turned = memory::reserve(basis_size(degree))?;
    turned.extend(modes(degree).map(|mode| {
        let potential = if mode.family == Family::Divergent { &divergent } else { &rotational };
        let k = mode.degree;
        potential[(k * k + k).wrapping_add_signed(mode.order)] * mode.eigenvalue().sqrt()
    }));
    // Those have the zoom's centre for their pole. Reading them on Gauss's grid turns them back exactly.
    let (turned, grid) = (Field::build(turned, team)?, Quadrature::new(degree + 1));
    let (turn, mut values) = (Zoom::to_pole(layer.zoom.centre, 1.0), memory::zeros(grid.len())?);
    team.blocks(&mut values, 200.0, |first, block| {
        let frames: Vec<_> = (first..first + block.len()).map(|node| grid.node(node).0).collect();
        let mut winds = vec![Vector::zeros(); block.len()];
        turn.evaluate(&turned, &Vec::from_iter(frames.iter().map(|frame| frame.point)), &mut winds);
        block
            .iter_mut()
            .zip(frames)
            .zip(winds)
            .for_each(|((value, frame), wind)| *value = frame.components(wind));
    })?;
    let longitudes = Longitudes { count: 2 * (degree + 1), first: 0.0 };
    analyse_field(&values, Latitudes::Gauss(degree + 1), longitudes, degree, team)
}

/// The place of each node of axes that have been checked, with the longitude varying fastest.
pub(crate) fn nodes(lon: &[f64], lat: &[f64]) -> impl Fn(usize) -> Place {
    |index| {
        Place::new(lon[index % lon.len()], lat[index / lon.len()]).expect("the axes were checked")
    }
}
