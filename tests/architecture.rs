//! The layout that `docs/architecture.md` describes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

const BASE: &[&str] = &["error", "lanes", "sweep", "text", "special", "case", "mie"];
const NUMERICAL: &[&str] = &["cubature", "multipole", "field", "import"];
const ANALYTIC: &[&str] = &["closed_form", "spectrum"];
const TOP: &[&str] = &["verify", "decompose", "plot", "report", "paper"];

fn files(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

/// A module's code, without comments and unit tests.
fn code(module: &str) -> String {
    let read =
        |path: PathBuf| std::fs::read_to_string(path).unwrap().split("#[cfg(test)]\nmod ").next().unwrap().to_owned();
    let text: String =
        files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(module)).into_iter().map(read).collect();
    text.lines().filter(|line| !line.trim_start().starts_with("//")).flat_map(|line| [line, "\n"]).collect()
}

fn identifier(text: &str) -> String {
    text.chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
}

fn imports(module: &str) -> BTreeSet<String> {
    let code = code(module);
    assert!(!code.contains("super::super"), "{module} hides an import");
    code.split("crate::").skip(1).map(identifier).filter(|name| name != module).collect()
}

/// The methods that a wing adds to `Solution`, which the other could call without any import.
fn methods_on_solution(wing: &[&str]) -> Vec<String> {
    let code: String = wing.iter().map(|module| code(module)).collect();
    let blocks = code.split("\nimpl Solution {").skip(1).map(|block| block.split("\n}").next().unwrap());
    blocks.flat_map(|block| block.split(" fn ").skip(1).map(identifier)).collect()
}

#[test]
fn imports_run_downward() {
    let order = [BASE, NUMERICAL, ANALYTIC, TOP].concat();
    let declared =
        code("lib").lines().filter_map(|line| line.strip_prefix("mod ").map(identifier)).collect::<BTreeSet<_>>();
    assert_eq!(declared, order.iter().map(|name| name.to_string()).collect());
    for (place, module) in order.iter().enumerate() {
        for import in imports(module) {
            assert!(order[..place].contains(&import.as_str()), "{module} imports {import}");
        }
    }
}

#[test]
fn the_two_wings_know_nothing_of_each_other() {
    for (wing, other) in [(&[NUMERICAL, BASE].concat(), ANALYTIC), (&[ANALYTIC, BASE].concat(), NUMERICAL)] {
        let methods = methods_on_solution(other);
        assert!(methods.len() > 3);
        for module in wing {
            assert!(
                imports(module).iter().all(|import| !other.contains(&import.as_str())),
                "{module} imports the other wing"
            );
            let code = code(module);
            for call in methods
                .iter()
                .flat_map(|method| ["solution.", "Solution::"].map(|receiver| format!("{receiver}{method}(")))
            {
                assert!(!code.contains(&call), "{module} calls {call}");
            }
        }
    }
    for module in NUMERICAL {
        assert!(
            !code(module).contains(".scattering") && !code(module).contains(".coefficients()"),
            "{module} reads the Mie coefficients"
        );
    }
}

#[test]
fn the_cubature_and_the_plots_know_no_optics_and_the_kernels_no_mie_theory() {
    assert_eq!(imports("cubature"), BTreeSet::from(["error".to_owned()]));
    assert!(imports("plot").is_empty());
    assert!(!imports("multipole").contains("mie") && !imports("import").contains("mie"));
}

#[test]
fn the_library_never_prints() {
    for module in [BASE, NUMERICAL, ANALYTIC, TOP].concat() {
        assert!(
            ["print!", "println!", "dbg!", "stdout", "stderr"].iter().all(|word| !code(module).contains(word)),
            "{module}"
        );
    }
}
