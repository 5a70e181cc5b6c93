//! Sparse elimination by the multifrontal method: states that have the same neighbours are eliminated
//! together in a dense square, and what remains of the square is added to a later one.
//!
//! Here a state is known by its position in the order of elimination.

use super::{Rates, front};

/// The result of eliminating all states but the last.
pub struct Factors {
    pivots: Vec<Place>,
    /// The states of all fronts, one front after another.
    members: Vec<u32>,
    /// For each pivot in turn, the rates from its neighbours.
    inflows: Vec<f64>,
    /// For each pivot in turn, the probabilities of jumping to its neighbours.
    jumps: Vec<f64>,
}

struct Place {
    exit: f64,
    first_entry: usize,
    first_member: u32,
    neighbors: u32,
}

/// A state as it was when it was eliminated, with only later states left.
pub struct Pivot<'a> {
    pub exit: f64,
    pub neighbors: &'a [u32],
    pub inflows: &'a [f64],
    pub jumps: &'a [f64],
}

impl Factors {
    /// Gives nothing if it is stopped. The last state of `order` must be recurrent.
    pub fn new(rates: Rates, order: &[u32], stop: &dyn Fn() -> bool) -> Option<Self> {
        let states = order.len();
        let mut factors = Factors {
            pivots: Vec::with_capacity(states),
            members: Vec::new(),
            inflows: Vec::new(),
            jumps: Vec::new(),
        };
        let mut assembly = Assembly::new(rates, order);
        let mut next_poll = 0;
        while factors.pivots.len() + 1 < states {
            if factors.jumps.len() >= next_poll {
                next_poll = factors.jumps.len() + (1 << 16);
                if stop() {
                    return None;
                }
            }
            let pivots = assembly.gather(factors.pivots.len());
            assembly.fill(pivots);
            front::eliminate(&mut assembly.square, assembly.members.len(), pivots);
            factors.keep(&assembly.members, &assembly.square, pivots);
            assembly.pass_on(pivots);
        }
        Some(factors)
    }

    #[inline]
    pub fn pivot(&self, state: usize) -> Pivot<'_> {
        let place = &self.pivots[state];
        let count = place.neighbors as usize;
        Pivot {
            exit: place.exit,
            neighbors: &self.members[place.first_member as usize..][..count],
            inflows: &self.inflows[place.first_entry..][..count],
            jumps: &self.jumps[place.first_entry..][..count],
        }
    }

    fn keep(&mut self, members: &[u32], square: &[f64], pivots: usize) {
        let size = members.len();
        for pivot in 0..pivots {
            self.pivots.push(Place {
                exit: square[pivot * size + pivot],
                first_entry: self.jumps.len(),
                first_member: (self.members.len() + pivot) as u32,
                neighbors: (size - pivot - 1) as u32,
            });
            self.jumps.extend_from_slice(&square[pivot * size..][pivot + 1..size]);
            self.inflows.extend((pivot + 1..size).map(|row| square[row * size + pivot]));
        }
        self.members.extend_from_slice(&members[1..]);
    }
}

/// A transition, as seen from the end that is eliminated first.
#[derive(Clone, Copy, Default)]
struct Link {
    other: u32,
    is_outgoing: bool,
    rate: f64,
}

/// The rates among the states that remain of a front.
struct Remainder {
    members: Vec<u32>,
    square: Vec<f64>,
    /// The next one that waits for the same state.
    next: Option<Box<Remainder>>,
}

const ABSENT: u32 = u32::MAX;

struct Assembly {
    link_starts: Vec<u32>,
    links: Vec<Link>,
    /// The remainders, each listed under its first member.
    waiting: Vec<Option<Box<Remainder>>>,
    /// The states of the current front, and the rates among them.
    members: Vec<u32>,
    square: Vec<f64>,
    /// Each state's row in the current front, or `ABSENT`.
    rows: Vec<u32>,
}

impl Assembly {
    fn new(rates: Rates, order: &[u32]) -> Self {
        let states = order.len();
        let mut position = vec![0; states];
        for (at, &state) in order.iter().enumerate() {
            position[state as usize] = at as u32;
        }
        let mut link_starts = vec![0u32; states + 1];
        for (state, &from) in position.iter().enumerate() {
            rates.row(state).for_each(|(target, _)| link_starts[from.min(position[target]) as usize] += 1);
        }
        for at in 0..states {
            link_starts[at + 1] += link_starts[at];
        }
        // Each list is filled from its end, which leaves its start in `link_starts`.
        let mut links = vec![Link::default(); link_starts[states] as usize];
        for (state, &from) in position.iter().enumerate() {
            for (target, rate) in rates.row(state) {
                let to = position[target];
                let start = &mut link_starts[from.min(to) as usize];
                *start -= 1;
                links[*start as usize] = Link { other: from.max(to), is_outgoing: from < to, rate };
            }
        }
        let waiting = (0..states).map(|_| None).collect();
        position.fill(ABSENT);
        Assembly { link_starts, links, waiting, members: Vec::new(), square: Vec::new(), rows: position }
    }

    /// Lists the front that begins with `first`, and says how many of its states are to be eliminated.
    fn gather(&mut self, first: usize) -> usize {
        self.members.clear();
        self.members.push(first as u32);
        self.rows[first] = 0;
        self.admit_neighbors(first);
        let mut pivots = 1;
        while first + pivots + 1 < self.rows.len() && self.rows[first + pivots] != ABSENT {
            let size = self.members.len();
            self.admit_neighbors(first + pivots);
            // A few zeros in the factors cost less than copying a square once more.
            let zeros = (self.members.len() - size) * pivots;
            if zeros > size / 4 + 1 {
                self.members.drain(size..).for_each(|member| self.rows[member as usize] = ABSENT);
                break;
            }
            pivots += 1;
        }
        self.members.sort_unstable();
        for (row, &member) in self.members.iter().enumerate() {
            self.rows[member as usize] = row as u32;
        }
        pivots
    }

    fn admit_neighbors(&mut self, state: usize) {
        let mut admit = |neighbor: u32| {
            if self.rows[neighbor as usize] == ABSENT {
                self.rows[neighbor as usize] = 0;
                self.members.push(neighbor);
            }
        };
        let span = self.link_starts[state] as usize..self.link_starts[state + 1] as usize;
        self.links[span].iter().for_each(|link| admit(link.other));
        let mut next = &self.waiting[state];
        while let Some(remainder) = next {
            remainder.members.iter().for_each(|&member| admit(member));
            next = &remainder.next;
        }
    }

    /// Adds up the pivots' own transitions and the remainders that wait for them.
    fn fill(&mut self, pivots: usize) {
        let size = self.members.len();
        self.square.clear();
        self.square.resize(size * size, 0.0);
        for pivot in 0..pivots {
            let state = self.members[pivot] as usize;
            for link in &self.links[self.link_starts[state] as usize..self.link_starts[state + 1] as usize] {
                let other = self.rows[link.other as usize] as usize;
                let at = if link.is_outgoing { pivot * size + other } else { other * size + pivot };
                self.square[at] += link.rate;
            }
            while let Some(mut remainder) = self.waiting[state].take() {
                self.waiting[state] = remainder.next.take();
                remainder.members.iter_mut().for_each(|member| *member = self.rows[*member as usize]);
                let rows = &remainder.members;
                for (&row, rates) in rows.iter().zip(remainder.square.chunks_exact(rows.len())) {
                    let sums = &mut self.square[row as usize * size..][..size];
                    rows.iter().zip(rates).for_each(|(&column, rate)| sums[column as usize] += rate);
                }
            }
        }
    }

    /// Leaves what remains of the front to the first of its states.
    fn pass_on(&mut self, pivots: usize) {
        self.members.iter().for_each(|&member| self.rows[member as usize] = ABSENT);
        let size = self.members.len();
        let members = &self.members[pivots..];
        if members.len() < 2 {
            return;
        }
        let mut square = Vec::with_capacity(members.len() * members.len());
        for row in pivots..size {
            square.extend_from_slice(&self.square[row * size..][pivots..size]);
        }
        let list = &mut self.waiting[members[0] as usize];
        *list = Some(Box::new(Remainder { members: members.to_vec(), square, next: list.take() }));
    }
}

impl Drop for Assembly {
    /// Unlinks the lists, since dropping a long one by recursion would overflow the stack.
    fn drop(&mut self) {
        for list in &mut self.waiting {
            while let Some(mut remainder) = list.take() {
                *list = remainder.next.take();
            }
        }
    }
}
