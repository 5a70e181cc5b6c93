//! The Nelder–Mead method, which finds a local minimum without derivatives.

struct Vertex {
    point: Vec<f64>,
    value: f64,
}

/// The best point found from `start`, on a scale where a step of 1 is large.
pub fn minimise(start: &[f64], function: impl Fn(&[f64]) -> f64) -> Vec<f64> {
    let vertex = |point: Vec<f64>| Vertex { value: function(&point), point };
    let between = |from: &[f64], to: &[f64], share: f64| {
        vertex(from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect())
    };
    let size = start.len();
    let mut simplex = vec![vertex(start.to_vec())];
    for axis in 0..size {
        let mut point = start.to_vec();
        point[axis] += 0.4;
        simplex.push(vertex(point));
    }
    for _ in 0..60 * size {
        simplex.sort_by(|a, b| a.value.total_cmp(&b.value));
        let (best, worst) = (&simplex[0], &simplex[size]);
        if worst.value - best.value < 1e-9 + 1e-5 * best.value {
            break;
        }
        let mean = |axis: usize| simplex[..size].iter().map(|it| it.point[axis]).sum::<f64>() / size as f64;
        let centre: Vec<f64> = (0..size).map(mean).collect();
        let reflected = between(&centre, &worst.point, -1.0);
        if reflected.value < best.value {
            let expanded = between(&centre, &worst.point, -2.0);
            simplex[size] = if expanded.value < reflected.value { expanded } else { reflected };
        } else if reflected.value < simplex[size - 1].value {
            simplex[size] = reflected;
        } else {
            let contracted = between(&centre, &worst.point, 0.5);
            if contracted.value < worst.value {
                simplex[size] = contracted;
            } else {
                simplex = simplex.iter().map(|other| between(&best.point, &other.point, 0.5)).collect();
            }
        }
    }
    simplex.sort_by(|a, b| a.value.total_cmp(&b.value));
    simplex.swap_remove(0).point
}
