//! One plot of a survey at one visit to a stand: its trees, its outline and what each tree stands for.

use super::{
    Boundary, BoundarySource, Estimated, Field, Naming, Part, PlotArea, Preview, Stand, Survey,
    Unit, account,
    collect::{Collected, collect},
    columns::Mapping,
    design::{M2_PER_HA, Sampling},
    evidence, formats, history,
    import::OpenPlot,
    outline,
    parts::{Repeats, Visit},
    positions::Places,
    records::Setting,
    ways,
};
use crate::{
    base::{Amount, Quantity, Result, notes::Notes},
    formats::table::Table,
    survey::SurveyMessage,
};
use std::sync::Arc;

impl Survey {
    pub fn stand(
        &self,
        plot: &OpenPlot,
        visit: &Visit,
        preview: &mut Preview,
        notes: &mut Notes,
    ) -> Result<Stand> {
        let table = plot
            .table
            .with_rows(visit.rows.iter().map(|&row| row as usize));
        let mut mapping = self.mapping_at(visit);
        let plot_degrees = ways::degrees_of_plot(&table, &mapping);
        let places = self.place(plot, &table, &mut mapping, notes)?;
        preview.show(&table, &mapping);
        account::give(&table, &mapping, &self.options, notes);

        let members = self.members(plot, visit);
        let areas_m2: Vec<Vec<f64>> = members
            .iter()
            .map(|member| outline::areas_m2(member, &mapping))
            .collect();
        let has_area_by_tree = areas_m2.iter().any(|areas| areas.len() > 1);
        let radius_unit = outline::radius_unit(&mapping).filter(|_| has_area_by_tree);
        if let Some(radius) = mapping.columns.get_mut(&Field::PlotRadius) {
            radius.default_to(radius_unit);
        }

        let setting = Setting {
            plot: plot.name().filter(|_| plot.selection.spacing.is_none()),
            has_area_by_tree,
            ..self.setting(&table, &mapping, places.as_ref())
        };
        let Collected {
            mut stand,
            rows,
            unknown_statuses,
        } = collect(setting, notes)?;
        preview.unknown_statuses = unknown_statuses;
        self.report_rows_without_plot(plot, &table, notes);

        if let Some(key) = plot
            .keys
            .iter()
            .find(|key| !key.is_position)
            .filter(|_| plot.visits.list.len() > 1)
        {
            let rows = rows.iter().map(|&row| visit.rows[row as usize] as usize);
            let setting = Setting {
                table: &plot.table,
                ..setting
            };
            history::borrow_from_other_visits(&mut stand.trees, rows, setting, key);
        }
        if !mapping.is_fvs() && !mapping.is_own_export {
            count_out_tallies(&mut stand, notes)?;
        }

        self.describe(&mut stand, plot, visit);
        stand.plot_degrees = plot_degrees;
        self.outline(&mut stand, plot, setting, notes);
        self.sampling(plot, &members, &areas_m2, setting, &stand, notes)
            .apply(&mut stand, notes)?;
        Ok(stand)
    }

    /// Settles the positions of one plot at one visit, and doubts what they contradict.
    fn place(
        &self,
        plot: &OpenPlot,
        table: &Table,
        mapping: &mut Mapping,
        notes: &mut Notes,
    ) -> Result<Option<Places>> {
        // Sample plots have at most their own coordinates.
        let places = if plot.selection.is_pooled() {
            mapping
                .columns
                .retain(|field, _| !Field::POSITIONS.contains(field));
            None
        } else {
            ways::choose(
                &plot.table,
                mapping,
                &self.options,
                &self.whereabouts,
                notes,
            )?
        };

        // Beside map coordinates in feet, elevations are in feet too.
        let is_in_feet = |places: &Places| {
            places.georeference.is_some() && places.columns[0].unit == Some(Unit::FT)
        };
        if let Some(elevation) = mapping.columns.get_mut(&Field::Elevation)
            && !elevation.unit_is_stated
            && places.as_ref().is_some_and(is_in_feet)
        {
            elevation.unit = Some(Unit::FT);
        }

        if places.as_ref().is_some_and(|places| places.vary(table)) {
            evidence::weights::drop_count_of_mapped_trees(table, mapping, &self.options, notes);
        }
        let has_warned =
            self.has_repeats && self.warn_of_repeats(plot, table, places.as_ref(), notes);
        if !has_warned && !mapping.is_own_export {
            evidence::sizes::doubt_centimetres(table, mapping, places.as_ref(), notes);
        }
        Ok(places)
    }

    /// Returns whether there are repeats that no column has explained.
    fn warn_of_repeats(
        &self,
        plot: &OpenPlot,
        table: &Table,
        places: Option<&Places>,
        notes: &mut Notes,
    ) -> bool {
        let shares: Vec<Option<f64>> = plot
            .keys
            .iter()
            .map(|key| Some(Repeats::common(table, key)?.share()))
            .collect();
        let is_mapped = places.is_some() && plot.keys.iter().any(|key| key.is_position);
        // Trees in different places are different trees, whatever their ids.
        let share = if is_mapped {
            shares.last()
        } else {
            shares.first()
        };
        let Some(share) = share.copied().flatten() else {
            return false;
        };

        let percent = (share * 100.0).round();
        notes.warn(if is_mapped {
            SurveyMessage::PositionsRepeat { percent }
        } else {
            SurveyMessage::IdsRepeat { percent }
        });
        true
    }

    /// The rows of each plot that was measured at the visit.
    fn members(&self, plot: &OpenPlot, visit: &Visit) -> Vec<Table> {
        if plot.selection.plots.len() == 1 {
            return vec![
                plot.table
                    .with_rows(visit.rows.iter().map(|&row| row as usize)),
            ];
        }

        let file_rows = plot.selection.rows();
        let at_visit: Vec<u32> = visit
            .rows
            .iter()
            .map(|&row| file_rows[row as usize])
            .collect();
        let member = |rows: &Vec<u32>| {
            let rows = rows
                .iter()
                .filter(|row| at_visit.binary_search(row).is_ok());
            self.document.table.with_rows(rows.map(|&row| row as usize))
        };
        plot.selection
            .plots
            .iter()
            .map(member)
            .filter(|member| member.row_count() > 0)
            .collect()
    }

    fn report_rows_without_plot(&self, plot: &OpenPlot, table: &Table, notes: &mut Notes) {
        let column = self
            .mapping
            .index(Field::Plot)
            .filter(|_| self.plot_list.len() > 1);
        let Some((column, name)) = column
            .zip(plot.name())
            .filter(|_| plot.selection.spacing.is_none())
        else {
            return;
        };

        for row in (0..table.row_count()).filter(|&row| table.get(row, column).is_empty()) {
            notes.fault(SurveyMessage::FaultNoPlot, table.line(row), || {
                SurveyMessage::PlotFromRowAbove { plot: name.into() }.into()
            });
        }
    }

    fn describe(&self, stand: &mut Stand, plot: &OpenPlot, visit: &Visit) {
        stand.name = self.document.title.clone().unwrap_or_default();
        stand.sheet = self
            .document
            .sheet
            .as_deref()
            .filter(|_| self.document.has_other_sheets)
            .map(Arc::from);
        stand.naming = Naming {
            read_as: std::mem::take(&mut stand.naming.read_as),
            ..self.naming.clone()
        };
        stand.part = Part {
            plot: plot.selection.name.clone(),
            visit: Some(visit.name.clone()).filter(|name| !name.is_empty()),
            plots: self.plot_list.clone(),
            visits: plot.visits.names(),
            is_piled: plot.selection.is_piled(),
        };
    }

    fn outline(&self, stand: &mut Stand, plot: &OpenPlot, setting: Setting, notes: &mut Notes) {
        let Setting { table, mapping, .. } = setting;
        let frame = setting.frame();
        let own_cell = mapping
            .index(Field::Boundary)
            .and_then(|index| table.column(index).find(|cell| !cell.is_empty()));

        if let Some(boundary) = self.document.boundary.clone() {
            let source = BoundarySource::File;
            stand.area = Some(PlotArea { boundary, source });
        } else if let Some(cell) = own_cell {
            outline::read_cell(cell, stand);
        } else if let Some(boundary) = self.polygon_around(stand, setting) {
            notes.assume(SurveyMessage::OutlineFromPolygon {
                area: Amount(Quantity::Area, boundary.area_m2(), 0),
            });
            let source = BoundarySource::File;
            stand.area = Some(PlotArea { boundary, source });
        } else if plot.selection.plots.len() == 1 {
            stand.area = outline::of_plot(table, mapping, frame, stand);
        }
    }

    /// The one polygon that comes with the points of a GIS file, if it can be their plot's outline.
    fn polygon_around(&self, stand: &Stand, setting: Setting) -> Option<Boundary> {
        /// The rest stand on its edge.
        const LEAST_SHARE_INSIDE: f64 = 0.9;

        let is_one_plot = self.plot_list.len() <= 1 && !setting.mapping.has(Field::PlotArea);
        let rings = self.document.polygon.as_ref().filter(|_| is_one_plot)?;
        let places = setting
            .places
            .filter(|places| places.columns[0].index == 0)?;
        let unit = places.columns[0].unit.map_or(1.0, Unit::size);
        let boundary = Boundary::of_rings(rings, |corner| places.place(corner * unit))?;

        let inside = stand
            .trees
            .iter()
            .filter(|tree| boundary.contains(tree.position_m))
            .count();
        (inside as f64 >= LEAST_SHARE_INSIDE * stand.trees.len() as f64
            && !boundary.crosses_itself())
        .then_some(boundary)
    }

    fn sampling(
        &self,
        plot: &OpenPlot,
        members: &[Table],
        areas_m2: &[Vec<f64>],
        setting: Setting,
        stand: &Stand,
        notes: &mut Notes,
    ) -> Sampling {
        let has_file_outline = stand
            .area
            .as_ref()
            .is_some_and(|area| area.source == BoundarySource::File);
        let is_in_outline = has_file_outline && !setting.mapping.has(Field::PlotArea);
        let largest_m2 = areas_m2.iter().map(|areas| areas.first().copied());

        let mut sampling = Sampling {
            of_file: outline::layout(setting.mapping, setting.frame())
                .map(|own| own.design())
                .unwrap_or_default(),
            given: self.options.design.clone(),
            plots: if plot.selection.is_pooled() || factors_are_for_each(members.len(), stand) {
                members.len()
            } else {
                1
            },
            has_real_area: true,
            total_area_m2: largest_m2
                .sum::<Option<f64>>()
                .filter(|total| *total > 0.0 && !is_in_outline),
        };
        if setting.mapping.is_fvs() {
            let stands = self.document.fvs_stands.as_ref();
            formats::fvs::adjust(
                &mut sampling,
                stands,
                plot.selection.spacing.is_some(),
                setting,
                stand,
                notes,
            );
        }
        sampling
    }
}

/// Quadrats that are opened together may have expansion factors for each of them, or for the whole.
fn factors_are_for_each(quadrats: usize, stand: &Stand) -> bool {
    if quadrats < 2 {
        return false;
    }
    let factors = stand
        .trees
        .iter()
        .map(|tree| tree.per_ha)
        .filter(|factor| factor.is_finite());
    let Some((least, extent)) = factors.reduce(f64::min).zip(stand.tree_extent()) else {
        return false;
    };

    // On the whole area the least factor stands for one tree, or else for as many as there are quadrats.
    least * extent.area() / M2_PER_HA > (quadrats as f64).sqrt()
}

/// A row that counts several trees of one size gives that many.
fn count_out_tallies(stand: &mut Stand, notes: &mut Notes) -> Result<()> {
    let is_whole = |count: f32| count.fract() == 0.0;
    if !stand.trees.iter().any(|tree| tree.count > 1.0)
        || !stand.trees.iter().all(|tree| is_whole(tree.count))
    {
        return Ok(());
    }

    let rows = stand.trees.len();
    let numbers: Vec<usize> = stand.trees.iter().map(|tree| tree.count as usize).collect();
    stand.repeat_trees(&numbers, Estimated::default())?;
    notes.assume(SurveyMessage::TalliesCountedOut {
        rows,
        trees: stand.trees.len(),
    });
    Ok(())
}
