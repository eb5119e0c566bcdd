//! What a table of text says about itself: arithmetic, units, frames, counts and footers. And the
//! advice on a table that cannot be read, which must not lead to a wrong field.

use anapole::{Case, Complex64, Layer, Material, Sphere, case_warnings, decompose};

use crate::arrays::npz;
use crate::support::*;

fn material(text: &str) -> anapole::Result<Material> {
    Folder::new()
        .file("table.txt", text)
        .to_string_lossy()
        .parse()
}

#[track_caller]
fn assert_index(text: &str, expected: Complex64) {
    let index = material(text).unwrap().index_at(500.0).unwrap();
    assert!((index - expected).norm() < 1e-12, "{index} from\n{text}");
}

fn warnings_of(text: &str) -> String {
    let sphere = Sphere::new([Layer::new(50.0, material(text).unwrap())], 1.0).unwrap();
    case_warnings(&Case::new(sphere, "500".parse().unwrap())).concat()
}

#[test]
fn arithmetic_in_a_materials_header_is_undone_or_refused() {
    for text in [
        "wave(um) Re(n)-1 Im(n)\n0.5 1 0.25\n",
        "wavelength_nm,n − 1,k\n500,1,0.25\n",
        "wavelength_nm,eps_1-1,eps_2\n500,2.9375,1\n",
        "wavelength_nm,eps1,-eps2\n500,3.9375,-1\n",
        "wavelength_nm,n-Si,k\n500,2,0.25\n",
    ] {
        assert_index(text, INDEX);
    }
    for name in [
        "k (x1000)",
        "k*100",
        "k/2",
        "log k",
        "k (1e3)",
        "k^2",
        "1-k",
    ] {
        assert_refused(
            material(&format!("wavelength_nm,n,{name}\n500,2,3\n")),
            &[name, "convert"],
        );
    }
}

#[test]
fn a_material_may_be_written_in_many_ways() {
    for text in [
        "w(micron) Re(m) Im(m)\n0.5 2 0.25\n",
        "wavelength_nm,ϵ1,ϵ2\n500,3.9375,1\n",
        "wavelength_nm,n\n400,2\n600,2+0.5i\n",
        "# wavelength_um eps\n(0.5+0j) (3.9375+1j)\n",
        "wavelength_nm\tn\tk\n400\t\t2\t0\n600\t2\t\t\t0.5\n700\t2\t0\n",
        "wavelength_nm n k\n1\n500 2 0.25\n",
        "wavelength_nm,n,k,notes\n500,2,0.25,\n\nMeasured in 2001, see page 3\n",
        "wavelength_nm,n,k\n300,NaN,NaN\n500,2,0.25\n",
    ] {
        assert_index(text, INDEX);
    }
    assert_refused(
        material("wavelength_nm n k\n3\n500 2 0\n600 2 0\n"),
        &["2 rows", "announces 3"],
    );
    assert_refused(material("wavelength_nm,n,k\n500,2+1i,0\n"), &["complex"]);
    assert_refused(
        material("wavelength_nm;n;k\n400;2.1;0\n500;2.2;0\n600;2,3;0\n"),
        &["line 4"],
    );
}

#[test]
fn a_real_part_alone_and_a_repeated_wavelength_draw_warnings() {
    assert!(warnings_of("wavelength_nm,n_re\n500,2\n").contains("taken to be lossless"));
    assert_eq!(warnings_of("wavelength_nm,n\n500,2\n"), "");
    let merged = "wavelength_nm,n,k\n500,1.99,0.25\n500,2.01,0.25\n";
    assert!(warnings_of(merged).contains("more than once"));
    assert_index(merged, INDEX);
    assert_refused(material(&merged.replace("2.01", "2.5")), &["twice"]);
}

const HEADER: &str = "x_nm,y_nm,z_nm,Ex_re,Ex_im,Ey_re,Ey_im,Ez_re,Ez_im,eps_re,eps_im";

/// The ellipsoid, with its lengths in `unit_nm` and each component of E as two numbers.
fn ellipsoid(
    header: &str,
    unit_nm: f64,
    pair: fn(Complex64) -> [f64; 2],
    delimiter: &str,
) -> String {
    let cells = |node: Node| {
        let position = node.position.map(|nm| nm / unit_nm);
        let eps = [node.permittivity.re, node.permittivity.im];
        reals([&position[..], node.e.map(pair).as_flattened(), &eps].concat())
    };
    table(header, nodes(), cells, delimiter)
}

fn parts(value: Complex64) -> [f64; 2] {
    [value.re, value.im]
}

#[track_caller]
fn assert_read(text: &str) {
    assert_is_the_ellipsoid(&decompose_text(text, &at("600")).unwrap());
}

#[test]
fn a_field_may_have_a_count_a_remark_a_footer_aligning_tabs_and_an_empty_column() {
    let plain = ellipsoid(HEADER, 1.0, parts, ",");
    let under_header = |line: &str| plain.replacen('\n', &format!("\n{line}\n"), 1);
    assert_read(&under_header("336"));
    assert_read(&under_header("# z runs fastest, then y, then x"));
    assert_read(&plain.replace(',', "\t\t"));
    assert_read(&plain.replace('\n', ",\n").replacen(",\n", ",notes\n", 1));
    assert_refused(
        decompose_text(under_header("337"), &at("600")),
        &["337", "truncated"],
    );

    let signed = decompose_text(format!("{plain}End of the export\n"), &at("600")).unwrap();
    assert!(signed.reading.unused[0].name.contains("End of the export"));
    let interrupted = format!("{plain}End of the export\n99,0,0,1,0,0,0,0,0,1,0\n");
    assert_refused(decompose_text(interrupted, &at("600")), &["line 338"]);
}

#[test]
fn a_size_and_a_phase_make_a_field_if_the_phase_has_a_unit() {
    let header = |size: &str, phase: &str| {
        let names = ["x", "y", "z"].map(|axis| format!("{size},{phase}").replace('?', axis));
        format!("x_nm,y_nm,z_nm,{},eps_re,eps_im", names.join(","))
    };
    let in_degrees = |value: Complex64| [value.norm(), value.arg().to_degrees()];
    assert_read(&ellipsoid(
        &header("|E?|", "E?_phase (deg)"),
        1.0,
        in_degrees,
        ",",
    ));
    let in_radians = |value: Complex64| [1e-3 * value.norm(), value.arg()];
    assert_read(&ellipsoid(
        &header("abs(E?) (kV/m)", "arg(E?) [rad]"),
        1.0,
        in_radians,
        ",",
    ));
    let bare = ellipsoid(&header("E?_mag", "E?_phase"), 1.0, in_degrees, ",");
    assert_refused(decompose_text(bare, &at("600")), &["`Ex_phase`", "(deg)"]);
}

#[test]
fn cst_is_known_by_its_units_which_may_be_inches() {
    let header = "x [mil] y [mil] z [mil] ExRe [V/m] ExIm [V/m] EyRe [V/m] EyIm [V/m] EzRe [V/m] \
                  EzIm [V/m] eps_re eps_im";
    let text = ellipsoid(header, 25_400.0, parts, " ");
    assert_eq!(
        decompose_text(&text, &at("600")).unwrap().reading.layout,
        "CST ASCII"
    );
    let mut options = at("600");
    options.import.time_convention = "physics".parse().ok();
    assert_is_the_ellipsoid(&decompose_text(&text, &options).unwrap());
    // Without brackets, `in` is no unit.
    assert_read(
        &ellipsoid(HEADER, 1.0, parts, ",")
            .replace('\n', ",0\n")
            .replacen(",0\n", ",x_in\n", 1),
    );
}

#[test]
fn hfss_has_its_rows_in_the_unit_that_fits_its_box() {
    let volume_nm3 = |side: &str| {
        let mut text = "Grid Output Min: [0mm 0mm 0mm] Max: [2mm 2mm 2mm] Grid Size: [2mm 2mm 2mm] Unit: \"mm\"\n\
                        X, Y, Z, Complex Vector data \"<Jx,Jy,Jz>\"\n".to_owned();
        for corner in 0..8 {
            let [x, y, z] = [1, 2, 4].map(|bit| if corner & bit == 0 { "0" } else { side });
            text += &format!("{x} {y} {z} 1 1 0 0 0 0\n");
        }
        decompose_text(text, &at("1GHz")).map(|result| result.points[0].volume_nm3.unwrap())
    };
    for side in ["2", "0.002"] {
        assert!((volume_nm3(side).unwrap() / 64e18 - 1.0).abs() < 1e-12);
    }
    assert_refused(volume_nm3("20"), &["outside Min and Max"]);
}

#[test]
fn feko_is_refused_in_a_local_frame() {
    let text = std::fs::read_to_string(fixture("layouts/feko_near_field.efe")).unwrap();
    let with = |line: &str| {
        let text = text.replace("#Result Type", &format!("{line}\n#Result Type"));
        decompose_text(
            text,
            &options(|options| options.import.material = "2".parse().ok()),
        )
    };
    assert!(with("#Origin: (0.0E+00, 0.0E+00, 0.0E+00)\n#U-Vector: (1, 0, 0)").is_ok());
    assert_refused(with("#Origin: (1.0E-08, 0, 0)"), &["local frame"]);
    assert_refused(with("#VVector: (0, 0, 1)"), &["local frame"]);
}

#[test]
fn a_wide_interval_is_named_and_offset_lattices_are_refused() {
    let block = |xs: &[f64], y_nm: f64| {
        let mut rows = String::new();
        for x in xs {
            for node in 0..16 {
                rows += &format!(
                    "{x},{},{},1i,0,0\n",
                    y_nm + 10.0 * f64::from(node / 4),
                    10 * (node % 4)
                );
            }
        }
        rows
    };
    let with_second = |y_nm| {
        format!(
            "x_nm,y_nm,z_nm,Jx,Jy,Jz\n{}{}",
            block(&[0.0, 10.0, 20.0], 0.0),
            block(&[50.0, 60.0, 70.0], y_nm)
        )
    };
    let warnings = decompose_text(with_second(0.0), &at("6000"))
        .unwrap()
        .warnings;
    assert!(warnings[0].contains("from x = 20 to 50 nm"), "{warnings:?}");
    assert_refused(
        decompose_text(with_second(5.0), &at("6000")),
        &["offset from each other"],
    );
}

#[test]
fn a_meshgrid_shows_the_order_of_a_square_grid() {
    // NumPy's default has y first. J_x grows along the second index, which is x.
    let along_second: Vec<f64> = (0..8).map(|node| f64::from(node / 2 % 2)).collect();
    let read = |shapes: [&str; 3], more: &[(&str, &str, Vec<f64>)]| {
        let mut arrays = more.to_vec();
        arrays.extend(
            ["x_nm", "y_nm", "z_nm"]
                .into_iter()
                .zip(shapes)
                .map(|(name, shape)| (name, shape, vec![0.0, 1.0])),
        );
        arrays.push(("Jx", "2, 2, 2", along_second.clone()));
        arrays.extend(["Jy", "Jz"].map(|name| (name, "2, 2, 2", vec![0.0; 8])));
        decompose(Folder::new().file("f.npz", npz(&arrays)), &at("600"))
    };
    let m = read(["1, 2, 1", "2, 1, 1", "1, 1, 2"], &[]).unwrap().points[0]
        .multipoles
        .moments
        .m;
    assert!((m[2].re / m[1].re + 1.0).abs() < 1e-12, "{m:?}");
    assert_refused(
        read(["2,"; 3], &[("grid_x", "2, 2, 2", along_second.clone())]),
        &["`grid_x`", "yxz"],
    );
}

#[test]
fn addas_log_gives_the_voxel_and_marks_a_tensor() {
    let folder = Folder::new();
    let field = folder.file(
        "IntField-Y",
        "x y z |E|^2 Ex.r Ex.i Ey.r Ey.i Ez.r Ez.i\n0 0 0 1 1 1 0 0 0 0\n0.01 0 0 1 1 1 0 0 0 0\n",
    );
    folder.file(
        "log",
        "lambda: 0.6\nrefractive index: 2+0i\nDipole size: 0.01x0.02x0.003 (relative)\n",
    );
    let volume_nm3 = decompose(&field, &Default::default()).unwrap().points[0]
        .volume_nm3
        .unwrap();
    assert!((volume_nm3 - 2.0 * 600.0).abs() < 1e-9);
    folder.file(
        "log",
        "lambda: 0.6\nrefractive index (diagonal elements of the tensor):\n    (2+0i,3+0i,2+0i)\n",
    );
    assert_refused(
        decompose(&field, &Default::default()),
        &["tensor", "DipPol"],
    );
}

#[test]
fn advice_never_offers_another_quantity_as_the_field_or_the_coordinates() {
    let advice = |header: &str| {
        let row = vec!["1"; header.split(',').count()].join(",");
        decompose_text(format!("{header}\n{row}\n{row}\n"), &at("600"))
            .unwrap_err()
            .to_string()
    };
    for (names, words) in [
        ("Hx,Hy,Hz", "magnetic"),
        ("B_x,B_y,B_z", "magnetic"),
        ("u (A/m),v (A/m),s (A/m)", "magnetic"),
        ("Dx,Dy,Dz", "D or P"),
        ("Escat_x,Escat_y,Escat_z", "scattered"),
        ("ux_abs,uy_abs,uz_abs", "size or a phase"),
        ("ux_re,uy_re,uz_re", "half of a complex field"),
    ] {
        let message = advice(&format!("x_nm,y_nm,z_nm,{names}"));
        assert!(
            message.contains(words) && !message.contains("Ex="),
            "{message}"
        );
    }
    let numbered = advice("x_nm,y_nm,z_nm,u1_re,u2_re,u3_re,u1_im,u2_im,u3_im");
    assert!(numbered.contains("Ey=u2_re,u2_im"), "{numbered}");
    for (names, words) in [
        ("r,theta,phi", "spherical"),
        ("r,z", "axisymmetric"),
        ("x,y", "2D"),
    ] {
        let message = advice(&format!("{names},Ex,Ey,Ez"));
        assert!(
            message.contains(words) && !message.contains("y="),
            "{message}"
        );
    }
}

#[test]
fn the_files_of_octave_and_of_meep_that_cannot_be_read_are_named() {
    let octave = "# Created by Octave 8.4.0\n# name: x\n# type: matrix\n 1 2 3\n";
    assert_refused(decompose_text(octave, &at("600")), &["-v7"]);
    let meep = npz(&[("ex_0.r", "1,", vec![1.0]), ("ex_0.i", "1,", vec![1.0])]);
    assert_refused(decompose_text(meep, &at("600")), &["Meep", "get_dft_array"]);
}
