//! A list of angles.

use std::str::FromStr;

use serde::Serialize;

use crate::base::error::{Error, Result, refuse, refuse_past_limit};

const MOST_ANGLES: usize = 1_000_000;

/// Angles in degrees. Parses from one value, from a list such as `0,90`, or from `START:STOP:COUNT`
/// with both ends included.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Angles(Vec<f64>);

fn check_count(count: usize) -> Result<()> {
    if !(1..=MOST_ANGLES).contains(&count) {
        refuse_past_limit!("{count} angles is outside the limit; give 1 to {MOST_ANGLES}");
    }
    Ok(())
}

impl Angles {
    /// From at least one finite angle.
    ///
    /// # Errors
    /// Fails if an angle is not finite, or there are none or too many.
    pub fn new(degrees: impl IntoIterator<Item = f64>) -> Result<Self> {
        let degrees: Vec<f64> = degrees.into_iter().collect();
        check_count(degrees.len())?;
        if let Some(angle) = degrees.iter().find(|angle| !angle.is_finite()) {
            refuse!("an angle is {angle}; give finite values in degrees");
        }
        Ok(Self(degrees))
    }

    /// `count` of them, evenly spaced from `start` to `stop`.
    ///
    /// # Errors
    /// Fails if an end is not finite, or `count` is 0, too large, or 1 for two different ends.
    pub fn range(start: f64, stop: f64, count: usize) -> Result<Self> {
        check_count(count)?;
        if count == 1 && start != stop {
            refuse!("one angle cannot run from {start} to {stop}; give a count of 2 or more");
        }
        let intervals = (count - 1).max(1) as f64;
        Self::new((0..count).map(|step| start + (stop - start) * step as f64 / intervals))
    }

    /// The values.
    pub fn degrees(&self) -> &[f64] {
        &self.0
    }
}

impl FromStr for Angles {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let malformed = || {
            Error::Invalid(format!(
                "`{text}` is no list of angles; give degrees like 90, 0,45,90 or 0:180:181"
            ))
        };
        let angle = |text: &str| {
            let number = text.trim().trim_end_matches("deg").trim_end_matches('°');
            number.parse::<f64>().map_err(|_| malformed())
        };
        match text.split(':').collect::<Vec<&str>>()[..] {
            [list] => Self::new(list.split(',').map(angle).collect::<Result<Vec<f64>>>()?),
            [start, stop, count] => {
                let count = count.trim().parse().map_err(|_| malformed())?;
                Self::range(angle(start)?, angle(stop)?, count)
            }
            _ => Err(malformed()),
        }
    }
}
