//! Coverage where it could be worst.

/// The queries are sorted into this many equal strata, in each of several ways.
const STRATA: usize = 5;

/// The analysis against the truth, at one query.
pub struct Check {
    pub error: f64,
    pub is_covered: bool,
    /// How fast the true wind changes there.
    pub activity: f64,
    /// To the nearest report.
    pub distance: f64,
    pub speed: f64,
    pub time: Option<f64>,
}

pub struct Outcome {
    /// The mean length of the error.
    pub error: f64,
    pub coverage: f64,
    /// The name and the coverage of each stratum.
    pub strata: Vec<(String, f64)>,
}

fn mean(checks: &[Check], of: fn(&Check) -> f64) -> f64 {
    checks.iter().map(of).sum::<f64>() / checks.len() as f64
}

impl Outcome {
    pub fn of(mut checks: Vec<Check>) -> Self {
        type Key = fn(&Check) -> Option<f64>;
        let keys: [(&str, Key); 4] = [
            ("activity", |check| Some(check.activity)),
            ("distance", |check| Some(check.distance)),
            ("speed", |check| Some(check.speed)),
            ("time", |check| check.time),
        ];
        let (coverage, mut strata) =
            (|checks: &[Check]| mean(checks, |check| check.is_covered.into()), Vec::new());
        for (name, key) in keys {
            if key(&checks[0]).is_some() {
                checks.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap());
                let parts = (1..).zip(checks.chunks(checks.len() / STRATA));
                strata
                    .extend(parts.map(|(rank, part)| {
                        (format!("{name} {rank} of {STRATA}"), coverage(part))
                    }));
            }
        }
        Self { error: mean(&checks, |check| check.error), coverage: coverage(&checks), strata }
    }
}
