//! The correlations e of the scales of a [`Multiscale`] prior, on lanes, and their slopes.

use pulp::{Simd, with_simd};

use super::multiscale::{Curve, Multiscale, Parameter, Term};
use crate::analysis::limits::MAX_LENGTHS;
use crate::gp::covariance::{Group, Mapped, Slope};
use crate::gp::observation::MAX_COORDINATES;
use crate::simd::octet::{Eight, Octet, Strip, exp_m1_small, exp_minus};
use crate::simd::{Chosen, Vectors};

/// The probes that are taken at a time. Each link of a chain waits for the last, so a few run side by side.
pub(super) const ABREAST: usize = 4;

/// A scale whose |d|²/2ℓ² is above this adds less than rounding. Its e is then exactly 0, so a lane gets
/// the same bits whether or not the others let that scale be skipped.
const OUT_OF_REACH: f64 = 45.0;

/// This is taken from e to make it so. It is twice the e at that reach.
const NEGLIGIBLE: f64 = 5.8e-20;

/// The bound on z, which keeps 1 + z from outgrowing the floor of the exponential.
const LONGEST_LAG: f64 = 100.0;

/// The correlations of a group with a few probes.
pub(super) struct Correlations<'a> {
    prior: &'a Multiscale,
    /// The scales that any of them has within reach.
    live: usize,
    table: [[Strip; ABREAST]; MAX_LENGTHS],
}

impl<'a> Correlations<'a> {
    #[inline(always)]
    pub fn new(prior: &'a Multiscale) -> Self {
        Self { prior, live: 0, table: [[Strip::default(); ABREAST]; MAX_LENGTHS] }
    }

    /// Becomes those of a group with the probes of up to [`ABREAST`] items.
    #[inline(always)]
    pub fn find<T>(&mut self, group: &Group, items: &[T], probe: impl Fn(&T) -> &Mapped) {
        correlate(self, group, &std::array::from_fn(|k| probe(&items[k.min(items.len() - 1)])));
    }

    /// Each scale that matters, with its e for one of those probes.
    #[inline(always)]
    pub fn of(&self, probe: usize) -> impl Iterator<Item = (&Term, &Strip)> {
        self.prior.terms.iter().zip(self.table[..self.live].iter().map(move |row| &row[probe]))
    }
}

#[with_simd(correlate = Chosen)]
#[inline(always)]
fn correlate_kernel<S: Simd>(
    simd: S,
    found: &mut Correlations<'_>,
    group: &Group,
    probes: &[&Mapped; ABREAST],
) {
    let (simd, prior) = (Eight(simd), found.prior);
    let (mut half_squares, mut least) = ([simd.all(0.0); ABREAST], simd.all(f64::INFINITY));
    for (half_square, probe) in half_squares.iter_mut().zip(probes) {
        let d = chord(simd, group, probe);
        *half_square = d.dot(d) * 0.5;
        least = simd.lesser(least, *half_square);
    }
    let least = least.raw.into_iter().fold(f64::INFINITY, |a, b| if b < a { b } else { a });
    found.live = prior.terms.partition_point(|term| least * term.curvature <= OUT_OF_REACH);
    let table = &mut found.table[..found.live];
    if let Some(doublings) = prior.doublings {
        let curvature = prior.terms[0].curvature / (1u64 << (2 * doublings)) as f64;
        let mut chains = half_squares;
        for chain in &mut chains {
            *chain = exp_m1_small(*chain * -curvature);
        }
        for _ in 1..doublings {
            for chain in &mut chains {
                *chain = fourth_power(*chain);
            }
        }
        for row in table {
            for (e, chain) in row.iter_mut().zip(&mut chains) {
                *chain = fourth_power(*chain);
                e.0 = (*chain + 1.0).raw;
            }
        }
        return;
    }
    for (term, row) in prior.terms.iter().zip(table) {
        let (mut exponents, mut polynomials) = (half_squares, [simd.all(1.0); ABREAST]);
        for exponent in &mut exponents {
            *exponent = *exponent * term.curvature;
        }
        for (&coordinate, &rate) in prior.coordinates.iter().zip(&term.rates) {
            for k in 0..ABREAST {
                let z = lag(simd, group, probes[k], coordinate, rate);
                (exponents[k], polynomials[k]) =
                    (exponents[k] + z, polynomials[k].mul_add(z, polynomials[k]));
            }
        }
        for k in 0..ABREAST {
            row[k].0 = simd
                .at_least(
                    exp_minus(exponents[k]).mul_add(polynomials[k], simd.all(-NEGLIGIBLE)),
                    0.0,
                )
                .raw;
        }
    }
}

/// e⁴ - 1, from e - 1. Squaring e itself would lose two bits a scale, and end in subnormal numbers.
#[inline(always)]
fn fourth_power<S: Simd>(m: Octet<S>) -> Octet<S> {
    let square = m.mul_add(m, m + m);
    square.mul_add(square, square + square)
}

#[inline(always)]
pub(super) fn chord<S: Simd>(simd: Eight<S>, group: &Group, probe: &Mapped) -> Vectors<Eight<S>> {
    simd.load_vectors(&group.point) - Vectors::splat(simd, &probe.point)
}

/// z in one coordinate, for a rate of √3/s.
#[inline(always)]
fn lag<S: Simd>(
    simd: Eight<S>,
    group: &Group,
    probe: &Mapped,
    coordinate: usize,
    rate: f64,
) -> Octet<S> {
    let gap = simd.load(&group.coordinates[coordinate]) - probe.coordinates[coordinate];
    simd.at_most(simd.abs(gap) * rate, LONGEST_LAG)
}

/// A group's slopes in every parameter of a prior, as they are summed over its pairings.
pub(super) struct SlopeTable<'a> {
    prior: &'a Multiscale,
    group: &'a Group,
    /// For each scale: those in the variances, and in the range of each coordinate that enters.
    sums: Vec<([Slope; 2], [Slope; MAX_COORDINATES])>,
}

impl<'a> SlopeTable<'a> {
    pub fn new(prior: &'a Multiscale, group: &'a Group) -> Self {
        Self { prior, group, sums: vec![Default::default(); prior.terms.len()] }
    }

    /// Adds the pairing with one probe. With unit variance, a part of a scale adds
    /// `e (along - across / ℓ²)` to each of the three sums of its slope.
    #[inline(always)]
    pub fn add<'e, S: Simd, const PARTS: usize>(
        &mut self,
        probe: &Mapped,
        correlations: impl Iterator<Item = (&'e Term, &'e Strip)>,
        along: [[Octet<S>; 3]; PARTS],
        across: [[Octet<S>; 3]; PARTS],
    ) {
        let simd = along[0][0].simd;
        for ((term, e), (variances, ranges)) in correlations.zip(&mut self.sums) {
            let mut all_parts = [simd.all(0.0); 3];
            for part in 0..PARTS {
                let weight = simd.load(e) * term.variances[part];
                for k in 0..3 {
                    let shape =
                        across[part][k].neg_mul_add(simd.all(term.curvature), along[part][k]);
                    variances[part][k].0 =
                        shape.mul_add(weight, simd.load(&variances[part][k])).raw;
                    all_parts[k] = shape.mul_add(weight, all_parts[k]);
                }
            }
            for ((&coordinate, &rate), slope) in
                self.prior.coordinates.iter().zip(&term.rates).zip(ranges)
            {
                let z = lag(simd, self.group, probe, coordinate, rate);
                let factor = z * z / (z + 1.0);
                for (strip, sum) in slope.iter_mut().zip(all_parts) {
                    strip.0 = sum.mul_add(factor, simd.load(strip)).raw;
                }
            }
        }
    }

    pub fn select(&self, parameters: &[Parameter]) -> Vec<Slope> {
        let slope = |&Parameter { curve, scale }: &Parameter| match curve {
            Curve::Variance { part } => self.sums[scale].0[part],
            Curve::Range { coordinate } => {
                let index = self.prior.coordinates.iter().position(|&k| k == coordinate);
                index.map_or_else(Slope::default, |index| self.sums[scale].1[index])
            }
        };
        parameters.iter().map(slope).collect()
    }
}
