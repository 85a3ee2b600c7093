//! The `standwalk` program.

fn main() -> std::process::ExitCode {
    standwalk::Standwalk::new().run()
}
