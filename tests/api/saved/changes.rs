//! Changes to whole records and numbers, which get past the loader's first checks far more often than
//! changes to bytes do. The fuzz target and the mutation test both make them.

use spherewarp::simulate::Random;

use super::container::Container;

/// Numbers at the edges of the loader's checks.
const EDGES: [f64; 16] = [
    0.0,
    5e-324,
    2e-100,
    1e-18,
    0.5,
    1.0,
    2.0,
    4.0,
    64.0,
    1e6,
    9e7,
    9e29,
    9e99,
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

pub fn below(random: &mut Random, limit: usize) -> usize {
    (random.uniform() * limit as f64) as usize
}

/// The donor may give a record or a tag. Neither file is empty.
pub fn mutate(file: &mut Container, donor: &Container, random: &mut Random) {
    let [index, other] = [0; 2].map(|_| below(random, file.records.len()));
    let gift = donor.records[below(random, donor.records.len())].clone();
    let edge = EDGES[below(random, EDGES.len())].copysign(random.uniform() - 0.2);
    // Choosing among all the numbers favours long records, and choosing within one favours short ones.
    let some =
        if below(random, 2) == 0 { &mut file.records } else { &mut file.records[index..=index] };
    let count = some.iter().map(|record| record.1.len()).sum();
    let number = some.iter_mut().flat_map(|record| &mut record.1).nth(below(random, count));
    match (below(random, 12), number) {
        (0..4, Some(number)) => *number = edge,
        (4..6, Some(number)) => *number *= (3.0 * random.normal()).exp(),
        (6, _) => file.records[index].1.iter_mut().skip(1).for_each(|number| *number *= edge),
        (7, _) => file.records[index].1.resize(below(random, 32), 0.0),
        (8, _) => file.records[index].0 = gift.0,
        (9, _) => file.records.swap(index, other),
        (10, _) if index != other => drop(file.records.remove(index)),
        _ => file.records.insert(index, gift),
    }
}
