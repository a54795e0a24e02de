//! Constrained Goal Models: load a `.cgm` file, and ask questions about it.
//!
//! ```
//! let model = cgm::Model::from_text("trip.cgm", "
//!     attribute cost;
//!     mandatory requirement Trip;
//!     refines Trip { Fly; Drive; }
//!     task Fly { cost = 300; }
//!     task Drive { cost = 100; }
//!     minimize cost;
//! ");
//! assert!(model.check().is_empty());
//!
//! let outcome = model.solve(&cgm::Options::default().deny("Drive"));
//! assert_eq!(outcome.status, cgm::Status::Optimal);
//! assert_eq!(outcome.realizations[0].satisfied, ["Trip", "Fly"]);
//! assert_eq!(outcome.realizations[0].objectives, ["300"]);
//! ```
//!
//! What this page lists is kept in every later release. The hidden modules serve the two programs,
//! and may change at any time.

mod api;

mod page;
mod threads;

pub use answer::document::{
    Analysis, Attribute, Broken, Column, ConflictMember, Diff, Edit, Element, End, Estimate,
    Explanation, Fix, Limit, Message, Move, Objective, Outcome, Prerequisite, Range, Realization,
    Reason, Refinement, Repair, Rival, Row, Share, Side, Stress, Test, TestResult, Tests,
    Unmatched, Value,
};
pub use api::{Control, Model, Options};
pub use driver::{ExportFormat, PictureFormat};
pub use engine::{Engine, Progress, Proof};
pub use reason::{Change, Status, Trend};

#[doc(hidden)]
pub mod answer;
#[doc(hidden)]
pub mod check;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod diagnostic;
#[doc(hidden)]
pub mod diagram;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod exchange;
#[doc(hidden)]
pub mod fault;
#[doc(hidden)]
pub mod figures;
#[doc(hidden)]
pub mod ide;
#[doc(hidden)]
pub mod ids;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod lower;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod reason;
#[doc(hidden)]
pub mod render;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod table;
#[doc(hidden)]
pub mod words;

#[doc(hidden)]
pub use threads::{exit_now, on_own_thread};
