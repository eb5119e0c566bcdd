//! The layout that `docs/architecture.md` describes.

mod source_tree;

use std::collections::{BTreeMap, BTreeSet};

use source_tree::{SourceFile, library};

/// The folders of `src`, from the bottom up.
const BASE: &[&str] = &["base", "math", "model"];
const ANALYTIC: &[&str] = &["analytic"];
const NUMERICAL: &[&str] = &["numeric", "import"];
const TOP: &[&str] = &["analysis", "output"];

fn within<'a>(files: &'a [SourceFile], layers: &[&str]) -> Vec<&'a SourceFile> {
    let is_inside = |file: &&SourceFile| layers.contains(&file.layer());
    files.iter().filter(is_inside).collect()
}

/// What the files in `folder` import from outside it, like `base/error`.
fn imports_of(folder: &str) -> BTreeSet<String> {
    let mut imports = BTreeSet::new();
    let mut files = library();
    files.retain(|file| file.name().starts_with(folder));
    assert!(!files.is_empty(), "there is no {folder}");
    for import in files.iter().flat_map(SourceFile::imports) {
        imports.insert(import[..import.len().min(2)].join("/"));
    }
    imports.retain(|import| !import.starts_with(folder));
    imports
}

/// The methods that a wing adds to the base's types, which others could call without any import.
fn methods_added_by(files: &[SourceFile], wing: &[&str]) -> BTreeSet<String> {
    let base = within(files, BASE);
    let base_types: Vec<&str> = base.iter().flat_map(|file| file.types()).collect();
    let mut added = BTreeSet::new();
    for file in within(files, wing) {
        for method in file.methods() {
            if base_types.contains(&method.owner.as_str()) {
                added.insert(method.name);
            }
        }
    }
    added
}

/// Every place where a wing, or the base, reaches into a wing that it must not know.
fn breaches_of_independence(files: &[SourceFile]) -> Vec<String> {
    let mut breaches = Vec::new();
    for (wing, other) in [(NUMERICAL, ANALYTIC), (ANALYTIC, NUMERICAL)] {
        let forbidden = [other, TOP].concat();
        let methods = methods_added_by(files, &forbidden);
        assert!(methods.len() > 3, "the methods of {other:?} were not found");
        for file in within(files, &[wing, BASE].concat()) {
            for layer in file.imported_layers() {
                if forbidden.contains(&layer.as_str()) {
                    breaches.push(format!("{} imports {layer}", file.name()));
                }
            }
            for method in methods.iter().filter(|method| file.calls(method)) {
                breaches.push(format!("{} calls {method}", file.name()));
            }
        }
    }
    for file in within(files, NUMERICAL) {
        if file.code.contains(".scattering") || file.calls("coefficients") {
            breaches.push(format!("{} reads the Mie coefficients", file.name()));
        }
    }
    breaches
}

#[test]
fn the_two_wings_know_nothing_of_each_other() {
    assert_eq!(breaches_of_independence(&library()), [""; 0]);
}

#[test]
fn a_planted_breach_of_independence_is_found_however_it_is_written() {
    let field = "numeric/field/planted";
    let plants = [
        (field, "self.closed_forms(expansion)", "calls closed_forms"),
        (
            field,
            "other\n    .closed_forms(expansion)",
            "calls closed_forms",
        ),
        (
            field,
            "Self::closed_forms(self, expansion)",
            "calls closed_forms",
        ),
        (
            field,
            "list.map(Solution::closed_forms)",
            "calls closed_forms",
        ),
        (
            field,
            "super::super::super::analytic::closed_form::terms()",
            "imports analytic",
        ),
        (field, "self.coefficients()", "reads the Mie coefficients"),
        (
            "import/planted",
            "crate::analytic::spectrum::spectrum()",
            "imports analytic",
        ),
        (
            "analytic/planted",
            "self.multipoles(expansion, tolerance)",
            "calls multipoles",
        ),
        (
            "analytic/planted",
            "use crate::{model, numeric};",
            "imports numeric",
        ),
        (
            "model/mie/planted",
            "self.efficiencies()",
            "calls efficiencies",
        ),
    ];
    for (name, line, breach) in plants {
        let text = format!("\nimpl Solution {{\n    fn planted(&self) {{\n{line}\n    }}\n}}");
        let path: Vec<&str> = name.split('/').collect();
        let mut files = library();
        files.push(SourceFile::new(&path, &text));
        assert_eq!(
            breaches_of_independence(&files),
            [format!("{name} {breach}")]
        );
    }
}

#[test]
fn imports_run_downward() {
    let order = [BASE, ANALYTIC, NUMERICAL, TOP].concat();
    for file in library() {
        let height = order.iter().position(|layer| *layer == file.layer());
        let below = &order[..height.expect("every file lies in the folder of a layer")];
        for layer in file.imported_layers() {
            assert!(
                below.contains(&layer.as_str()),
                "{} imports {layer}",
                file.name()
            );
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let files = library();
    let names: BTreeSet<String> = files.iter().map(SourceFile::name).collect();
    // A folder counts as one towards its neighbours.
    let mut needs: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for file in &files {
        for import in file.imports() {
            let common = import.iter().zip(&file.path);
            let depth = common.take_while(|(left, right)| left == right).count() + 1;
            if depth > file.path.len() {
                continue;
            }
            let importer = file.path[..depth].join("/");
            let imported = import[..depth.min(import.len())].join("/");
            assert!(
                depth <= import.len() && names.contains(&imported),
                "{} takes {imported} from the file that declares it",
                file.name()
            );
            needs.entry(importer).or_default().insert(imported);
        }
    }
    assert!(needs.len() > 50);
    // Take away whatever needs nothing that is left. Only circles survive that.
    loop {
        let left: BTreeSet<String> = needs.keys().cloned().collect();
        needs.retain(|_, needed| !needed.is_disjoint(&left));
        if needs.len() == left.len() {
            break;
        }
    }
    assert!(needs.is_empty(), "{needs:#?}");
}

#[test]
fn the_cubature_and_the_plots_know_no_optics_and_the_kernels_no_mie_theory() {
    for import in imports_of("math/cubature") {
        assert!(
            import.starts_with("base/") || import == "math/gauss",
            "{import}"
        );
    }
    assert!(imports_of("output/plot").is_empty());
    for folder in ["numeric/multipole", "numeric/source", "import"] {
        assert!(!imports_of(folder).contains("model/mie"), "{folder}");
    }
    assert!(imports_of("numeric/field").contains("model/mie"));
}

#[test]
fn a_file_is_read_in_three_steps_that_do_not_look_ahead() {
    let steps = ["import/formats", "import/variables", "import/resolve"];
    for (number, step) in steps.iter().enumerate() {
        for later in &steps[number + 1..] {
            assert!(!imports_of(step).contains(*later), "{step} imports {later}");
        }
    }
    assert!(imports_of("import/resolve").contains("import/variables"));
}

#[test]
fn the_library_spells_flags_in_one_place() {
    for file in library() {
        for rest in file.code.split("--").skip(1) {
            let is_flag = rest.starts_with(|next: char| next.is_ascii_lowercase());
            assert!(!is_flag, "{} has --{:.20}", file.name(), rest);
        }
    }
}

#[test]
fn the_library_never_prints() {
    for file in library() {
        for word in ["print!", "println!", "dbg!", "stdout", "stderr"] {
            assert!(!file.code.contains(word), "{} has {word}", file.name());
        }
    }
}
