//! Depth-first search of a graph whose nodes are numbers.

/// Returns the nodes that node 0 leads to, in the reverse of the order in which a depth-first
/// search finishes them.
pub fn reverse_postorder(successors: &[Vec<usize>]) -> Vec<usize> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; successors.len()];
    let mut edges_followed = vec![0; successors.len()];
    let mut path = vec![0];
    is_seen[0] = true;
    while let Some(&node) = path.last() {
        let Some(&next) = successors[node].get(edges_followed[node]) else {
            order.push(node);
            path.pop();
            continue;
        };
        edges_followed[node] += 1;
        if !is_seen[next] {
            is_seen[next] = true;
            path.push(next);
        }
    }
    order.reverse();
    order
}
