//! Makes a miss small enough to read.

use crate::database::{Database, Row};

/// Undoes the twin's changes table by table, then takes rows out of both databases, while `holds` says that the
/// pair still shows the miss.
pub fn shrink<E>(
    mut pair: [Database; 2],
    tables: usize,
    mut holds: impl FnMut(&[Database; 2]) -> Result<bool, E>,
) -> Result<[Database; 2], E> {
    let mut attempt = |pair: &mut [Database; 2], smaller: [Database; 2]| {
        let holds = holds(&smaller)?;
        if holds {
            *pair = smaller;
        }
        Ok(holds)
    };
    for table in pair[1].changed(&pair[0]) {
        let mut smaller = pair.clone();
        *smaller[1].rows_mut(table) = pair[0].rows(table).to_vec();
        attempt(&mut pair, smaller)?;
    }
    // A row cannot go before those that refer to it, so one pass is not enough.
    let mut progress = true;
    while std::mem::take(&mut progress) {
        for table in 0..tables {
            let shared = pair[0].rows(table).iter().filter(|row| pair[1].rows(table).contains(row));
            let shared: Vec<_> = shared.cloned().collect();
            let smaller = without(&pair, table, &shared);
            if shared.len() > 1 && attempt(&mut pair, smaller)? {
                progress = true;
                continue;
            }
            for row in shared.chunks(1) {
                let smaller = without(&pair, table, row);
                progress |= attempt(&mut pair, smaller)?;
            }
        }
    }
    Ok(pair)
}

fn without(pair: &[Database; 2], table: usize, rows: &[Row]) -> [Database; 2] {
    pair.clone().map(|mut database| {
        database.rows_mut(table).retain(|row| !rows.contains(row));
        database
    })
}
