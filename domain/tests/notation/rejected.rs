//! Mistakes in a definition are compiler errors, at the user's own line.

#[test]
#[ignore = "the texts are those of one version of the compiler; .ci/run runs it"]
fn mistakes_do_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/rejected/*.rs");
}
