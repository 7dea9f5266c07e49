//! A parametric map as a function of its parameters.
//!
//! Each is `D ∘ R`, after x ↦ -x if it reflects. R is a rotation, and the deformation D has *terms*:
//!
//! | Family     | D(z)                               | Terms                               |
//! |------------|------------------------------------|-------------------------------------|
//! | Möbius     | `(1 - |w|²)(z + w) / |z + w|² + w` | 2w                                  |
//! | projective | `(I + S) z`, at unit length        | five entries of the traceless S = Sᵀ |
//! | harmonic   | `exp_z V(z)`                       | those of V, which has no rotation   |
//!
//! A *change* adds to the terms, and follows R with a small turn. So its first three entries have no
//! singularity, as those of a rotation vector have.

use std::sync::Arc;

use nalgebra::{DMatrix, Matrix2, Matrix2x3, Matrix3, Rotation3};

use super::family::{HarmonicTerm, MapFamily, TURNS};
use crate::error::{Error, Result, Status, fail};
use crate::fit::Predictor;
use crate::harmonics::{self, Field, basis_size};
use crate::parallel::Team;
use crate::sphere::{Frame, Point, Vector};
use crate::warp::{Demand, Jet, Mobius, Orthogonal, Projective, Stage, Step, Warp};

#[derive(Clone)]
pub(crate) struct Transform {
    pub family: MapFamily,
    pub reflects: bool,
    pub rotation: Orthogonal,
    pub terms: Vec<f64>,
    deformation: Deformation,
    /// The field of each term of a harmonic model.
    fields: Arc<[Field]>,
}

#[derive(Clone)]
enum Deformation {
    Rigid,
    Glide(Mobius),
    Stretch(Projective),
    /// It has no proof yet.
    Step(Field),
}

impl Transform {
    /// The member of a family that is only a rotation.
    pub fn rigid(family: MapFamily, reflects: bool, rotation: Orthogonal) -> Option<Self> {
        Self::new(family, reflects, rotation, vec![0.0; family.parameters() - TURNS])
    }

    fn new(
        family: MapFamily,
        reflects: bool,
        rotation: Orthogonal,
        terms: Vec<f64>,
    ) -> Option<Self> {
        let fields = match family {
            MapFamily::Harmonic(degree) => HarmonicTerm::all(degree)
                .map(|term| Field::of_mode(term.mode, term.factor))
                .collect(),
            _ => Arc::default(),
        };
        let deformation = Deformation::new(family, &terms)?;
        Some(Self { family, reflects, rotation, terms, deformation, fields })
    }

    /// Takes apart what [`Self::warp`] made. `None` if the warp is not of this family.
    pub fn of(warp: &Warp, family: MapFamily) -> Option<Self> {
        let split = |matrix: Matrix3<f64>| {
            let sign = matrix.determinant().signum();
            (sign < 0.0, matrix * sign)
        };
        let (reflects, rotation, terms) = match (family, warp.stages()) {
            (MapFamily::Rotation, [Stage::Orthogonal(base)]) => {
                let (reflects, rotation) = split(base.matrix());
                (reflects, rotation, Vec::new())
            }
            (MapFamily::Projective, [Stage::Projective(map)]) => {
                let (reflects, matrix) = split(map.matrix());
                let (rotation, terms) = factor_projective(matrix)?;
                (reflects, rotation, terms)
            }
            (
                MapFamily::Mobius,
                [Stage::Mobius(map)] | [Stage::Orthogonal(_), Stage::Mobius(map)],
            ) => {
                let (rotation, terms) = factor_mobius(map)?;
                (warp.stages().len() > 1, rotation, terms)
            }
            (MapFamily::Harmonic(degree), [Stage::Orthogonal(base), Stage::Field(step)])
                if step.field().degree() == degree =>
            {
                let (reflects, rotation) = split(base.matrix());
                let of = |term: HarmonicTerm| {
                    step.field().coefficients()[term.mode.index()] / term.factor
                };
                (reflects, rotation, HarmonicTerm::all(degree).map(of).collect())
            }
            _ => return None,
        };
        Self::new(family, reflects, Orthogonal::new(rotation).ok()?, terms)
    }

    /// The same map, proved.
    pub fn warp(&self, team: &Team) -> Result<Warp> {
        let stages = match (&self.deformation, self.group_member()) {
            (_, Some(stage)) => vec![stage],
            (Deformation::Step(field), _) => {
                let step = Warp::flow(field.clone(), 1..=1, Demand::ANY, team).map_err(folds)?;
                [&[Stage::Orthogonal(self.rotation)], step.stages()].concat()
            }
            (Deformation::Rigid, _) => vec![Stage::Orthogonal(self.rotation)],
            _ => fail!(NotInvertible, "the fit of {} is singular, or nearly so", self.family),
        };
        reflected_if(self.reflects, stages)
    }

    /// `D ∘ R` as one stage, if it is a Möbius or a projective map.
    pub(super) fn group_member(&self) -> Option<Stage> {
        match &self.deformation {
            Deformation::Glide(glide) => {
                let (pole, angle) = self.rotation.pole_and_angle();
                let turn = Mobius::spiral(pole, 1.0, angle.to_radians());
                Mobius::new(glide.matrix() * turn.matrix()).ok().map(Stage::Mobius)
            }
            Deformation::Stretch(stretch) => {
                Projective::new(stretch.matrix() * self.rotation.matrix())
                    .ok()
                    .map(Stage::Projective)
            }
            Deformation::Rigid | Deformation::Step(_) => None,
        }
    }

    /// The map after a change. `None` if that takes it out of its family.
    pub fn moved(&self, change: &[f64]) -> Option<Self> {
        let (turn, rest) = change.split_at(TURNS);
        let turned = Rotation3::new(Vector::from_column_slice(turn)) * self.rotation.matrix();
        let terms: Vec<f64> = self.terms.iter().zip(rest).map(|(term, more)| term + more).collect();
        let (rotation, deformation) =
            (Orthogonal::new(turned).ok()?, Deformation::new(self.family, &terms)?);
        Some(Self { rotation, terms, deformation, fields: self.fields.clone(), ..*self })
    }

    /// R, or -R if the map reflects.
    pub fn base(&self) -> Stage {
        Stage::Orthogonal(if self.reflects { self.rotation.negated() } else { self.rotation })
    }

    /// As [`Warp::push`].
    pub fn push(&self, jets: &mut [Jet]) {
        self.base().push(jets);
        self.deformation.push(jets);
    }

    /// The frame at each point's image, and how the images move with each entry of a change: a column
    /// for the east and one for the north of each.
    pub fn linearize(&self, points: &[Point]) -> (Vec<Frame>, DMatrix<f64>) {
        let mut starts = points.to_vec();
        self.base().apply(&mut starts);
        let mut frames: Vec<Frame> = starts.iter().map(|&start| start.into()).collect();
        let mut jets: Vec<Jet> = frames.iter().map(|&frame| frame.into()).collect();
        self.deformation.push(&mut jets);

        let mut design = DMatrix::zeros(self.family.parameters(), 2 * points.len());
        for (i, (frame, jet)) in frames.iter_mut().zip(&jets).enumerate() {
            // A turn ω moves a point east by ω·north, and north by -ω·east.
            let [east, north] = Jet::from(*frame).tangents;
            let mut turns = Matrix2x3::from_rows(&[north.transpose(), -east.transpose()]);
            if self.family != MapFamily::Rotation {
                *frame = jet.point.into();
                turns = frame.axes.transpose() * jet.matrix() * turns;
            }
            design.fixed_view_mut::<TURNS, 2>(0, 2 * i).copy_from(&turns.transpose());
        }
        self.for_each_rate(&starts, &frames, |term, i, rate| {
            [design[(TURNS + term, 2 * i)], design[(TURNS + term, 2 * i + 1)]] =
                frames[i].components(rate);
        });
        (frames, design)
    }

    /// Calls `visit` with each term, each index of a point, and the derivative of D there.
    fn for_each_rate(
        &self,
        starts: &[Point],
        ends: &[Frame],
        mut visit: impl FnMut(usize, usize, Vector),
    ) {
        match self.deformation {
            Deformation::Rigid => {}
            Deformation::Glide(_) => {
                let w = Vector::from_column_slice(&self.terms) / 2.0;
                for (i, z) in starts.iter().enumerate() {
                    let u = **z + w;
                    let k = (1.0 - w.norm_squared()) / u.norm_squared();
                    let rates = Matrix3::identity() * ((1.0 + k) / 2.0)
                        - u * (u * k + w).transpose() / u.norm_squared();
                    (0..3).for_each(|term| visit(term, i, rates.column(term).into()));
                }
            }
            Deformation::Stretch(_) => {
                let stretch = Matrix3::identity() + traceless(&self.terms);
                for term in 0..self.terms.len() {
                    let unit = traceless(nalgebra::Vector5::ith(term, 1.0).as_slice());
                    for (i, z) in starts.iter().enumerate() {
                        visit(term, i, unit * **z / (stretch * **z).norm());
                    }
                }
            }
            Deformation::Step(_) => {
                let carries: Vec<_> =
                    starts.iter().zip(ends).map(|(&z, end)| z.exp_derivative(end.point)).collect();
                let mut values = vec![Vector::zeros(); starts.len()];
                for (term, field) in self.fields.iter().enumerate() {
                    field.evaluate(starts, &mut values);
                    (0..starts.len()).for_each(|i| visit(term, i, carries[i] * values[i]));
                }
            }
        }
    }
}

impl Predictor for Transform {
    fn predict(&self, points: &mut [Point]) {
        self.base().apply(points);
        match &self.deformation {
            Deformation::Rigid => {}
            &Deformation::Glide(glide) => Stage::Mobius(glide).apply(points),
            &Deformation::Stretch(stretch) => Stage::Projective(stretch).apply(points),
            Deformation::Step(field) => Step::displace(field, points),
        }
    }

    fn cost(&self) -> f64 {
        match &self.deformation {
            Deformation::Step(field) => 50.0 + harmonics::direct_cost(field.degree()),
            _ => 20.0,
        }
    }
}

impl Deformation {
    fn new(family: MapFamily, terms: &[f64]) -> Option<Self> {
        Some(match family {
            MapFamily::Rotation => Self::Rigid,
            MapFamily::Mobius => Self::Glide(glide(Vector::from_column_slice(terms) / 2.0)?),
            MapFamily::Projective => {
                let stretch = Matrix3::identity() + traceless(terms);
                Self::Stretch(stretch.cholesky().and_then(|_| Projective::new(stretch).ok())?)
            }
            MapFamily::Harmonic(degree) => {
                let mut coefficients = vec![0.0; basis_size(degree)];
                for (term, value) in HarmonicTerm::all(degree).zip(terms) {
                    coefficients[term.mode.index()] = term.factor * value;
                }
                Self::Step(Field::fold(coefficients))
            }
        })
    }

    fn push(&self, jets: &mut [Jet]) {
        match self {
            Self::Rigid => {}
            &Self::Glide(glide) => Stage::Mobius(glide).push(jets),
            &Self::Stretch(stretch) => Stage::Projective(stretch).push(jets),
            Self::Step(field) => Step::rehearse(field, jets),
        }
    }
}

/// The warp of some stages, after x ↦ -x if it reflects. A first matrix takes that sign into itself.
pub(super) fn reflected_if(reflects: bool, mut stages: Vec<Stage>) -> Result<Warp> {
    match &mut stages[0] {
        _ if !reflects => {}
        Stage::Orthogonal(base) => *base = base.negated(),
        Stage::Projective(map) => *map = Projective::new(-map.matrix())?,
        _ => stages.insert(0, Stage::Orthogonal(Orthogonal::new(-Matrix3::identity())?)),
    }
    Warp::new(stages)
}

fn folds(error: Error) -> Error {
    if error.status() != Status::NotInvertible {
        return error;
    }
    Error::new(
        Status::NotInvertible,
        "the unshrunk field folds the sphere, most likely far from the data; use a lower degree, \
         the automatic fit or, if the data are velocities, a shorter duration",
    )
}

fn traceless(s: &[f64]) -> Matrix3<f64> {
    Matrix3::new(s[0], s[2], s[3], s[2], s[1], s[4], s[3], s[4], -s[0] - s[1])
}

/// The Möbius map of a w within the unit ball.
fn glide(w: Vector) -> Option<Mobius> {
    let centre = if w.norm() > 0.0 { Point::along(w) } else { Point::NORTH };
    (w.norm() < 1.0).then(|| Mobius::spiral(centre, (1.0 - w.norm()) / (1.0 + w.norm()), 0.0))
}

/// The rotation and the terms. The matrix M M† does not see the rotation, and gives w.
fn factor_mobius(map: &Mobius) -> Option<(Matrix3<f64>, Vec<f64>)> {
    let h: Matrix2<_> = map.matrix() * map.matrix().adjoint();
    let w = Vector::new(2.0 * h.m12.re, 2.0 * h.m12.im, h.m11.re - h.m22.re) / (h.trace().re + 2.0);
    let turn = Mobius::new(glide(-w)?.matrix() * map.matrix()).ok()?;
    let mut axes = [0, 1, 2].map(|axis| Point::along(Vector::ith(axis, 1.0)));
    Stage::Mobius(turn).apply(&mut axes);
    Some((Matrix3::from_columns(&axes.map(|axis| *axis)), (w * 2.0).as_slice().to_vec()))
}

/// The rotation and the terms, by Newton's iteration for the polar decomposition. Each round halves
/// the largest singular value, until all are near 1.
fn factor_projective(matrix: Matrix3<f64>) -> Option<(Matrix3<f64>, Vec<f64>)> {
    let improve = |r: Matrix3<f64>, _| Some((r + r.full_piv_lu().try_inverse()?.transpose()) / 2.0);
    let rotation = (0..32).try_fold(matrix, improve)?;
    let stretch = (matrix * rotation.transpose()).symmetric_part();
    let s = stretch * (3.0 / stretch.trace()) - Matrix3::identity();
    Some((rotation, vec![s.m11, s.m22, s.m12, s.m13, s.m23]))
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;
    use nalgebra::DVector;

    use super::*;
    use crate::simulate::Random;

    const FAMILIES: [MapFamily; 4] =
        [MapFamily::Rotation, MapFamily::Mobius, MapFamily::Projective, MapFamily::Harmonic(3)];

    fn some(family: MapFamily, reflects: bool, random: &mut Random) -> Transform {
        let rotation = Orthogonal::about(random.point(), 70.0).unwrap();
        let size = 0.5 / family.parameters() as f64;
        let change: Vec<f64> = (0..family.parameters()).map(|_| size * random.normal()).collect();
        Transform::rigid(family, reflects, rotation).unwrap().moved(&change).unwrap()
    }

    #[test]
    fn the_design_matches_central_differences() {
        let mut random = Random::new(1);
        for family in FAMILIES {
            let (transform, point) = (some(family, true, &mut random), random.point());
            let (frames, design) = transform.linearize(&[point]);
            for j in 0..family.parameters() {
                let [up, down] = [1e-6, -1e-6].map(|h| {
                    let change =
                        DVector::from_fn(family.parameters(), |i, _| h * f64::from(i == j));
                    let mut image = [point];
                    transform.moved(change.as_slice()).unwrap().predict(&mut image);
                    *image[0]
                });
                let exact = frames[0].vector(design[(j, 0)], design[(j, 1)]);
                assert_relative_eq!(exact, (up - down) / 2e-6, epsilon = 1e-8);
            }
        }
    }

    #[test]
    fn a_warp_gives_its_parameters_back() {
        let mut random = Random::new(2);
        for (family, reflects) in FAMILIES.into_iter().flat_map(|f| [(f, false), (f, true)]) {
            let transform = some(family, reflects, &mut random);
            let again = Transform::of(&transform.warp(&Team::serial()).unwrap(), family).unwrap();
            assert_eq!(again.reflects, reflects);
            assert_relative_eq!(again.terms[..], transform.terms[..], epsilon = 1e-14);
            assert_relative_eq!(
                again.rotation.matrix(),
                transform.rotation.matrix(),
                epsilon = 1e-14
            );
        }
    }
}
