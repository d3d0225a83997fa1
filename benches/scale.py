"""Large p, all discs, threads, growth and Sage, as Markdown tables; also draws docs/time-against-p.svg.

Each of our measurements runs in a gp of its own, so that its peak memory can be read. Run it from the
project's root with a Python that has Sage and matplotlib: `make bench` does.
Arguments name the sections to run.
"""

import importlib
import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

QUINTIC = "x^5 + 3*x^4 - x^2 - 3*x + 1"  # both pass through (0, 1) and (1, 1)
SEPTIC = "x^7 - 2*x^5 + 3*x^4 + x^2 - 3*x + 1"
MATRIX = "colemanfrobenius(C)"
INTEGRALS = "colemanintegrals(C, [0, 1], [1, 1])"
ONE_INTEGRAL = "colemanintegrals(C, oo, [0, 1])"
ALL_DISCS = "colemanintegralsfrom(C, oo, D)"
LEAST_SECONDS = 0.25
ROUNDS = 7
LONGEST_RACE_SECONDS = 60

sage = importlib.import_module("passagemath_schemes")
hypellfrob = importlib.import_module("sage.schemes.hyperelliptic_curves.hypellfrob").hypellfrob


def in_gp(call: str, setup: str = "") -> tuple[float, float]:
    """Milliseconds for one call, and the peak memory of the process in MiB."""
    script = (
        f'read("bindings/gp/coleman.gp");\ndefault(nbthreads, 1); {setup};\n'
        "start = getwalltime(); run = 0;"
        f"until (getwalltime() - start > {LEAST_SECONDS * 1000}, run++; {call});"
        "print((getwalltime() - start) / run * 1.)\n"
    )
    with subprocess.Popen(
        ["gp", "-q", "-f", "-s", "4G"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as gp:
        peak = 'print(select(line -> Vec(line)[1..5] == Vec("VmHWM"), readstr("/proc/self/status"))[1])\n'
        milliseconds, memory = gp.communicate(script + peak)[0].splitlines()
    return float(milliseconds), int(memory.split()[1]) / 1024


def ours(call: str, f: str, p: int, n: int, setup: str = "", **options: object) -> tuple[float, float]:
    """A cold call: an option that changes with each run keeps the binding from reusing the curve."""
    pairs = "".join(f'["{name}", "{value}"], ' for name, value in ({"threads": 1} | options).items())
    return in_gp(f'C = colemaninit({f}, {p}, {n}, [{pairs}["log_branch", run]]); {call}', setup)


def race(*contenders: Callable[[], tuple[float, float]]) -> list[tuple[float, float]]:
    """The fastest round of each contender. They alternate, since a shared machine changes its pace."""
    start, rounds = time.perf_counter(), 1
    best = [contender() for contender in contenders]
    while rounds < ROUNDS and time.perf_counter() - start < LONGEST_RACE_SECONDS:
        best = [min(known, contender()) for known, contender in zip(best, contenders, strict=True)]
        rounds += 1
    return best


def in_python(call: Callable[[], Any]) -> float:
    start, runs = time.perf_counter(), 0
    while runs == 0 or time.perf_counter() - start < LEAST_SECONDS:
        call()
        runs += 1
    return (time.perf_counter() - start) * 1000 / runs


def harvey(f: str, p: int, n: int) -> float:
    polynomial = sage.ZZ["x"](f)
    return in_python(lambda: hypellfrob(p, n, polynomial))


def table(title: str, *columns: str) -> None:
    print(f"\n{title}\n\n| {' | '.join(columns)} |\n{'|---' * len(columns)}|")


def row(*cells: object) -> None:
    def show(cell: object) -> str:
        return (f"{cell:,.0f}" if cell >= 100 else f"{cell:.3g}") if isinstance(cell, float) else str(cell)

    print(f"| {' | '.join(map(show, cells))} |", flush=True)


def large_primes() -> None:
    columns = ["matrix, ms", "hypellfrob, ms", "times faster", "integrals, ms", "of hypellfrob's time"]
    table("Large p, one thread", "g, p, n", *columns)
    for g, f in [(2, QUINTIC), (3, SEPTIC)]:
        for p in [10_007, 1_000_003, 2**30 + 3]:
            for n in [1, 3]:
                matrix, peer, integrals = (
                    ours(MATRIX, f, p, n)[0],
                    harvey(f, p, n),
                    ours(INTEGRALS, f, p, n)[0],
                )
                row(f"{g}, {p}, {n}", matrix, peer, peer / matrix, integrals, integrals / peer)


def every_disc(p: int) -> tuple[str, int]:
    """GP code that sets D to one point in each ordinary disc of the x-line, and how many there are."""
    setup = f"D = colemandiscs(colemaninit({QUINTIC}, {p}, 20));"
    setup += 'D = select(P -> type(P) == "t_VEC" && P[2] != 0, D);'
    setup += "D = vecextract(D, 2 * [1..#D / 2])"
    return setup, sum(pow(int(sage.ZZ["x"](QUINTIC)(x)), p // 2, p) == 1 for x in range(p))


def all_discs() -> None:
    columns = ["one disc alone, ms", "all, ms each", "times faster", "AVX2, ms each", "portable, ms each"]
    table("All discs of the x-line at once", "g, p, n", *columns)
    for p in [101, 1009]:
        setup, count = every_disc(p)
        kernels = ["auto", "avx2", "portable"]
        alone, *together = race(
            partial(ours, ONE_INTEGRAL, QUINTIC, p, 10),
            *[partial(ours, ALL_DISCS, QUINTIC, p, 10, setup, kernel=kernel) for kernel in kernels],
        )
        each = [milliseconds / count for milliseconds, _ in together]
        row(f"2, {p}, 10", alone[0], each[0], alone[0] / each[0], each[1], each[2])


def threads() -> None:
    def two_processes(work: Callable[[], tuple[float, float]]) -> tuple[float, float]:
        with ThreadPoolExecutor(2) as pool:
            return max(run.result() for run in [pool.submit(work), pool.submit(work)])

    columns = ["one thread, ms", "two, ms", "times faster", "two processes", "peak MiB, one", "peak MiB, two"]
    table("Two threads", "work", "g, p, n", *columns)
    cases = [("all discs", ALL_DISCS, p, 10, every_disc(p)[0]) for p in [101, 1009]]
    for name, call in [("matrix", MATRIX), ("integrals", INTEGRALS)]:
        cases += [(name, call, p, n, "") for p, n in [(1_000_003, 10), (2**30 + 3, 3)]]
    for name, call, p, n, setup in cases:
        alone, shared = (partial(ours, call, QUINTIC, p, n, setup, threads=count) for count in [1, 2])
        one, two, both = race(alone, shared, partial(two_processes, alone))
        row(name, f"2, {p}, {n}", one[0], two[0], one[0] / two[0], 2 * one[0] / both[0], one[1], two[1])


def growth_in_p() -> None:
    columns = ["ms", "over p/10", "peak MiB", "linear, ms", "over p/10", "sqrt, ms"]
    table("Growth in p, for cold integrals in genus 2 at n = 10", "p", *columns)
    primes = [int(sage.next_prime(digit * 10**k)) for k in range(1, 9) for digit in [1, 3]][:-1]
    cases = [(p, "auto") for p in primes]
    cases += [(p, "linear") for p in primes if p < 200_000] + [
        (p, "sqrt") for p in primes if 100 < p < 20_000
    ]
    found = race(*[partial(ours, INTEGRALS, QUINTIC, p, 10, method=method) for p, method in cases])
    times = {case: milliseconds for case, (milliseconds, _) in zip(cases, found, strict=True)}
    for i, p in enumerate(primes):
        cells: list[object] = []
        for method in ["auto", "linear"]:
            now, before = times.get((p, method)), times.get((primes[i - 2], method)) if i >= 2 else None
            cells += [now or "", now / before if now and before else ""]
        row(p, *cells[:2], found[i][1], *cells[2:], times.get((p, "sqrt"), ""))


def large_sizes() -> None:
    table("Large sizes", "work", "g, p, n", "options", "ms", "peak MiB")
    cases: list[tuple[str, int, int, int, Mapping[str, object]]] = [
        *[("integrals", 2, 7, n, {}) for n in [100, 1000]],
        ("integrals", 30, 61, 10, {}),
        *[("matrix", 2, 2**40 + 15, 2, {"threads": 2, "memory": cap}) for cap in ["8G", "256M"]],
    ]
    for work, g, p, n, options in cases:
        f = QUINTIC if g == 2 else f"x^{2 * g + 1} + 3*x^4 - x^2 - 3*x + 1"
        note = ", ".join(f"{name} {value}" for name, value in options.items())
        call = MATRIX if work == "matrix" else INTEGRALS
        row(work, f"{g}, {p}, {n}", note, *race(partial(ours, call, f, p, n, "", **options))[0])


def against_sage() -> None:
    columns = ["Sage cold, ms", "coleman cold, ms", "Sage second pair, ms", "coleman second pair, ms"]
    table("Sage's coleman_integrals_on_basis; the second pair lies in the same discs", "g, p, n", *columns)
    for g, f, p, n in [(2, QUINTIC, 7, 10), (2, QUINTIC, 11, 20), (2, QUINTIC, 31, 10), (3, SEPTIC, 11, 10)]:
        field = sage.Qp(p, n)
        curve, times = sage.HyperellipticCurve(field["x"](sage.ZZ["x"](f))), []
        for shift in [0, p]:
            ends = [curve.lift_x(field(x + shift)) for x in [0, 1]]
            start = time.perf_counter()
            curve.coleman_integrals_on_basis(*ends)
            times.append((time.perf_counter() - start) * 1000)
        setup = (
            f"C = colemaninit({f}, {p}, {n}); {INTEGRALS}; [P, Q] = [colemanlift(C, c + {p}) | c <- [0, 1]]"
        )
        row(
            f"{g}, {p}, {n}",
            times[0],
            ours(INTEGRALS, f, p, n)[0],
            times[1],
            in_gp("colemanintegrals(C, P, Q)", setup)[0],
        )


def plot() -> None:
    pyplot = importlib.import_module("matplotlib.pyplot")
    primes = [int(sage.next_prime(10**k)) for k in range(2, 9)]
    lines = {
        "PARI hyperellpadicfrobenius": [
            in_gp(f"hyperellpadicfrobenius({QUINTIC}, {p}, 3)")[0] for p in primes[:3]
        ],
        "hypellfrob": [harvey(QUINTIC, p, 3) for p in primes],
        "coleman, linear method": [ours(MATRIX, QUINTIC, p, 3, method="linear")[0] for p in primes[:5]],
        "coleman": [ours(MATRIX, QUINTIC, p, 3)[0] for p in primes],
    }
    pyplot.rcParams["svg.fonttype"] = "none"
    for label, times in lines.items():
        pyplot.loglog(primes[: len(times)], times, "o-", label=label)
    pyplot.gca().set(
        xlabel="p", ylabel="milliseconds", title="The matrix of Frobenius in genus 2, to 3 digits"
    )
    pyplot.legend()
    pyplot.savefig(os.path.join("docs", "time-against-p.svg"), metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    for section in [all_discs, threads, against_sage, plot, large_primes, growth_in_p, large_sizes]:
        if section.__name__ in sys.argv or len(sys.argv) == 1:
            section()
