//! The cells that a file marks as not its own: copies of a neighbouring piece's, and hidden ones.

use super::document::{ArrayHome, DataArray, VtuDocument};

/// Its values are bit flags.
const GHOST_TYPE: &str = "vtkGhostType";
/// Before VTK 6, any value above 0 marked a copy.
const GHOST_LEVELS: &str = "vtkGhostLevels";

const DUPLICATE_CELL: u8 = 1;
/// Finer cells cover the same volume.
const REFINED_CELL: u8 = 8;
const HIDDEN_CELL: u8 = 32;
const HIDDEN_POINT: u8 = 2;

pub(super) fn marks_ghosts(array: &DataArray) -> bool {
    array.home != ArrayHome::FieldData && [GHOST_TYPE, GHOST_LEVELS].contains(&array.name.as_str())
}

/// Of one piece. Each list is empty if the piece has no such array.
pub(super) struct Ghosts {
    is_cell_left_out: Vec<bool>,
    is_point_hidden: Vec<bool>,
}

impl Ghosts {
    pub fn of(document: &VtuDocument, piece: usize) -> Result<Self, String> {
        let marked = |home, count, name: &str, flags: u8| -> Result<Option<Vec<bool>>, String> {
            let Some(array) = document
                .arrays_in(piece, home)
                .find(|array| array.name == name && array.components == 1)
            else {
                return Ok(None);
            };
            let values = document.decode(array, count)?.component(0);
            Ok(Some(
                values
                    .into_iter()
                    .map(|value| value as u8 & flags != 0)
                    .collect(),
            ))
        };
        let points = document.pieces[piece].points;
        let cells = document.pieces[piece].cells;
        let by_type = marked(
            ArrayHome::CellData,
            cells,
            GHOST_TYPE,
            DUPLICATE_CELL | REFINED_CELL | HIDDEN_CELL,
        )?;
        let by_level = marked(ArrayHome::CellData, cells, GHOST_LEVELS, u8::MAX)?;
        Ok(Self {
            is_cell_left_out: by_type.or(by_level).unwrap_or_default(),
            is_point_hidden: marked(ArrayHome::PointData, points, GHOST_TYPE, HIDDEN_POINT)?
                .unwrap_or_default(),
        })
    }

    /// The `cell` and its `points` are counted within the piece.
    pub fn leaves_out(&self, cell: usize, points: &[usize]) -> bool {
        let is_hidden = |point: &usize| self.is_point_hidden.get(*point) == Some(&true);
        self.is_cell_left_out.get(cell) == Some(&true) || points.iter().any(is_hidden)
    }
}
