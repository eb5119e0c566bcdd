//! What to do with each cell of a row.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::header::Header;
use super::{adda, names};
use crate::case::LengthUnit;
use crate::error::{Error, Result};
use crate::import::description::{Description, Format, MOST_SETS, Set};
use crate::import::role::{Part, Role, Unit};
use crate::import::store::Key;
use crate::text::{self, Dialect, is_numeric_row, name_and_unit};

/// Rows from which the decimal mark is judged.
const SAMPLE_ROWS: usize = 2000;

#[derive(Clone, Copy)]
pub(super) enum Action {
    Ignore,
    /// A real value, which goes to the next of the keys, times a factor.
    Real(f64),
    /// A complex value, which goes to the next two.
    Complex(f64),
    /// A wavelength, which has to be this one in every row.
    Constant(f64),
}

pub(super) struct Layout {
    pub dialect: Dialect,
    pub actions: Vec<Action>,
    /// In the order of the cells that fill them.
    pub keys: Vec<Key>,
    columns: Vec<Option<Column>>,
}

#[derive(Clone, Copy)]
struct Column {
    role: Role,
    part: Option<Part>,
    unit: Option<Unit>,
    set: Option<usize>,
}

impl Column {
    /// Nothing for a column that is not needed; an error for a needed one in an unknown unit.
    fn named(name: &str, set: Option<usize>) -> Result<Option<Self>, String> {
        if let Some((role, part)) = Role::of_column(&name.to_lowercase()) {
            return Ok(Some(Self { role, part, unit: None, set }));
        }
        let (bare, unit) = name_and_unit(name, |_| true);
        let (Some((role, part)), Some(text)) = (Role::of_column(&bare), unit) else {
            return Ok(None);
        };
        match role.unit(&text) {
            None if name.ends_with([')', ']']) => {
                Err(format!("the unit of `{name}` is not understood; use one like nm, V/m, A/m^2 or nm^3"))
            }
            None => Ok(None),
            unit => Ok(Some(Self { role, part, unit, set: set.filter(|_| !matches!(role, Role::Position(_))) })),
        }
    }
}

impl Layout {
    /// From the header and the first of the `data` under it.
    pub fn new(path: &Path, header: &Header, data: &[u8]) -> Result<(Self, Description)> {
        let fault = |message: String| Error::at_line(path, header.names_line, message);
        let rows: Vec<&[u8]> = text::lines(data).filter(|line| is_numeric_row(line)).take(SAMPLE_ROWS).collect();
        let Some(first_row) = rows.first() else {
            return Err(fault("no rows of numbers follow the header; export the file again".to_owned()));
        };
        let dialect = Dialect::of(rows.iter().copied());
        let cells: Vec<&[u8]> = dialect.cells(first_row).collect();
        let names = names::split(&header.names, header.format, dialect, cells.len());

        let (mut sets, mut numbers, mut columns) = (Vec::new(), HashMap::new(), Vec::new());
        for (name, parameters) in &names {
            let set = (!parameters.is_empty()).then(|| {
                *numbers.entry(parameters).or_insert_with(|| {
                    sets.push(Set { parameters: parameters.clone(), wavelength_nm: None });
                    sets.len() - 1
                })
            });
            let is_needed = |column: &Column| match column.role {
                Role::Dipole(_) => header.format == Format::Adda,
                Role::Spectral => column.unit.is_some(),
                Role::Position(_) => column.set.is_none(),
                role => role != Role::Host,
            };
            columns.push(Column::named(name, set).map_err(fault)?.filter(is_needed));
        }
        if sets.len() > MOST_SETS {
            return Err(fault(format!(
                "{} parameter sets are past the limit of {MOST_SETS}; export fewer at a time",
                sets.len()
            )));
        }
        if sets.is_empty() {
            sets.push(Set { parameters: String::new(), wavelength_nm: header.wavelength_nm });
        }
        pair_parts(&mut columns, &names).map_err(fault)?;

        let (mut actions, mut keys, mut length_unit) = (Vec::new(), Vec::new(), header.length_unit);
        for (index, column) in columns.iter().enumerate() {
            let Some(Column { role, part, unit, set }) = *column else {
                actions.push(Action::Ignore);
                continue;
            };
            let factor = match unit {
                Some(Unit::Spectral(unit)) => {
                    let first = rows.iter().find_map(|row| dialect.finite(dialect.cells(row).nth(index)?).ok());
                    let own = set.map_or(0..sets.len(), |set| set..set + 1);
                    sets[own]
                        .iter_mut()
                        .for_each(|set| set.wavelength_nm = first.map(|value| unit.wavelength_nm(value)));
                    actions.push(first.map_or(Action::Ignore, Action::Constant));
                    continue;
                }
                Some(Unit::Length(unit)) if *length_unit.get_or_insert(unit) != unit => {
                    return Err(fault(
                        "the coordinates are in different units; give x, y and z the same one".to_owned(),
                    ));
                }
                Some(Unit::Factor(factor)) => factor,
                _ => 1.0,
            };
            let is_whole = part.is_none() && role.is_complex();
            keys.push(Key { role, part: part.unwrap_or(Part::Real), set });
            keys.extend(is_whole.then_some(Key { role, part: Part::Imaginary, set }));
            actions.push(if is_whole { Action::Complex(factor) } else { Action::Real(factor) });
        }
        let description = Description {
            format: header.format,
            length_unit,
            host: header.host,
            roles: common_roles(&keys, &sets).map_err(fault)?,
            sets,
            names: names.into_iter().map(|(name, _)| name).collect(),
            adda: if header.format == Format::Adda { adda::read_log(path)? } else { Default::default() },
        };
        if !description.has_vector(Role::Position, "").map_err(fault)? {
            return Err(fault(format!(
                "no columns x, y and z; name them so, in the delimiter of the rows ({})",
                description.inventory()
            )));
        }
        Ok((Self { dialect, actions, keys, columns }, description))
    }

    /// Scales coordinates to nm, and weights that have no unit of their own to nm³.
    pub fn use_length_unit(&mut self, length_unit: LengthUnit) {
        for (action, column) in self.actions.iter_mut().zip(&self.columns) {
            match column {
                Some(Column { role: Role::Position(_), .. }) => *action = Action::Real(length_unit.in_nm()),
                Some(Column { role: Role::Weight, unit: None, .. }) => {
                    *action = Action::Real(length_unit.in_nm().powi(3))
                }
                _ => (),
            }
        }
    }
}

/// Makes `eps` beside `eps_im` its real part, and refuses a part that is missing or given twice.
fn pair_parts(columns: &mut [Option<Column>], names: &[names::Name]) -> Result<(), String> {
    let present: HashSet<_> = columns.iter().flatten().map(|column| (column.role, column.set, column.part)).collect();
    let mut seen = HashSet::new();
    for (column, (name, _)) in columns.iter_mut().zip(names).filter_map(|(column, name)| Some((column.as_mut()?, name)))
    {
        let has = |part| present.contains(&(column.role, column.set, part));
        let is_field = matches!(column.role, Role::Electric(_) | Role::Current(_) | Role::Dipole(_));
        match column.part {
            Some(Part::Imaginary) if !has(Some(Part::Real)) && !has(None) => {
                return Err(format!("`{name}` has no real part beside it; export both"));
            }
            Some(Part::Real) if is_field && !has(Some(Part::Imaginary)) => {
                return Err(format!("`{name}` has no imaginary part beside it; export both"));
            }
            None if has(Some(Part::Imaginary)) => column.part = Some(Part::Real),
            _ => (),
        }
        if !seen.insert((column.role, column.set, column.part.unwrap_or(Part::Real))) && column.role != Role::Spectral {
            return Err(format!("`{name}` gives a quantity that an earlier column gave too; keep one of them"));
        }
    }
    Ok(())
}

/// The roles in the file, which every set has to have.
fn common_roles(keys: &[Key], sets: &[Set]) -> Result<Vec<Role>, String> {
    let present: HashSet<_> = keys.iter().map(|key| (key.role, key.set)).collect();
    let mut roles = Vec::new();
    for key in keys {
        if roles.contains(&key.role) {
            continue;
        }
        if let Some(lacking) = (0..sets.len())
            .find(|set| !present.contains(&(key.role, Some(*set))) && !present.contains(&(key.role, None)))
        {
            return Err(format!(
                "the set `{}` lacks a column that others have; export the same expressions for each",
                sets[lacking].parameters
            ));
        }
        roles.push(key.role);
    }
    Ok(roles)
}
