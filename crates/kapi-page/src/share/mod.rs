//! Links, saved work, embedding and presenting.

mod code;
pub mod keeping;
pub mod link;
mod qr;
pub mod tools;
