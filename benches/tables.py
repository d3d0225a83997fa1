"""Times whole proofs and global heights on tables of curves, in units of PARI's hyperellpadicfrobenius.

Each argument is a file of JSON lines with the keys id, rank, and f and h or equation, as GP reads them.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path
from typing import Any

PRELUDE = r"""
read("benches/support.gp");
ONE = [["threads", 1]];
ms(work) = my(start = getwalltime(), count = 0); until (getwalltime() - start >= 30, work(); count++); \
  (getwalltime() - start) / count * 1.;
\\ The cache of curves is keyed by the options too, so each of these is cold.
serial = 0; fresh(curve) = colemaninit(curve, 7, 10, [["threads", 1], ["search_bound", serial++]]);
usable(F) = poldisc(F) * pollead(F) % 7 && polcoef(hyperellcharpoly(Mod(1, 7) * F), 2) % 7;
height(curve) = my(F = 4 * curve[1] + curve[2]^2, P = hyperellratpoints(curve, 20), D); \
  if (#P < 2 || !usable(F), return(0)); D = [[1, P[1]], [-1, P[#P]]]; \
  ms(() -> colemanglobalheight(fresh(curve), D, D)) / ms(() -> hyperellpadicfrobenius(F, 7, 10));
unit() = race(() -> sample(5, 7, 10), [pari_matrix(7, 10)])[1];
"""


def program(case: dict[str, Any]) -> str:
    """Prints the milliseconds for the proof, and the ratio for a height in genus 2, or 0."""
    curve = case.get("equation") or f"[{case['f']}, {case.get('h', 0)}]"
    call = "colemanintegralpoints" if "integral_points" in case else "colemanrationalpoints"
    generators = json.dumps(case.get("generators", [])).replace('"', "")
    proof = f"iferr(alarm(10, ms(() -> {call}({curve}, {generators}, {case['rank']}, ONE))), e, 0)"
    height = "0"
    if "f" in case:
        height = (
            f"if ((poldegree(4 * ({case['f']}) + ({case.get('h', 0)})^2) - 1) \\ 2 == 2, height({curve}), 0)"
        )
    return f't = {proof}; printf("%.3f %.3f\\n", if (type(t) == "t_REAL", t, 10000), {height});\n'


def report(path: Path) -> None:
    cases = [json.loads(line) for line in path.read_text().splitlines()]
    script = PRELUDE + "print(unit());\n" + "".join(map(program, cases)) + "print(unit());\n"
    lines = subprocess.run(
        ["gp", "-q", "-f", "-s", "1G"], input=script, text=True, capture_output=True, check=True
    )
    first, *rows, last = lines.stdout.splitlines()
    unit, pairs = min(float(first), float(last)), [tuple(map(float, row.split())) for row in rows]
    times = sorted(zip((pair[0] for pair in pairs), (case["id"] for case in cases), strict=True))
    median, heights = statistics.median(time for time, _ in times), [pair[1] for pair in pairs if pair[1]]
    print(f"{path.name}: {len(cases)} curves")
    print(f"  median {median:.1f} ms, or {median / unit:.1f} times PARI's {unit:.2f} ms")
    print(
        "  slowest, in ms (10000: failed or stopped):",
        ", ".join(f"{name} {time:.0f}" for time, name in times[:-11:-1]),
    )
    if heights:
        print(
            f"  global height on {len(heights)} of them: median {statistics.median(heights):.2f} times PARI"
        )


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        report(Path(argument))
