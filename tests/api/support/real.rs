//! The real data sets, which are in the folder that `SPHEREWARP_DATA` names.

use std::path::Path;

use spherewarp::Point;

use super::{Sample, skip};

/// The rows of a file with a header line. `None`, after saying so, if there is no such folder.
pub fn table<const N: usize>(name: &str) -> Option<Vec<[f64; N]>> {
    let Some(folder) = std::env::var_os("SPHEREWARP_DATA").filter(|name| !name.is_empty()) else {
        skip("SPHEREWARP_DATA does not name the folder of real data");
        return None;
    };
    let path = Path::new(&folder).join(format!("{name}.csv"));
    let text = std::fs::read_to_string(&path)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", path.display()));
    let row = |line: &str| {
        let numbers: Vec<f64> = line.split(',').map(|cell| cell.trim().parse().unwrap()).collect();
        numbers.try_into().unwrap()
    };
    Some(text.lines().skip(1).map(row).collect())
}

pub fn pairs(name: &str) -> Option<Sample> {
    let pair = |[a, b, c, d, e, f]: [f64; 6]| {
        (Point::new([a, b, c]).unwrap(), Point::new([d, e, f]).unwrap())
    };
    let (x, y) = table(name)?.into_iter().map(pair).unzip();
    Some(Sample { x, y })
}

/// The training pairs and the test pairs of a set.
pub fn split(name: &str) -> Option<(Sample, Sample)> {
    Some((pairs(&format!("{name}_train"))?, pairs(&format!("{name}_test"))?))
}
