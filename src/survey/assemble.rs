//! Assembles a stand from one plot at one visit: its trees, its outline and its expansion factors.

use super::{
    Boundary, BoundarySource, Estimated, Field, Naming, Part, PlotArea, Preview, Stand, Survey,
    Unit, account,
    collect::{Collected, collect},
    columns::Mapping,
    corrections::Corrector,
    design::{M2_PER_HA, Sampling},
    evidence, formats,
    import::OpenPlot,
    other_visits, outline,
    parts::{Repeats, Visit},
    position_choice,
    positions::PositionColumns,
    records::RowContext,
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
        let plot_degrees = position_choice::degrees_of_plot(&table, &mapping);
        let positions = self.place(plot, &table, &mut mapping, notes)?;
        preview.show(&table, &mapping);
        account::report_columns(&table, &mapping, &self.options, notes);

        let members = self.members(plot, visit);
        if plot.selection.is_pooled() && self.is_polar() && !mapping.is_fvs() {
            notes.warn(SurveyMessage::SubplotsPooled {
                count: members.len(),
            });
        }
        let areas_m2: Vec<Vec<f64>> = members
            .iter()
            .map(|member| outline::areas_m2(member, &mapping))
            .collect();
        let has_area_by_tree = areas_m2.iter().any(|areas| areas.len() > 1);
        let radius_unit = outline::radius_unit(&mapping).filter(|_| has_area_by_tree);
        if let Some(radius) = mapping.columns.get_mut(&Field::PlotRadius) {
            radius.default_to(radius_unit);
        }

        let context = RowContext {
            plot: plot.name().filter(|_| plot.selection.spacing.is_none()),
            has_area_by_tree,
            ..self.context(&table, &mapping, positions.as_ref())
        };
        let Collected {
            mut stand,
            rows,
            unknown_statuses,
        } = collect(context, notes)?;
        preview.unknown_statuses = unknown_statuses;
        self.report_rows_without_plot(plot, &table, notes);

        if let Some(key) = plot
            .keys
            .iter()
            .find(|key| !key.is_position)
            .filter(|_| plot.visits.list.len() > 1)
        {
            let rows = rows.iter().map(|&row| visit.rows[row as usize] as usize);
            let context = RowContext {
                table: &plot.table,
                ..context
            };
            other_visits::fill_from_other_visits(&mut stand.trees, rows, context, key, notes);
        }
        if !mapping.is_fvs() && !mapping.is_own_export {
            expand_tallies(&mut stand, notes)?;
        }

        self.describe(&mut stand, plot, visit);
        let corrector = Corrector {
            corrections: &self.corrections,
            is_gauged: mapping.has(Field::BasalAreaFactor)
                && !mapping.has(Field::PerHa)
                && !mapping.has(Field::PerAcre)
                && !has_area_by_tree,
            has_rows: self.document.table.row_count() > 0,
        };
        corrector.apply(&mut stand, notes)?;
        stand.plot_degrees = plot_degrees;
        self.outline(&mut stand, plot, context, notes);
        self.sampling(plot, &members, &areas_m2, context, &stand, notes)
            .apply(&mut stand, notes)?;
        Ok(stand)
    }

    /// Chooses the position columns of one plot at one visit, and checks the counts and the diameter unit against them.
    fn place(
        &self,
        plot: &OpenPlot,
        table: &Table,
        mapping: &mut Mapping,
        notes: &mut Notes,
    ) -> Result<Option<PositionColumns>> {
        // Sample plots have at most their own coordinates.
        let positions = if plot.selection.is_pooled() {
            mapping
                .columns
                .retain(|field, _| !Field::POSITIONS.contains(field));
            None
        } else {
            position_choice::choose(
                &plot.table,
                mapping,
                &self.options,
                &self.crs_evidence,
                notes,
            )?
        };

        // Beside map coordinates in feet, elevations are in feet too.
        let is_in_feet = |positions: &PositionColumns| {
            positions.georeference.is_some() && positions.columns[0].unit == Some(Unit::FT)
        };
        if let Some(elevation) = mapping.columns.get_mut(&Field::Elevation)
            && !elevation.unit_is_stated
            && positions.as_ref().is_some_and(is_in_feet)
        {
            elevation.unit = Some(Unit::FT);
        }

        if positions
            .as_ref()
            .is_some_and(|positions| positions.vary(table))
        {
            evidence::weights::drop_count_of_mapped_trees(table, mapping, &self.options, notes);
        }
        if self.has_repeats {
            self.warn_of_repeats(plot, table, positions.as_ref(), notes);
        }
        if self.plot_list.len() > 1 && !mapping.is_own_export {
            evidence::units::check_plot(table, mapping, notes);
        }
        Ok(positions)
    }

    /// Warns if many rows share an id or a position for no known reason.
    fn warn_of_repeats(
        &self,
        plot: &OpenPlot,
        table: &Table,
        positions: Option<&PositionColumns>,
        notes: &mut Notes,
    ) {
        let shares: Vec<Option<f64>> = plot
            .keys
            .iter()
            .map(|key| Some(Repeats::common(table, key)?.share()))
            .collect();
        let is_mapped = positions.is_some() && plot.keys.iter().any(|key| key.is_position);
        // Trees in different places are different trees, whatever their ids.
        let share = if is_mapped {
            shares.last()
        } else {
            shares.first()
        };
        let Some(share) = share.copied().flatten() else {
            return;
        };

        let percent = (share * 100.0).round();
        notes.warn(if is_mapped {
            SurveyMessage::PositionsRepeat { percent }
        } else {
            SurveyMessage::IdsRepeat { percent }
        });
    }

    /// Returns the rows of each plot that was measured at the visit.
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
            subplots: (plot.selection.is_pooled() && self.is_polar())
                .then_some(plot.selection.plots.len()),
            headers: plot.table.headers.as_slice().into(),
        };
    }

    fn outline(&self, stand: &mut Stand, plot: &OpenPlot, context: RowContext, notes: &mut Notes) {
        let RowContext { table, mapping, .. } = context;
        let kind = context.coordinate_kind();
        let own_cell = mapping
            .index(Field::Boundary)
            .and_then(|index| table.column(index).find(|cell| !cell.is_empty()));

        if let Some(boundary) = self.document.boundary.clone() {
            let source = BoundarySource::File;
            stand.area = Some(PlotArea { boundary, source });
        } else if let Some(cell) = own_cell {
            outline::read_cell(cell, stand);
        } else if let Some(boundary) = self.polygon_around(stand, context) {
            notes.assume(SurveyMessage::OutlineFromPolygon {
                area: Amount(Quantity::Area, boundary.area_m2(), 0),
            });
            let source = BoundarySource::File;
            stand.area = Some(PlotArea { boundary, source });
        } else if plot.selection.plots.len() == 1 {
            stand.area = outline::of_plot(table, mapping, kind, stand);
        }
    }

    /// Returns the one polygon that comes with the points of a GIS file, if it can be their plot's outline.
    fn polygon_around(&self, stand: &Stand, context: RowContext) -> Option<Boundary> {
        /// The polygon must contain this share of the trees. The rest may stand on its edge.
        const LEAST_SHARE_INSIDE: f64 = 0.9;

        let is_one_plot = self.plot_list.len() <= 1 && !context.mapping.has(Field::PlotArea);
        let rings = self.document.polygon.as_ref().filter(|_| is_one_plot)?;
        let positions = context
            .positions
            .filter(|positions| positions.columns[0].index == 0)?;
        let unit = positions.columns[0].unit.map_or(1.0, Unit::size);
        let boundary = Boundary::of_rings(rings, |corner| positions.place(corner * unit))?;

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
        context: RowContext,
        stand: &Stand,
        notes: &mut Notes,
    ) -> Sampling {
        let has_file_outline = stand
            .area
            .as_ref()
            .is_some_and(|area| area.source == BoundarySource::File);
        let is_in_outline = has_file_outline && !context.mapping.has(Field::PlotArea);
        let largest_m2 = areas_m2.iter().map(|areas| areas.first().copied());

        let mut sampling = Sampling {
            of_file: outline::layout(context.mapping, context.coordinate_kind())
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
        if context.mapping.is_fvs() {
            let stands = self.document.fvs_stands.as_ref();
            formats::fvs::adjust(
                &mut sampling,
                stands,
                plot.selection.spacing.is_some(),
                context,
                stand,
                notes,
            );
        }
        sampling
    }
}

/// Returns whether the expansion factors of quadrats that are opened together refer to one quadrat, and not to the
/// whole area.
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

    // On the whole area, the smallest factor gives one tree if it refers to that area, and as many trees as there are
    // quadrats if it refers to one quadrat. The square root lies between the two cases.
    least * extent.area() / M2_PER_HA > (quadrats as f64).sqrt()
}

/// Expands each tally row, which counts several trees of one size, into that many trees.
fn expand_tallies(stand: &mut Stand, notes: &mut Notes) -> Result<()> {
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
