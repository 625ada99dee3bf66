//! Lets plain `cargo build` make a module that Python can load, on macOS too.

fn main() {
    pyo3_build_config::add_extension_module_link_args();
}
