//! An array in any memory order, as NumPy has them.

use num_complex::Complex64;

use crate::base::error::{Result, refuse};

/// Real or complex numbers along three axes, with any strides. The last axis runs fastest over the
/// points; an array with fewer axes has leading ones of length 1.
#[derive(Clone, Copy, Debug)]
pub struct ArrayView<'a> {
    numbers: &'a [f64],
    first: usize,
    shape: [usize; 3],
    strides: [isize; 3],
    is_complex: bool,
}

impl<'a> ArrayView<'a> {
    /// Element (i, j, k) is `numbers[first + i strides[0] + j strides[1] + k strides[2]]`. If it
    /// `is_complex`, its imaginary part follows that.
    ///
    /// # Errors
    /// Fails if the array is empty, or an element would lie outside `numbers`.
    pub fn new(
        numbers: &'a [f64],
        first: usize,
        shape: [usize; 3],
        strides: [isize; 3],
        is_complex: bool,
    ) -> Result<Self> {
        let mut lowest = first as i128;
        let mut highest = lowest + i128::from(is_complex);
        let mut count: usize = 1;
        for (length, stride) in shape.into_iter().zip(strides) {
            let reach = (length as i128 - 1).saturating_mul(stride as i128);
            lowest = lowest.saturating_add(reach.min(0));
            highest = highest.saturating_add(reach.max(0));
            count = count.checked_mul(length).unwrap_or(0);
        }
        if count == 0 || lowest < 0 || highest >= numbers.len() as i128 {
            refuse!(
                "the shape {shape:?} with the strides {strides:?} from {first} does not fit \
                 {} numbers; correct them",
                numbers.len()
            );
        }
        Ok(Self {
            numbers,
            first,
            shape,
            strides,
            is_complex,
        }
        .merged())
    }

    /// With one axis in place of two wherever the strides allow, since that spares divisions.
    fn merged(mut self) -> Self {
        for _ in 0..2 {
            let [outer, middle, inner] = self.shape;
            let [outer_stride, middle_stride, inner_stride] = self.strides;
            let goes_on = inner_stride.checked_mul(inner as isize) == Some(middle_stride);
            if inner == 1 || middle == 1 || goes_on {
                let stride = if inner == 1 {
                    middle_stride
                } else {
                    inner_stride
                };
                self.shape = [1, outer, middle * inner];
                self.strides = [0, outer_stride, stride];
            }
        }
        self
    }

    pub(super) fn count(&self) -> usize {
        self.shape.iter().product()
    }

    /// Where a `point` is among the numbers.
    #[inline]
    fn index_of(&self, point: usize) -> usize {
        let [_, middle, inner] = self.shape;
        let offset = if point < inner {
            point as isize * self.strides[2]
        } else {
            let row = point / inner;
            (row / middle) as isize * self.strides[0]
                + (row % middle) as isize * self.strides[1]
                + (point % inner) as isize * self.strides[2]
        };
        self.first.wrapping_add_signed(offset)
    }

    #[inline]
    pub(super) fn number(&self, point: usize) -> Complex64 {
        self.number_at(self.index_of(point))
    }

    #[inline]
    fn number_at(&self, index: usize) -> Complex64 {
        if self.is_complex {
            Complex64::new(self.numbers[index], self.numbers[index + 1])
        } else {
            self.numbers[index].into()
        }
    }

    /// Fills both lists with the values of the points from `first` on.
    pub(super) fn copy_to(&self, first: usize, real: &mut [f64], imaginary: &mut [f64]) {
        let [_, _, inner] = self.shape;
        let mut done = 0;
        while done < real.len() {
            // Along the last axis the stride is constant.
            let end = real.len().min(done + inner - (first + done) % inner);
            let index = self.index_of(first + done);
            self.copy_run(index, &mut real[done..end], &mut imaginary[done..end]);
            done = end;
        }
    }

    /// From `place` on, along the last axis.
    fn copy_run(&self, mut index: usize, real: &mut [f64], imaginary: &mut [f64]) {
        let stride = self.strides[2];
        let slots = real.iter_mut().zip(imaginary);
        // The usual complex array needs no bounds checks.
        if self.is_complex && stride > 0 && stride % 2 == 0 {
            let (pairs, _) = self.numbers[index..].as_chunks::<2>();
            let in_run = pairs.iter().step_by(stride as usize / 2);
            for ((real, imaginary), pair) in slots.zip(in_run) {
                [*real, *imaginary] = *pair;
            }
            return;
        }
        for (real, imaginary) in slots {
            let value = self.number_at(index);
            *real = value.re;
            *imaginary = value.im;
            index = index.wrapping_add_signed(stride);
        }
    }
}
