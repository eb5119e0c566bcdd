//! Lists of vacuum wavelengths, kept as ranges so that a long sweep takes no memory.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use super::units::number_and_unit;
use super::{SpectralUnit, limits};
use crate::error::{Error, Result, exact, refuse};

/// Values evenly spaced in their own unit, both ends included.
#[derive(Clone, Debug, PartialEq)]
struct Range {
    start: f64,
    stop: f64,
    count: usize,
    unit: SpectralUnit,
}

/// One or more vacuum wavelengths, in the order given.
///
/// Parses from one value or `START:STOP:COUNT`, as a length (nm if bare), an energy or a
/// frequency. A range is evenly spaced in the unit of its ends.
///
/// ```
/// let sweep: anapole::Wavelengths = "0.34um:0.45um:111".parse()?;
/// assert_eq!(sweep.iter().nth(10), Some(350.0));
/// # Ok::<(), anapole::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Wavelengths {
    ranges: Vec<Range>,
    /// How many wavelengths lie in each range and all before it.
    ends: Vec<usize>,
}

impl Range {
    fn at(&self, position: usize) -> f64 {
        let value = if position + 1 == self.count {
            self.stop
        } else {
            self.start + (self.stop - self.start) * position as f64 / (self.count - 1) as f64
        };
        self.unit.wavelength_nm(value)
    }

    fn parse(text: &str) -> Result<Self> {
        let (start, stop, count) = match text.split(':').collect::<Vec<_>>()[..] {
            [value] => (value, value, "1"),
            [start, stop, count] => (start, stop, count),
            _ => refuse!("`{text}` is not a wavelength; give one value or START:STOP:COUNT, like 340:450:111"),
        };
        let Some(count) = count.trim().parse::<f64>().ok().filter(|count| *count >= 1.0 && count.fract() == 0.0) else {
            refuse!("the count `{count}` in `{text}` is not a whole number from 1 up; write it like 340:450:111");
        };
        let ((start, start_unit), (stop, stop_unit)) = (end_of_range(start)?, end_of_range(stop)?);
        let unit = start_unit.unwrap_or(SpectralUnit::NANOMETRE);
        let other = stop_unit.unwrap_or(SpectralUnit::NANOMETRE);
        let (start_nm, stop_nm) = (unit.wavelength_nm(start), other.wavelength_nm(stop));
        // In 0.4:0.8um:5 the bare end is surely not meant in nm.
        let doubtful =
            start_unit.is_some() != stop_unit.is_some() && unit != other && (start_nm / stop_nm).log10().abs() > 2.0;
        match (unit, other) {
            (SpectralUnit::Length(_), SpectralUnit::Length(_)) if !doubtful => {
                Ok(Self { start: start_nm, stop: stop_nm, count: count as usize, unit: SpectralUnit::NANOMETRE })
            }
            _ if unit == other => Ok(Self { start, stop, count: count as usize, unit }),
            _ => refuse!("the ends of `{text}` are in different units; write the same unit after both"),
        }
    }
}

fn end_of_range(text: &str) -> Result<(f64, Option<SpectralUnit>)> {
    let (value, unit) = number_and_unit(text)?;
    if value <= 0.0 {
        refuse!("the wavelength `{text}` is not positive; give a positive value");
    }
    match SpectralUnit::parse(&unit) {
        None if !unit.is_empty() => {
            refuse!("`{unit}` in `{text}` is not a known unit; use nm, um, mm, m, eV, THz or GHz")
        }
        known => Ok((value, known)),
    }
}

impl fmt::Display for Range {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.unit == SpectralUnit::NANOMETRE { "" } else { self.unit.name() };
        write!(formatter, "{}{unit}", exact(self.start))?;
        if self.count > 1 {
            write!(formatter, ":{}{unit}:{}", exact(self.stop), self.count)?;
        }
        Ok(())
    }
}

impl Wavelengths {
    fn from_ranges(ranges: Vec<Range>) -> Result<Self> {
        let (mut ends, mut total) = (Vec::new(), 0usize);
        for range in &ranges {
            total = total.saturating_add(range.count);
            if total > limits::WAVELENGTHS {
                refuse!(Limit: "{total} wavelengths is past the limit of {}; split the sweep", limits::WAVELENGTHS);
            }
            for end in [range.start, range.stop] {
                limits::check_length("wavelength", range.unit.wavelength_nm(end))?;
            }
            if range.count == 0 || (range.count == 1 && range.start != range.stop) {
                refuse!(
                    "a count of {} cannot include both {} and {}; use 2 or more",
                    range.count,
                    range.start,
                    range.stop
                );
            }
            ends.push(total);
        }
        if total == 0 {
            refuse!("there is no wavelength; give at least one");
        }
        Ok(Self { ranges, ends })
    }

    /// `count` evenly spaced wavelengths, both ends included.
    pub fn range(start_nm: f64, stop_nm: f64, count: usize) -> Result<Self> {
        Self::from_ranges(vec![Range { start: start_nm, stop: stop_nm, count, unit: SpectralUnit::NANOMETRE }])
    }

    /// Exactly these wavelengths.
    pub fn list(wavelengths_nm: impl IntoIterator<Item = f64>) -> Result<Self> {
        let single = |value| Range { start: value, stop: value, count: 1, unit: SpectralUnit::NANOMETRE };
        Self::from_ranges(wavelengths_nm.into_iter().map(single).collect())
    }

    /// Several lists, one after another.
    pub fn concat(lists: impl IntoIterator<Item = Self>) -> Result<Self> {
        Self::from_ranges(lists.into_iter().flat_map(|list| list.ranges).collect())
    }

    /// How many wavelengths there are; at least one.
    pub fn count(&self) -> usize {
        self.ends.last().copied().unwrap_or_default()
    }

    /// The wavelengths in nm.
    pub fn iter(&self) -> impl Iterator<Item = f64> + '_ {
        self.ranges.iter().flat_map(|range| (0..range.count).map(|position| range.at(position)))
    }

    pub(crate) fn at(&self, position: usize) -> f64 {
        let which = self.ends.partition_point(|end| *end <= position);
        let range = &self.ranges[which];
        range.at(position + range.count - self.ends[which])
    }

    /// The shortest and the longest wavelength.
    pub(crate) fn span_nm(&self) -> (f64, f64) {
        let ends = self.ranges.iter().flat_map(|range| [range.at(0), range.at(range.count - 1)]);
        ends.fold((f64::INFINITY, 0.0), |(least, most), end| (least.min(end), most.max(end)))
    }

    /// One text for each range, which parses back to it.
    pub(crate) fn texts(&self) -> impl Iterator<Item = String> + '_ {
        self.ranges.iter().map(Range::to_string)
    }
}

impl FromStr for Wavelengths {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_ranges(vec![Range::parse(text)?])
    }
}

impl Serialize for Wavelengths {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.texts())
    }
}
