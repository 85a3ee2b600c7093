//! The window in Chinese and in US units, and what it remembers.

use super::{panels::Panels, *};
use crate::{
    app::{
        camera::Rig,
        preferences::Preferences,
        settings::{Chosen, Mode, Setting},
        work::{FileAction, Purpose, TitlePage},
    },
    base::locale::{Language, Units},
    stand::view::View,
};

/// Two trees of 10 and 20 inches, 50 and 100 feet tall, on a tenth of an acre.
const TENTH_ACRE: &str = "id,species,x,y,dbh_in,height_ft,plot_area_m2\n1,杉木,0,0,10,50,404.68564\n2,杉木,9,9,20,100,404.68564\n";

/// What is the same in every language. "Close window" is the toolkit's name for a cross, and is never drawn.
const NAMES: [&str; 11] = [
    "Space",
    "Start",
    "Cunninghamia lanceolata",
    "Picea abies",
    "Pinus taeda",
    "English",
    "Standwalk",
    "standwalk",
    "Shift",
    "PgUp PgDn",
    "Close window",
];

fn preferences(app: &Headless) -> &Preferences {
    app.app.world().resource::<Chosen<Preferences>>()
}

/// Runs of two or more English words.
fn english_in(panels: &Panels) -> Vec<String> {
    let is_word = |word: &str| word.len() > 1 && word.chars().all(|c| c.is_ascii_alphabetic());
    let is_english = |text: &String| {
        let words: Vec<&str> = text.split(' ').collect();
        let has_run = words
            .windows(2)
            .any(|pair| pair.iter().all(|word| is_word(word)));
        let is_label = words.len() == 1 && is_word(text) && text.len() > 3;
        has_run || is_label
    };
    let without_names = |text: String| NAMES.iter().fold(text, |text, name| text.replace(name, ""));
    let texts = panels.texts().into_iter().map(without_names);
    texts.filter(is_english).collect()
}

#[test]
fn no_panel_is_left_in_english() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("样地.csv");
    let survey = "树号,树种,X坐标,Y坐标,胸径(cm)\n1,杉木,0,0,20\n2,杉木,9,2,30\n3,杉木,4,9,25\n";
    fs::write(&path, survey).unwrap();
    let source = Source {
        plot_radius_m: Some(15.0),
        ..Source::of(path)
    };

    let mut panels = Panels::of(Headless::start(folder, Project::new(source)));
    assert!(english_in(&panels).len() > 20, "the check must see English");
    panels.click("Settings");
    panels.click("简体中文");
    panels.toggle("设置");
    panels.app().select(0);

    let desk = [
        "林分",
        "单木",
        "显示",
        "图表",
        "光照",
        "表格",
        "标记",
        "规划",
        "收获",
        "报告",
        "给学生",
    ];
    // A menu item's label ends with a space and its shortcut, if it has any.
    let title = [
        "设置",
        "快捷键",
        "设置",
        "文件",
        "标题画面 ",
        "学习",
        "四处看看",
        "步行",
        "角规",
        "工作台",
    ];
    let mut english = std::collections::BTreeSet::new();
    for label in desk
        .into_iter()
        .chain(title)
        .chain(["林分", "导入选项…", "取消", "比较树形"])
    {
        panels.toggle(label);
        english.extend(english_in(&panels));
    }
    assert!(english.is_empty(), "{english:?}");
    assert_eq!(preferences(panels.app()).language, Some(Language::Chinese));
}

#[test]
fn a_built_in_stand_and_its_own_column_are_named_in_chinese() {
    let project = Project::new(Source::of("orchard"));
    let mut panels = Panels::of(Headless::start(tempfile::tempdir().unwrap(), project));
    panels.click("Settings");
    panels.click("简体中文");
    assert!(panels.shows("果园") && !panels.shows("orchard"));

    panels.toggle("设置");
    panels.app().select(0);
    panels.toggle("单木");
    assert!(panels.shows("来源: 模拟数据"));
}

#[test]
fn a_survey_in_inches_and_feet_shows_as_it_was_measured() {
    let mut panels = Panels::of(Headless::with_survey(TENTH_ACRE));
    panels.click("Settings");
    panels.click("US customary");
    panels.toggle("Settings");

    // A stem has 0.005454 d² square feet: 10 × (0.5454 + 2.1817) = 27.27 to the acre.
    assert_eq!(panels.figure("Area, acre"), "0.100");
    assert_eq!(panels.figure("Stems per acre"), "20");
    assert_eq!(panels.figure("Basal area, ft²/acre"), "27.3");
    assert_eq!(panels.figure("Mean DBH, in"), "15.0");
    panels.click("More figures");
    assert_eq!(panels.figure("Mean height, ft"), "75.0");

    panels.app().select(1);
    panels.settle();
    assert_eq!(panels.figure("DBH"), "20.0 in");
    assert_eq!(panels.figure("Height"), "100 ft");
    assert!(!panels.app().document().is_unsaved());
}

#[test]
fn a_warning_is_in_the_units_of_the_figures_that_it_doubts() {
    // A stem of 100 inches has 54.54 square feet, and 40.47 m² are a hundredth of an acre.
    let survey = "id,dbh_in,plot_area_m2\n1,100,40.468564\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    assert!(panels.shows("the basal area comes to 1252 m²/ha"));

    panels.click("Settings");
    panels.click("US customary");
    assert!(panels.shows("the basal area comes to 5454 ft²/acre"));
}

#[test]
fn a_borrowed_growth_group_is_named_in_chinese() {
    let survey = "id,x,y,dbh\n1,0,0,20\n2,9,9,30\n";
    let mut panels = Panels::of(Headless::with_survey(survey));
    panels.app().act(crate::app::timeline::Plan::Step(1));
    panels.settle();
    panels.click("Settings");
    panels.click("简体中文");

    let texts = panels.texts();
    let note = texts.iter().find(|text| text.contains("借用自")).unwrap();
    assert!(!note.contains(|c: char| c.is_ascii_alphabetic()), "{note}");
}

#[test]
fn the_report_is_in_the_windows_language_and_units() {
    let mut app = Headless::with_survey(TENTH_ACRE);
    app.act(Setting::Language(Some(Language::Chinese)));
    app.act(Setting::Units(Units::Us));
    app.act(FileAction::Chosen(Purpose::Report, app.path("report.html")));

    let page = fs::read_to_string(app.path("report.html")).unwrap();
    for expected in [
        "<html lang=\"zh-Hans\">",
        "<td>断面积（ft²/英亩）</td><td>27.27</td>",
        "未来 30 年",
        "语言模型",
    ] {
        assert!(page.contains(expected), "{expected}");
    }
    assert!(!page.contains(" the "));
}

#[test]
fn every_figure_of_the_summary_explains_itself() {
    let mut panels = Panels::of(Headless::with_survey(TENTH_ACRE));
    assert!(!panels.shows("cross-sections"));
    panels.hover("Basal area, m²/ha");
    assert!(panels.shows("cross-sections"));

    let yields = crate::forest::figures::stand::YIELD_TABLE
        .iter()
        .map(|shown| shown.label);
    let forms = crate::plants::lsystem::Measurements::default()
        .figures()
        .map(|figure| figure.label);
    let labels = crate::forest::figures::stand::SUMMARY
        .iter()
        .map(|shown| shown.label);
    for label in labels.chain(yields).chain(forms) {
        assert!(label.help().is_some(), "{label:?}");
    }
}

#[test]
fn the_title_screen_leads_three_ways_and_to_recent_files() {
    let mut panels = Panels::of(Headless::with_survey(THREE_TREES));
    let start = |panels: &mut Panels, invitation: &str| {
        panels.app().act(FileAction::Title(Some(TitlePage::Home)));
        panels.settle();
        panels.click(invitation);
    };
    let stand_name =
        |panels: &mut Panels| panels.app().document().scene().unwrap().stand.name.clone();

    start(&mut panels, "Learn");
    panels.click("A first walk");
    assert_eq!(stand_name(&mut panels), "A-first-walk");
    assert_eq!(panels.app().app.world().resource::<Rig>().view, View::Walk);
    panels.click("Into the wood");

    // A built-in exercise is no recent file.
    let survey = panels.app().path("trees.csv");
    assert_eq!(preferences(panels.app()).recent, [survey]);
    start(&mut panels, "trees.csv");
    panels.click("Open");
    assert_eq!(stand_name(&mut panels), "trees");

    start(&mut panels, "Compare trees");
    let world = panels.app().app.world();
    assert_eq!(**world.resource::<State<Mode>>(), Mode::Compare);
    assert!(!world.contains_resource::<TitlePage>());

    start(&mut panels, "Open a survey");
    assert!(panels.shows("Chosen file:"));
}
