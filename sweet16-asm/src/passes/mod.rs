//! The passes, which `api::pipeline` calls in turn. Each one's signature says what it reads (`&`)
//! and what it changes (`&mut`). All report through the `Context` and carry on.

pub(crate) mod bare;
pub(crate) mod basic_calls;
pub(crate) mod call_stubs;
pub(crate) mod check;
pub(crate) mod emit;
pub(crate) mod equates;
pub(crate) mod far;
pub(crate) mod layout;
pub(crate) mod link;
pub(crate) mod mistakes;
pub(crate) mod modules;
pub(crate) mod place;
pub(crate) mod rust_data;
pub(crate) mod segments;
