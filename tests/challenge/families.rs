//! True winds, on a square from -1 to 1 and at times from 0 to 1.

use std::f64::consts::TAU;

use spherewarp::nalgebra::Vector2;
use spherewarp::simulate::Random;

pub type Pair = Vector2<f64>;

/// Each is a feature within a turbulent wind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Vortex,
    Front,
    Cycle,
    /// Light winds, which are reported as 0 below three knots.
    Calm,
}

pub const FAMILIES: [Family; 4] = [Family::Vortex, Family::Front, Family::Cycle, Family::Calm];

struct Wave {
    vector: Pair,
    frequency: f64,
    phase: f64,
    velocity: Pair,
}

pub struct Truth {
    family: Family,
    waves: Vec<Wave>,
    /// Where the feature is at half time, and how far it travels.
    centre: Pair,
    travel: Pair,
    direction: Pair,
    /// The radius of a vortex's strongest wind, or twice the width of a front.
    size: f64,
    strength: f64,
    cycles: f64,
}

pub fn between(random: &mut Random, low: f64, high: f64) -> f64 {
    low + (high - low) * random.uniform()
}

pub fn normal_pair(random: &mut Random) -> Pair {
    Pair::new(random.normal(), random.normal())
}

fn turned(pair: Pair) -> Pair {
    Pair::new(-pair.y, pair.x)
}

impl Truth {
    /// The feature lies near `centre`, and is about as large as the `spacing` of the reports there. A
    /// cycle spans at least four of the network's `times`, since no method can see one that is aliased.
    pub fn new(
        family: Family,
        centre: Pair,
        spacing: f64,
        times: usize,
        random: &mut Random,
    ) -> Self {
        const WAVES: usize = 160;
        let (slope, speed) =
            (between(random, 1.0 / 3.0, 1.0), if family == Family::Calm { 2.0 } else { 5.0 });
        let travel = normal_pair(random) * 0.3;
        // The wavenumbers span seven octaves, with a spectrum between the powers -5/3 and -3.
        let mut waves = Vec::from_iter((0..WAVES).map(|index| {
            let number = 2f64.powf(7.0 * index as f64 / WAVES as f64);
            let along = normal_pair(random).normalize();
            Wave {
                vector: along * number,
                frequency: 2.0 * random.normal() * number.sqrt() - number * along.dot(&travel),
                phase: TAU * random.uniform(),
                velocity: (turned(along) + along * 0.4 * random.normal()) * number.powf(-slope),
            }
        }));
        let variance: f64 = waves.iter().map(|wave| wave.velocity.norm_squared() / 4.0).sum();
        waves.iter_mut().for_each(|wave| wave.velocity *= speed / variance.sqrt());
        Self {
            family,
            waves,
            centre: centre + normal_pair(random) * spacing / 2.0,
            travel,
            direction: normal_pair(random).normalize(),
            size: spacing * between(random, 0.7, 2.5),
            strength: between(random, 0.5, 1.0),
            cycles: between(random, 2.0, 12f64.min(times as f64 / 4.0)),
        }
    }

    pub fn at(&self, place: Pair, time: f64) -> Pair {
        let wave =
            |w: &Wave| w.velocity * (w.vector.dot(&place) + w.frequency * time + w.phase).cos();
        let offset = place - self.centre - self.travel * (time - 0.5);
        let feature = match self.family {
            Family::Vortex => {
                // Holland's profile, with B = 1.6.
                let x = (self.size / offset.norm()).powf(1.6);
                turned(offset.normalize()) * 50.0 * (x * (1.0 - x).exp()).sqrt()
            }
            Family::Front => {
                let along = turned(self.direction);
                let across = offset.dot(&self.direction) + 0.15 * (4.0 * offset.dot(&along)).sin();
                (along - self.direction / 2.0) * 10.0 * (2.0 * across / self.size).tanh()
            }
            Family::Cycle => {
                let (sin, cos) = (TAU * self.cycles * time + offset.dot(&self.direction)).sin_cos();
                (self.direction * cos + turned(self.direction) * sin / 2.0) * 10.0
            }
            Family::Calm => Pair::zeros(),
        };
        self.waves.iter().map(wave).sum::<Pair>() + feature * self.strength
    }
}
