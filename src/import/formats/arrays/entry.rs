//! One variable of a file of arrays, as its header describes it.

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
        }
    }

    pub fn other(name: String) -> Self {
        Self::new(name, &[], MemoryOrder::RowMajor, EntryContent::Other)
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
        self.order = match self.order {
            MemoryOrder::RowMajor => MemoryOrder::ColumnMajor,
            MemoryOrder::ColumnMajor => MemoryOrder::RowMajor,
        };
    }
}
