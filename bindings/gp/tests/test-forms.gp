\\ Rational forms and series as GP values. Their identities are tested in src/integration/tests.

{
test("the local coordinate when h has high degree", 1, i ->
  my(Y = colemanser(colemanlocal(colemaninit([x^5 + 1 - x^20 / 4, x^10], 7, 3), oo, 3)[2]));
  agree(polcoef(Y, -20), -1/2, 7, 3));

test("roots of a series", 1, i ->
  check(colemanroots(7, 5, colemanseries(colemaninit(x^5 - x + 1, 7, 8), [0, 1], 12)[1]) === [[O(7^5)], []]);
  my([simple, undecided] = colemanroots(5, 6, [Vecrev((x - 5) * (x - 130) * (x - 1) * (x^2 - 5) * (x - 10)^2, 30), 0, 0, 0]));
  check(Set(apply(truncate, simple)) == [5, 130]);
  check(#undecided == 1 && undecided[1][2] == 2 && undecided[1][1] == 10));

test("logarithms match PARI's, on any branch", 12, i ->
  my(p = pick([3, 5, 7]), [f, points] = curve_with_points(3 + i % 4, p, 2), F = y + x + 1/2, ratio = at(F, points[2]) / at(F, points[1]), branch = i % 2 * 4);
  agree(colemanintegral(colemaninit(f, p, 6, [["log_branch", branch]]), (2 * y + f') / F, points[1], points[2]), log(ratio) + branch * valuation(ratio, p), p, 6));

test("each function passes on its arguments", 1, i ->
  my(f = x^5 - x + 1, C = colemaninit(f, 7, 8), [N, k, c] = colemanreduce(C, x^9 / y^2));
  check(2 * f * (N / f^k)' + f' * N / f^k + Polrev(c) == x^9 / f);
  agree(colemanintegral(C, -2 * y / x^2, [0, 1], [1, 1], 1), 1, 7, 8);
  refused(() -> colemanintegral(C, -2 * y / x^2, [0, 1], [1, 1]), "pole");
  agree([subst(truncate(colemanser(S)), x, 7) | S <- colemanseries(C, [0, 1], 12)], colemanintegrals(C, [0, 1], colemanlift(C, 7, 1)), 7, 8));
}
