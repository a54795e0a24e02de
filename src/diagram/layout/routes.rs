//! Leads the links around the shapes, by maze routing: an A* search on the grid for each in turn.
//!
//! A bend, a crossing and a stretch along another line all cost extra. Links of one kind to one shape may run together.

use pathfinding::directed::astar::astar;
use smallvec::SmallVec;

use super::geometry::{GRID, Point, Rectangle, Size};

/// The costs of one step on the grid.
const STEP: i32 = 10;
const SHARED_STEP: i32 = 7;
const BESIDE_SHAPE: i32 = 5;
const CROSSING: i32 = 30;
const BEND: i32 = 70;
const OVERLAP: i32 = 90;
/// What the search expects of each step that is left. More than a step costs, so that it is quick.
const EXPECTED_STEP: i32 = 13;
const HASTY_STEP: i32 = 40;
/// The points that the search for one link may visit, and those after which all searches are hasty.
const MOST_VISITS: usize = 40_000;
const MOST_CAREFUL_VISITS: usize = 250_000;
/// So is the search for a longer link, which no screen shows whole.
const LONGEST_CAREFUL: i32 = 2_000;
/// From the corner of a shape to the nearest point where a link may meet its top or bottom, and its side.
const CORNER: Size = Size { width: 24, height: 12 };
/// The least length that holds two arrows.
const SHORTEST: i32 = 24;

/// Links with the same number may share a stretch. Other lines have [`FIXED`], and a free point 0.
pub type Bundle = u16;
const FIXED: Bundle = Bundle::MAX;

#[derive(Clone, Copy, Default)]
struct GridCell {
    is_blocked: bool,
    is_beside_shape: bool,
    has_label: bool,
    /// What runs across it, and what runs down it.
    lines: [Bundle; 2],
}

/// A link that is to be routed.
#[derive(Clone, Copy)]
pub struct Wish {
    pub from: Rectangle,
    pub to: Rectangle,
    pub bundle: Bundle,
    pub label_width: i32,
}

pub struct Grid {
    cells: Vec<GridCell>,
    size: Size,
    visits: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Heading {
    Left,
    Right,
    Up,
    Down,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Visit {
    Start,
    At { x: i32, y: i32, heading: Heading },
}

impl Heading {
    const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Up, Self::Down];

    fn axis(self) -> usize {
        usize::from(matches!(self, Self::Up | Self::Down))
    }

    fn after(self, Point { x, y }: Point) -> Point {
        match self {
            Self::Left => Point { x: x - GRID, y },
            Self::Right => Point { x: x + GRID, y },
            Self::Up => Point { x, y: y - GRID },
            Self::Down => Point { x, y: y + GRID },
        }
    }
}

impl Grid {
    pub fn new(size: Size) -> Self {
        let count = (size.width / GRID + 1) as usize * (size.height / GRID + 1) as usize;
        Self { cells: vec![GridCell::default(); count], size, visits: 0 }
    }

    fn index(&self, Point { x, y }: Point) -> Option<usize> {
        let is_inside = (1..self.size.width).contains(&x) && (1..self.size.height).contains(&y);
        is_inside.then(|| {
            (y / GRID) as usize * (self.size.width / GRID + 1) as usize + (x / GRID) as usize
        })
    }

    /// The grid's points in a rectangle that has grown by so much on each side.
    fn within(&self, place: Rectangle, growth: i32) -> Vec<usize> {
        let along = |from: i32, to: i32| {
            let first = from - growth + (growth - from).rem_euclid(GRID);
            (first..=to + growth).step_by(GRID as usize)
        };
        let row = |y| along(place.left, place.right).map(move |x| Point { x, y });
        along(place.top, place.bottom).flat_map(row).filter_map(|point| self.index(point)).collect()
    }

    pub fn block(&mut self, place: Rectangle) {
        self.surround(place);
        for index in self.within(place, 0) {
            self.cells[index].is_blocked = true;
        }
    }

    fn surround(&mut self, place: Rectangle) {
        for index in self.within(place, GRID) {
            self.cells[index].is_beside_shape = true;
        }
    }

    /// Notes a line that is no link. Links keep some way off it, as from a shape.
    pub fn add_line(&mut self, corners: &[Point]) {
        self.mark(corners, FIXED);
        for pair in corners.windows(2) {
            self.surround(Rectangle::between(pair[0], pair[1]));
        }
    }

    fn mark(&mut self, corners: &[Point], bundle: Bundle) {
        for pair in corners.windows(2) {
            let axis = usize::from(pair[0].x == pair[1].x);
            for length in (0..=pair[0].distance(pair[1])).step_by(GRID as usize) {
                if let Some(index) = self.index(pair[0].towards(pair[1], length)) {
                    self.cells[index].lines[axis] = bundle;
                }
            }
        }
    }

    /// The corners of a way from one box to another; `None` if none was found in time.
    pub fn route(&mut self, wish: Wish) -> Option<Vec<Point>> {
        let Wish { from, to, bundle, .. } = wish;
        let is_near = to.distance(from.middle()) <= LONGEST_CAREFUL;
        let careful = is_near && self.visits < MOST_CAREFUL_VISITS;
        let points = careful.then(|| self.search(wish, EXPECTED_STEP)).flatten();
        let mut corners = Vec::<Point>::new();
        for point in points.or_else(|| self.search(wish, HASTY_STEP))? {
            if matches!(corners[..], [.., before, _] if before.x == point.x || before.y == point.y)
            {
                corners.pop();
            }
            corners.push(point);
        }
        self.mark(&corners, bundle);
        Some(corners)
    }

    fn search(&mut self, wish: Wish, expected: i32) -> Option<Vec<Point>> {
        let Wish { to, bundle, .. } = wish;
        let mut visits = 0;
        let next = |visit: &Visit| {
            visits += 1;
            match *visit {
                _ if visits > MOST_VISITS => SmallVec::new(),
                Visit::Start => ports(wish),
                Visit::At { x, y, heading } => self.steps(Point { x, y }, heading, to, bundle),
            }
        };
        let distance =
            |visit: &Visit| visit.point().map_or(i32::from(i16::MAX), |at| to.distance(at));
        let estimate = |visit: &Visit| distance(visit) / GRID * expected;
        let found = astar(&Visit::Start, next, estimate, |visit| distance(visit) == 0);
        self.visits += visits;
        Some(found?.0.iter().filter_map(Visit::point).collect())
    }

    fn steps(&self, at: Point, came: Heading, goal: Rectangle, bundle: Bundle) -> Steps {
        let mut steps = Steps::new();
        let here = self.index(at).map(|index| self.cells[index]).unwrap_or_default();
        for heading in Heading::ALL {
            let turns = heading.axis() != came.axis();
            let next = heading.after(at);
            let Some(index) =
                self.index(next).filter(|_| heading == came || turns && !here.is_blocked)
            else {
                continue;
            };
            let cell = self.cells[index];
            let arrival = match cell.is_blocked {
                true if goal.distance(next) == 0 => port_cost(goal, next, heading),
                true => None,
                false => Some(0),
            };
            // Close to a shape, a bend would be in the way of an arrow.
            let bend = i32::from(turns) * BEND * (1 + i32::from(here.is_beside_shape));
            let visit = Visit::At { x: next.x, y: next.y, heading };
            steps.extend(arrival.map(|cost| (visit, cost + bend + cell.cost(heading, bundle))));
        }
        steps
    }

    /// The first of some middles where a label meets the least else. Its place is then taken.
    pub fn place_label(&mut self, middles: &[Point], size: Size, bundle: Bundle) -> Option<Point> {
        let cells = |middle: Point| self.within(Rectangle::centred(middle, size), 1);
        let clash = |cell: GridCell| {
            let others = cell.lines.iter().filter(|&&line| line != 0 && line != bundle).count();
            others + 10 * usize::from(cell.is_blocked || cell.has_label)
        };
        let clashes = |&middle: &Point| {
            cells(middle).into_iter().map(|at| clash(self.cells[at])).sum::<usize>()
        };
        let inside = |middle: &Point| {
            let x = middle.x.min(self.size.width - size.width / 2).max(size.width / 2);
            Point { x, ..*middle }
        };
        let best = middles.iter().map(inside).min_by_key(clashes)?;
        for index in cells(best) {
            self.cells[index].has_label = true;
        }
        Some(best)
    }
}

type Steps = SmallVec<[(Visit, i32); 3]>;

impl GridCell {
    fn cost(self, heading: Heading, bundle: Bundle) -> i32 {
        let along = match self.lines[heading.axis()] {
            _ if self.has_label => OVERLAP,
            0 => STEP + BESIDE_SHAPE * i32::from(self.is_beside_shape),
            same if same == bundle => SHARED_STEP,
            _ => OVERLAP,
        };
        let across = self.lines[1 - heading.axis()];
        along + if across == 0 || across == bundle { 0 } else { CROSSING }
    }
}

impl Visit {
    fn point(&self) -> Option<Point> {
        match *self {
            Self::Start => None,
            Self::At { x, y, .. } => Some(Point { x, y }),
        }
    }
}

/// The points where a link may leave a box. It does not go straight to a close neighbour, to be seen.
fn ports(Wish { from: place, to: goal, label_width, .. }: Wish) -> Steps {
    let Rectangle { left, top, right, bottom } = place;
    let mut sides = Vec::new();
    for x in (left..=right).step_by(GRID as usize) {
        sides.extend([(Point { x, y: top }, Heading::Up), (Point { x, y: bottom }, Heading::Down)]);
    }
    for y in (top..=bottom).step_by(GRID as usize) {
        sides.extend([
            (Point { x: left, y }, Heading::Left),
            (Point { x: right, y }, Heading::Right),
        ]);
    }
    let port = |(at, heading): (Point, Heading)| {
        Some((Visit::At { x: at.x, y: at.y, heading }, port_cost(place, at, heading)?))
    };
    let is_beside = goal.right < left || right < goal.left;
    let shortest = SHORTEST + if is_beside { label_width } else { 0 };
    sides.into_iter().filter(|(at, _)| goal.distance(*at) >= shortest).filter_map(port).collect()
}

/// The middle of a side is best; `None` in a corner.
fn port_cost(place: Rectangle, at: Point, heading: Heading) -> Option<i32> {
    let size = place.size();
    let offsets = [(at.y - place.middle().y).abs(), (at.x - place.middle().x).abs()];
    let reaches = [size.height / 2 - CORNER.height, size.width / 2 - CORNER.width];
    let offset = offsets[heading.axis()];
    (offset <= reaches[heading.axis()].max(0)).then_some(offset * 2)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn card(left: i32) -> Rectangle {
        Rectangle { left, top: 36, right: left + 60, bottom: 60 }
    }

    #[test]
    fn a_link_goes_straight_or_around_what_is_between() {
        let mut grid = Grid::new(Size { width: 360, height: 120 });
        let cards = [card(24), card(144), card(264)];
        cards.into_iter().for_each(|place| grid.block(place));
        let wish = |to: usize| Wish {
            from: cards[0],
            to: cards[to],
            bundle: to as Bundle,
            label_width: 0,
        };
        let straight = grid.route(wish(1)).unwrap();
        assert_eq!(straight, [Point { x: 84, y: 48 }, Point { x: 144, y: 48 }]);
        assert_eq!(grid.route(wish(2)).unwrap().len(), 4);
        assert!(grid.route(Wish { label_width: 50, ..wish(1) }).unwrap().len() > 2);
    }
}
