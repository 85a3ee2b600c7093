//! Starts the app on the page's canvas.

use super::{
    files::{self, Copies, STORE},
    page,
};
use crate::{
    app::{
        camera::touch::Fingers,
        device::{self, Adapter},
        graphics,
        preferences::Preferences,
        window,
    },
    base::Result,
    facade::{
        self,
        launch::{Launch, Quality},
    },
    plants::geometry::styles::Styles,
    project::{self, providers::Providers},
    stand::view::View,
    training::Exercise,
};
use bevy::{
    prelude::*,
    render::{
        renderer::{RenderAdapterInfo, WgpuWrapper, initialize_renderer},
        settings::RenderResources,
    },
    winit::{EventLoopProxy, EventLoopProxyWrapper, WinitUserEvent},
};
use std::{cell::OnceCell, path::Path, sync::Arc};
use wasm_bindgen::prelude::*;
use wgpu::{AdapterInfo, Backends, DeviceType};

thread_local! {
    static WAKER: OnceCell<EventLoopProxy<WinitUserEvent>> = const { OnceCell::new() };
}

/// The app sleeps while nothing moves, so the page calls this when it has news.
#[wasm_bindgen]
pub fn wake() {
    WAKER.with(|waker| {
        waker
            .get()
            .map(|waker| waker.send_event(WinitUserEvent::WakeUp))
    });
}

#[wasm_bindgen(js_name = maxFileMegabytes)]
pub fn max_file_megabytes() -> u32 {
    files::MAX_FILE_MB
}

/// `shared` names the project or the exercise that the page holds, if it holds one.
#[wasm_bindgen]
pub async fn start(shared: Option<String>, is_software: bool, is_handheld: bool) {
    std::panic::set_hook(Box::new(|panic| page::stop(&panic.to_string())));
    let mut launch = match launch_of(shared.as_deref().map(Path::new)) {
        Ok(launch) => launch,
        Err(error) => return page::stop(&error.to_string()),
    };

    let folder = files::state_folder();
    let mut preferences = Preferences::load(&folder);
    if is_handheld {
        // A phone has many pixels and a small battery.
        preferences.quality.get_or_insert(Quality::Low);
        preferences.wind.get_or_insert(false);
    }
    preferences.complete(&mut launch);

    let (resources, adapter) = open_device(is_software).await;
    let canvas = Window {
        canvas: Some("#standwalk-canvas".into()),
        fit_canvas_to_parent: true,
        ..default()
    };
    let mut app = App::new();
    app.add_plugins(
        graphics::plugins(&adapter, graphics::renderer(resources)).set(WindowPlugin {
            primary_window: Some(canvas),
            ..default()
        }),
    );
    graphics::tune(&mut app, &adapter);

    let waker = EventLoopProxy::clone(app.world().resource::<EventLoopProxyWrapper>());
    WAKER.with(|own| drop(own.set(waker)));
    app.insert_resource(Copies::at_start());
    app.insert_resource(Fingers {
        are_in_use: is_handheld,
        ..default()
    });
    app.add_systems(Last, stop_on_exit.run_if(on_message::<AppExit>));
    window::run(app, &adapter, launch, preferences, folder);
}

fn launch_of(shared: Option<&Path>) -> Result<Launch> {
    let providers = Providers::new(&Styles::built_in(), &STORE);
    let project = shared.filter(|path| project::is_project(path));
    let mut document = facade::document_for(&STORE, project.unwrap_or(Path::new("mixed-slope")))?;
    document.return_to_what_was_shown();

    let mut launch = Launch::new(document, providers);
    match shared {
        None => launch.appearance.start_page = true,
        Some(_) if project.is_some() => launch.viewpoint.view = Some(View::Walk),
        Some(exercise) => {
            launch.source = None;
            launch.exercise = Some(Arc::new(Exercise::read(&STORE.file(exercise))?));
        }
    }
    Ok(launch)
}

async fn open_device(is_software: bool) -> (RenderResources, Adapter) {
    let mut resources =
        initialize_renderer(Backends::BROWSER_WEBGPU, None, &device::settings()).await;
    let RenderResources(_, _, own_info, ..) = &mut resources;
    // wgpu cannot tell the kind of a browser's adapter.
    let mut info = AdapterInfo::clone(own_info);
    if is_software {
        info.device_type = DeviceType::Cpu;
    }
    *own_info = RenderAdapterInfo(WgpuWrapper::new(info.clone()));
    (
        resources,
        Adapter {
            info,
            failures: Vec::new(),
            untried: Vec::new(),
        },
    )
}

/// Only a failure of the graphics device ends the app in a browser.
fn stop_on_exit() {
    page::stop("WebGPU");
}
