//! The `light` command, and light in reports and among compared forms.

mod commands;
#[path = "../common/mod.rs"]
mod common;
mod maps;
mod sensors;

/// Spruces of 12 m, 5 m apart, on a square of 20 m from this corner.
fn plantation([east_m, north_m]: [f64; 2]) -> String {
    let tree = |id: u32| {
        let x = east_m + 2.5 + 5.0 * f64::from(id % 4);
        let y = north_m + 2.5 + 5.0 * f64::from(id / 4);
        format!("{id},spruce,{x},{y},{},12,5,4\n", 15 + id)
    };
    let header = "id,species,x_m,y_m,dbh_cm,height_m,crown_base_m,crown_width_m\n";
    header.to_owned() + &String::from_iter((0..16).map(tree))
}
