//! The families of parametric maps, and the names of their parameters.

use std::f64::consts::PI;
use std::ffi::CStr;
use std::sync::LazyLock;

use crate::fit::{ModelKind, Report, Value};
use crate::harmonics::{self, Mode, basis_size};
use crate::limits::MAX_HARMONIC_DEGREE;

/// Every family has these first: the rotation vector.
pub(crate) const TURNS: usize = 3;

const GLIDES: [&CStr; 3] = [c"glide_x", c"glide_y", c"glide_z"];
const ROTATIONS: [&CStr; TURNS] = [c"rotation_x", c"rotation_y", c"rotation_z"];
const STRETCHES: [&CStr; 5] =
    [c"stretch_xx", c"stretch_yy", c"stretch_xy", c"stretch_xz", c"stretch_yz"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MapFamily {
    Rotation,
    Projective,
    Mobius,
    /// Of a degree.
    Harmonic(usize),
}

impl MapFamily {
    pub fn of(report: &Report) -> Option<Self> {
        Some(match report.kind() {
            ModelKind::Rotation => Self::Rotation,
            ModelKind::Projective => Self::Projective,
            ModelKind::Mobius => Self::Mobius,
            ModelKind::Harmonic => {
                let degree = report.value(Value::Degree)?;
                let known = (1..=MAX_HARMONIC_DEGREE).find(|&known| f64::from(known) == degree);
                Self::Harmonic(known? as usize)
            }
            _ => return None,
        })
    }

    pub fn kind(self) -> ModelKind {
        match self {
            Self::Rotation => ModelKind::Rotation,
            Self::Projective => ModelKind::Projective,
            Self::Mobius => ModelKind::Mobius,
            Self::Harmonic(_) => ModelKind::Harmonic,
        }
    }

    pub fn parameters(self) -> usize {
        match self {
            Self::Rotation => TURNS,
            Self::Projective => TURNS + STRETCHES.len(),
            Self::Mobius => TURNS + GLIDES.len(),
            Self::Harmonic(degree) => basis_size(degree),
        }
    }

    /// Whether it is what is left of a larger family when the last parameters of that are 0.
    pub fn is_within(self, larger: Self) -> bool {
        matches!((self, larger), (Self::Rotation, _) | (Self::Harmonic(_), Self::Harmonic(_)))
            && self.parameters() < larger.parameters()
    }
}

impl std::fmt::Display for MapFamily {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::Rotation => write!(f, "a rotation"),
            Self::Projective => write!(f, "a projective map"),
            Self::Mobius => write!(f, "a Mobius map"),
            Self::Harmonic(degree) => write!(f, "a harmonic model of degree {degree}"),
        }
    }
}

/// A parameter of the harmonic model after the rotation: a multiple of one field of the basis.
#[derive(Clone, Copy)]
pub(super) struct HarmonicTerm {
    pub mode: Mode,
    pub factor: f64,
}

impl HarmonicTerm {
    /// The glide is along `D - (D·x)x`. The quadrupole has the signs and sizes of astrometry, where
    /// the E terms are the gradients of z², -xz, yz, x² - y² and -2xy, and each M term is its E term
    /// turned clockwise. Higher degrees keep the orthonormal basis.
    pub fn all(degree: usize) -> impl Iterator<Item = Self> {
        use harmonics::Family::{Divergent, Rotational};

        let glides = [1, -1, 0].map(|order| Self {
            mode: Mode { degree: 1, family: Divergent, order },
            factor: (8.0 * PI / 3.0).sqrt(),
        });
        let higher = (2..=degree).flat_map(|degree| {
            let orders = [0].into_iter().chain((1..=degree as isize).flat_map(|m| [m, -m]));
            let modes =
                move |family| orders.clone().map(move |order| Mode { degree, family, order });
            [Divergent, Rotational].into_iter().flat_map(modes)
        });
        glides.into_iter().chain(higher.map(|mode| {
            let size = |square: f64| {
                (square * PI).sqrt() * if mode.family == Divergent { 1.0 } else { -1.0 }
            };
            let factor = match (mode.degree, mode.order) {
                (2, 0) => size(32.0 / 15.0),
                (2, m @ (1 | -1)) => size(8.0 / 5.0) * -m as f64,
                (2, m) => size(32.0 / 5.0) * m.signum() as f64,
                _ => 1.0,
            };
            Self { mode, factor }
        }))
    }

    fn name(self) -> String {
        let Mode { degree, family, order } = self.mode;
        let (m, side) = (order.unsigned_abs(), (order.signum() + 1) as usize);
        if degree == 2 {
            format!("quadrupole_{}2{m}{}", ["e", "m"][family as usize], ["_im", "", "_re"][side])
        } else {
            let family = ["divergent", "rotational"][family as usize];
            format!("{family}_{degree}_{m}{}", ["_sin", "", "_cos"][side])
        }
    }
}

/// The name of a parameter of a kind of model, counting from 0, if it has so many.
pub fn parameter_name(kind: ModelKind, index: usize) -> Option<&'static CStr> {
    const DEGREE: usize = MAX_HARMONIC_DEGREE as usize;
    /// Fixed buffers need no destructor, so the library can be unloaded without a leak.
    static HIGHER: LazyLock<[[u8; 24]; basis_size(DEGREE) - basis_size(1)]> = LazyLock::new(|| {
        let mut names = HarmonicTerm::all(DEGREE).skip(GLIDES.len()).map(HarmonicTerm::name);
        std::array::from_fn(|_| {
            let mut bytes = names.next().unwrap_or_default().into_bytes().into_iter();
            std::array::from_fn(|_| bytes.next().unwrap_or(0))
        })
    });

    let after: &[&CStr] = match kind {
        ModelKind::Rotation => &[],
        ModelKind::Projective => &STRETCHES,
        ModelKind::Mobius | ModelKind::Harmonic => &GLIDES,
        _ => return None,
    };
    ROTATIONS.iter().chain(after).nth(index).copied().or_else(|| {
        let higher = index.checked_sub(basis_size(1)).filter(|_| kind == ModelKind::Harmonic)?;
        CStr::from_bytes_until_nul(HIGHER.get(higher)?).ok()
    })
}
