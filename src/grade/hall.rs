//! Hall sets: n rows of a square table that have only n columns between them, and so use them up.
//!
//! Trying every subset would take exponential time. With a perfect matching at hand, a Hall set is
//! what a row can reach by going to its columns, from each to the row that it is matched with, and
//! so on (Régin, "A filtering algorithm for constraints of difference in CSPs", 1994).

use crate::deduce::Bipartite;
use crate::support::bits::Bits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct HallSet<const W: usize> {
    pub(super) rows: Bits<W>,
    pub(super) columns: Bits<W>,
}

/// The rows cannot all have a column of their own.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct NoMatching;

/// The smallest Hall set among `rows` that takes a column from another row, if there is one.
pub(super) fn smallest_useful<const W: usize>(
    graph: &mut Bipartite<W>,
    rows: Bits<W>,
    columns_of: impl Fn(usize) -> Bits<W>,
) -> Result<Option<HallSet<W>>, NoMatching> {
    graph.edges.fill(Bits::EMPTY);
    rows.members().for_each(|row| graph.edges[row] = columns_of(row));
    if !graph.keep_useless() {
        return Err(NoMatching);
    }
    // Nearly always, no row has a column to lose.
    if graph.edges.iter().all(|useless| useless.is_empty()) {
        return Ok(None);
    }
    let reach = |column| {
        let mut set = HallSet { rows: Bits::EMPTY, columns: Bits::only(column) };
        let mut followed = Bits::EMPTY;
        while let Some(column) = (set.columns - followed).first() {
            followed |= Bits::only(column);
            set.rows |= Bits::only(graph.mates[column]);
            set.columns |= columns_of(graph.mates[column]);
        }
        set
    };
    let is_useful = |set: &HallSet<W>| {
        (rows - set.rows).members().any(|row| !(columns_of(row) & set.columns).is_empty())
    };
    Ok(graph.matched.members().map(reach).filter(is_useful).min_by_key(|set| set.rows.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::support::random::Random;

    const SIDE: usize = 6;

    #[test]
    fn agrees_with_trying_every_subset() {
        let mut random = Random::new(1, 0);
        let mut outcomes = [0; 3];
        for _ in 0..3_000 {
            let table =
                [(); SIDE].map(|()| (0..SIDE).filter(|_| random.one_in(2)).collect::<Bits<1>>());
            if table.contains(&Bits::EMPTY) {
                continue;
            }
            let columns_of =
                |rows: Bits<1>| rows.members().fold(Bits::EMPTY, |set, row| set | table[row]);
            let subsets = (1..1 << SIDE)
                .map(|mask| (0..SIDE).filter(|row| mask >> row & 1 == 1).collect::<Bits<1>>())
                .map(|rows| HallSet { rows, columns: columns_of(rows) });
            let found =
                smallest_useful(&mut Bipartite::new(SIDE), Bits::below(SIDE), |row| table[row]);
            if subsets.clone().any(|set| set.columns.len() < set.rows.len()) {
                assert_eq!(found, Err(NoMatching));
                outcomes[0] += 1;
                continue;
            }
            let useful: Vec<_> = subsets
                .filter(|set| set.columns.len() == set.rows.len())
                .filter(|set| !(columns_of(Bits::below(SIDE) - set.rows) & set.columns).is_empty())
                .collect();
            let found = found.unwrap();
            assert!(found.is_none_or(|set| useful.contains(&set)));
            assert_eq!(
                found.map(|set| set.rows.len()),
                useful.iter().map(|set| set.rows.len()).min()
            );
            outcomes[1 + usize::from(found.is_some())] += 1;
        }
        assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
    }
}
