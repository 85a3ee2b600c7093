//! The built-in forms and species codes are embedded as folders, which Cargo does not watch by itself.

fn main() {
    println!("cargo::rerun-if-changed=assets/forms");
    println!("cargo::rerun-if-changed=assets/species-codes");
}
