//! Woodland trees whose diameter FIA measures at the root collar, and not at breast height.

use super::{Stand, SurveyMessage};
use crate::{base::notes::Notes, formats::table::number::without_point_zero};

const HEADER: &str = "DIAHTCD";
const AT_ROOT_COLLAR: &str = "2";

pub fn read(stand: &mut Stand, notes: &mut Notes) {
    let Some(column) = stand.other_column(&[HEADER]) else {
        return;
    };
    let mut count = 0;
    for (row, tree) in stand.trees.iter_mut().enumerate() {
        tree.is_measured_at_root_collar =
            without_point_zero(stand.other_cells.get(row, column)) == AT_ROOT_COLLAR;
        count += usize::from(tree.is_measured_at_root_collar);
    }
    if count > 0 {
        notes.warn(SurveyMessage::MeasuredAtRootCollar { count });
    }
}
