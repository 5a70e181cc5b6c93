//! The closed classes of a chain: the smallest sets of rows that no edge leaves.

use crate::chain::graph::Chain;

const UNSEEN: u32 = u32::MAX;
const FINISHED: u32 = u32::MAX - 1;

/// By Tarjan's algorithm, with a stack of its own. Each class is in ascending order.
pub fn closed_classes(chain: &Chain) -> Vec<Vec<usize>> {
    // For a row on the stack: the lowest position there that it is known to reach.
    let mut lowest = vec![UNSEEN; chain.len()];
    let mut leaks = vec![false; chain.len()];
    let (mut stack, mut classes): (Vec<u32>, _) = (Vec::new(), Vec::new());
    // The rows that are being visited, each with its position on the stack and its next edge.
    let mut path: Vec<[u32; 3]> = Vec::new();
    for root in 0..chain.len() {
        let mut entered = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(row) = entered.take() {
                lowest[row] = stack.len() as u32;
                path.push([row as u32, stack.len() as u32, chain.rows.starts[row]]);
                stack.push(row as u32);
            }
            let Some([row, position, edge]) = path.last_mut() else { break };
            let (row, position) = (*row as usize, *position as usize);
            while *edge < chain.rows.starts[row + 1] && entered.is_none() {
                let to = chain.targets[*edge as usize] as usize;
                match lowest[to] {
                    // The edge is looked at again when that visit is over.
                    UNSEEN => entered = Some(to),
                    FINISHED => leaks[row] = true,
                    reached => lowest[row] = lowest[row].min(reached),
                }
                *edge += u32::from(entered.is_none());
            }
            if entered.is_some() {
                continue;
            }
            path.pop();
            if lowest[row] as usize == position {
                let mut class: Vec<usize> = stack.drain(position..).map(|row| row as usize).collect();
                class.iter().for_each(|row| lowest[*row] = FINISHED);
                if !class.iter().any(|row| leaks[*row]) {
                    class.sort_unstable();
                    classes.push(class);
                }
            }
        }
    }
    classes
}
