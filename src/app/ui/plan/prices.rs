//! The editor of the price list. It is metric, as its file is.

use super::{
    super::{theme, widgets},
    fields,
};
use crate::{
    app::{
        actions::Actions,
        work::{FileAction, Purpose},
    },
    base::{limits, locale, tr},
    forest::value::{Market, PriceList, Product},
    survey::Grade,
};
use bevy_egui::egui::{self, DragValue, RichText, Ui};

const CURRENCY_WIDTH: f32 = 60.0;
const NAME_WIDTH: f32 = 110.0;
/// A list of one's own starts with about Hesse's costs for timber of middling size, on each terrain.
const FIRST_HARVEST_COSTS: [f64; 3] = [18.0, 25.0, 38.0];

fn money(amount: &mut f64) -> DragValue<'_> {
    fields::number(amount, PriceList::AMOUNTS).max_decimals(2)
}

pub fn show(ui: &mut Ui, market: &mut Market, actions: &mut Actions) {
    widgets::choice(ui, tr!("planning-terrain"), &mut market.harvest_terrain);
    let terrain = market.harvest_terrain as usize;
    let prices = &mut market.prices;
    fields::labelled(ui, tr!("planning-currency"), |ui| {
        fields::text(ui, &mut prices.currency, CURRENCY_WIDTH)
    });
    fields::labelled(ui, tr!("planning-seedling-cost"), |ui| {
        ui.add(money(&mut prices.seedling_cost))
    });

    ui.horizontal(|ui| {
        if ui
            .selectable_label(prices.is_hesses(), tr!("planning-hesses-prices"))
            .clicked()
        {
            prices.products.clear();
            prices.harvest_cost_m3 = [0.0; 3];
            prices.harvest_cost_tree = 0.0;
        }
        if ui
            .selectable_label(!prices.is_hesses(), tr!("planning-own-prices"))
            .clicked()
            && prices.is_hesses()
        {
            let named = |product: &Product| Product {
                name: locale::name(&product.name).into(),
                ..product.clone()
            };
            prices.products = Product::usual().iter().map(named).collect();
            prices.harvest_cost_m3 = FIRST_HARVEST_COSTS;
        }
    });
    if prices.is_hesses() {
        fields::labelled(ui, tr!("planning-price-factor"), |ui| {
            ui.add(money(&mut prices.hesse_price_factor))
        });
        fields::labelled(ui, tr!("planning-cost-factor"), |ui| {
            ui.add(money(&mut prices.hesse_cost_factor))
        });
    } else {
        ui.label(
            RichText::new(tr!("planning-first-prices-invented"))
                .size(widgets::SMALL_TEXT)
                .color(theme::WARNING),
        );
        fields::labelled(ui, tr!("planning-cost-of-logs"), |ui| {
            ui.add(money(&mut prices.harvest_cost_m3[terrain]))
        });
        fields::labelled(ui, tr!("planning-cost-of-tree"), |ui| {
            ui.add(money(&mut prices.harvest_cost_tree))
        });
        products(ui, &mut prices.products);
    }

    ui.horizontal(|ui| {
        if ui.button(tr!("planning-open-prices")).clicked() {
            actions.send(FileAction::Choose(Purpose::Prices));
        }
        if ui.button(tr!("planning-save-prices")).clicked() {
            actions.send(FileAction::Choose(Purpose::SavePrices));
        }
    });
}

fn products(ui: &mut Ui, products: &mut Vec<Product>) {
    let mut removed = None;
    let can_remove = products.len() > 1;
    egui::Grid::new("products").striped(true).show(ui, |ui| {
        let headers = [
            tr!("money-assortment"),
            tr!("planning-species"),
            tr!("planning-lengths"),
            tr!("planning-least-top"),
            tr!("planning-poorest-quality"),
            tr!("planning-sawlog"),
            tr!("planning-price"),
        ];
        headers
            .into_iter()
            .for_each(|header| _ = ui.label(RichText::new(header).color(theme::FAINT)));
        ui.end_row();

        for (number, product) in products.iter_mut().enumerate() {
            fields::text(ui, &mut product.name, NAME_WIDTH);
            fields::species_names(ui, number, &mut product.species);
            ui.horizontal(|ui| lengths(ui, &mut product.lengths_m));
            ui.add(fields::number(&mut product.top_cm, 1.0..=limits::DBH_CM));
            ui.horizontal(|ui| {
                Grade::ALL.into_iter().for_each(|grade| {
                    _ = ui.selectable_value(&mut product.quality, grade, grade.name())
                })
            });
            ui.checkbox(&mut product.sawlog, "");
            ui.add(money(&mut product.price_m3));
            if widgets::button_if(ui, can_remove, tr!("common-remove")) {
                removed = Some(number);
            }
            ui.end_row();
        }
    });
    if let Some(number) = removed {
        products.remove(number);
    }
    if ui.button(tr!("planning-add-product")).clicked() {
        products.extend(products.last().cloned());
    }
}

fn lengths(ui: &mut Ui, lengths_m: &mut Vec<f64>) {
    for length_m in lengths_m.iter_mut() {
        ui.add(fields::number(length_m, Product::LENGTHS_M).max_decimals(2));
    }
    if ui
        .button("+")
        .on_hover_text(tr!("planning-add-length"))
        .clicked()
    {
        lengths_m.extend(lengths_m.last().copied());
    }
    if widgets::button_if(ui, lengths_m.len() > 1, "−") {
        lengths_m.pop();
    }
}
