//! The built-in forms are embedded as a folder, which Cargo does not watch by itself.

fn main() {
    println!("cargo::rerun-if-changed=assets/forms");
}
