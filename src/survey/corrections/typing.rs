//! A tree's row while it is typed or pasted, and the checks that make a correction of it.

use super::{Correction, Property, Value, Values, property::status_named, taken_ids};
use crate::{
    base::{
        Error, Quantity, Result, bail,
        maths::round_to,
        text::{is_padding, narrow},
    },
    formats::table::number::{self, DecimalMark},
    survey::{Row, Stand, SurveyMessage, Tree, Unit, columns::headers, fields},
};
use std::collections::BTreeMap;

/// A new tree is typed in this order, and cells that are pasted without a header fill it.
pub const NEW_TREE: [Property; 8] = [
    Property::Id,
    Property::Species,
    Property::Dbh,
    Property::Height,
    Property::CrownBase,
    Property::CrownWidth,
    Property::X,
    Property::Y,
];

/// Why an entry cannot be taken, and in which cell the fault lies.
#[derive(Debug, Clone)]
pub struct Refusal {
    pub property: Property,
    pub error: Error,
}

pub type Checked<T> = std::result::Result<T, Refusal>;

/// The texts in the cells of one tree. Numbers are in the shown units, unless a unit follows them.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Draft(BTreeMap<Property, String>);

impl Draft {
    /// The cells of estimated values are empty.
    pub fn of(tree: &Tree) -> Self {
        let cell = |property: Property| (property, property.typed(&property.measured_of(tree)));
        Self(Property::ALL.map(cell).into())
    }

    pub fn text(&self, property: Property) -> &str {
        self.0
            .get(&property)
            .map_or("", |text| text.trim_matches(is_padding))
    }

    pub fn text_mut(&mut self, property: Property) -> &mut String {
        self.0.entry(property).or_default()
    }

    /// Splits cells that were copied from a spreadsheet into rows. Without a row of headers, they begin in the column
    /// of `first`. It also returns the headers that were not understood.
    pub fn pasted(text: &str, first: Property) -> (Vec<Self>, Vec<String>) {
        let mut lines = text
            .lines()
            .filter(|line| !line.trim().is_empty())
            .peekable();
        let headed = lines.next_if(|line| is_header(line));
        let headers = Vec::from_iter(headed.iter().flat_map(|line| line.split('\t')));

        let mut columns: Vec<Option<(Property, &str)>> = Vec::new();
        let mut unused = Vec::new();
        for header in &headers {
            let is_new =
                |property: &Property| columns.iter().flatten().all(|(own, _)| own != property);
            let property = property_headed(header).filter(is_new);
            unused.extend(property.is_none().then(|| header.to_string()));
            columns.push(property.map(|property| (property, *header)));
        }
        if headed.is_none() {
            let rest = NEW_TREE.into_iter().filter(|property| *property >= first);
            columns.extend(rest.map(|property| Some((property, ""))));
        }

        let draft = |line: &str| {
            let cells = columns.iter().zip(line.split('\t'));
            let text = |(column, cell): (&Option<(Property, &str)>, &str)| {
                let (property, header) = (*column)?;
                let unit = headers::unit(header)
                    .filter(|_| property.measure().is_some() && is_number(cell));
                Some((
                    property,
                    unit.map_or(cell.to_owned(), |unit| format!("{cell} {unit}")),
                ))
            };
            Self(cells.filter_map(text).collect())
        };
        (lines.map(draft).collect(), unused)
    }

    /// Gives the correction that adds this tree. `earlier` are the corrections so far.
    pub fn as_new_tree(&self, stand: &Stand, earlier: &[Correction]) -> Checked<Correction> {
        let filled = Property::ALL
            .into_iter()
            .filter(|property| !self.text(*property).is_empty());
        let values = self.values(filled, stand, earlier)?;
        check_together(&values, &values)?;
        Ok(Correction::add(stand, earlier, values))
    }

    /// Gives the corrections that add the good rows, and the rows that are refused.
    pub fn as_new_trees(
        rows: Vec<Self>,
        stand: &Stand,
        earlier: &[Correction],
    ) -> (Vec<Correction>, Vec<Self>) {
        let mut all = earlier.to_vec();
        let mut refused = Vec::new();
        for row in rows {
            match row.as_new_tree(stand, &all) {
                Ok(correction) => all.push(correction),
                Err(_) => refused.push(row),
            }
        }
        (all.split_off(earlier.len()), refused)
    }

    /// Gives the correction that makes that row's tree this one, or `None` if no cell was changed.
    pub fn as_change(
        &self,
        stand: &Stand,
        row: Row,
        earlier: &[Correction],
    ) -> Checked<Option<Correction>> {
        let tree = &stand.trees[row];
        let before = Self::of(tree);
        let changed = Property::ALL
            .into_iter()
            .filter(|property| self.text(*property) != before.text(*property));
        let values = self.values(changed, stand, earlier)?;

        let mut all =
            Values::from(Property::ALL.map(|property| (property, property.measured_of(tree))));
        all.extend(values.clone());
        check_together(&all, &values)?;
        Ok((!values.is_empty()).then(|| Correction::change(stand, row, values)))
    }

    fn values(
        &self,
        properties: impl Iterator<Item = Property>,
        stand: &Stand,
        earlier: &[Correction],
    ) -> Checked<Values> {
        let read = |property: Property| {
            let text = self.text(property);
            let value = parse(property, text).and_then(|value| {
                property.check(&value)?;
                check_word(property, text, stand, earlier)?;
                Ok(value)
            });
            Ok((
                property,
                value.map_err(|error| Refusal { property, error })?,
            ))
        };
        properties.map(read).collect()
    }
}

fn is_number(text: &str) -> bool {
    number::is_number(&text.trim().replace(',', "."))
}

fn property_headed(header: &str) -> Option<Property> {
    Property::of_field(headers::read(header)?.field)
}

/// A row of headers names a size, and has no number.
fn is_header(line: &str) -> bool {
    let names_size = |cell: &str| {
        matches!(
            property_headed(cell),
            Some(Property::Dbh | Property::Height)
        )
    };
    line.split('\t').any(names_size) && !line.split('\t').any(is_number)
}

fn parse(property: Property, text: &str) -> Result<Value> {
    let Some(measure) = property.measure() else {
        let status = status_named(text).filter(|_| property == Property::Status);
        return Ok(Value::Text(
            status.map_or(text, |status| status.name()).into(),
        ));
    };
    if text.is_empty() || number::is_missing(text) {
        return Ok(Value::UNKNOWN);
    }

    // Nobody groups the thousands of a tree's size, so a comma is a decimal mark too.
    let plain = String::from_iter(text.chars().map(narrow)).replace(',', ".");
    let in_metric = |(number, suffix): (f64, &str)| {
        if suffix.trim().is_empty() {
            return Some(measure.quantity.metric(number));
        }
        let unit = Unit::spelled(suffix.trim())
            .filter(|unit| unit.quantity() == fields::Quantity::Length)?;
        let own = if measure.quantity == Quantity::Diameter {
            Unit::CM
        } else {
            Unit::M
        };
        Some(number * unit.size() / own.size())
    };
    match number::parse_with_suffix(&plain, DecimalMark::Point).and_then(in_metric) {
        Some(metric) => Ok(Value::Number(round_to(metric, 9))),
        None => bail!(SurveyMessage::ValueIsNoNumber { text: text.into() }),
    }
}

fn check_word(property: Property, text: &str, stand: &Stand, earlier: &[Correction]) -> Result<()> {
    let is_known_code = || stand.trees.iter().any(|tree| &*tree.species == text);
    match property {
        Property::Id if text.is_empty() => bail!(SurveyMessage::IdIsEmpty),
        Property::Id if taken_ids(stand, earlier).contains(text) => {
            bail!(SurveyMessage::IdIsTaken { id: text.into() })
        }
        // A number here has most likely slipped from the next column.
        Property::Species if is_number(text) && !is_known_code() => {
            bail!(SurveyMessage::SpeciesIsANumber { text: text.into() })
        }
        _ => Ok(()),
    }
}

/// Checks `all` the values that the tree would have. A fault is put in a cell that has just been `typed`.
fn check_together(all: &Values, typed: &Values) -> Checked<()> {
    let number = |property: Property| all.get(&property).and_then(Value::number);
    let refuse = |cells: [Property; 2], message: SurveyMessage| {
        let property = cells
            .into_iter()
            .find(|cell| typed.contains_key(cell))
            .unwrap_or(cells[0]);
        Err(Refusal {
            property,
            error: Error::input(message),
        })
    };

    let crown = number(Property::CrownBase).zip(number(Property::Height));
    match (number(Property::X), number(Property::Y)) {
        _ if number(Property::Dbh).or(number(Property::Height)).is_none() => refuse(
            [Property::Dbh, Property::Height],
            SurveyMessage::TreeNeedsSize,
        ),
        _ if crown.is_some_and(|(base_m, height_m)| base_m >= height_m) => refuse(
            [Property::CrownBase, Property::Height],
            SurveyMessage::CrownBaseAtTop,
        ),
        (Some(_), None) => refuse([Property::Y; 2], SurveyMessage::PositionNeedsBoth),
        (None, Some(_)) => refuse([Property::X; 2], SurveyMessage::PositionNeedsBoth),
        _ => Ok(()),
    }
}
