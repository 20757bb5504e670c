//! One file for each tool. The doc comments on a tool's flags are its help and its manual page.

pub mod bfs_step;
pub mod bloom_build;
pub mod bloom_info;
pub mod bloom_test;
pub mod cc_step;
pub mod fof;
pub mod graph_centrality;
pub mod graph_communities;
pub mod graph_cuts;
pub mod graph_diameter;
pub mod graph_export;
pub mod graph_ingest;
pub mod graph_order;
pub mod graph_report;
pub mod graph_route;
pub mod graph_scc;
pub mod graph_select;
pub mod graph_step;
pub mod graph_table;
pub mod graph_tree;
pub mod graph_triangles;
pub mod hll_count;
pub mod kmeans_step;
pub mod lpa_step;
pub mod pagerank;
pub mod semicluster_step;
pub mod solution_diff;
pub mod solution_grade;
pub mod sssp_step;
pub mod table_cat;

/// Every tool, for the manual and the completions.
pub const ALL: &[&super::Tool] = &[
    &bfs_step::TOOL,
    &bloom_build::TOOL,
    &bloom_info::TOOL,
    &bloom_test::TOOL,
    &cc_step::TOOL,
    &fof::TOOL,
    &graph_centrality::TOOL,
    &graph_communities::TOOL,
    &graph_cuts::TOOL,
    &graph_diameter::TOOL,
    &graph_export::TOOL,
    &graph_ingest::TOOL,
    &graph_order::TOOL,
    &graph_report::TOOL,
    &graph_route::TOOL,
    &graph_scc::TOOL,
    &graph_select::TOOL,
    &graph_step::TOOL,
    &graph_table::TOOL,
    &graph_tree::TOOL,
    &graph_triangles::TOOL,
    &hll_count::TOOL,
    &kmeans_step::TOOL,
    &lpa_step::TOOL,
    &pagerank::TOOL,
    &semicluster_step::TOOL,
    &solution_diff::TOOL,
    &solution_grade::TOOL,
    &sssp_step::TOOL,
    &table_cat::TOOL,
];
