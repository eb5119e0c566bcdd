//! Lists of vacuum wavelengths, kept as ranges so that a long sweep takes no memory.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use super::limits;
use super::units::{SpectralUnit, number_and_unit};
use crate::base::error::{Error, Result, refuse, refuse_past_limit};
use crate::base::wording::exact;

/// The shortest and the longest of some wavelengths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub shortest_nm: f64,
    pub longest_nm: f64,
}

impl Span {
    pub fn width_nm(self) -> f64 {
        self.longest_nm - self.shortest_nm
    }
}

/// One end of a range, as it was typed.
struct RangeEnd {
    value: f64,
    stated_unit: Option<SpectralUnit>,
}

/// Values evenly spaced in their own unit, both ends included.
#[derive(Clone, Debug, PartialEq)]
struct EvenRange {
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
    ranges: Vec<EvenRange>,
    /// How many wavelengths lie in each range and all before it.
    ends: Vec<usize>,
}

impl EvenRange {
    fn at(&self, position: usize) -> f64 {
        let value = if position + 1 == self.count {
            self.stop
        } else {
            self.start + (self.stop - self.start) * position as f64 / (self.count - 1) as f64
        };
        self.unit.wavelength_nm(value)
    }

    fn parse(text: &str) -> Result<Self> {
        let parts: Vec<&str> = text.split(':').collect();
        let [start, stop, count] = match parts[..] {
            [value] => [value, value, "1"],
            [start, stop, count] => [start, stop, count],
            _ => refuse!(
                "`{text}` is not a wavelength; give one value or START:STOP:COUNT, \
                 like 340:450:111"
            ),
        };
        // As a float, so that 1e6 is a count too.
        let count = match count.trim().parse::<f64>() {
            Ok(number) if number >= 1.0 && number.fract() == 0.0 => number as usize,
            _ => refuse!(
                "the count `{count}` in `{text}` is not a whole number from 1 up; \
                 write it like 340:450:111"
            ),
        };
        let start = RangeEnd::parse(start)?;
        let stop = RangeEnd::parse(stop)?;

        // In 0.4:0.8um:5 the bare end is surely not meant in nm.
        let is_doubtful = start.stated_unit.is_some() != stop.stated_unit.is_some()
            && start.unit() != stop.unit()
            && (start.wavelength_nm() / stop.wavelength_nm()).log10().abs() > 2.0;
        if start.is_length() && stop.is_length() && !is_doubtful {
            return Ok(Self {
                start: start.wavelength_nm(),
                stop: stop.wavelength_nm(),
                count,
                unit: SpectralUnit::NANOMETRE,
            });
        }
        if start.unit() != stop.unit() {
            refuse!("the ends of `{text}` are in different units; write the same unit after both");
        }
        Ok(Self {
            start: start.value,
            stop: stop.value,
            count,
            unit: start.unit(),
        })
    }
}

impl RangeEnd {
    fn parse(text: &str) -> Result<Self> {
        let (value, unit) = number_and_unit(text)?;
        if value <= 0.0 {
            refuse!("the wavelength `{text}` is not positive; give a positive value");
        }
        let stated_unit = SpectralUnit::parse(&unit);
        if stated_unit.is_none() && !unit.is_empty() {
            refuse!("`{unit}` in `{text}` is not a known unit; use nm, um, mm, m, eV, THz or GHz");
        }
        Ok(Self { value, stated_unit })
    }

    fn unit(&self) -> SpectralUnit {
        self.stated_unit.unwrap_or(SpectralUnit::NANOMETRE)
    }

    fn is_length(&self) -> bool {
        matches!(self.unit(), SpectralUnit::Length(_))
    }

    fn wavelength_nm(&self) -> f64 {
        self.unit().wavelength_nm(self.value)
    }
}

impl fmt::Display for EvenRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let unit = if self.unit == SpectralUnit::NANOMETRE {
            ""
        } else {
            self.unit.name()
        };
        write!(formatter, "{}{unit}", exact(self.start))?;
        if self.count > 1 {
            write!(formatter, ":{}{unit}:{}", exact(self.stop), self.count)?;
        }
        Ok(())
    }
}

impl Wavelengths {
    fn from_ranges(ranges: Vec<EvenRange>) -> Result<Self> {
        let mut ends = Vec::new();
        let mut total: usize = 0;
        for range in &ranges {
            total = total.saturating_add(range.count);
            if total > limits::WAVELENGTHS {
                refuse_past_limit!(
                    "{total} wavelengths is past the limit of {}; split the sweep",
                    limits::WAVELENGTHS
                );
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
    ///
    /// # Errors
    /// Fails if an end is not a valid wavelength, or the count is 0 or too large.
    pub fn range(start_nm: f64, stop_nm: f64, count: usize) -> Result<Self> {
        Self::from_ranges(vec![EvenRange {
            start: start_nm,
            stop: stop_nm,
            count,
            unit: SpectralUnit::NANOMETRE,
        }])
    }

    /// Exactly these wavelengths.
    ///
    /// # Errors
    /// Fails if there is no wavelength, too many, or one that is not a valid length.
    pub fn list(wavelengths_nm: impl IntoIterator<Item = f64>) -> Result<Self> {
        let single = |value| EvenRange {
            start: value,
            stop: value,
            count: 1,
            unit: SpectralUnit::NANOMETRE,
        };
        Self::from_ranges(wavelengths_nm.into_iter().map(single).collect())
    }

    /// Several lists, one after another.
    ///
    /// # Errors
    /// Fails if there is no wavelength, or there are too many in all.
    pub fn concat(lists: impl IntoIterator<Item = Self>) -> Result<Self> {
        Self::from_ranges(lists.into_iter().flat_map(|list| list.ranges).collect())
    }

    /// How many wavelengths there are; at least one.
    pub fn count(&self) -> usize {
        self.ends.last().copied().unwrap_or_default()
    }

    /// The wavelengths in nm.
    pub fn iter(&self) -> impl Iterator<Item = f64> + '_ {
        self.ranges
            .iter()
            .flat_map(|range| (0..range.count).map(|position| range.at(position)))
    }

    pub(crate) fn at(&self, position: usize) -> f64 {
        let which = self.ends.partition_point(|end| *end <= position);
        let range = &self.ranges[which];
        let start = self.ends[which] - range.count;
        range.at(position - start)
    }

    pub(crate) fn span(&self) -> Span {
        let mut span = Span {
            shortest_nm: f64::INFINITY,
            longest_nm: 0.0,
        };
        for range in &self.ranges {
            for end_nm in [range.at(0), range.at(range.count - 1)] {
                span.shortest_nm = span.shortest_nm.min(end_nm);
                span.longest_nm = span.longest_nm.max(end_nm);
            }
        }
        span
    }

    /// One text for each range, which parses back to it.
    pub(crate) fn texts(&self) -> impl Iterator<Item = String> + '_ {
        self.ranges.iter().map(EvenRange::to_string)
    }
}

impl FromStr for Wavelengths {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_ranges(vec![EvenRange::parse(text)?])
    }
}

impl Serialize for Wavelengths {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.texts())
    }
}
