//! What only macOS needs.

use objc2::{MainThreadMarker, sel};
use objc2_app_kit::NSApplication;

/// The menu's Quit, which has Cmd+Q, would end the program at once. This makes it close the window instead, and
/// closing asks about unsaved work.
#[expect(unsafe_code, reason = "AppKit cannot check that a selector is valid")]
pub fn ask_before_quitting() {
    let application = MainThreadMarker::new().map(NSApplication::sharedApplication);
    let own_menu = application.and_then(|own| own.mainMenu()?.itemAtIndex(0)?.submenu());
    let Some(menu) = own_menu else { return };

    for item in (0..menu.numberOfItems()).filter_map(|place| menu.itemAtIndex(place)) {
        if item.action() == Some(sel!(terminate:)) {
            // SAFETY: every window answers `performClose:`, and it takes the one argument that a menu sends.
            unsafe { item.setAction(Some(sel!(performClose:))) };
        }
    }
}
