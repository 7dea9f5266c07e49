//! The analysed field: the blend of the patches' answers at any probe.

use nalgebra::{Matrix2, Vector2};

use super::anisotropy::Anisotropy;
use super::layout::Layout;
use super::neighbourhood::{Adaptation, Neighbourhood};
use super::stacking::{LeftOut, Solution};
use crate::error::Result;
use crate::gp::covariance::{Block, Group, Mapped};
use crate::gp::observation::{Probe, Superob};
use crate::gp::process::Process;
use crate::gp::system::{ScratchPool, System};
use crate::gp::trend::Trend;
use crate::memory;
use crate::numerics::cholesky::add_scaled;
use crate::numerics::lazy::Lazy;
use crate::numerics::packed_cholesky::{Factor, Triangle};
use crate::parallel::Team;
use crate::simd::octet::{EIGHT, Strip, row_products};

/// Factors are kept for later covariances if all of them fit in this many bytes.
const FACTOR_BYTES: usize = 128 << 20;

/// The visits to patches that are listed at a time, and that are one task.
const BATCH: usize = 1 << 18;
const TASK: usize = 256;

pub(crate) struct Patchwork {
    pub data: Vec<Superob>,
    pub process: Process,
    pub trend: Trend,
    pub layout: Layout,
    pub anisotropy: Anisotropy,
    /// For each patch. None differs from the whole at first.
    pub adaptations: Vec<Adaptation>,
    /// Each patch is solved when it is first needed, so a saved analysis holds no solutions.
    solved: Vec<Solved>,
    keeps_factors: bool,
}

#[derive(Default)]
struct Solved {
    solution: Lazy<Solution>,
    factor: Lazy<Factor>,
}

/// Other values for the data, with each patch's weights for them once it has been visited.
pub(crate) struct OtherValues {
    values: Vec<Vector2<f64>>,
    weights: Vec<Lazy<Vec<[f64; 2]>>>,
}

/// A query's share of one patch.
struct Visit {
    patch: u32,
    query: u32,
    weight: f64,
}

impl Patchwork {
    pub fn new(
        data: Vec<Superob>,
        process: Process,
        trend: Trend,
        layout: Layout,
        anisotropy: Anisotropy,
    ) -> Result<Self> {
        let solved = memory::collect(layout.patches.iter().map(|_| Solved::default()))?;
        let bytes = layout
            .patches
            .iter()
            .map(|patch| Triangle::bytes(2 * patch.members.len().div_ceil(EIGHT)));
        let keeps_factors = bytes.sum::<usize>() <= FACTOR_BYTES;
        let adaptations = memory::filled(Adaptation::default(), solved.len())?;
        Ok(Self { data, process, trend, layout, anisotropy, adaptations, solved, keeps_factors })
    }

    pub fn local(&self, index: usize) -> Neighbourhood<'_> {
        let (patch, metric) = (&self.layout.patches[index], &self.layout.metric);
        let members = Vec::from_iter(patch.members.iter().map(|&item| self.data[item as usize]));
        let positions = members.iter().map(|member| metric.position(&member.probe)).collect();
        let Adaptation { covariance, drift, elongation } = self.adaptations[index].clone();
        let covariance = covariance.unwrap_or_else(|| self.process.covariance.clone());
        let process = Process { covariance, noise: self.process.noise.clone() };
        let shapes = self.anisotropy.shapes(patch, elongation);
        Neighbourhood { index, patch, metric, process, drift, members, positions, shapes }
    }

    fn shapes(&self) -> usize {
        1 + self.anisotropy.directions
    }

    fn members(&self) -> f64 {
        self.layout.patches[0].members.len() as f64
    }

    /// Rough nanoseconds to solve a patch.
    fn solving_cost(&self) -> f64 {
        self.shapes() as f64
            * self.members().powi(2)
            * (self.process.covariance.cost() / 2.0 + self.members() / 3.0)
    }

    /// Checks that there is memory for what some patches may yet keep, and for so many bytes more.
    fn expect_memory(&self, patches: impl Iterator<Item = usize>, more: usize) -> Result<()> {
        let members = self.members() as usize;
        let solution = self.shapes() * (20 * members + 200);
        let factor =
            if self.keeps_factors { Triangle::bytes(2 * members.div_ceil(EIGHT)) } else { 0 };
        let lacking = |Solved { solution: a, factor: b }: &Solved| {
            a.peek().map_or(solution, |_| 0) + b.peek().map_or(factor, |_| 0)
        };
        memory::expect(more + patches.map(|patch| lacking(&self.solved[patch])).sum::<usize>())
    }

    /// Solves some patches afresh, and writes what is predicted at each of their own data.
    pub fn solve(
        &mut self,
        patches: &[usize],
        left_out: &mut [LeftOut],
        team: &Team,
    ) -> Result<()> {
        patches.iter().for_each(|&patch| self.solved[patch] = Solved::default());
        let own = self.layout.patches[0].own_span().len() + 1;
        self.expect_memory(patches.iter().copied(), patches.len() * own * size_of::<LeftOut>())?;
        let cost = self.solving_cost() * patches.len() as f64;
        let pool = ScratchPool::default();
        let results = team.map(patches.len(), cost, |index, _| {
            pool.lend(|scratch| self.local(patches[index]).solve(scratch))
        })?;
        for (&index, (solution, own)) in patches.iter().zip(results) {
            self.solved[index].solution.get(team, || Ok(solution))?;
            let patch = &self.layout.patches[index];
            patch.members[patch.own..]
                .iter()
                .zip(own)
                .for_each(|(&item, own)| left_out[item as usize] = own);
        }
        Ok(())
    }

    /// The field along each probe's axes.
    pub fn means(&self, probes: &[Probe], team: &Team) -> Result<Vec<[f64; 2]>> {
        let cost = self.shapes() as f64 * self.members() * self.process.covariance.cost();
        let pool = ScratchPool::default();
        self.blend(probes, cost, team, |index, local, probes, out: &mut [[f64; 2]]| {
            let solution = self.solved[index]
                .solution
                .get(&Team::serial(), || Ok(pool.lend(|scratch| local.solve(scratch))?.0))?;
            let shares =
                local.shares(solution, probes.iter().map(|probe| local.metric.position(probe)));
            let groups = local.groups(probes);
            out.iter_mut()
                .zip(probes)
                .for_each(|(mean, probe)| *mean = self.trend.at(probe).into());
            let weights = solution.weights.chunks(local.members.len());
            for (shape, (map, weights)) in local.shapes.iter().zip(weights).enumerate() {
                let groups = Vec::from_iter(groups.iter().map(|group| group.mapped(map)));
                let means = local.system(shape).means(&groups, weights);
                for ((sum, shares), mean) in out.iter_mut().zip(&shares).zip(by_probe(&means)) {
                    add_scaled(sum, shares[shape], &mean);
                }
            }
            Ok(())
        })
    }

    /// For each probe, blends what `finish` makes of the covariance that a patch's members explain of
    /// two linear functions of the field. `terms` gives those as sums over nearby probes: each with a
    /// matrix that takes its two components to its part in the two functions.
    pub fn explained<const N: usize, const TERMS: usize>(
        &self,
        probes: &[Probe],
        team: &Team,
        terms: impl Fn(&Probe) -> [(Probe, Matrix2<f64>); TERMS] + Sync,
        finish: impl Fn(&Neighbourhood, &Probe, Matrix2<f64>) -> [f64; N] + Sync,
    ) -> Result<Vec<[f64; N]>> {
        self.blend(probes, self.members().powi(2), team, |index, local, probes, out| {
            let (system, fresh) = (local.system(0), Lazy::default());
            let factor = self.plain_factor(index, &system, &fresh)?;
            let mut blocks = vec![Block::default(); system.members.len()];
            let mut panels = [(); 2].map(|()| vec![Strip::default(); factor.order()]);
            for (probes, out) in probes.chunks(EIGHT).zip(out.chunks_mut(EIGHT)) {
                panels.iter_mut().for_each(|panel| panel.fill(Strip::default()));
                let terms = Vec::from_iter(probes.iter().map(&terms));
                for term in 0..TERMS {
                    let carried =
                        terms.iter().map(|terms| Mapped::from(&local.carried(&terms[term].0)));
                    local.process.covariance.blocks(
                        &Group::new(carried),
                        &system.probes,
                        &mut blocks,
                    );
                    let entry = |i, j| {
                        Strip::from_fn(|lane| {
                            terms.get(lane).map_or(0.0, |terms| terms[term].1[(i, j)])
                        })
                    };
                    for (i, panel) in panels.iter_mut().enumerate() {
                        add_rows(&system, &blocks, &[entry(i, 0), entry(i, 1)], panel);
                    }
                }
                panels.iter_mut().for_each(|panel| factor.whiten(panel));
                let [a, b, c] =
                    [(0, 0), (0, 1), (1, 1)].map(|(i, j)| row_products(&panels[i], &panels[j]).0);
                for (k, (probe, slot)) in probes.iter().zip(out).enumerate() {
                    *slot = finish(local, probe, Matrix2::new(a[k], b[k], b[k], c[k]));
                }
            }
            Ok(())
        })
    }

    /// Takes a value for each datum.
    pub fn other_values(&self, values: Vec<Vector2<f64>>) -> Result<OtherValues> {
        memory::expect(self.solved.len() * 16 * self.members() as usize)?;
        Ok(OtherValues {
            values,
            weights: memory::collect(self.solved.iter().map(|_| Lazy::default()))?,
        })
    }

    /// What a patch would predict from other values, with its plain shape, no trend, and the process of
    /// the whole.
    pub fn plain_means(
        &self,
        index: usize,
        local: &Neighbourhood,
        other: &OtherValues,
        probes: &[Probe],
    ) -> Result<Vec<[f64; 2]>> {
        let system = System::new(&self.process, &local.members);
        let weights = other.weights[index].get(&Team::serial(), || {
            let mut members = local.patch.members.iter().map(|&item| other.values[item as usize]);
            let mut weights = system.vector(|_| members.next().unwrap_or_default());
            let (fresh, mut own) = (Lazy::default(), Factor::default());
            let factor = match self.adaptations[index].is_none() {
                true => self.plain_factor(index, &system, &fresh)?,
                false => system.factor(&mut own).map(|()| &own)?,
            };
            factor.solve(&mut weights);
            Ok(system.pairs(&weights))
        })?;
        let groups = probes.chunks(EIGHT).map(|probes| Group::new(probes.iter().map(Mapped::from)));
        Ok(by_probe(&system.means(&Vec::from_iter(groups), weights)).collect())
    }

    /// The factor of a patch's plain system: the one that is kept, or else one in `fresh`.
    fn plain_factor<'a>(
        &'a self,
        index: usize,
        system: &System,
        fresh: &'a Lazy<Factor>,
    ) -> Result<&'a Factor> {
        let cell = if self.keeps_factors { &self.solved[index].factor } else { fresh };
        cell.get(&Team::serial(), || {
            let mut factor = Factor::default();
            system.factor(&mut factor).map(|()| factor)
        })
    }

    /// Sums each patch's answers with the partition's weights. A patch answers all its probes at once,
    /// and each sum runs in the order of the patches, so a result does not depend on the other probes.
    pub fn blend<const N: usize>(
        &self,
        probes: &[Probe],
        cost: f64,
        team: &Team,
        answer: impl Fn(usize, &Neighbourhood, &[Probe], &mut [[f64; N]]) -> Result<()> + Sync,
    ) -> Result<Vec<[f64; N]>> {
        let Layout { metric, partition, patches } = &self.layout;
        let mut queue = memory::collect((0..probes.len() as u32).map(|query| (0, query)))?;
        if probes.len() > TASK {
            // Taking the queries patch by patch lets each batch need few patches.
            team.blocks(&mut queue, 200.0, |first, block| {
                for (slot, probe) in block.iter_mut().zip(&probes[first..]) {
                    slot.0 = partition.leaf_of(&metric.position(probe)) as u32;
                }
            })?;
            queue.sort_unstable();
        }
        let mut sums = memory::filled([0.0; N], probes.len())?;
        let mut visits =
            memory::reserve((BATCH + patches.len()).min(patches.len() * probes.len()))?;
        let mut queue = queue.into_iter().map(|entry| entry.1);
        while queue.len() > 0 {
            visits.clear();
            while let Some(query) = (visits.len() < BATCH).then(|| queue.next()).flatten() {
                let position = metric.position(&probes[query as usize]);
                partition.visit(&position, &mut |patch, weight| {
                    visits.push(Visit { patch: patch as u32, query, weight })
                });
            }
            visits.sort_unstable_by_key(|visit| (visit.patch, visit.query, visit.weight.to_bits()));
            visits.dedup_by(|next, kept| {
                let is_repeat = (next.patch, next.query) == (kept.patch, kept.query);
                kept.weight += if is_repeat { next.weight } else { 0.0 };
                is_repeat
            });
            let runs = visits.chunk_by(|a, b| a.patch == b.patch);
            self.expect_memory(
                runs.clone().map(|run| run[0].patch as usize),
                visits.len() * size_of::<[f64; N]>(),
            )?;
            let tasks: Vec<_> = runs.flat_map(|run| run.chunks(TASK)).collect();
            let answers = team.map(tasks.len(), cost * visits.len() as f64, |task, _| {
                let (patch, visits) = (tasks[task][0].patch as usize, tasks[task]);
                let probes: Vec<_> =
                    visits.iter().map(|visit| probes[visit.query as usize]).collect();
                let mut answers = vec![[0.0; N]; probes.len()];
                answer(patch, &self.local(patch), &probes, &mut answers).map(|()| answers)
            })?;
            for (visit, answer) in visits.iter().zip(answers.iter().flatten()) {
                add_scaled(&mut sums[visit.query as usize], visit.weight, answer);
            }
            if queue.len() > 0 {
                team.report(1.0 - queue.len() as f64 / probes.len() as f64)?;
            }
        }
        Ok(sums)
    }
}

/// The two components of each probe of some groups, and then of their empty lanes.
fn by_probe(groups: &[[Strip; 2]]) -> impl Iterator<Item = [f64; 2]> {
    groups.iter().flat_map(|[first, second]| (0..EIGHT).map(|lane| [first.0[lane], second.0[lane]]))
}

/// Adds to each row of a panel the covariances of the members with one probe of a group. Each of the
/// probe's two components has a weight.
fn add_rows(system: &System, blocks: &[Block], weights: &[Strip; 2], panel: &mut [Strip]) {
    for (index, (member, block)) in system.members.iter().zip(blocks).enumerate() {
        for j in 0..member.components {
            let column = &mut panel[system.row(index, j)];
            (0..2).for_each(|i| column.add_product(&weights[i], &block[i][j]));
        }
    }
}
