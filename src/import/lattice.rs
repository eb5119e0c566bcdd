//! Finds the rectilinear grid that listed points lie on, and the width of its cells.

/// Coordinates are sorted into this many bins across their span. Neighbouring bins are one node,
/// which absorbs rounding noise.
const BINS: usize = 1 << 20;
const MOST_NODES: usize = u16::MAX as usize;
/// An interval this much wider than both of its neighbours is a gap between bodies, not a coarse cell.
const GAP: f64 = 1.9;

/// The distinct values of one coordinate, increasing, and the number of each point's value.
pub(super) fn cluster(coordinates: &[f64]) -> Option<(Vec<f64>, Vec<u16>)> {
    let (least, most) =
        coordinates.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(least, most), x| (least.min(*x), most.max(*x)));
    let is_flat = most - least <= 1e-12 * least.abs().max(most.abs());
    let scale = if is_flat { 0.0 } else { (BINS - 1) as f64 / (most - least) };
    let bin = |x: f64| (((x - least) * scale) as usize).min(BINS - 1);
    let mut lowest = vec![f64::INFINITY; BINS];
    coordinates.iter().for_each(|x| lowest[bin(*x)] = lowest[bin(*x)].min(*x));

    let (mut nodes, mut numbers, mut run) = (Vec::new(), vec![0; BINS], 0);
    for (value, number) in lowest.iter().zip(&mut numbers) {
        run = if value.is_finite() { run + 1 } else { 0 };
        if run == 1 {
            nodes.push(*value);
        }
        if run > 3 || nodes.len() > MOST_NODES {
            return None;
        }
        *number = nodes.len().saturating_sub(1) as u16;
    }
    Some((nodes, coordinates.iter().map(|x| numbers[bin(*x)]).collect()))
}

fn intervals(nodes: &[f64]) -> Vec<f64> {
    nodes.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect()
}

/// The trapezoid rule: the box ends at the outermost nodes.
pub(super) fn trapezoid_widths(nodes: &[f64]) -> Vec<f64> {
    let padded = [&[0.0], &intervals(nodes)[..], &[0.0]].concat();
    padded.windows(2).map(|sides| 0.5 * (sides[0] + sides[1])).collect()
}

/// Each node in the middle of its cell. At an end or a gap, the cell is as wide as on its other side.
pub(super) fn cell_widths(nodes: &[f64]) -> Vec<f64> {
    let intervals = intervals(nodes);
    let side = |index: usize| {
        let neighbours = [index.wrapping_sub(1), index.wrapping_add(1)]
            .into_iter()
            .filter_map(|other| intervals.get(other).copied());
        let widest = neighbours.reduce(f64::max).filter(|_| index > 0 && index < intervals.len().saturating_sub(1));
        intervals.get(index).copied().filter(|interval| widest.is_none_or(|widest| *interval < GAP * widest))
    };
    let width = |node: usize| match (side(node.wrapping_sub(1)), side(node)) {
        (Some(before), Some(after)) => 0.5 * (before + after),
        (before, after) => before.or(after).unwrap_or(0.0),
    };
    (0..nodes.len()).map(width).collect()
}

/// The step of a uniform lattice, taken over its whole span so that rounding averages out.
pub(super) fn uniform_step(nodes: &[f64]) -> Option<f64> {
    let (smallest, span) = (intervals(nodes).into_iter().reduce(f64::min)?, nodes[nodes.len() - 1] - nodes[0]);
    Some(span / (span / smallest).round())
}
