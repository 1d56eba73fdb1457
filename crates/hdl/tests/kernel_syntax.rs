//! rust-hdl drops a match arm's guard and reads `0..=n` as `0..n`, both in silence. No kernel has either.

use std::{
    fs,
    path::{Path, PathBuf},
};

use syn::visit::{self, Visit};

#[derive(Default)]
struct Findings {
    kernels: usize,
    in_a_kernel: bool,
    mistranslated: Vec<&'static str>,
}

impl Visit<'_> for Findings {
    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.in_a_kernel = function.attrs.iter().any(|it| it.path().is_ident("hdl_gen"));
        self.kernels += usize::from(self.in_a_kernel);
        visit::visit_impl_item_fn(self, function);
        self.in_a_kernel = false;
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        if self.in_a_kernel && arm.guard.is_some() {
            self.mistranslated.push("a match guard");
        }
        visit::visit_arm(self, arm);
    }

    fn visit_range_limits(&mut self, limits: &syn::RangeLimits) {
        if self.in_a_kernel && matches!(limits, syn::RangeLimits::Closed(_)) {
            self.mistranslated.push("`..=`");
        }
    }
}

fn findings_in(source: &str) -> Findings {
    let mut findings = Findings::default();
    findings.visit_file(&syn::parse_file(source).unwrap());
    findings
}

fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .flat_map(|path| if path.is_dir() { sources_in(&path) } else { vec![path] })
        .filter(|path| path.extension().is_some_and(|ending| ending == "rs"))
        .collect()
}

#[test]
fn no_kernel_has_what_rust_hdl_mistranslates() {
    let mut kernels = 0;
    for path in sources_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src")) {
        let source = fs::read_to_string(&path).unwrap();
        let (findings, path) = (findings_in(&source), path.display());
        assert!(findings.mistranslated.is_empty(), "{path} has {:?}", findings.mistranslated);
        let written = source.lines().filter(|line| line.trim() == "#[hdl_gen]").count();
        assert_eq!(findings.kernels, written, "{path} has a kernel that this test cannot see");
        kernels += written;
    }
    assert!(kernels > 50);
}

#[test]
fn both_are_found_in_a_kernel_and_allowed_elsewhere() {
    let function =
        "fn update(&mut self) { for i in 0..=3 { match i { 0 if self.on => {} _ => {} } } }";
    let in_a_kernel = findings_in(&format!("impl Logic for It {{ #[hdl_gen] {function} }}"));
    assert_eq!(in_a_kernel.mistranslated, ["`..=`", "a match guard"]);
    assert!(findings_in(&format!("impl It {{ {function} }}")).mistranslated.is_empty());
}
