//! The library's source as text, with just enough parsing for rustfmt's output.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// One file, without its comments and unit tests.
#[derive(Clone)]
pub struct SourceFile {
    /// From `src`, without `mod` and `.rs`: `["model", "mie", "solver"]`.
    pub path: Vec<String>,
    pub code: String,
}

/// A method, and the type that it is added to.
pub struct Method {
    pub owner: String,
    pub name: String,
}

/// Every file of the library. The program, the crate's root and unit tests are left out.
pub fn library() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let mut files = Vec::new();
    for file in rust_files(&root) {
        let relative = file.strip_prefix(&root).unwrap().with_extension("");
        let parts = relative.iter().map(|part| part.to_str().unwrap());
        let path: Vec<&str> = parts.filter(|part| *part != "mod").collect();
        if !["cli", "lib", "main"].contains(&path[0]) && !path.contains(&"tests") {
            let text = std::fs::read_to_string(&file).unwrap();
            files.push(SourceFile::new(&path, &text));
        }
    }
    files
}

fn rust_files(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in folder.read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(rust_files(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            files.push(path);
        }
    }
    files
}

fn is_in_identifier(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// The identifier that `text` starts with.
fn identifier(text: &str) -> &str {
    text.split(|c| !is_in_identifier(c)).next().unwrap()
}

impl SourceFile {
    pub fn new(path: &[&str], text: &str) -> Self {
        let before_tests = text.split("#[cfg(test)]\nmod tests").next().unwrap();
        let mut code = String::new();
        for line in before_tests.lines() {
            if !line.trim_start().starts_with("//") {
                code.push_str(line);
                code.push('\n');
            }
        }
        Self {
            path: path.iter().map(|part| part.to_string()).collect(),
            code,
        }
    }

    pub fn layer(&self) -> &str {
        &self.path[0]
    }

    pub fn name(&self) -> String {
        self.path.join("/")
    }

    /// What it names through `crate::` or `super::`, as paths from the crate's root.
    pub fn imports(&self) -> BTreeSet<Vec<String>> {
        let mut imports = BTreeSet::new();
        for rest in self.code.split("crate::").skip(1) {
            imports.extend(paths(rest));
        }
        let mut rest = self.code.as_str();
        while let Some(start) = rest.find("super::") {
            rest = &rest[start..];
            let mut parent = self.path.clone();
            while let Some(after) = rest.strip_prefix("super::") {
                parent.pop();
                rest = after;
            }
            for path in paths(rest) {
                imports.insert([parent.clone(), path].concat());
            }
        }
        imports
    }

    /// The layers among them, other than its own.
    pub fn imported_layers(&self) -> BTreeSet<String> {
        let layers = self.imports().into_iter().map(|path| path[0].clone());
        layers.filter(|layer| layer != self.layer()).collect()
    }

    /// The names of its structs, enums, traits and aliases.
    pub fn types(&self) -> Vec<&str> {
        let mut types = Vec::new();
        for line in self.code.lines() {
            let declaration = match line.split_once(' ') {
                Some((visibility, rest)) if visibility.starts_with("pub") => rest,
                _ => line,
            };
            if let Some(("struct" | "enum" | "trait" | "type", rest)) = declaration.split_once(' ')
            {
                types.push(identifier(rest));
            }
        }
        types
    }

    /// The methods of its `impl` blocks.
    pub fn methods(&self) -> Vec<Method> {
        let mut methods = Vec::new();
        for block in self.code.split("\nimpl").skip(1) {
            let (heading, body) = block.split_once('{').unwrap();
            let body = body.split("\n}").next().unwrap();
            for rest in body.split(" fn ").skip(1) {
                methods.push(Method {
                    owner: owner(heading),
                    name: identifier(rest).to_owned(),
                });
            }
        }
        methods
    }

    /// Whether it calls `method` on any receiver, or names it after any type.
    pub fn calls(&self, method: &str) -> bool {
        self.code.match_indices(method).any(|(start, _)| {
            let before = &self.code[..start];
            let after = &self.code[start + method.len()..];
            let is_call = before.ends_with('.') && after.starts_with(['(', ':']);
            let is_path = before.ends_with("::") && identifier(after).is_empty();
            is_call || (is_path && !after.starts_with("::"))
        })
    }
}

/// `a::b` for `a::b;`, and `a::b::c` and `a::d` for `a::{b::c, d};`.
fn paths(text: &str) -> Vec<Vec<String>> {
    if let Some(list) = text.strip_prefix('{') {
        let list = list.split('}').next().unwrap();
        let items = list.split(',').map(str::trim);
        return items
            .filter(|item| !item.is_empty())
            .flat_map(paths)
            .collect();
    }
    let first = identifier(text);
    let Some(rest) = text[first.len()..].strip_prefix("::") else {
        return vec![vec![first.to_owned()]];
    };
    let mut longer = paths(rest);
    for path in &mut longer {
        path.insert(0, first.to_owned());
    }
    longer
}

/// `Wide` for `<S: Simd> Neg for lanes::Wide<S> `.
fn owner(heading: &str) -> String {
    let mut depth = 0;
    let mut outside_generics = String::new();
    for character in heading.replace("->", "").chars() {
        match character {
            '<' => depth += 1,
            '>' => depth -= 1,
            _ if depth == 0 => outside_generics.push(character),
            _ => {}
        }
    }
    let before_bounds = outside_generics.split("where").next().unwrap();
    let words = before_bounds.split(|c| !is_in_identifier(c));
    let last = words.rev().find(|word| !word.is_empty());
    last.unwrap_or_default().to_owned()
}
