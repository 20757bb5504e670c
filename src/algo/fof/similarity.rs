//! How the friends that two vertices have in common become a score (Liben-Nowell and Kleinberg, 2007).
//!
//! Each friend in common adds to a *tally*, and the tally becomes the score. Every score grows with
//! the tally, and can be screened for by a test that vectorises.

use std::borrow::Cow;
use std::ops::AddAssign;

use crate::graph::transpose::transposed;
use crate::graph::{Adjacency, sets};
use crate::names::Vertex;

/// How alike two vertices are, by the neighbours that they have in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Similarity {
    /// Their number.
    #[default]
    Count,
    /// Their number, over the number of neighbours that either vertex has.
    Jaccard,
    /// The sum of 1/ln(degree) over them, to 12 decimal places.
    AdamicAdar,
    /// Their number, over the geometric mean of the two degrees.
    Cosine,
}

pub trait Scorer: Sync {
    type Tally: Copy + Default + PartialOrd + AddAssign + Send;

    /// Returns what a friend in common adds to a tally.
    fn share(&self, friend: Vertex) -> Self::Tally;

    /// Returns the score of `other`, for a vertex with `degree` friends.
    fn score(&self, degree: usize, other: Vertex, tally: Self::Tally) -> f64;

    /// Returns a number for each vertex, for [`Scorer::screen`]. A score without any does not depend
    /// on the degrees.
    fn sizes(&self) -> &[f32] {
        &[]
    }

    /// Returns a quick test of a tally and its vertex's size. It fails for an empty tally, and passes
    /// whatever scores above `least`. If `with_ties`, it also passes what scores just that.
    fn screen(
        &self,
        degree: usize,
        least: f64,
        with_ties: bool,
    ) -> impl Fn(Self::Tally, f32) -> bool;
}

pub struct Count;

impl Scorer for Count {
    type Tally = u32;

    #[inline]
    fn share(&self, _: Vertex) -> u32 {
        1
    }

    #[inline]
    fn score(&self, _: usize, _: Vertex, count: u32) -> f64 {
        count.into()
    }

    #[inline]
    fn screen(&self, _: usize, least: f64, with_ties: bool) -> impl Fn(u32, f32) -> bool {
        let too_few = (least as u32).saturating_sub(with_ties.into());
        move |count, _| count > too_few
    }
}

/// Jaccard's score, or the cosine.
pub struct Overlap {
    is_cosine: bool,
    /// By vertex: the number of vertices that have it as a friend.
    degrees: Vec<u32>,
    /// The degrees, or for the cosine their square roots.
    sizes: Vec<f32>,
}

impl Overlap {
    pub fn new(friends: &Adjacency, is_cosine: bool) -> Self {
        let mut degrees = vec![0; friends.vertex_count()];
        friends.each_target(|friend| degrees[friend as usize] += 1);
        let size = |&degree: &u32| if is_cosine { (degree as f32).sqrt() } else { degree as f32 };
        Self { is_cosine, sizes: degrees.iter().map(size).collect(), degrees }
    }
}

impl Scorer for Overlap {
    type Tally = u32;

    #[inline]
    fn share(&self, _: Vertex) -> u32 {
        1
    }

    /// Each score has a single division, so equal fractions give equal floats.
    #[inline]
    fn score(&self, degree: usize, other: Vertex, count: u32) -> f64 {
        let (a, b, common) =
            (degree as f64, f64::from(self.degrees[other as usize]), f64::from(count));
        if self.is_cosine { (common * common / (a * b)).sqrt() } else { common / (a + b - common) }
    }

    fn sizes(&self) -> &[f32] {
        &self.sizes
    }

    /// Either score is at least `least` if the count is at least some `base + slope · size`.
    #[inline]
    fn screen(&self, degree: usize, least: f64, _: bool) -> impl Fn(u32, f32) -> bool {
        /// Lowers the bound by more than an f32 rounds.
        const LEEWAY: f64 = 1.0 - 1e-5;
        let (degree, share) = (degree as f64, least / (1.0 + least));
        let line =
            if self.is_cosine { [0.0, least * degree.sqrt()] } else { [share * degree, share] };
        let [base, slope] = line.map(|it| (it * LEEWAY) as f32);
        move |count, size| count as i32 as f32 > base + slope * size
    }
}

/// Adamic and Adar's score (2003), in which a friend with few friends counts for more.
pub struct AdamicAdar {
    shares: Vec<f64>,
}

impl AdamicAdar {
    /// Scores are rounded to this many parts of 1, so that the order of a sum breaks no tie.
    const PARTS: f64 = 1e12;

    /// A friend's degree counts both directions, so that of a friend in common is at least 2.
    pub fn new(friends: &Adjacency, directed: bool) -> Self {
        let degrees = match directed {
            true => sets::sizes([friends, &transposed(Cow::Borrowed(friends), false)]),
            false => friends.vertices().map(|it| friends.degree(it) as f64).collect(),
        };
        Self { shares: degrees.into_iter().map(|degree| degree.max(2.0).ln().recip()).collect() }
    }
}

impl Scorer for AdamicAdar {
    type Tally = f64;

    #[inline]
    fn share(&self, friend: Vertex) -> f64 {
        self.shares[friend as usize]
    }

    #[inline]
    fn score(&self, _: usize, _: Vertex, sum: f64) -> f64 {
        (sum * Self::PARTS).round() / Self::PARTS
    }

    #[inline]
    fn screen(&self, _: usize, least: f64, _: bool) -> impl Fn(f64, f32) -> bool {
        let too_little = (least * (1.0 - 1e-10)).max(0.0);
        move |sum, _| sum > too_little
    }
}
