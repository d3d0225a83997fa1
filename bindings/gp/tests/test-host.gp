\\ Living inside gp: errors, interrupts, saved curves, parallel code and memory.

QUINTIC = x^5 - x + 1;

resident_kilobytes() = eval(strsplit(readstr("/proc/self/statm")[1], " ")[2]) * 4;

{
test("bad input names its cause", 1, i ->
  my(C = colemaninit(QUINTIC, 7, 5));
  refused(() -> colemaninit(QUINTIC, 2, 5), "odd prime");
  refused(() -> colemaninit(QUINTIC, 15, 5), "not prime");
  refused(() -> colemaninit(QUINTIC, 19, 5), "next prime of good reduction is 23");
  refused(() -> colemaninit(x^3 * (x^2 + 1), 7, 5), "repeated roots");
  refused(() -> colemaninit(x^2 + 1, 7, 5), "degree 2");
  refused(() -> colemaninit(x^3 + 0.5, 7, 5), "t_REAL");
  refused(() -> colemaninit(QUINTIC, 7, 0), "at least 1");
  refused(() -> colemaninit(QUINTIC, [a^2 - 2, 7], 5), "irreducible modulo 7");
  refused(() -> colemaninit(QUINTIC, 7, 5, [["engine", "steam"]]), "kedlaya");
  refused(() -> colemaninit("x^5 + %", 7, 5), "position 7");
  refused(() -> colemanintegrals(C, [0, 2], oo), "not on the curve");
  refused(() -> colemanintegrals(C, [O(7^0), 1 + O(7)], oo), "too imprecise");
  refused(() -> colemanintegrals(C, [0, O(7^0)], oo), "too imprecise");
  refused(() -> colemanintegrals(C, [0, 1 + O(5^3)], oo), "5-adic");
  refused(() -> colemanintegrals(QUINTIC, [0, 1], oo), "colemaninit");
  refused(() -> colemandivisor(C, [[1, [0, 1]]]), "degree 1");
  refused(() -> colemanintegrals(C, [2, Mod(a, a^2 - 31)], [3, Mod(a, a^2 - 241)]), "two different fields");
  check(#colemanintegrals(C, [0, 1], oo) == 4));

test("an alarm stops a long call, and the curve stays usable", 2, i ->
  my(C = colemaninit(QUINTIC, 100000007, 20, [["method", "linear"], ["threads", i]]), stopped = alarm(1, colemanintegrals(C, [0, 1], [1, 1])));
  check(type(stopped) == "t_ERROR" && errname(stopped) == "e_ALARM");
  check(colemanintegrals(C, oo, oo) == [0, 0, 0, 0]);
  check(colemanjacobianorder(colemaninit(QUINTIC, 11, 1)) == 237));

test("Ctrl-C stops a long call, and gp goes on", 1, i ->
  my(script = "read(\"bindings/gp/coleman.gp\");\\nsystem(\"(sleep 1; kill -INT $PPID) &\");\\ncolemancharpoly(colemaninit(x^5-x+1, 100000007, 1, [[\"method\", \"linear\"], [\"threads\", 2]])); print(\"uninterrupted\")\\nprint(colemanjacobianorder(colemaninit(x^5-x+1, 11, 1)))\\n");
  my(output = externstr(Str("printf '", script, "' | ${GP:-gp} -q -f 2>&1")));
  check(output[#output] == "237" && #select(line -> #strsplit(line, "user interrupt") > 1, output), Str(output)));

test("a curve survives write and read, in every released format", 1, i ->
  my(C = colemaninit([x^5 + Mod(a, a^2 + 2) * x + 1 + O(5^8), x], [a^2 + 2, 5], 4, [["engine", "kedlaya"]]), M = colemanfrobenius(C));
  agree(colemanfrobenius(eval(Str(C))), M, 5, 1);
  agree(colemanfrobenius(read("bindings/gp/tests/saved-format-1.txt")), M, 5, 1);
  C[2] = 2;
  refused(() -> colemanfrobenius(C), "later version"));

test("parapply gives the same results", 1, i ->
  my(curves = [colemaninit(QUINTIC, p, 8) | p <- primes([23, 140])]);
  check(parapply(C -> colemanintegrals(C, [0, 1], [1, 1]), curves) === apply(C -> colemanintegrals(C, [0, 1], [1, 1]), curves)));

test("100,000 curves leave memory flat", 1, i ->
  my(sweep = (first, last) -> for (k = first, last, colemanintegrals(colemaninit(x^3 + 7 * k * x + 1, 7, 2), [0, 1], oo)), before);
  sweep(1, 5000); before = resident_kilobytes(); sweep(5001, 100000);
  check(resident_kilobytes() - before < 2000, Str("grew by ", resident_kilobytes() - before, " KiB")));

test("results over nested fields", 1, i ->
  my(A = Mod(a, a^2 + 2), B = Mod(b, b^2 - 5 * A), C = colemaninit(x^3 + x + 5 * A, [a^2 + 2, 5], 6), T = colemanintegrals(C, oo, [0, B]));
  agree(T, -colemanintegrals(C, oo, [0, -B]), 5, 6);
  agree(T[1], B, 5, 1));
}
