//! The choice of a kernel, and of a way from each multiple of p to the next.

use super::blocks::nodes;
use super::layout::has_layout;
use super::recurrence::short_multiple;
use crate::arithmetic::kernel::{Choice, Costs};
use crate::arithmetic::{Field, Poly};
use crate::limits::number_bytes;
use crate::options::{Kernel, Method, Options};

/// The nanoseconds that starting threads must save, with their cold caches.
const THREAD_START: f64 = 150e3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Route {
    /// Every term of the recurrence.
    Steps,
    /// Matrices of blocks, from half blocks of single steps.
    Blocks,
    /// The same, from giant steps.
    SquareRoot,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    pub kernel: Choice,
    pub route: Route,
    /// The expected time of one run, in nanoseconds.
    pub time: f64,
}

/// Threads that take whole runs, and threads within each run. One of the two numbers is 1.
pub(super) struct Sharing {
    pub across: usize,
    pub within: usize,
    time: f64,
}

/// Runs of the recurrence to the index p·windows, modulo p^digits.
pub(super) struct Work<'a> {
    pub field: &'a Field,
    /// The first of the polynomials H, which all have one degree.
    pub sample: &'a Poly,
    pub curves: usize,
    pub digits: i64,
    pub windows: usize,
}

impl Strategy {
    /// How many curves one run takes. The square-root method needs the lanes for itself.
    pub fn curves_at_once(&self) -> usize {
        if self.route == Route::SquareRoot { 1 } else { self.kernel.lanes() }
    }

    /// The best use of up to `threads` threads for so many curves.
    pub fn sharing(&self, curves: usize, threads: usize) -> Sharing {
        let runs = curves.div_ceil(self.curves_at_once());
        // The part of a run that threads can share. Its last steps, and the whole of `Route::Steps`, are serial.
        let shared = if self.route == Route::Steps { 0.0 } else { 0.9 };
        let way = |across: usize, within: usize, starts: usize| {
            let run = self.time * (1.0 - shared + shared / within as f64);
            Sharing {
                across,
                within,
                time: run * runs.div_ceil(across) as f64 + THREAD_START * starts as f64,
            }
        };
        let ways = [way(1, 1, 0), way(threads.min(runs), 1, 1), way(1, threads, runs)];
        ways.into_iter().min_by(|a, b| a.time.total_cmp(&b.time)).expect("not empty")
    }
}

impl Work<'_> {
    /// Every way to do the work on the kernels that an option allows.
    pub fn strategies(&self, option: Kernel) -> impl Iterator<Item = Strategy> {
        let (p, d) = (self.field.p, self.sample.degree());
        let applies = move |&(kernel, route): &(Choice, Route)| match route {
            Route::Steps => true,
            Route::Blocks => p > 2 * d as u64,
            Route::SquareRoot => has_layout(p, d) && self.field.tower.is_empty() && kernel.has_transforms(),
        };
        let kernels = Choice::offers(option, self.field, self.digits).into_iter();
        let pairs =
            kernels.flat_map(|kernel| [Route::Steps, Route::Blocks, Route::SquareRoot].map(|x| (kernel, x)));
        pairs.filter(applies).map(|(kernel, route)| Strategy {
            kernel,
            route,
            time: self.time(kernel, route),
        })
    }

    /// The fastest way within the memory cap. A method or vector kernel that the options name is taken wherever it
    /// applies.
    pub fn strategy(&self, options: &Options) -> Strategy {
        let rank = |strategy: &Strategy| {
            let square_root = strategy.route == Route::SquareRoot;
            let other_method =
                options.method == if square_root { Method::Linear } else { Method::SquareRoot };
            let sharing = strategy.sharing(self.curves, options.threads);
            // At large p a refusal is better than linear time.
            let too_large =
                self.field.p >> 20 == 0 && self.bytes(strategy, sharing.across) > options.memory as f64;
            let named = ![Kernel::Auto, Kernel::Portable].contains(&options.kernel);
            // Past the crossover, a kernel without transforms would take far too long.
            let other_kernel = named && !strategy.kernel.is_vector() && !square_root;
            (other_method, too_large, other_kernel, sharing.time)
        };
        let ranked = self.strategies(options.kernel).map(|strategy| (rank(&strategy), strategy));
        ranked.min_by(|a, b| a.0.partial_cmp(&b.0).expect("finite")).expect("single steps always apply").1
    }

    /// The memory for so many runs at a time, apart from the tables of giant steps.
    pub fn bytes(&self, strategy: &Strategy, runs: usize) -> f64 {
        let d = self.sample.degree();
        let blocks = if strategy.route == Route::Steps { 0 } else { 3 * d * d * nodes(self.digits).count() };
        let run = ((d + 8) * self.windows + blocks) * strategy.kernel.lanes();
        ((run * runs + 2 * d * d * self.curves) * self.field.degree()) as f64
            * number_bytes(self.field.p, self.digits)
    }

    fn time(&self, kernel: Choice, route: Route) -> f64 {
        let Costs { term, reduction, latency, setup } = kernel.costs();
        let (p, d, windows) = (self.field.p as f64, self.sample.degree() as f64, self.windows as f64);
        let (degree, nodes, lanes) =
            (self.field.degree() as f64, nodes(self.digits).count() as f64, kernel.lanes() as f64);
        // Over an extension, a dot product is 2·degree − 1 of them over Z_p, and `degree` more to reduce it.
        let to_base = 2.0 * (degree * degree - 1.0) * term + 3.0 * (degree - 1.0) * reduction;
        let dot = |terms: f64| terms * degree * degree * term + reduction + to_base;
        let scaling = degree * (term + reduction);
        let reciprocal = 3.0 * (term + reduction + latency) / if kernel.is_vector() { lanes } else { 1.0 };
        let short =
            kernel.has_word_step() && degree == 1.0 && short_multiple(self.sample, self.field.p).is_some();
        let step = match short {
            true => 350.0 + (d + 6.0) * term.sqrt(),
            false => dot(d) + scaling + 2.0 * latency + reciprocal,
        };
        let from_halves = 0.85 * d * d * (nodes * (3.0 * dot(d) + 2.0 * dot(1.0)) + windows * dot(nodes))
            + 500.0 * nodes * lanes;
        let crossing = match route {
            Route::Steps => p * windows * step,
            Route::Blocks => nodes * p / 2.0 * (d * (dot(d) + scaling) + reciprocal) + from_halves,
            Route::SquareRoot => {
                let primes = self.digits as f64 * p.log2() / 25.0 + 1.0;
                let point = 7.8 * primes + 0.67 * (dot(d) + 2.0 * scaling) / lanes;
                (0.7 * p.sqrt() + 5.0) * (nodes + 4.0) * (d * d + 4.0) * point + from_halves
            }
        };
        setup + crossing + windows * (2.0 * step + d * (dot(1.0) + 2.0 * d * degree * degree * term))
    }
}
