//! Tells the crate how it is compiled, so that a long run can say when it need not have been long.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-env=DENOTA_OPT_LEVEL={}", std::env::var("OPT_LEVEL").unwrap_or_default());
}
