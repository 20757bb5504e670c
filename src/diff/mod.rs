//! Compares an answer with a solution file: [`rows`] reads each as values, whatever their spelling,
//! [`pairing`] finds which rows agree, and [`report`] shows the rest.

pub mod pairing;
pub mod report;
pub mod rows;
mod value;
