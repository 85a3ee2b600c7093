//! Trees to be seen side by side: what each slot holds, and what is built from it.

mod exhibit;
mod presets;
mod slot;

pub use exhibit::{Exhibit, GrammarControls, Prunable, WoodColour, mesh_of, species_named};
pub use presets::{PRESETS, preset};
pub use slot::{Slot, Subject, is_grammar_file};

/// More trees than this would be too narrow to read the figures under them.
pub const MAX_SLOTS: usize = 6;
