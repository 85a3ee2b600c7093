//! Derives a grammar's modules and draws them as a skeleton, with growth, pruning and tropism.

mod context;
mod cut;
mod derive;
mod dialects;
mod drawing;
mod expression;
pub mod forms;
mod grammar;
mod growth;
pub mod lessons;
mod measure;
mod modules;
mod parser;
mod pruning;
mod rewriting;
mod scanner;
mod senses;
mod skeleton;
mod textbook;
mod tropism;
mod turtle;

#[cfg(test)]
mod tests;

pub use cut::{Cut, Target, Tool};
pub use forms::{Form, FormOptions};
pub use grammar::{Grammar, Parameter};
pub use growth::Growth;
pub use measure::Measurements;
pub use modules::Modules;
pub use skeleton::{Organ, OrganKind, Segment, Skeleton};
pub use tropism::TropismModel;
pub use turtle::UPRIGHT;
