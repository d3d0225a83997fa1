//! The sizes with which the square-root method takes the least time, within the memory cap.

use super::blocks::nodes;
use crate::arithmetic::kernel::Residues;
use crate::arithmetic::kernel::convolution::{LONGEST, prime_count};
use crate::arithmetic::prime_power;
use crate::error::{Result, fail};
use crate::limits::GIANT_STEPS;
use crate::options::Options;

/// Shorter giant steps could start at points that meet, modulo p, those of the table.
const LEAST_STEP: usize = 4;
const CACHE_BYTES: f64 = 1e6;

/// Whether the square-root method applies. Then half a block holds d single steps and a giant one, and no table
/// has p/2 points.
pub(super) fn has_layout(p: u64, d: usize) -> bool {
    p > 100 && p > 4 * d as u64
}

/// Lengths of sequences are counted in elements, each of which holds one point in each lane.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// s, the length of a giant step.
    pub step: usize,
    /// The first table has giant steps of length s/2^doublings.
    pub doublings: u32,
    /// Half a block is this many single steps, and then `giants` giant steps.
    pub single_steps: u64,
    pub giants: usize,
    /// The length of the last table, and of each shift of it.
    pub inputs: usize,
    pub outputs: usize,
    /// How many of those shifts share their forward transforms.
    pub at_once: usize,
    pub threads: usize,
    /// The shortest giant step whose table is worth sharing among threads.
    least_shared: usize,
}

/// What a layout is chosen for.
struct Problem {
    p: u64,
    d: usize,
    lanes: usize,
    nodes: usize,
    threads: usize,
    memory: f64,
    /// The bytes of a residue, and of its remainders.
    residue_bytes: f64,
    remainder_bytes: f64,
}

impl Layout {
    pub fn choose<R: Residues>(ring: &R, d: usize, options: &Options) -> Result<Layout> {
        let (qp, lanes) = (ring.modulus(), R::LANES);
        let bits = prime_power(qp.p, qp.digits as u32).significant_bits();
        // An element that owns memory is one of GMP's integers, with its limbs and their allocation.
        let owned = if std::mem::needs_drop::<R::Element>() { bits as usize / 8 + 32 } else { 0 };
        let residue_bytes = size_of::<R::Element>() / lanes + owned;
        let problem = Problem {
            p: qp.p,
            d,
            lanes,
            nodes: nodes(qp.digits).count(),
            threads: options.threads.min(d * d + 1),
            memory: options.available_memory(),
            residue_bytes: residue_bytes as f64,
            remainder_bytes: 8.0 * prime_count(bits, 1 << LONGEST) as f64,
        };
        let smallest = problem.layout(LEAST_STEP, 1);
        options.reserve(problem.bytes(&smallest), "the square-root method")?;
        // Doubling divides by n + ts for 0 < n ≤ s/2 and |t| ≤ s + 2·lanes, which must stay below p.
        let longest = (qp.p.isqrt() as usize - lanes - 1).max(problem.longest_direct());
        let longest = longest.min((qp.p / 2) as usize - d).min((1 << (LONGEST - 2)) - 1);
        let steps =
            std::iter::successors(Some(longest), |s| Some(s - 1 - s / 512)).take_while(|&s| s > LEAST_STEP);

        let layouts = steps.flat_map(|s| [1, 2].map(|stretch| problem.layout(s, stretch)));
        let timed =
            layouts.filter(|layout| problem.bytes(layout) <= problem.memory).map(|x| (problem.time(&x), x));
        let best = timed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(smallest, |best| best.1);
        if best.giants as u64 > GIANT_STEPS {
            fail!(
                Limit,
                "at p = {} the memory cap leaves more than the limit of 2^40 giant steps; raise the option memory \
                 (COLEMAN_MEMORY) and any ulimit",
                qp.p
            );
        }
        Ok(best)
    }

    /// The threads for the table of a giant step of this length.
    pub fn threads_for(&self, step: usize) -> usize {
        if step >= self.least_shared { self.threads } else { 1 }
    }
}

impl Problem {
    /// Up to this length, single steps make a table faster than doubling does.
    fn longest_direct(&self) -> usize {
        (4 * self.lanes).max(8) - 1
    }

    /// The layout with giant steps of length s, and transforms `stretch` times as long as they must be.
    fn layout(&self, s: usize, stretch: usize) -> Layout {
        let (half, entries) = ((self.p / 2) as usize, self.d * self.d + 1);
        let (giants, inputs) = ((half - self.d) / s, (s + 1).div_ceil(self.lanes));
        let size = stretch * (inputs + inputs.div_ceil(4)).next_power_of_two();
        let elements = giants.div_ceil(self.lanes);
        let runs = elements.div_ceil(size - inputs);
        let outputs = elements.div_ceil(runs);
        // More than four shifts at once gain little, unless their tables fit the cache.
        let table = (entries * outputs * self.lanes) as f64 * self.residue_bytes;
        let cached = (CACHE_BYTES.min(self.memory / 4.0) / table) as usize;
        // Threads pay from this length on.
        let least_shared = (20_000.0 / (entries as f64 * self.remainder_bytes)) as usize;
        Layout {
            step: s,
            doublings: (s / (self.longest_direct() + 1)).checked_ilog2().map_or(0, |bits| bits + 1),
            single_steps: (half - giants * s) as u64,
            giants,
            inputs,
            outputs,
            at_once: (self.nodes * runs).min((cached & !1).max(4)),
            threads: if s >= least_shared { self.threads } else { 1 },
            least_shared,
        }
    }

    /// The points of the transforms of the last table.
    fn size(&self, layout: &Layout) -> f64 {
        ((layout.inputs + layout.outputs) * self.lanes).next_power_of_two() as f64
    }

    fn bytes(&self, layout: &Layout) -> f64 {
        let (entries, threads) = ((self.d * self.d + 1) as f64, layout.threads as f64);
        let elements = (layout.inputs + layout.at_once * layout.outputs).max(2 * layout.inputs);
        let residues = (entries + 6.0 * threads) * (elements * self.lanes) as f64;
        // For each prime: a plan of four tables, the kernels, and two buffers for each thread.
        let spectra = 4.0 + layout.at_once.max(3) as f64 + 2.0 * threads;
        residues * self.residue_bytes + spectra * self.size(layout) * self.remainder_bytes
    }

    /// The time for each entry, in units of the time that a transform takes for one of its points.
    fn time(&self, layout: &Layout) -> f64 {
        let (points, product) = (layout.inputs * self.lanes, (4.0 + self.d as f64) / self.lanes as f64);
        let runs = self.nodes * layout.giants.div_ceil(layout.outputs * self.lanes);
        let doubling = match layout.doublings {
            0 => 0.4 * (layout.step * points) as f64 * product,
            _ => 8.0 * points.next_power_of_two() as f64 + 3.0 * points as f64 * product,
        };
        let shifts = (runs + runs.div_ceil(layout.at_once)) as f64 * (self.size(layout) + 16.0);
        let products = layout.giants as f64 + 0.25 * (layout.single_steps as usize * self.lanes) as f64;
        doubling + shifts + self.nodes as f64 * products * product
    }
}
