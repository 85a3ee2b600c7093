//! Opens a survey, thins it, grows it and exports it. It needs no window:
//! `cargo run --no-default-features --example thin_and_grow`

use standwalk::{Error, Stand, Thinning};

fn main() -> Result<(), Error> {
    let mut stand = Stand::open("fir-plot")?;
    println!("Today: {:.1?} m³/ha", stand.figure("volume_m3_ha")?);
    stand.thin(Thinning::Below, 25.0)?;
    stand.grow(20)?;
    println!("In 20 years: {:.1?} m³/ha", stand.figure("volume_m3_ha")?);
    eprintln!("{}", stand.notes().join("\n"));
    stand.export("grown.csv")
}
