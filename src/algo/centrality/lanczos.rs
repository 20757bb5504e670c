//! The limit of a power iteration on a symmetric matrix without negative eigenvalues, by Lanczos's
//! method (1950). It takes about the square root of the power iteration's steps.
//!
//! The basis is not stored. A first pass finds the tridiagonal matrix, and a second makes the basis
//! again and sums the result. So memory is a few vectors.

use crate::io::diagnostics;

/// The basis is large enough when the residual is this share of the eigenvalue.
const RESIDUAL: f64 = 1e-15;

/// Multiplies the matrix by a vector, into the second vector.
pub type Product<'a> = &'a mut dyn FnMut(&[f64], &mut [f64]);

/// Returns an estimate of the limit from `start`, up to a factor, and the number of products that it
/// took. That is at most `most`.
pub fn limit(start: &[f64], product: Product, most: usize) -> (Vec<f64>, usize) {
    let (mut basis, mut matrix, mut check) = (Basis::new(start), Vec::new(), 8);
    while 2 * (matrix.len() + 1) <= most {
        diagnostics::progress(format_args!("Lanczos step {}", matrix.len()));
        let [diagonal, beside] = basis.advance(product);
        matrix.push([diagonal, beside]);
        let has_converged = || {
            let (value, vector) = leading(&matrix);
            beside * vector[matrix.len() - 1] <= RESIDUAL * value
        };
        if beside <= RESIDUAL * diagonal || (matrix.len() == check && has_converged()) {
            break;
        }
        check += usize::from(matrix.len() == check) * (1 + check / 16);
    }
    if matrix.is_empty() {
        return (start.to_vec(), 0);
    }
    let (mut basis, mut sum) = (Basis::new(start), vec![0.0; start.len()]);
    for share in leading(&matrix).1 {
        sum.iter_mut().zip(&basis.now).for_each(|(sum, value)| *sum += share * value);
        basis.advance(product);
    }
    (sum, 2 * matrix.len())
}

/// The last two vectors of the basis, and room for the next.
struct Basis {
    before: Vec<f64>,
    now: Vec<f64>,
    next: Vec<f64>,
    beside: f64,
}

impl Basis {
    fn new(start: &[f64]) -> Self {
        let mut now = start.to_vec();
        normalize(&mut now);
        Self { before: vec![0.0; now.len()], next: vec![0.0; now.len()], now, beside: 0.0 }
    }

    /// Makes the next vector. Returns the matrix's new diagonal entry, and the one beside it.
    fn advance(&mut self, product: Product) -> [f64; 2] {
        let Self { before, now, next, beside } = self;
        product(now, next);
        subtract(next, *beside, before);
        let diagonal = dot(next, now);
        subtract(next, diagonal, now);
        *beside = normalize(next);
        std::mem::swap(before, now);
        std::mem::swap(now, next);
        [diagonal, *beside]
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn subtract(values: &mut [f64], factor: f64, others: &[f64]) {
    values.iter_mut().zip(others).for_each(|(value, other)| *value -= factor * other);
}

/// Scales a vector to length 1, and returns its old length.
fn normalize(values: &mut [f64]) -> f64 {
    let length = dot(values, values).sqrt();
    values.iter_mut().for_each(|value| *value /= length.max(f64::MIN_POSITIVE));
    length
}

/// Returns a tridiagonal matrix's largest eigenvalue, by bisection, and its vector, by inverse
/// iteration.
fn leading(matrix: &[[f64; 2]]) -> (f64, Vec<f64>) {
    // The pivots of `shift` less the matrix. All are positive if `shift` is above every eigenvalue.
    let pivots = |shift: f64| {
        matrix.iter().scan(0.0, move |carried, &[diagonal, beside]| {
            let pivot = shift - diagonal - *carried;
            *carried = beside * beside / pivot;
            Some(pivot)
        })
    };
    let (mut low, mut high) = (0.0, 4.0 * matrix.as_flattened().iter().fold(1.0, |a, &b| b.max(a)));
    for _ in 0..64 {
        let middle = f64::midpoint(low, high);
        *(if pivots(middle).all(|pivot| pivot > 0.0) { &mut high } else { &mut low }) = middle;
    }
    let (pivots, mut vector) = (Vec::from_iter(pivots(high)), vec![0.0; matrix.len()]);
    vector[0] = 1.0;
    for _ in 0..3 {
        for row in 1..matrix.len() {
            vector[row] += matrix[row - 1][1] / pivots[row - 1] * vector[row - 1];
        }
        for row in (0..matrix.len()).rev() {
            let next = vector.get(row + 1).map_or(0.0, |next| matrix[row][1] * next);
            vector[row] = (vector[row] + next) / pivots[row];
        }
        normalize(&mut vector);
    }
    (high, vector)
}
