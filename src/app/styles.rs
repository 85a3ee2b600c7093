//! Each tree style joins the app as a plugin that registers its mesh provider.

use crate::geometry::styles::{Styles, TreeStyle};
use bevy::prelude::*;
use std::sync::Arc;

pub struct StylePlugin(pub Arc<dyn TreeStyle>);

#[derive(Resource, Deref)]
pub struct Providers(Styles);

impl Plugin for StylePlugin {
    fn build(&self, app: &mut App) {
        app.world_mut()
            .get_resource_or_insert_with(|| Providers(Styles(Vec::new())))
            .0
            .0
            .push(self.0.clone());
    }

    fn is_unique(&self) -> bool {
        false
    }
}
