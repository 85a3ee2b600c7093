//! Watches the embedded folders, which Cargo does not do by itself, and gives the Windows program its icon.

use std::{env, io};

fn main() -> io::Result<()> {
    for folder in [
        "forms",
        "icon",
        "lessons",
        "messages",
        "rules",
        "species-codes",
    ] {
        println!("cargo::rerun-if-changed=assets/{folder}");
    }

    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "windows") {
        winresource::WindowsResource::new()
            .set_icon("assets/icon/icon.ico")
            .set("ProductName", "Standwalk")
            .set("FileDescription", "Standwalk")
            .compile()?;
    }
    Ok(())
}
