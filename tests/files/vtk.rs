//! What VTK's files say beyond one plain mesh: ghosts, names of components, pieces in other files,
//! grids, and cells of order 3.

use anapole::{Decomposition, decompose};
use approx::assert_relative_eq;

use crate::meshes::in_nm;
use crate::support::*;

const CUBE: &str = "0 0 0 10 0 0 10 10 0 0 10 0 0 0 10 10 0 10 10 10 10 0 10 10";

fn array(name: &str, attributes: &str, values: &str) -> String {
    format!("<DataArray type='Float64' Name='{name}' {attributes}>{values}</DataArray>")
}

fn current(values: &str) -> String {
    array("J", "NumberOfComponents='3'", values)
}

fn file(kind: &str, attributes: &str, content: &str) -> String {
    format!(
        "<VTKFile type='{kind}' version='2.2'><{kind} {attributes}>{content}</{kind}></VTKFile>"
    )
}

/// One cell of VTK's type `kind`, with all `points` as its nodes.
fn one_cell(kind: u8, points: &str, on_points: &str, on_cell: &str) -> String {
    let count = points.split_whitespace().count() / 3;
    let nodes: Vec<String> = (0..count).map(|node| node.to_string()).collect();
    let cells = array("connectivity", "", &nodes.join(" "))
        + &array("offsets", "", &count.to_string())
        + &array("types", "", &kind.to_string());
    format!(
        "<Piece NumberOfPoints='{count}' NumberOfCells='1'><Points>{}</Points><Cells>{cells}</Cells>\
         <PointData>{on_points}</PointData><CellData>{on_cell}</CellData></Piece>",
        array("", "NumberOfComponents='3'", points)
    )
}

fn cube(on_cell: &str) -> String {
    one_cell(12, CUBE, "", on_cell)
}

fn vtu(pieces: &str) -> String {
    file("UnstructuredGrid", "", pieces)
}

fn read(text: &str) -> Decomposition {
    decompose_text(text, &in_nm()).unwrap()
}

/// ∫J dV of a real current, in A/m² times nm³.
fn total_current(result: &Decomposition, set: usize) -> [f64; 3] {
    let multipoles = &result.points[set].multipoles;
    multipoles
        .moments
        .p
        .map(|p| 1e27 * p.im * multipoles.wave.angular_frequency())
}

#[track_caller]
fn assert_total(result: &Decomposition, set: usize, expected: [f64; 3]) {
    assert_vector_close(
        total_current(result, set).map(Into::into),
        expected.map(Into::into),
        1e-10,
    );
}

#[test]
fn copies_and_hidden_cells_are_left_out_and_listed() {
    for (flags, cubes) in [(0, 2.0), (1, 1.0), (32, 1.0), (8, 1.0), (2 + 4 + 16, 2.0)] {
        let marked =
            |flags: u8| cube(&(current("1 0 0") + &array("vtkGhostType", "", &flags.to_string())));
        let result = read(&vtu(&(marked(0) + &marked(flags))));
        assert_total(&result, 0, [1000.0 * cubes, 0.0, 0.0]);
        assert_eq!(result.reading.unused.len(), usize::from(cubes == 1.0));
    }
    for (flags, cubes) in [(1, 2.0), (2, 1.0)] {
        let marks = array("vtkGhostType", "", &format!("0 0 0 {flags} 0 0 0 0"));
        let pieces = cube(&current("1 0 0")) + &one_cell(12, CUBE, &marks, &current("1 0 0"));
        assert_total(&read(&vtu(&pieces)), 0, [1000.0 * cubes, 0.0, 0.0]);
    }
}

#[test]
fn the_names_of_components_give_their_order_and_have_to_be_cartesian() {
    let named = |[first, second, third]: [&str; 3]| {
        let names = format!(
            "NumberOfComponents='3' ComponentName0='{first}' ComponentName1='{second}' ComponentName2='{third}'"
        );
        vtu(&cube(&array("J", &names, "1 2 3")))
    };
    assert_total(
        &read(&named(["Jz", "X", "j_y"])),
        0,
        [2000.0, 3000.0, 1000.0],
    );
    assert_total(&read(&named(["0", "1", "2"])), 0, [1000.0, 2000.0, 3000.0]);
    for names in [["r", "phi", "z"], ["x", "x", "z"]] {
        assert_refused(
            decompose_text(named(names), &in_nm()),
            &["not the Cartesian ones"],
        );
    }
}

#[test]
fn parts_add_up_and_steps_are_parameter_sets() {
    let folder = Folder::new();
    for (name, value) in [
        ("ranks/a.vtu", "1 0 0"),
        ("ranks/b.vtu", "0 2 0"),
        ("c.vtu", "0 0 3"),
    ] {
        folder.file(name, vtu(&cube(&current(value))));
    }
    let pieces = "<Piece Source='a.vtu'/><Piece Source='b.vtu'/>";
    let parallel = folder.file("ranks/all.pvtu", file("PUnstructuredGrid", "", pieces));
    assert_total(
        &decompose(parallel, &in_nm()).unwrap(),
        0,
        [1000.0, 2000.0, 0.0],
    );

    let collection = |entries: &[(u8, &str)]| {
        let entry =
            |(step, name): &(u8, &str)| format!("<DataSet timestep='{step}' file='{name}'/>");
        folder.file(
            "all.pvd",
            file(
                "Collection",
                "",
                &entries.iter().map(entry).collect::<String>(),
            ),
        )
    };
    let mut sweep = in_nm();
    sweep.import.wavelengths = at("600:700:2").import.wavelengths;
    let steps = collection(&[(5, "c.vtu"), (7, "ranks/all.pvtu"), (5, "ranks/a.vtu")]);
    let result = decompose(&steps, &sweep).unwrap();
    assert_total(&result, 0, [1000.0, 0.0, 3000.0]);
    assert_total(&result, 1, [1000.0, 2000.0, 0.0]);
    assert_eq!(result.points[1].parameters, "timestep=7");
    assert!(anapole::import::companion_files(&steps).contains(&folder.path("ranks/b.vtu")));

    let other_mesh = collection(&[(0, "c.vtu"), (1, "ranks/all.pvtu")]);
    assert_refused(decompose(other_mesh, &sweep), &["another mesh"]);
    for (entries, words) in [
        (&[(0, "c.vtu"), (0, "lost.vtu")], "`lost.vtu` is missing"),
        (&[(0, "ranks/a.vtu"), (0, "ranks/all.pvtu")], "listed twice"),
        (&[(0, "all.pvd"), (0, "c.vtu")], "listed twice"),
    ] {
        assert_refused(decompose(collection(entries), &in_nm()), &[words]);
    }
}

#[test]
fn grids_and_images_have_their_values_on_points_or_on_cells() {
    let on_points = format!(
        "<PointData>{}</PointData>",
        current(&"1 0 0 3 0 0 3 0 0 ".repeat(4))
    );
    let on_cells = format!("<CellData>{}</CellData>", current("2 0 0 3 0 0"));
    let axes = ["0 2 10", "0 5", "0 4"]
        .map(|nodes| array("any", "", nodes))
        .concat();
    for values in [&on_points, &on_cells] {
        let piece = |more: &str| format!("<Piece Extent='4 6 0 1 -1 0'>{values}{more}</Piece>");
        let rectilinear = file(
            "RectilinearGrid",
            "",
            &piece(&format!("<Coordinates>{axes}</Coordinates>")),
        );
        assert_total(
            &read(&rectilinear),
            0,
            [(2.0 * 2.0 + 8.0 * 3.0) * 20.0, 0.0, 0.0],
        );

        // The middle of the image is at y = 3.5 nm, and at y = 1 + 5 × 2 + 0.2 nm once it is turned.
        for (direction, centroid_nm) in [("1 0 0 0 1 0 0 0 1", 3.5), ("0 -1 0 1 0 0 0 0 1", 11.2)] {
            let frame = format!("Origin='0 1 0' Spacing='2 5 4' Direction='{direction}'");
            let result = read(&file("ImageData", &frame, &piece("")));
            assert_total(&result, 0, [200.0, 0.0, 0.0]);
            // M_z = -∫ y J_x dV / 2. A linear current has its centroid a little further out.
            let found_nm = -2e36 * result.points[0].multipoles.moments.m[2].re / 200.0;
            assert_relative_eq!(found_nm, centroid_nm, max_relative = 1e-2);
        }
    }
}

/// The parametric coordinates of the nodes in thirds, as VTK 9 gives them.
const TETRAHEDRON: &str =
    "000 300 030 003 100 200 210 120 020 010 001 002 201 102 021 012 101 111 011 110";
const WEDGE: &str = "000 300 030 003 303 033 100 200 210 120 020 010 103 203 213 123 023 013 001 002 301 302 \
    031 032 110 113 101 201 102 202 211 121 212 122 021 011 022 012 111 112";
const HEXAHEDRON: &str = "000 300 330 030 003 303 333 033 100 200 310 320 130 230 010 020 103 203 313 323 133 233 \
    013 023 001 002 301 302 331 332 031 032 011 021 012 022 311 321 312 322 101 201 102 202 \
    131 231 132 232 110 210 120 220 113 213 123 223 111 211 121 221 112 212 122 222";

/// The cell 3 nm wide, with J = (r³, r s t, t² s) in its parametric coordinates.
fn cubic_cell(kind: u8, nodes: &[&str]) -> String {
    let mut points = String::new();
    let mut values = String::new();
    for node in nodes {
        let [r, s, t] = [0, 1, 2].map(|axis| f64::from(node.as_bytes()[axis] - b'0') / 3.0);
        points += &format!("{} {} {} ", 3.0 * r, 3.0 * s, 3.0 * t);
        values += &format!("{} {} {} ", r.powi(3), r * s * t, t * t * s);
    }
    vtu(&one_cell(kind, &points, &current(&values), ""))
}

#[test]
fn cells_of_order_three_integrate_a_cubic_current_exactly() {
    // Over a simplex of n dimensions, r^a s^b t^c gives a! b! c! / (a + b + c + n)!.
    for (kind, nodes, integrals) in [
        (71, TETRAHEDRON, [1.0 / 120.0, 1.0 / 720.0, 1.0 / 360.0]),
        (73, WEDGE, [1.0 / 20.0, 1.0 / 48.0, 1.0 / 18.0]),
        (72, HEXAHEDRON, [1.0 / 4.0, 1.0 / 8.0, 1.0 / 6.0]),
    ] {
        let nodes: Vec<&str> = nodes.split_whitespace().collect();
        assert_total(
            &read(&cubic_cell(kind, &nodes)),
            0,
            integrals.map(|integral| 27.0 * integral),
        );
    }
}

#[test]
fn a_hexahedron_from_before_vtk_9_has_two_edges_exchanged() {
    let mut nodes: Vec<&str> = HEXAHEDRON.split_whitespace().collect();
    nodes[28..32].rotate_left(2);
    let old = cubic_cell(72, &nodes).replace("version='2.2'", "version='1.0'");
    assert_total(&read(&old), 0, [27.0 / 4.0, 27.0 / 8.0, 27.0 / 6.0]);
}

#[test]
fn sizes_are_checked_before_anything_is_unpacked() {
    let piece = cube(&current("1 0 0"));
    let huge = piece.replace("NumberOfPoints='8'", "NumberOfPoints='20000000'");
    assert_refused(
        decompose_text(vtu(&huge.repeat(2)), &in_nm()),
        &["40000000 points", "limit"],
    );
    let endless = piece.replace(">8<", ">4000000000<");
    assert_refused(
        decompose_text(vtu(&endless), &in_nm()),
        &["offset of cell 0"],
    );
    let image = file("ImageData", "", "<Piece Extent='0 9999 0 9999 0 9999'/>");
    assert_refused(decompose_text(image, &in_nm()), &["Extent", "limit"]);
}

#[test]
fn comsols_descriptions_and_numbered_interfaces_are_known() {
    let mut options = in_nm();
    options.import.material = "2".parse().ok();
    let with_names = |name: &dyn Fn(char) -> [String; 2]| {
        let arrays =
            ['x', 'y', 'z'].map(|axis| name(axis).map(|name| array(&name, "", "1")).concat());
        vtu(&cube(&arrays.concat()))
    };
    let described = with_names(&|axis| {
        [
            format!("Electric_field,_{axis}-component"),
            format!("imag(emw2.E{axis})"),
        ]
    });
    let result = decompose_text(&described, &options).unwrap();
    // E is 1 - i in exp(-iωt), and P is in phase with it.
    let p = result.points[0].multipoles.moments.p[0];
    assert_relative_eq!(p.im / p.re, -1.0, max_relative = 1e-12);
    let real_alone = described.replace("imag(", "other(");
    assert_refused(decompose_text(real_alone, &options), &["no imaginary part"]);

    let own = with_names(&|axis| ["a", "b"].map(|part| format!("Total,_{axis},_{part}")));
    for axis in ['x', 'y', 'z'] {
        for (part, name) in [("re", "a"), ("im", "b")] {
            options.import.assignments.push(
                format!("E{axis}_{part}=Total,_{axis},_{name}")
                    .parse()
                    .unwrap(),
            );
        }
    }
    assert_eq!(
        decompose_text(own, &options).unwrap().points[0]
            .multipoles
            .moments
            .p[0],
        p.conj()
    );
}
