//! Core numbers by peeling (Seidman, 1983). For k from 0 up, vertices with only k remaining
//! neighbours are removed until there are none. A vertex is visited once for each k up to its core
//! number, which is at most its degree, so the time is linear.

use crate::graph::Adjacency;
use crate::io::diagnostics;
use crate::names::Vertex;

/// `neighbours` must be symmetric, without loops or repeats.
pub fn numbers(neighbours: &Adjacency) -> Vec<f64> {
    diagnostics::reached("made undirected");
    // The number of remaining neighbours. It stops falling at the vertex's core number.
    let mut degrees: Vec<_> =
        neighbours.vertices().map(|it| neighbours.degree(it) as u32).collect();
    let mut left: Vec<Vertex> = neighbours.vertices().collect();
    let (mut peeled, mut done, mut core) = (Vec::with_capacity(left.len()), 0, 0);
    while peeled.len() < degrees.len() {
        left.retain(|&vertex| degrees[vertex as usize] >= core);
        peeled.extend(left.iter().filter(|&&vertex| degrees[vertex as usize] == core));
        // When every vertex is in `peeled`, all the numbers are final.
        while let Some(&vertex) = peeled.get(done).filter(|_| peeled.len() < degrees.len()) {
            neighbours.prefetch_through(&degrees, |ahead| peeled.get(done + ahead).copied());
            for &other in neighbours.targets(vertex) {
                let degree = degrees[other as usize];
                degrees[other as usize] = degree - u32::from(degree > core);
                if degree == core + 1 {
                    peeled.push(other);
                }
            }
            done += 1;
            diagnostics::progress_through("peeling vertex", done, degrees.len());
        }
        core += 1;
    }
    degrees.into_iter().map(f64::from).collect()
}
