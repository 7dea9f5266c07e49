//! Analysing dense, noisy reports again, as the means of their cells.

use super::adaptation::adapt;
use super::boundaries::choice::take_sides;
use super::input::Input;
use super::input::cells::find_cells;
use super::settings::Options;
use super::solved::Solved;
use crate::error::Result;
use crate::gp::observation::Superob;
use crate::gp::patches::layout::ONE_PATCH;
use crate::parallel::Team;

/// The means show the spectrum far better than the reports did, and may then allow larger cells.
const MAX_ROUNDS: usize = 3;

/// A round is worth its new search if it leaves at most this share of the superobservations.
const WORTHWHILE: f64 = 0.4;

pub(super) fn coarsen(mut solved: Solved, options: &Options, team: &Team) -> Result<Solved> {
    for _ in 0..MAX_ROUNDS {
        let (Solved { input, patches, .. }, mut items) = (&solved, Vec::new());
        if input.network.spots.len() <= ONE_PATCH || solved.has_missed_signal {
            break;
        }
        // A cell has one noise and, where stations have biases, one bias.
        let noise = &patches.patchwork.process.noise;
        let key = |superob: &Superob| {
            (superob.set, if noise[superob.set as usize].bias > 0.0 { superob.station } else { 0 })
        };
        let most = (WORTHWHILE * input.network.spots.len() as f64) as usize;
        let cells = find_cells(&patches.patchwork, key, input.dimensions.field, most, &mut items)?;
        let Some(cells) = cells else { break };
        let (network, origins) =
            input.network.merged(cells.iter().map(|cell| (cell.probe, cell.members)), team)?;
        let verdicts = solved.verdicts.reordered(&origins)?;
        let input = Input { network, ..solved.input };
        solved =
            adapt(take_sides(Solved::new(input, verdicts, options, team)?, options, team)?, team)?;
    }
    Ok(solved)
}
