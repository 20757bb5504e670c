//! The tests, through the real binaries. They are one program, so that it is linked once.
//!
//! A file is a tool or a promise. An algorithm's file opens with its slow, obvious version, which
//! seeded property tests hold the tool to. `BLESS=1 cargo test` writes the transcripts, the manual
//! pages and the completions anew. `THOROUGH=1` gives each property test three times the cases.

mod advice;
mod agreement;
mod bloom;
mod centrality;
mod class;
mod communities;
mod components;
mod compression;
mod connectivity;
mod diameter;
mod diff;
mod disk;
mod documents;
mod examples;
mod fof;
mod followed_advice;
mod frozen;
mod grading;
mod graph_step;
mod graphs;
mod harness;
mod hll;
mod kmeans;
mod label_propagation;
mod layers;
mod library;
mod long_jobs;
mod manual;
mod order;
mod packed;
mod pagerank;
mod phases;
mod pictures;
mod programs;
mod reading;
mod reliability;
mod round_trip;
mod route;
mod rules;
mod search;
mod segments;
mod select;
mod semicluster;
mod single_step;
mod spectral;
mod splits;
mod state_records;
mod strong_components;
mod table_files;
mod tables;
mod trace;
mod transcripts;
mod triangles;
