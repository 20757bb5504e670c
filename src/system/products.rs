//! The inner loop of an f32 matrix product, using the widest vectors that the processor has.
//!
//! The vector types are explicit because the compiler does not otherwise keep all the sums in
//! registers.

#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use bytemuck::{Pod, bytes_of, bytes_of_mut, pod_read_unaligned};
use wide::f32x4;

/// The size of a tile of the product.
pub const WIDTH: usize = 32;
pub const HEIGHT: usize = 8;

/// One row of a tile. The row is aligned, because a load that straddles two cache lines costs
/// double.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct TileRow(pub [f32; WIDTH]);

pub type Tile = [TileRow; HEIGHT];

/// The left matrix of the product: for each row of a tile, a constant term and a run of factors.
/// The runs are concatenated.
#[derive(Default)]
pub struct Factors {
    pub terms: [f32; HEIGHT],
    pub runs: Vec<f32>,
}

/// Computes one tile from each panel of `rows`. A panel's first row is added unscaled, and each
/// later row is multiplied by one factor of a run.
pub type Kernel = fn(rows: &[TileRow], factors: &Factors, tiles: &mut [Tile]);

/// Returns the kernels that this processor can run, fastest first. The kernels round differently.
pub fn kernels() -> Vec<Kernel> {
    let mut all: Vec<Kernel> = Vec::new();
    #[cfg(target_arch = "x86_64")]
    {
        if is_x86_feature_detected!("avx512f") {
            // SAFETY: the processor has the feature.
            all.push(|rows, factors, tiles| unsafe { with_avx512(rows, factors, tiles) });
        }
        if is_x86_feature_detected!("avx") && is_x86_feature_detected!("fma") {
            // SAFETY: the processor has the features.
            all.push(|rows, factors, tiles| unsafe { with_fma(rows, factors, tiles) });
        }
    }
    all.push(|rows, factors, tiles| {
        multiply::<f32x4, HEIGHT>(rows, factors, tiles, |a, b, sum| {
            a.mul_add(f32x4::splat(b), sum)
        });
    });
    all
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn with_avx512(rows: &[TileRow], factors: &Factors, tiles: &mut [Tile]) {
    multiply::<[__m512; 2], HEIGHT>(rows, factors, tiles, |a, b, sum| {
        let b = _mm512_set1_ps(b);
        [_mm512_fmadd_ps(a[0], b, sum[0]), _mm512_fmadd_ps(a[1], b, sum[1])]
    });
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx,fma")]
fn with_fma(rows: &[TileRow], factors: &Factors, tiles: &mut [Tile]) {
    multiply::<[__m256; 4], 2>(rows, factors, tiles, |a, b, sum| {
        let b = _mm256_set1_ps(b);
        let lanes = |part: usize| _mm256_fmadd_ps(a[part], b, sum[part]);
        [lanes(0), lanes(1), lanes(2), lanes(3)]
    });
}

/// `V` is the part of a row, and `RUNS` the number of runs, that are handled at once. Both are
/// chosen so that all the sums stay in registers. Four vectors by two runs take six loads for eight
/// products, whereas one vector by eight runs takes nine.
#[inline(always)]
fn multiply<V: Pod, const RUNS: usize>(
    rows: &[TileRow],
    Factors { terms, runs }: &Factors,
    tiles: &mut [Tile],
    mul_add: impl Fn(V, f32, V) -> V,
) {
    let length = runs.len() / HEIGHT;
    for (panel, tile) in rows.chunks_exact(length + 1).zip(tiles) {
        for first in (0..HEIGHT).step_by(RUNS) {
            let runs: [_; RUNS] =
                std::array::from_fn(|run| &runs[(first + run) * length..][..length]);
            for start in (0..size_of::<TileRow>()).step_by(size_of::<V>()) {
                let part = start..start + size_of::<V>();
                let load = |row: &TileRow| pod_read_unaligned(&bytes_of(&row.0)[part.clone()]);
                let mut sums: [V; RUNS] = [load(&panel[0]); RUNS];
                for (sum, &term) in sums.iter_mut().zip(&terms[first..]) {
                    *sum = mul_add(load(&TileRow([1.0; WIDTH])), term, *sum);
                }
                for (index, row) in (0..length).zip(&panel[1..]) {
                    let values = load(row);
                    for (sum, run) in sums.iter_mut().zip(runs) {
                        *sum = mul_add(values, run[index], *sum);
                    }
                }
                for (row, sum) in tile[first..].iter_mut().zip(sums) {
                    bytes_of_mut(&mut row.0)[part.clone()].copy_from_slice(bytes_of(&sum));
                }
            }
        }
    }
}
