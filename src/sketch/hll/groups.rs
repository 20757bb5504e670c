//! A value for each group, or one value that has no group.

use anyhow::{Result, ensure};
use rayon::prelude::*;

use crate::io::output::Output;
use crate::limits;
use crate::names::Names;
use crate::names::natural::Natural;

pub struct Groups<T> {
    /// Empty if there are no groups.
    names: Names,
    values: Vec<T>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self { names: Names::default(), values: Vec::new() }
    }
}

impl<T: Sync> Groups<T> {
    pub fn one(value: T) -> Self {
        Self { names: Names::default(), values: vec![value] }
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// Returns the value of a group, given its escaped name, or the single value if `group` is
    /// `None`. `new` creates a missing value.
    #[inline]
    pub fn entry(&mut self, group: Option<&[u8]>, new: impl FnOnce() -> T) -> Result<&mut T> {
        ensure!(
            self.values.is_empty() || group.is_some() == (self.names.len() > 0),
            "lines with and without a group are mixed; cut the groups off, or give each line one"
        );
        let index = group.map_or(0, |name| self.names.intern(name) as usize);
        if index == self.values.len() {
            ensure!(
                index < limits::VERTICES,
                "over the limit of {} groups; split the input",
                limits::VERTICES
            );
            self.values.push(new());
        }
        Ok(&mut self.values[index])
    }

    pub fn try_map<U>(self, convert: impl FnMut(T) -> Result<U>) -> Result<Groups<U>> {
        Ok(Groups {
            names: self.names,
            values: self.values.into_iter().map(convert).collect::<Result<_>>()?,
        })
    }

    /// Writes `group ⇥ value` rows, sorted field by field in natural order, or else the single
    /// value. `cost` is the rough number of fields in a row.
    pub fn write(
        &self,
        output: &mut Output,
        cost: usize,
        push: impl Fn(&T, &mut Vec<u8>) + Sync,
    ) -> Result<()> {
        let mut sorted = self.names.sorted();
        let fields = |group| self.names.get(group).split(|&byte| byte == b'\t').map(Natural);
        if sorted.first().is_some_and(|&group| fields(group).count() > 1) {
            sorted.par_sort_by(|&a, &b| fields(a).cmp(fields(b)));
        }
        output.write_rows(
            self.values.len(),
            |_| cost,
            |row, out| {
                let group = sorted.get(row);
                if let Some(&group) = group {
                    out.extend_from_slice(self.names.get(group));
                    out.push(b'\t');
                }
                push(&self.values[group.map_or(0, |&group| group as usize)], out);
            },
        )
    }
}
