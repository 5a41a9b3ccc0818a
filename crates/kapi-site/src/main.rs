//! One WebAssembly module, which starts as the page in a window and as the worker in a worker.
//!
//! The two share no memory and call nothing of each other's. But both need the parser and much of
//! the standard library, and a second copy of those would take a quarter of the site's size budget.

fn main() {
    if web_sys::window().is_some() {
        kapi_page::start();
    } else {
        kapi_worker::start();
    }
}
