\\ Iterated integrals and polylogarithms against PARI, and as GP values. Their identities are tested in
\\ src/integration/tests.

kubota_leopoldt(p, k, n) = my(m = (p - 1) * p^n + 1 - k); -bernfrac(m) / m;

{
\\ From the tangential base point, the double integral of (dx/2y, x dx/2y) is -1/2 minus the logarithm of a
\\ sigma function, which the division polynomials multiply.
test("genus 1 matches the division polynomials", 10, i ->
  my(p = pick([5, 7, 11]), [f, points] = curve_through(3, p, [0, 1]), E = ellinit([0, polcoef(f, 2), 0, polcoef(f, 1), polcoef(f, 0)]), P = points[1], R = ellmul(E, P, 3), C = colemaninit(f, p, 8));
  if (#R == 2, agree(colemandouble(C, oo, R)[2, 1] - 9 * colemandouble(C, oo, P)[2, 1] - 4, -log(subst(elldivpol(E, 3), x, P[1]) + O(p^30)), p, 8)));

test("an endpoint whose x is irrational", 3, i ->
  my(p = 5, T = a^2 - [2, 5, 10][i], X = Mod(a, T), f = 1 + subst(T, a, x) * (x + [1, 2, 2][i]), C, D, J);
  C = colemaninit(f, p, 12); D = colemandouble(C, oo, [X, 1]); J = colemanintegrals(C, oo, [X, 1]);
  agree(D + D~, J~ * J, p, 8);
  my(E = ellinit([0, polcoef(f, 2), 0, polcoef(f, 1), polcoef(f, 0)]));
  agree(colemandouble(C, oo, ellmul(E, [X, Mod(1, T)], 3))[2, 1] - 9 * D[2, 1] - 4, -colemanintegral(C, 2 * y * elldivpol(E, 3)' / elldivpol(E, 3), oo, [X, 1], 1) - log(3 + O(p^20)), p, 8));

test("zeta values match Kubota-Leopoldt, and Euler's relation", 3, i ->
  my(p = [5, 7, 11][i], n = [4, 3, 2][i], zeta3 = colemanmultizeta(p, 12, 3));
  agree(zeta3 * (1 - p^-3), kubota_leopoldt(p, 3, n), p, n - 1);
  check(zeta3 != 0);
  agree(colemanmultizeta(p, 12, [1, 2]), zeta3, p, 12);
  agree(colemanmultizeta(p, 12, 2), 0, p, 12));

test("each function passes on its arguments", 1, i ->
  my(C = colemaninit(x^5 - x + 1, 7, 12), R = colemanlift(C, 8, 1), T = colemaniteratedall(C, [0, 1], R, 2));
  agree(T[1], colemanintegrals(C, [0, 1], R), 7, 12);
  agree([colemaniterated(C, [0, 1], R, [1, 2]), colemandouble(C, [0, 1], R)[2, 3]], [T[2][7], T[2][7]], 7, 12);
  agree([subst(truncate(colemanser(S)), x, 7) | S <- colemaniteratedseries(C, [0, 1], [1, 1], 2, 16)[2]], T[2], 7, 8);
  agree(colemanpolylog(7, 8, 1, 3), -log(-2 + O(7^8)), 7, 8);
  agree(colemanpolylog(7, 8, [1, 2], 7), sum(m = 2, 20, 7^m / m^2 * sum(j = 1, m - 1, 1 / j)), 7, 8));
}
