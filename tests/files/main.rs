//! The readers of users' files: cases, materials, points and simulated fields.

mod arrays;
mod axes;
mod balance;
mod cases;
mod columns;
mod damage;
mod front_ends;
mod layouts;
mod material_layouts;
mod materials;
mod meshes;
mod nothing_passed_over;
mod parts;
mod round_trip;
mod solvers;
mod sources;
mod spheres;
mod statements;
mod support;
mod surfaces;
mod tables;
mod verdicts;
mod vtk;
mod warnings;
