//! The readers of users' files: cases, materials, points and simulated fields.

mod arrays;
mod cases;
mod columns;
mod damage;
mod materials;
mod round_trip;
mod support;
