//! Chooses a few points that stand for a whole front.
//!
//! Floats only decide which points are chosen, so rounding can make no answer wrong.

use std::collections::BinaryHeap;
use std::ops::Range;

use crate::number::Number;

/// The most points to choose by hypervolume.
const MOST_BY_VOLUME: usize = 64;
/// A longer front is thinned to so many points before it is judged by hypervolume.
const MOST_CANDIDATES: usize = 20_000;
/// The most distances that farthest-point traversal may measure.
const MOST_DISTANCES: usize = 20_000_000;

/// The ascending positions of `count` points, or of all if there are no more, spread over a front.
///
/// The points are in lexicographic order, with less better on every item, and none dominates
/// another. Each item's best point is among the chosen, as far as `count` allows.
pub fn spread(scores: &[&[Number]], count: usize) -> Vec<usize> {
    if count >= scores.len() {
        return (0..scores.len()).collect();
    }
    let mut chosen = ends(scores);
    chosen.truncate(count);
    if chosen.len() < count {
        let space = Space::new(scores);
        chosen = if space.items == 2 && count <= MOST_BY_VOLUME {
            space.by_hypervolume(count)
        } else if count.saturating_mul(scores.len()) <= MOST_DISTANCES {
            space.by_distance(chosen, count)
        } else {
            space.by_clusters(&chosen, count)
        };
    }
    chosen.sort_unstable();
    chosen
}

/// The first point that is best on each item, in the order of the items and without repeats.
fn ends(scores: &[&[Number]]) -> Vec<usize> {
    let mut ends = Vec::new();
    for item in 0..scores[0].len() {
        let best = (0..scores.len()).min_by_key(|&point| &scores[point][item]);
        ends.extend(best.filter(|best| !ends.contains(best)));
    }
    ends
}

/// The points, with each item scaled to run from 0 at its best to 1 at its worst.
struct Space {
    items: usize,
    points: usize,
    /// Point by point.
    shares: Vec<f64>,
}

impl Space {
    fn new(scores: &[&[Number]]) -> Self {
        let items = scores[0].len();
        let mut shares = vec![0.0; items * scores.len()];
        for item in 0..items {
            let values = || scores.iter().map(|point| &point[item]);
            let least = values().min().expect("there is a point");
            let range = values().max().expect("there is a point") - least;
            for (point, value) in values().enumerate() {
                shares[point * items + item] = (value - least).share_of(&range);
            }
        }
        Self { items, points: scores.len(), shares }
    }

    fn at(&self, point: usize) -> &[f64] {
        &self.shares[point * self.items..][..self.items]
    }

    /// Hypervolume subset selection for two items, after Bringmann, Friedrich and Klitzke.
    ///
    /// Round `k` finds, for each point, the chain of `k` steps from the first end to it that
    /// dominates most. The answer is the last round's chain to the other end.
    fn by_hypervolume(&self, count: usize) -> Vec<usize> {
        let mut candidates = Vec::from_iter(0..self.points);
        if self.points > MOST_CANDIDATES {
            candidates = self.by_clusters(&[0, self.points - 1], MOST_CANDIDATES);
        }
        let corners = Vec::from_iter(candidates.iter().map(|&point| self.at(point)));
        let mut chains = vec![Chain { area: 0.0, previous: 0 }];
        let mut links = Vec::new();
        for steps in 1..count {
            let mut longer = vec![Chain::default(); corners.len()];
            lengthen(&corners, &chains, steps - 1..chains.len(), steps..corners.len(), &mut longer);
            links.push(Vec::from_iter(longer.iter().map(|chain| chain.previous)));
            chains = longer;
        }
        let mut place = corners.len() - 1;
        let mut chosen = vec![candidates[place]];
        for previous in links.iter().rev() {
            place = previous[place];
            chosen.push(candidates[place]);
        }
        chosen
    }

    /// Gonzalez's farthest-point traversal: each next point is the farthest from all chosen so far.
    fn by_distance(&self, mut chosen: Vec<usize>, count: usize) -> Vec<usize> {
        let mut nearest = vec![f64::INFINITY; self.points];
        for turn in 0..count {
            if turn == chosen.len() {
                let farthest = (0..self.points).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b]));
                chosen.extend(farthest);
            }
            let latest = self.at(chosen[turn]);
            for (point, distance) in nearest.iter_mut().enumerate() {
                *distance = distance.min(squared_distance(self.at(point), latest));
            }
            // Rounding can put two points in one place, and neither may be chosen twice.
            nearest[chosen[turn]] = -1.0;
        }
        chosen
    }

    /// Halves the widest cluster again and again, as a k-d tree does. Every cluster has a chosen point.
    fn by_clusters(&self, ends: &[usize], count: usize) -> Vec<usize> {
        let mut is_chosen = vec![false; self.points];
        for &end in ends {
            is_chosen[end] = true;
        }
        let mut missing = count - ends.len();
        let mut clusters = BinaryHeap::from([self.cluster((0..self.points).collect())]);
        while missing > 0 {
            let widest = clusters.pop().expect("a point that is not chosen shares a cluster");
            for half in self.halves(widest) {
                if !half.points.iter().any(|&point| is_chosen[point]) {
                    is_chosen[self.most_central(&half)] = true;
                    missing -= 1;
                }
                if half.points.len() > 1 {
                    clusters.push(half);
                }
            }
        }
        (0..self.points).filter(|&point| is_chosen[point]).collect()
    }

    fn cluster(&self, points: Vec<usize>) -> Cluster {
        let mut cluster = Cluster { width: 0, points, item: 0, centre: 0 };
        for item in 0..self.items {
            let shares = || cluster.points.iter().map(|&point| self.step(point, item));
            let least = shares().min().unwrap_or(0);
            let width = shares().max().unwrap_or(0) - least;
            if width > cluster.width {
                cluster = Cluster { width, item, centre: least + width / 2, ..cluster };
            }
        }
        cluster
    }

    /// A share as a whole number, so that halving a cluster soon comes to an end.
    fn step(&self, point: usize, item: usize) -> u32 {
        (self.at(point)[item] * f64::from(u32::MAX)) as u32
    }

    fn halves(&self, cluster: Cluster) -> [Cluster; 2] {
        let (low, high) = if cluster.width == 0 {
            let (low, high) = cluster.points.split_at(cluster.points.len() / 2);
            (low.to_vec(), high.to_vec())
        } else {
            cluster
                .points
                .iter()
                .partition(|&&point| self.step(point, cluster.item) <= cluster.centre)
        };
        [self.cluster(low), self.cluster(high)]
    }

    fn most_central(&self, cluster: &Cluster) -> usize {
        let offset = |point: &usize| self.step(*point, cluster.item).abs_diff(cluster.centre);
        cluster.points.iter().copied().min_by_key(offset).expect("no cluster is empty")
    }
}

/// Points that lie together. Clusters are ordered by width.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cluster {
    width: u32,
    points: Vec<usize>,
    /// The item on which the cluster is widest, and the middle of its range.
    item: usize,
    centre: u32,
}

/// The best way from the first end to a point.
#[derive(Clone, Copy, Default)]
struct Chain {
    /// What its points dominate, left of the last.
    area: f64,
    previous: usize,
}

/// Gives each target the best chain that is one step longer than a source's.
///
/// A later target never has an earlier best source, so the middle target's splits the search in two.
fn lengthen(
    corners: &[&[f64]],
    chains: &[Chain],
    sources: Range<usize>,
    targets: Range<usize>,
    longer: &mut [Chain],
) {
    if targets.is_empty() {
        return;
    }
    let target = targets.start.midpoint(targets.end);
    let via = |previous: usize| {
        let strip = (corners[target][0] - corners[previous][0]) * (1.0 - corners[previous][1]);
        Chain { area: chains[previous].area + strip, previous }
    };
    let ways = (sources.start..sources.end.min(target)).map(via);
    let best = ways.max_by(|a, b| a.area.total_cmp(&b.area)).expect("a source comes first");
    longer[target] = best;
    lengthen(corners, chains, sources.start..best.previous + 1, targets.start..target, longer);
    lengthen(corners, chains, best.previous..sources.end, target + 1..targets.end, longer);
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen<const ITEMS: usize>(points: &[[i64; ITEMS]], count: usize) -> Vec<usize> {
        let scores = Vec::from_iter(points.iter().map(|point| point.map(Number::from)));
        spread(&Vec::from_iter(scores.iter().map(|point| &point[..])), count)
    }

    fn hypervolume(points: &[[i64; 2]], part: &[usize]) -> i64 {
        let strip = |pair: &[usize]| {
            (points[pair[1]][0] - points[pair[0]][0]) * (points[0][1] - points[pair[0]][1])
        };
        part.windows(2).map(strip).sum()
    }

    #[test]
    fn the_ends_come_first() {
        let points = [[0, 5, 5, 7], [1, 4, 4, 7], [2, 9, 0, 7], [3, 0, 9, 7], [4, 3, 3, 7]];
        assert!(chosen(&points, 0).is_empty());
        assert_eq!(chosen(&points, 2), [0, 3]);
        assert_eq!(chosen(&points, 4), [0, 2, 3, 4]);
        assert_eq!(chosen(&points, 9), [0, 1, 2, 3, 4]);
    }

    #[test]
    fn no_other_subset_has_more_hypervolume() {
        let mut random = fastrand::Rng::with_seed(1);
        for count in (2..10).cycle().take(80) {
            let mut points = vec![[0, 0]];
            for last in 0..10 {
                let [x, y] = points[last];
                points.push([x + random.i64(1..30), y - random.i64(1..30)]);
            }
            let subset = |set: u32| Vec::from_iter((0..11).filter(|point| set >> point & 1 == 1));
            let subsets = (0..1 << 9).map(|inner| subset(1 | inner << 1 | 1 << 10));
            let rivals = subsets.filter(|part| part.len() == count);
            let most = rivals.map(|part| hypervolume(&points, &part)).max();
            assert_eq!(Some(hypervolume(&points, &chosen(&points, count))), most);
        }
    }

    #[test]
    fn a_long_front_is_left_with_no_wide_gap() {
        let points = Vec::from_iter((0..100_000).map(|x| [x, -x]));
        for count in [11, 100, 5000] {
            let part = chosen(&points, count);
            assert_eq!([part.len(), part[0], part[count - 1]], [count, 0, 99_999]);
            let widest = part.windows(2).map(|pair| pair[1] - pair[0]).max().unwrap();
            assert!(widest <= 300_000 / count, "{widest} between {count} points");
        }
    }

    #[test]
    fn numbers_beyond_floats_are_spread_too() {
        let unit = Number::parse("1e400").unwrap();
        let points = [[0, 10], [1, 9], [2, 2], [9, 1], [10, 0]];
        let scores = points.map(|[x, y]| [&unit * &x.into(), &Number::from(y) / &unit]);
        assert_eq!(spread(&scores.each_ref().map(|point| &point[..]), 3), [0, 2, 4]);
    }
}
