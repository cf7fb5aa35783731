//! Tests of the real binary. They are one program, because linking each would take longer than
//! running it. Those marked `ignore` are the slow tier: `make test-slow`.

mod certification;
mod classes;
mod compression;
mod direct;
mod draws;
mod elements;
mod ends;
mod exports;
mod faults;
mod folders;
mod formulas;
mod genbgl;
mod graded;
mod inputs;
mod interface;
mod lattices;
mod linear_spaces;
mod mutations;
mod nauty;
mod orders;
mod other_systems;
mod parts;
mod pictures;
mod processors;
mod published;
mod questions;
mod rank4;
mod refusals;
mod resuming;
mod slurm;
mod stored;
mod support;
mod tables;
mod versions;
mod way_up;
