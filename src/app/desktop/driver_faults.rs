//! Notices that the graphics driver has failed, so that it is not taken for a fault of Standwalk.
//!
//! Bevy only logs such a failure, and whatever uses the device next may panic.

use crate::{app::device::Adapter, base::crash};
use bevy::{prelude::*, render::renderer::RenderDevice};
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub struct Fault {
    /// These are the backend's name and the driver's words.
    pub reason: String,
    /// Standwalk asked for something invalid, so the driver may well be sound.
    pub is_ours: bool,
}

/// The first thing that went wrong with one device.
#[derive(Resource, Clone, Default)]
pub struct DriverFault(Arc<OnceLock<Fault>>);

impl DriverFault {
    pub fn get(&self) -> Option<Fault> {
        self.0.get().cloned()
    }

    /// Makes the app listen to its device, and end when that fails.
    pub fn watch(app: &mut App, adapter: &Adapter) -> Self {
        crash::trust_driver();
        let fault = Self::default();
        app.insert_resource(fault.clone());
        let backend = adapter.info.backend;

        let listen = move |device: Res<RenderDevice>, fault: Res<DriverFault>| {
            let fault = fault.clone();
            let report = move |words: String, is_ours: bool| {
                let words = words.split_whitespace().collect::<Vec<_>>().join(" ");
                let reason = format!("{backend}: {words}");
                if fault
                    .0
                    .set(Fault {
                        reason: reason.clone(),
                        is_ours,
                    })
                    .is_err()
                {
                    return;
                }
                match is_ours {
                    true => crash::record(reason),
                    false => crash::record_driver_fault(&reason),
                }
            };
            let device = device.wgpu_device();
            let report_loss = report.clone();
            device.set_device_lost_callback(move |cause, words| {
                if cause != wgpu::DeviceLostReason::Destroyed {
                    report_loss(words, false);
                }
            });
            device.on_uncaptured_error(Arc::new(move |error| {
                let is_ours = matches!(error, wgpu::Error::Validation { .. });
                report(error.to_string(), is_ours)
            }));
        };
        app.add_systems(PreStartup, listen);
        app.add_systems(First, end_on_fault);
        fault
    }
}

fn end_on_fault(fault: Res<DriverFault>, mut exits: MessageWriter<AppExit>) {
    if fault.get().is_some() {
        exits.write(AppExit::error());
    }
}
