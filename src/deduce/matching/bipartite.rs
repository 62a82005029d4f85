//! The edges of a bipartite graph that are in no perfect matching (Régin's filter), on bitsets.

use crate::support::bits::Bits;

/// A bipartite graph whose nodes are numbered from 0 on each side. A node without edges takes no
/// part, and both sides have as many that do.
#[derive(Debug)]
pub(crate) struct Bipartite<const W: usize> {
    /// The neighbours of each left-hand node.
    pub(crate) edges: Vec<Bits<W>>,
    /// For each right-hand node, the left-hand node that it is matched with.
    pub(crate) mates: Vec<usize>,
    /// These three hold right-hand nodes.
    pub(crate) matched: Bits<W>,
    visited: Bits<W>,
    /// Visited, but not yet in a strong component.
    pending: Bits<W>,
}

impl<const W: usize> Bipartite<W> {
    pub(crate) fn new(side: usize) -> Self {
        let none = Bits::EMPTY;
        let (edges, mates) = (vec![none; side], vec![0; side]);
        Self { edges, mates, matched: none, visited: none, pending: none }
    }

    /// Leaves only the edges that no perfect matching uses. False if there is no such matching.
    pub(crate) fn keep_useless(&mut self) -> bool {
        self.matched = Bits::EMPTY;
        for node in 0..self.edges.len() {
            self.visited = Bits::EMPTY;
            if !self.edges[node].is_empty() && !self.augment(node) {
                return false;
            }
        }
        self.visited = Bits::EMPTY;
        while let Some(node) = (self.matched - self.visited).first() {
            self.connect(node);
        }
        true
    }

    /// Matches a left-hand node, along an alternating path if need be.
    fn augment(&mut self, node: usize) -> bool {
        let edges = self.edges[node];
        if let Some(free) = (edges - self.matched).first() {
            self.matched |= Bits::only(free);
            self.mates[free] = node;
            return true;
        }
        // Claiming all its neighbours at once keeps the paths short.
        let fresh = edges - self.visited;
        self.visited |= fresh;
        let taken = fresh.members().find(|&next| self.augment(self.mates[next]));
        taken.inspect(|&next| self.mates[next] = node).is_some()
    }

    /// Finds strong components by depth-first search, where a right-hand node points at the
    /// neighbours of its mate, and drops the edges within each. Returns all that the nodes visited
    /// from here point at.
    fn connect(&mut self, node: usize) -> Bits<W> {
        let earlier = self.pending;
        self.visited |= Bits::only(node);
        self.pending |= Bits::only(node);
        let mut reached = self.edges[self.mates[node]];
        while let Some(next) = (reached - self.visited).first() {
            reached |= self.connect(next);
        }
        if (earlier & reached).is_empty() {
            let component = self.pending - earlier;
            for member in component.members() {
                self.edges[self.mates[member]] -= component;
            }
            self.pending = earlier;
        }
        reached
    }
}
