//! Arrays whose spatial axes are in another order than x, y, z.

use anapole::{DecomposeOptions, decompose};

use crate::arrays::npz;
use crate::support::*;

/// Large enough to be condensed, which reads the arrays row by row.
const SHAPE: [usize; 3] = [61, 62, 63];

/// J_x = (1 + x) y z² at the nodes, with `order` giving the axis of each index.
fn archive(order: [usize; 3]) -> Vec<u8> {
    let [first, second, third] = order.map(|axis| SHAPE[axis]);
    let mut current = Vec::new();
    for number in 0..first * second * third {
        let mut node = [0.0; 3];
        node[order[0]] = (number / third / second) as f64;
        node[order[1]] = (number / third % second) as f64;
        node[order[2]] = (number % third) as f64;
        current.push((1.0 + node[0]) * node[1] * node[2].powi(2));
    }
    let shape = format!("{first}, {second}, {third}");
    let zeros = vec![0.0; current.len()];
    let axis = |axis: usize| (0..SHAPE[axis]).map(|node| node as f64).collect();
    npz(&[
        ("x_nm", "61,", axis(0)),
        ("y_nm", "62,", axis(1)),
        ("z_nm", "63,", axis(2)),
        ("Jx", &shape, current),
        ("Jy", &shape, zeros.clone()),
        ("Jz", &shape, zeros),
    ])
}

fn with_axes(axes: &str, mut options: DecomposeOptions) -> DecomposeOptions {
    options.import.axes = Some(axes.parse().unwrap());
    options
}

#[test]
fn every_order_of_axes_gives_the_same_moments_once_it_is_stated() {
    let folder = Folder::new();
    let usual = decompose(folder.file("xyz.npz", archive([0, 1, 2])), &at("6000")).unwrap();
    let expected = usual.points[0].multipoles.moments;
    for (axes, order) in [
        ("xzy", [0, 2, 1]),
        ("yxz", [1, 0, 2]),
        ("yzx", [1, 2, 0]),
        ("zxy", [2, 0, 1]),
        ("zyx", [2, 1, 0]),
    ] {
        let file = folder.file("other.npz", archive(order));
        assert_refused(decompose(&file, &at("6000")), &["has the shape", "--axes"]);
        let result = decompose(&file, &with_axes(axes, at("6000"))).unwrap();
        let moments = result.points[0].multipoles.moments;
        assert_vector_close(moments.m, expected.m, 1e-11);
        assert_vector_close(moments.te, expected.te, 1e-11);
    }
}

#[test]
fn the_order_is_that_of_the_file_even_where_its_format_reverses_it() {
    let file = fixture("arrays/reversed.h5");
    let usual = decompose(&file, &Default::default()).unwrap();
    let stated = decompose(&file, &with_axes("zyx", Default::default())).unwrap();
    assert_eq!(stated.points, usual.points);
    assert_refused(
        decompose(&file, &with_axes("xyz", Default::default())),
        &["has the shape"],
    );
}

#[test]
fn an_order_is_refused_where_it_means_nothing() {
    let text = "x_nm,y_nm,z_nm,Jx,Jy,Jz,w\n0,0,0,1i,0,0,1\n";
    assert_refused(
        decompose_text(text, &with_axes("zyx", at("600"))),
        &["drop --axes"],
    );
    assert_refused(
        "xxz".parse::<anapole::source::SpatialAxes>(),
        &["`xxz`", "like zyx"],
    );
}
