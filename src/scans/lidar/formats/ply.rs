//! Reads PLY files.

use super::{Sink, Stream, columns, damaged, unreadable};
use crate::{base::Result, scans::ScanMessage};
use ply_rs_bw::{
    parser::{Parser, Reader},
    ply::{ElementDef, Property, PropertyAccess, PropertyAccessResult, PropertyDef},
};

const FORMAT: &str = "PLY";
const ITEMS_AT_ONCE: usize = 10_000;

/// A vertex's x, y, z, class and tree id. The parser is given their indices here as the properties' names.
struct Item([f64; 5]);

impl PropertyAccess for Item {
    fn new() -> Self {
        Self([f64::NAN; 5])
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        let value = match property {
            Property::Char(value) => value.into(),
            Property::UChar(value) => value.into(),
            Property::Short(value) => value.into(),
            Property::UShort(value) => value.into(),
            Property::Int(value) => value.into(),
            Property::UInt(value) => value.into(),
            Property::Float(value) => value.into(),
            Property::Double(value) => value,
            _ => return PropertyAccessResult::Ignored,
        };

        if let Ok(place) = name.parse::<usize>() {
            self.0[place] = value;
        }
        PropertyAccessResult::Ignored
    }
}

pub fn read(stream: Stream, sink: &mut Sink) -> Result<()> {
    let parser = Parser::<Item>::new();
    let mut reader = Reader::new(stream.bytes);
    let header = parser
        .read_header(&mut reader)
        .map_err(unreadable(FORMAT))?;

    for (name, element) in &header.elements {
        if element.count as u64 > stream.size {
            let count = element.count;
            return Err(damaged(
                FORMAT,
                ScanMessage::TooShortForElements { count }.into(),
            ));
        }

        let mut batch = with_places_as_names(element);
        for first in (0..element.count).step_by(ITEMS_AT_ONCE) {
            batch.count = ITEMS_AT_ONCE.min(element.count - first);
            let items = parser.read_payload_for_element(&mut reader, &batch, &header);
            for item in items
                .map_err(unreadable(FORMAT))?
                .iter()
                .filter(|_| name == "vertex")
            {
                sink.add(item.0)?;
            }
        }
        if name == "vertex" {
            break;
        }
    }
    Ok(())
}

fn with_places_as_names(element: &ElementDef) -> ElementDef {
    let wanted = columns(element.properties.keys());
    let mut renamed = ElementDef::new(element.name.clone());
    for (column, (name, property)) in element.properties.iter().enumerate() {
        let name = match wanted.iter().position(|own| *own == Some(column)) {
            Some(place) => place.to_string(),
            None => format!("unused {name}"),
        };
        let property = PropertyDef::new(name.clone(), property.data_type.clone());
        renamed.properties.insert(name, property);
    }
    renamed
}
