//! One variable of a file of arrays, as its header describes it.

use crate::import::vocabulary::SkipReason;

/// Which axis of an array runs fastest in the file.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MemoryOrder {
    /// The last, as in NumPy.
    RowMajor,
    /// The first, as in MATLAB.
    ColumnMajor,
}

pub(super) struct ArrayEntry {
    /// With the structs or groups that it is in, parted by `/`.
    pub name: String,
    pub shape: Vec<usize>,
    pub order: MemoryOrder,
    pub content: EntryContent,
    pub unit: Option<String>,
    /// Why it cannot be read. That matters only if it is needed.
    pub damage: Option<String>,
    pub dimensions: Dimensions,
    pub scaling: Scaling,
    /// Why it is not used, if its reader knows that already.
    pub skipped: Option<SkipReason>,
    /// In a container that lets one array have several names.
    pub identity: Option<Identity>,
}

/// It is the same for all names of one array.
#[derive(PartialEq)]
pub(super) struct Identity {
    pub address: u64,
    /// Which field of a record, or which attribute, it is.
    pub member: String,
}

/// What a file says of the axes of one array.
#[derive(Clone, Default, PartialEq)]
pub(super) enum Dimensions {
    #[default]
    Unstated,
    /// It refers to other arrays for them, in a way that cannot be read.
    Unreadable,
    /// The names of each, in the order of the shape. It may have a label and any number of scales.
    Named(Vec<Vec<String>>),
    /// The same as 0, 1 or 2 for x, y or z, once the coordinates are known; nothing for any other.
    Spatial(Vec<Option<usize>>),
}

impl Dimensions {
    /// With one name for each.
    pub fn labelled(labels: impl IntoIterator<Item: Into<String>>) -> Self {
        Self::Named(labels.into_iter().map(|label| vec![label.into()]).collect())
    }
}

/// How netCDF turns a stored number into a value.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Scaling {
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    /// The stored numbers that mean NaN.
    pub missing: Vec<f64>,
}

impl Scaling {
    /// The offset is real, and so is not added to an imaginary part.
    pub fn unpack(&self, values: &mut [f64], is_imaginary: bool) {
        if *self == Self::default() {
            return;
        }
        let offset = self.offset.filter(|_| !is_imaginary).unwrap_or(0.0);
        for value in values {
            if self.missing.contains(value) {
                *value = f64::NAN;
            }
            *value = *value * self.scale.unwrap_or(1.0) + offset;
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum EntryContent {
    Real,
    Complex,
    /// A few real numbers that describe a group or an array.
    Attribute,
    /// Anything but numbers.
    Other,
}

impl EntryContent {
    pub fn numbers(is_complex: bool) -> Self {
        if is_complex {
            Self::Complex
        } else {
            Self::Real
        }
    }
}

impl ArrayEntry {
    pub fn new(name: String, shape: &[u64], order: MemoryOrder, content: EntryContent) -> Self {
        Self {
            name,
            shape: shape.iter().map(|length| *length as usize).collect(),
            order,
            content,
            unit: None,
            damage: None,
            dimensions: Dimensions::Unstated,
            scaling: Scaling::default(),
            skipped: None,
            identity: None,
        }
    }

    pub fn other(name: String) -> Self {
        Self::new(name, &[], MemoryOrder::RowMajor, EntryContent::Other)
    }

    /// One that is listed as unused, for this `reason`.
    pub fn skipped(name: String, reason: SkipReason) -> Self {
        Self {
            skipped: Some(reason),
            ..Self::other(name)
        }
    }

    /// The same for a `reason` that needs no warning.
    pub fn irrelevant(name: String, reason: &'static str) -> Self {
        Self::skipped(name, SkipReason::harmless(reason))
    }

    pub fn is_same_array(&self, other: &Self) -> bool {
        self.identity.is_some() && self.identity == other.identity
    }

    /// The number of elements. A false header may overflow any integer.
    pub fn len(&self) -> usize {
        self.shape.iter().copied().fold(1, usize::saturating_mul)
    }

    /// Its lengths other than 1, which MATLAB adds and drops at will.
    pub fn long_axes(&self) -> Vec<usize> {
        self.shape
            .iter()
            .copied()
            .filter(|length| *length != 1)
            .collect()
    }

    pub fn is_list(&self) -> bool {
        self.long_axes().len() <= 1
    }

    /// Where the file has an `element` that is counted with the last axis running fastest.
    pub fn offset_in_file(&self, mut element: usize) -> usize {
        if self.order == MemoryOrder::RowMajor {
            return element;
        }
        let mut offset = 0;
        for length in self.shape.iter().rev() {
            offset = offset * length + element % length;
            element /= length;
        }
        offset
    }

    /// The same bytes, as a program with the other memory order sees them.
    pub fn reverse_axes(&mut self) {
        self.shape.reverse();
        match &mut self.dimensions {
            Dimensions::Named(names) => names.reverse(),
            Dimensions::Spatial(axes) => axes.reverse(),
            Dimensions::Unstated | Dimensions::Unreadable => (),
        }
        self.order = match self.order {
            MemoryOrder::RowMajor => MemoryOrder::ColumnMajor,
            MemoryOrder::ColumnMajor => MemoryOrder::RowMajor,
        };
    }
}
