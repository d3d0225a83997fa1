\\ Single integrals and Frobenius against PARI, and as GP values. Their identities are tested in src/integration/tests.

KEDLAYA = [["engine", "kedlaya"]];

{
test("Frobenius and its polynomial match PARI", 40, i ->
  my(d = 3 + i % 5, p = pick([3, 5, 7, 11, 13, 31]), f = random_curve(d, p), C = colemaninit(f, p, 6));
  check(colemancharpoly(C) == hyperellcharpoly(Mod(1, p) * f));
  check(colemanjacobianorder(C) == subst(colemancharpoly(C), x, 1));
  check(colemanpointcount(C) == #colemandiscs(C));
  if (p >= d, agree(colemanfrobenius(C), hyperellpadicfrobenius(f, p, 6), p, 6)));

test("Frobenius over an unramified field matches PARI", 6, i ->
  my(p = pick([5, 7]), T = lift(ffinit(p, 2 + i % 2, 'a)), f, C);
  until (poldisc(f * Mod(Mod(1, p), T)) != 0, f = x^(3 + i % 3) + Polrev(vector(3, j, small() + small() * a)));
  C = colemaninit(f, [T, p], 5);
  agree(liftpol(colemanfrobenius(C)), liftall(hyperellpadicfrobenius(f, [T, p], 5)), p, 5);
  check(colemancharpoly(C) == hyperellcharpoly(subst(f, a, ffgen(T * Mod(1, p))) * ffgen(T * Mod(1, p))^0)));

test("curves with no ordinary disc", 3, i ->
  my(p = [3, 5, 3][i], f = (x^p - x) * [1, 1, x^2 + 1][i] + 3 * p, M = colemanfrobenius(colemaninit(f, p, 8)));
  agree(M, colemanfrobenius(colemaninit(f, p, 8, KEDLAYA)), p, 8);
  check(colemancharpoly(colemaninit(f, p, 1)) == hyperellcharpoly(Mod(1, p) * f)));

test("an unknown coordinate of a polmod is not an exact 0", 1, i ->
  my(A = Mod(a, a^2 - 3), T = colemanintegrals(colemaninit(x^5 - x + 3, 7, 5), [0, A], [O(7^2), A]));
  check(#leaves(T[1]) == 2 && padicprec(T[1], 7) == 2));

test("a sum descends to the base field only if its value does", 1, i ->
  my(C = colemaninit(x^5 - x + 1, 7, 2));
  check(type(colemandivisor(C, minus(colemanlift(C, 1 / 7^3), oo))[4]) == "t_POLMOD"));

test("genus 1 matches the elliptic logarithm", 10, i ->
  my(p = pick([5, 7, 11]), [f, points] = curve_through(3, p, [0, 1]), E = ellinit([0, polcoef(f, 2), 0, polcoef(f, 1), polcoef(f, 0)]), N = ellcard(E, p), R = ellmul(E, points[1], N));
  if (#R == 2, agree(N * colemanintegrals(colemaninit(f, p, 8), oo, points[1])[1], ellpadiclog(E, p, 12, R), p, 8)));

test("halves at the two points at infinity", 1, i ->
  my(C = colemaninit(x^6 + x + 1, 7, 6));
  agree(colemandivisor(C, [[1, [x, 1]], [1/2, oo], [-1/2, -oo]]), colemanintegrals(C, -oo, [0, 1]), 7, 6);
  refused(() -> colemandivisor(C, [[1/2, [0, 1]], [-1/2, oo]]), "not an integer"));

test("each function passes on its arguments", 1, i ->
  my(f = x^5 - x + 1, C = colemaninit(f, 7, 8), P = colemanteichmuller(C, colemanlift(C, 8, -1)), M = colemanfrobenius(C, "crystalline"), U = colemancup(C, "crystalline"));
  agree(P, [1, -1], 7, 8);
  agree(colemanintegrals(C, opposite(P), P) * (1 - colemanfrobenius(C)), 2 * colemanfunctions(C, P), 7, 6);
  agree(colemanmumford(C, x - 1, -1), colemanintegrals(C, oo, P), 7, 8);
  agree(M~ * U * M, 7 * U, 7, 4);
  agree(colemanintegrals(colemaninit([f - x^2, 2 * x], 7, 8), oo, [1, -2]), colemanintegrals(C, oo, P), 7, 8);
  C = colemaninit(x^5 + a * x + 1, [a^2 + 2, 5], 6); M = colemanfrobenius(C, , "p");
  agree(M * apply(z -> trace(z) - z, M), colemanfrobenius(C), 5, 6));
}
