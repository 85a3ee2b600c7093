//! Each source of tree meshes joins the app as a plugin: every style, the L-system forms, and the fitted scans.

use crate::project::providers::{MeshProvider, Providers};
use bevy::prelude::*;
use std::sync::Arc;

pub struct ProviderPlugin(pub Arc<dyn MeshProvider>);

/// The mesh providers, shared so that background tasks can take a clone.
#[derive(Resource, Clone, Default, Deref)]
pub struct MeshProviders(Arc<Providers>);

impl Plugin for ProviderPlugin {
    fn build(&self, app: &mut App) {
        let mut providers = app.world_mut().get_resource_or_init::<MeshProviders>();
        Arc::make_mut(&mut providers.0).0.push(self.0.clone());
    }

    fn is_unique(&self) -> bool {
        false
    }
}
