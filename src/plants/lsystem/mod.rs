//! Derives a grammar's modules and draws them as a skeleton, with growth, pruning and tropism.

mod context;
mod cut;
mod depth_first;
mod derive;
mod dialects;
mod drawing;
mod expression;
pub mod forms;
mod grammar;
mod growth;
mod measure;
mod modules;
mod parser;
mod pruning;
mod resource;
mod rewriting;
mod saved;
mod scanner;
mod senses;
mod shade;
mod skeleton;
mod textbook;
pub mod training;
mod tropism;
mod turtle;

#[cfg(test)]
mod tests;

pub use cut::{Cut, Target, Tool};
pub use forms::{Form, FormOptions};
pub use grammar::{Grammar, Parameter};
pub use growth::{Growth, Harvest};
pub use measure::Measurements;
pub use modules::Modules;
pub use skeleton::{Organ, OrganKind, Segment, Skeleton};
pub use training::Training;
pub use tropism::TropismModel;
pub use turtle::UPRIGHT;
