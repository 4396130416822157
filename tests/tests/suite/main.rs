//! The tests are modules of one program, which links once.

mod pipeline;
