use super::*;
use std::{fs, io::Write, time::SystemTime};

/// A folder on the disk and one in memory, which must behave alike.
fn in_both_stores(check: impl Fn(&dyn Fn(&str) -> StoredFile)) {
    let folder = tempfile::tempdir().unwrap();
    for store in [Store::disk(), Store::in_memory()] {
        check(&|name| store.file(folder.path().join(name)));
    }
}

#[test]
fn a_failed_write_leaves_the_old_file_and_no_draft() {
    in_both_stores(|file| {
        file("a.csv").write_bytes(b"old").unwrap();
        let failed = file("a.csv").write(|out| {
            out.write_all(&[b'x'; 200_000])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(failed.unwrap_err().to_string().contains("free some space"));
        assert_eq!(file("a.csv").read().unwrap(), b"old");
        assert_eq!(file("a.csv").folder().entries().unwrap(), [file("a.csv")]);
    });
}

#[test]
fn the_limit_applies_to_unpacked_bytes() {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(&vec![b'0'; 3 << 20]).unwrap();
    let file = Store::in_memory().file("zeros.gz");
    file.write_bytes(&packer.finish().unwrap()).unwrap();

    let refusal = file.read_at_most(2 << 20).unwrap_err();
    assert!(refusal.to_string().contains("limit of 2 MiB"));
    assert_eq!(file.read_at_most(3 << 20).unwrap().len(), 3 << 20);
}

#[test]
fn a_file_that_was_read_cannot_be_replaced_under_any_name() {
    in_both_stores(|file| {
        file("a.csv").write_bytes(b"first").unwrap();
        file("a.csv").head().unwrap();
        file("a.csv").write_bytes(b"second").unwrap();

        file("a.csv").read().unwrap();
        assert!(file("./a.csv").write_bytes(b"third").is_err());
        assert_eq!(file("a.csv").read().unwrap(), b"second");
    });
}

#[test]
fn a_kept_copy_never_replaces_an_earlier_one() {
    in_both_stores(|file| {
        for (contents, name) in [(b"1", "a.old.gpkg"), (b"2", "a.old-2.gpkg")] {
            file("a.gpkg").write_bytes(contents).unwrap();
            assert_eq!(file("a.gpkg").keep_copy().unwrap(), file(name));
        }
        assert_eq!(file("a.old.gpkg").read().unwrap(), b"1");
    });
}

#[test]
fn a_write_clears_away_the_drafts_of_killed_programs_and_no_others() {
    let folder = tempfile::tempdir().unwrap();
    let make = |name: &str, contents: &str| {
        fs::write(folder.path().join(name), contents).unwrap();
        fs::File::options()
            .write(true)
            .open(folder.path().join(name))
            .unwrap()
    };
    make(".standwalk-killed.draft", "half a project");
    make(".standwalk-early1.draft", "")
        .set_modified(SystemTime::UNIX_EPOCH)
        .unwrap();
    make(".standwalk-newest.draft", "");
    make(".standwalk-trials", "the user's own");
    let in_use = make(".standwalk-in0use.draft", "half a project");
    in_use.lock().unwrap();

    let file = Store::disk().file(folder.path().join("a.csv"));
    file.write_bytes(b"whole").unwrap();

    let left = [
        ".standwalk-in0use.draft",
        ".standwalk-newest.draft",
        ".standwalk-trials",
        "a.csv",
    ];
    assert_eq!(
        file.folder().entries().unwrap(),
        left.map(|name| file.beside(name))
    );
}
