//! The local scale of the errors: a mean of the squared standardised residuals nearby.

use crate::analysis::solved::Solved;
use crate::error::Result;
use crate::gp::patches::neighbourhood::Neighbourhood;
use crate::gp::patches::patch::sharpened;
use crate::gp::patches::stacking::MAX_MISFIT;
use crate::numerics::kdtree::Position;
use crate::numerics::statistics::Mean;
use crate::parallel::Team;

/// A local mean is shrunk towards 1 as if by this many more neighbours.
const SHRINKAGE: f64 = 3.0;

/// A place is active if its errors are scaled up by more than this, by its patch and its residuals.
pub(super) const ACTIVE: f64 = 2.0;

/// What is added to the local scale at a storm's core or a front. Both are narrower than the ten
/// neighbours that a local mean spans, and have errors with heavier tails than quiet places do.
#[derive(Clone, Copy)]
pub(in crate::analysis) struct Peaks {
    /// The scale rises to the mean misfit of the very nearest members. That mean is shrunk towards the
    /// broad one as if by this many more of them.
    pub shrinkage: f64,
    /// At an active place, the scale is also multiplied by this power of how active it is.
    pub power: f64,
}

/// The mean misfit of the members of a patch near a position, among those that count. `leakage` is
/// taken from their sum.
pub(in crate::analysis) fn local_scale(
    local: &Neighbourhood,
    position: &Position,
    leakage: f64,
    misfit: impl Fn(usize) -> Option<f64>,
) -> f64 {
    let [broad, _] = local_sums(local, position, misfit);
    shrunk(broad, leakage)
}

/// The sum of the misfits near a position and that of their weights, by closeness and by its sharp form.
fn local_sums(
    local: &Neighbourhood,
    position: &Position,
    misfit: impl Fn(usize) -> Option<f64>,
) -> [[f64; 2]; 2] {
    let mut sums = [[0.0; 2]; 2];
    for (member, closeness) in local.closeness(0, position).enumerate() {
        if let Some(misfit) = misfit(member).filter(|misfit| !misfit.is_nan()) {
            for (sums, weight) in sums.iter_mut().zip([closeness, sharpened(closeness)]) {
                *sums = [sums[0] + weight * misfit.min(MAX_MISFIT), sums[1] + weight];
            }
        }
    }
    sums
}

fn shrunk([sum, weight]: [f64; 2], leakage: f64) -> f64 {
    (SHRINKAGE + (sum - leakage).max(0.0)) / (SHRINKAGE + weight)
}

/// Raises the misfits at active places to what the contrast with their neighbours would give them.
///
/// Beside a front, about half the reports are well predicted only because the front chanced to miss
/// them. They differ from their neighbours as much as the others do, and so are as much at risk.
pub(super) fn shared_along_fronts(
    solved: &Solved,
    misfits: &[f64],
    team: &Team,
) -> Result<Vec<f64>> {
    /// The nearest members, whose mean squared difference is the contrast.
    const NEAREST: usize = 4;
    /// The errors at a front all lie along its jump, so a round region needs twice their mean variance.
    const ONE_DIRECTION: f64 = 2.0;

    let contrasts = solved.patches.map_data(team, |local, own| {
        let differences = local
            .nearest(own, NEAREST)
            .into_iter()
            .map(|other| (local.members[other].values - local.members[own].values).norm_squared());
        Mean::from_iter(differences).value()
    })?;
    solved.patches.map_data(team, |local, own| {
        let (position, item) = (&local.positions[own], local.item(own));
        let of = |values: &[f64], member| {
            Some(values[local.item(member)]).filter(|_| !misfits[local.item(member)].is_nan())
        };
        let scale = local_scale(local, position, 0.0, |member| of(misfits, member));
        if scale * solved.activities[local.index].gain <= ACTIVE {
            return misfits[item];
        }
        let contrast = local.local_mean(position, (0.0, 0.0), |member| of(&contrasts, member));
        let share = (ONE_DIRECTION * scale * contrasts[item] / contrast).min(MAX_MISFIT);
        if contrast > 0.0 && share > misfits[item] { share } else { misfits[item] }
    })
}

impl Peaks {
    /// The local scale, or that of the very nearest members if it is greater.
    pub(super) fn scale(
        self,
        local: &Neighbourhood,
        position: &Position,
        leakage: [f64; 2],
        misfit: impl Fn(usize) -> Option<f64>,
    ) -> f64 {
        let [broad, [sum, weight]] = local_sums(local, position, misfit);
        let broad = shrunk(broad, leakage[0]);
        broad.max((self.shrinkage * broad + sum - leakage[1]) / (self.shrinkage + weight))
    }

    /// The further factor at a place whose errors are scaled up by some activity.
    pub(super) fn boost(self, activity: f64) -> f64 {
        (activity / ACTIVE).max(1.0).powf(self.power)
    }
}
