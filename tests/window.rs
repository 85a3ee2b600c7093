//! The real window under Xvfb, driven by keys and mouse. Its title and its saved project tell what happened.
#![cfg(target_os = "linux")]

mod common;

use common::*;
use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
    sync::{Mutex, MutexGuard},
    thread::sleep,
    time::{Duration, Instant},
};

/// Ends with the test, even one that fails.
struct Process(Child);

impl Drop for Process {
    fn drop(&mut self) {
        let _ = (self.0.kill(), self.0.wait());
    }
}

struct Desktop {
    window: Option<Process>,
    _server: Process,
    display: String,
    language: &'static str,
    folder: Folder,
    /// Two windows drawn in software would starve each other.
    _turn: MutexGuard<'static, ()>,
}

impl Desktop {
    /// With a project of two trees, the first 6 m north of the origin.
    fn new() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.lock().unwrap_or_else(|failed| failed.into_inner());
        let server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-noreset", "-screen", "0", "1280x720x24"])
            .stdout(Stdio::piped())
            .spawn();

        let mut server = Process(server.expect("Xvfb is installed"));
        let mut number = String::new();
        let folder = Folder::new();
        BufReader::new(server.0.stdout.take().unwrap())
            .read_line(&mut number)
            .unwrap();

        folder.write(
            "pair.csv",
            "id,x,y,dbh,height,crown base\nahead,0,6,60,25,12\naside,9,3,30,20,10\n",
        );

        folder.run("standwalk export pair.csv --terrain flat -o work.standwalk");
        Self {
            window: None,
            _server: server,
            display: format!(":{}", number.trim()),
            language: "en",
            folder,
            _turn: turn,
        }
    }

    fn xdotool(&self, words: &str) -> String {
        let output = Command::new("xdotool")
            .args(words.split(' '))
            .env("DISPLAY", &self.display)
            .output()
            .expect("xdotool is installed");
        String::from_utf8_lossy(&output.stdout).trim().to_owned()
    }

    fn title(&self) -> String {
        self.xdotool("search --name Standwalk getwindowname")
    }

    /// Does `step` again and again until `is_done`.
    #[track_caller]
    fn until(&self, what: &str, step: &str, mut is_done: impl FnMut() -> bool) {
        let start = Instant::now();
        loop {
            self.xdotool(step);
            for _ in 0..20 {
                sleep(Duration::from_millis(100));
                if is_done() {
                    return;
                }
            }

            assert!(
                start.elapsed().as_secs() < 120,
                "never saw {what}; the title is {:?}",
                self.title()
            );
        }
    }

    #[track_caller]
    fn until_title(&self, title: &str, step: &str) {
        self.until(title, step, || {
            self.title() == format!("{title} - Standwalk")
        });
    }

    fn open(&mut self, arguments: &str, title: &str) {
        self.window = None;
        self.until("the old window go", "version", || self.title().is_empty());
        self.window = Some(Process(
            self.folder
                .command(&format!("exec standwalk {arguments}"))
                .env("DISPLAY", &self.display)
                .env("LANGUAGE", self.language)
                .spawn()
                .unwrap(),
        ));
        self.until_title(title, "version");
        self.xdotool("search --name Standwalk windowfocus --sync");
    }

    fn save(&self) -> toml::Table {
        std::fs::remove_file(self.folder.path("work.standwalk")).unwrap();
        self.until("the project saved", "key ctrl+s", || {
            self.folder.path("work.standwalk").exists()
        });
        self.folder.read("work.standwalk").parse().unwrap()
    }

    fn walker_north_m(&self) -> f64 {
        self.save()["camera"]["at_m"][1].as_float().unwrap()
    }

    /// The status and mark of the tree ahead, in the saved project.
    fn saved_state(&self) -> (String, String) {
        self.save();
        let tree = &rows(&self.folder.run("standwalk trees work.standwalk"))[0];
        (
            tree["status"].clone(),
            tree.get("mark").cloned().unwrap_or_default(),
        )
    }

    /// What F12 saves.
    fn screenshot(&self) -> image::RgbImage {
        let path = self.folder.path("pair-view.png");
        let _ = std::fs::remove_file(&path);
        self.xdotool("key F12 sleep 2");
        self.until("the screenshot", "key Return", || path.exists());
        image::open(path).unwrap().into_rgb8()
    }

    fn pick_and_mark(&self) {
        self.until_title("pair - tree ahead", "mousemove 640 371 sleep 0.5 click 1");
        self.xdotool("key f");
        self.until_title("pair * - tree ahead", "version");
    }
}

const WALKING: &str = "work.standwalk --view walk --eye 0,0 --heading 0 --no-understorey";

#[test]
fn walk_pick_mark_fell_undo_save_and_reopen() {
    let mut desktop = Desktop::new();
    desktop.open(WALKING, "pair");
    desktop.until("the walker move", "keydown w sleep 0.6 keyup w", || {
        desktop.walker_north_m() > 0.3
    });
    desktop.pick_and_mark();
    desktop.xdotool("key x");

    assert_eq!(desktop.saved_state(), ("stump".into(), "fell".into()));
    desktop.xdotool("key ctrl+z");
    assert_eq!(desktop.saved_state(), ("live".into(), "fell".into()));

    let north_m = desktop.walker_north_m();

    desktop.open("work.standwalk", "pair");
    desktop.xdotool("key x");
    assert_eq!(desktop.saved_state(), ("stump".into(), "fell".into()));
    near(desktop.walker_north_m(), north_m, 0.002);

    desktop.open("work.standwalk --before-after", "pair");
    desktop.xdotool("key ctrl+z");
    assert_eq!(desktop.saved_state(), ("live".into(), "fell".into()));
}

#[test]
fn typing_and_scrolling_in_a_panel_move_nothing() {
    let mut desktop = Desktop::new();
    desktop.open(WALKING, "pair");
    desktop.until_title("pair - tree ahead", "mousemove 640 371 sleep 0.5 click 1");

    // The desk, its View tab, and then the filter's text field.
    desktop.xdotool("key o sleep 2 mousemove 1190 48 sleep 1 click 1 sleep 1 mousemove 1060 214 sleep 1 click 1 sleep 1 keydown w sleep 1 keyup w key f key 2");
    let saved = desktop.save();

    assert!(
        saved["camera"]["at_m"][1].as_float() == Some(0.0)
            && saved["camera"]["view"].as_str() == Some("walk")
            && !saved.contains_key("tree")
    );

    desktop.open("work.standwalk --view oblique", "pair");
    let distance = || desktop.save()["camera"]["distance_m"].as_float().unwrap();
    let before = distance();
    desktop.xdotool("mousemove 1100 500 sleep 1 click --repeat 5 4 sleep 1");
    assert_eq!(distance(), before);

    desktop.until(
        "the wheel zoom",
        "mousemove 500 300 sleep 0.5 click 4",
        || distance() < before,
    );
}

#[test]
fn a_held_pointer_presses_no_button_and_a_screenshot_leaves_out_the_panels() {
    let mut desktop = Desktop::new();
    desktop.open(WALKING, "pair");
    // The hidden pointer is on the Top button.
    desktop.xdotool("key o sleep 2 mousemove 1012 15 sleep 1 key m sleep 3");
    desktop.until_title("pair - tree ahead", "click 1");
    assert_eq!(desktop.save()["camera"]["view"].as_str(), Some("walk"));

    // The side panel takes 300 of the 1280 pixels.
    desktop.xdotool("key Escape sleep 1");
    assert_eq!(desktop.screenshot().width(), 980);
}

#[test]
fn the_compare_view_is_drawn_when_it_is_entered_from_a_stand() {
    let mut desktop = Desktop::new();
    desktop.open(WALKING, "pair");
    desktop.xdotool("key 5");

    // Nothing in the stand or the sky has the colour of the person's jacket.
    let is_orange = |pixel: &&image::Rgb<u8>| {
        pixel[0] > 150 && pixel[0] / 2 > pixel[2] && pixel[0] - 60 > pixel[1]
    };
    desktop.until("the person beside the trees", "sleep 2", || {
        desktop.screenshot().pixels().filter(is_orange).count() > 200
    });
}

#[test]
fn saving_from_the_grammar_editor_types_no_letter() {
    let mut desktop = Desktop::new();
    let project = desktop.folder.read("work.standwalk");
    desktop.folder.write(
        "work.standwalk",
        &format!("{project}[[slot]]\ntext = 'axiom: F'\n"),
    );

    desktop.open("work.standwalk", "pair");
    // Compare, Edit grammar, and then the end of the text.
    desktop.xdotool(
        "key 5 sleep 4 mousemove 1030 411 sleep 2 click 1 sleep 3 mousemove 300 104 sleep 2 click 1 sleep 2 key F",
    );

    desktop.until_title("pair *", "version");
    desktop.save();
    assert_eq!(
        desktop.save()["slot"][0]["text"].as_str(),
        Some("axiom: FF")
    );
}

#[test]
fn closing_asks_first_and_a_crash_loses_no_marks() {
    let mut desktop = Desktop::new();
    desktop.open(WALKING, "pair");
    desktop.pick_and_mark();

    let copies = || desktop.folder.run("ls state/*/ | grep -c 'walk$' || true");
    desktop.until("a recovery copy", "version", || copies().trim() == "1");
    desktop.xdotool("key ctrl+q sleep 2");

    assert!(
        desktop
            .window
            .as_mut()
            .unwrap()
            .0
            .try_wait()
            .unwrap()
            .is_none(),
        "it waits for an answer"
    );

    // Opening again kills the first window, as a crash would.
    desktop.open("fir-plot", "fir-plot");
    desktop.until_title("pair *", "key Return");
}

#[test]
fn the_window_follows_the_systems_language_and_only_a_crash_leaves_a_log() {
    let mut desktop = Desktop::new();
    let logs = |desktop: &Desktop| desktop.folder.run("ls state/*").matches("crash-").count();

    desktop.language = "zh_CN";
    desktop.open(WALKING, "pair");
    desktop.until_title("pair - ahead 号树", "mousemove 640 330 click 1");

    // Opening another kills this one.
    desktop.open(&format!("{WALKING} --language en"), "pair");
    desktop.until_title("pair - tree ahead", "mousemove 640 330 click 1");
    desktop.until("the window close", "key ctrl+q", || {
        desktop.title().is_empty() && logs(&desktop) == 1
    });
    assert!(desktop.folder.run("cat state/*/crash-*").contains("Vulkan"));
    assert!(
        desktop
            .folder
            .read("state/standwalk/settings.toml")
            .contains("work.standwalk")
    );
}

#[test]
fn a_survey_that_is_dropped_on_the_program_with_its_terrain_opens_on_it() {
    let mut desktop = Desktop::new();
    let header = "ncols 2\nnrows 2\nxllcorner -10\nyllcorner -10\ncellsize 20\n";
    desktop
        .folder
        .write("ground.asc", &format!("{header}250 250\n250 250\n"));

    // The import dialog comes first.
    desktop.open("ground.asc pair.csv", "No stand");
    desktop.until_title("pair *", "key Return");

    let project = desktop.folder.path("pair.standwalk");
    desktop.xdotool("key ctrl+s sleep 2");
    desktop.until("the project saved", "key Return", || project.exists());
    let trees = rows(&desktop.folder.run("standwalk trees pair.standwalk"));
    assert_eq!(trees[0]["ground_m"].parse(), Ok(250.0));
}

#[test]
fn a_double_click_leads_to_a_verdict_and_an_answer() {
    let mut desktop = Desktop::new();
    desktop.open("", "mixed-slope");
    // Learn, and then the first exercise.
    desktop.until_title(
        "A first walk",
        "mousemove 250 190 sleep 1 click 1 sleep 2 mousemove 250 100 sleep 1 click 1",
    );

    let answer = desktop.folder.path("A-first-walk-b.answer");
    // Past the brief, hand in, and then type a name.
    desktop.xdotool("sleep 2 key Return sleep 2 key y sleep 4 mousemove 1050 672 sleep 1 click 1 sleep 1 key b sleep 1");
    desktop.until("the answer", "key ctrl+s sleep 2 key Return", || {
        answer.exists()
    });
    assert!(
        desktop
            .folder
            .run("standwalk score first-walk A-first-walk-b.answer")
            .contains("not passed")
    );
}
