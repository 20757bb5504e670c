//! The command-line tools. This module is public only for `src/bin` and the manual's test, and may
//! change in any release.
//!
//! [`tools`] has a file for each tool, with its flags, its manual and its run. `shared` has the
//! flags that several tools take, and `shell` wraps every run.

mod hadoop;
mod help;
mod repeats;
mod shared;
mod shell;
mod spinner;
pub(crate) mod step_tool;
pub mod tools;

pub use self::shell::{Manual, Tool};
pub use crate::system::Allocator;

/// The whole of a tool's `main.rs`.
#[doc(hidden)]
#[macro_export]
macro_rules! main {
    ($tool:ident) => {
        #[global_allocator]
        static ALLOCATOR: $crate::cli::Allocator = $crate::cli::Allocator;

        fn main() -> std::process::ExitCode {
            $crate::cli::tools::$tool::TOOL.main()
        }
    };
}
