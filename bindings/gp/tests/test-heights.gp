\\ Local and global heights.

is_ordinary(f, p) = polcoef(hyperellcharpoly(Mod(1, p) * f), (poldegree(f) - 1) \ 2) % p != 0;

ordinary_curve(d, p, count) =
{ while (1, my(found = curve_with_points(d, p, count, 1)); if (is_ordinary(found[1], p), return (found))); }

\\ PARI's height on the minimal model is f - s2*g, for the unit-root constant s2.
pari_height(E, p, n, P, Q) = ellpadicheight(E, p, n, P, Q) * [1, -ellpadics2(E, p, n)]~;

\\ [f, three points]: a curve whose branch points and rational points crowd together at 2, 3 and 5.
bad_curve(d, p) =
{ my(smooth = (() -> 2^random(4) * 3^random(3) * 5^random(2)));
  while (1,
    my(xs = vector(3, j, small() * smooth()), ys = vector(3, j, (1 + random(5)) * smooth()), f);
    if (#Set(xs) < 3, next);
    f = polinterpolate(xs, apply(sqr, ys)) + smooth() * vecprod([x - c | c <- xs]) * prod(j = 4, d, x - small() * smooth());
    if (valuation(content(f), p) == 0 && is_good(f, p) && is_ordinary(f, p), return ([f, vector(3, j, [xs[j], ys[j]])])));
}

kodaira = [];

{
test("symmetry and bilinearity", 60, i ->
  my(p = pick([3, 5, 7]), [f, P] = ordinary_curve(3 + i % 5, p, 5), C = colemaninit(f, p, 6), h = ((D, E) -> colemanheight(C, D, E)));
  if (i % 3 == 0, P[1] = oo);
  if (i % 4 == 0, P[3] = opposite(P[2]));
  agree(h(minus(P[1], P[2]), minus(P[3], P[4])), h(minus(P[3], P[4]), minus(P[1], P[2])), p, 6);
  agree(h(minus(P[1], P[2]), [[2, P[3]], [-3, P[4]], [1, P[5]]]), 2 * h(minus(P[1], P[2]), minus(P[3], P[4])) + h(minus(P[1], P[2]), minus(P[5], P[4])), p, 6));

test("a principal divisor gives a logarithm", 30, i ->
  my(p = pick([3, 5, 7]), [f, P] = ordinary_curve(3 + i % 4, p, 2), g = (poldegree(f) - 1) \ 2, v, D, ratio);
  until (poldegree(f - v^2) == poldegree(f) || poldegree(f - v^2) == 2 * g + 2, v = Polrev(vector(g + 1, j, small())) / pick([1, 1, p]));
  ratio = at(y - v, P[1]) / at(y - v, P[2]);
  agree(colemanheight(colemaninit(f, p, 6, [["log_branch", 2]]), [f - v^2, v], minus(P[1], P[2])), log(ratio) + 2 * valuation(ratio, p), p, 6));

test("the height does not depend on the model", 60, i ->
  my(p = pick([3, 5, 7]), [f, P] = ordinary_curve(3 + i % 4, p, 4), m = random_mobius(p, P), Q);
  if (i % 4 == 0, m *= [p^pick([-1, 1]), small(); 0, 1]);
  Q = [moved_point(f, m, R) | R <- P];
  agree(colemanheight(colemaninit(f, p, 6), minus(P[1], P[2]), minus(P[3], P[4])), colemanheight(colemaninit(moved_curve(f, m), p, 6), minus(Q[1], Q[2]), minus(Q[3], Q[4])), p, 6));

test("supports over extensions", 12, i ->
  my(p = pick([3, 5]), [f, P] = ordinary_curve(3 + i % 3, p, 2), C = colemaninit(f, p, 6), Q = random_point(f, p, i % 3, 1), ratio = (P[1][1] - Q[1]) / (P[2][1] - Q[1]));
  my(h = colemanheight(C, minus(Q, oo), minus(P[1], P[2])) + colemanheight(C, minus(opposite(Q), -oo), minus(P[1], P[2])));
  agree(h, log(ratio + O(p^30)), p, 6));

test("the unit-root subspace is stable, isotropic, and the default", 12, i ->
  my(p = pick([5, 7]), [f, P] = ordinary_curve(3 + i % 4, p, 4), C = colemaninit(f, p, 20), W = colemanunitroot(C), g = #W, M = colemanfrobenius(C) * W, top = (A -> A[#A~ - g + 1..#A~, ]));
  agree(M, W * top(M), p, 12);
  check(valuation(matdet(top(M)), p) == 0);
  agree(colemanheight(C, minus(P[1], P[2]), minus(P[3], P[4]), W), colemanheight(C, minus(P[1], P[2]), minus(P[3], P[4])), p, 10));

test("a supersingular prime needs a subspace", 1, i ->
  my(C = colemaninit(x^3 + 1, 5, 8), D = minus([0, 1], [2, 3]), E = minus([0, -1], oo));
  refused(() -> colemanheight(C, D, E), "not ordinary");
  refused(() -> colemanheight(C, D, E, [1; 0]), "complement");
  agree(colemanheight(C, D, E, [3; 1]), colemanheight(C, E, D, [3; 1]), 5, 8);
  refused(() -> colemanheight(C, D, D, [3; 1]), "share a point"));

test("tangent vectors give the limit of moving a point", 24, i ->
  my(p = pick([5, 7]), [f, P] = ordinary_curve(3 + i % 4, p, 3), C = colemaninit(f, p, 60), S = pick([P[1], oo, pick(colemandiscs(C))]), near, g = (poldegree(f) - 1) \ 2, step);
  near = [subst(truncate(colemanser(s)), x, p^20) | s <- colemanlocal(colemaninit(f, p, 300), if (type(S) == "t_VEC" && S[2] == 0 && type(S[1]) == "t_PADIC", S = P[1], S), 12)];
  near = colemanlift(colemaninit(f, p, 200), truncate(near[1] + O(p^150)), near[2]);
  step = colemanintegrals(C, S, near)[if (type(S) == "t_VEC", 1, g)];
  agree(colemanheight(C, minus(S, P[2]), minus(S, P[3]), , [[S, 2]]), colemanheight(C, minus(S, P[2]), minus(near, P[3])) - log(step / 2), p, 6));

test("the series of the height gives its values", 12, i ->
  my(p = pick([5, 7]), [f, P] = ordinary_curve(3 + i % 4, p, 1), C = colemaninit(f, p, 30), Q = pick(concat([P[1]], select(R -> type(R) == "t_VEC", colemandiscs(C)))), t0 = p^4, R, D);
  R = [subst(truncate(colemanser(S)), x, t0) + O(p^25) | S <- colemanlocal(C, Q, 30)];
  D = [[2, R], [-1, oo], [-1, -oo]];
  agree(4 * subst(truncate(colemanser(colemanheightseries(C, Q, 30))), x, t0), colemanheight(C, D, D, , 1), p, 6));

test("global heights in genus 1 match PARI", 30, i ->
  my(p = pick([5, 7, 11]), E, P, Q, C);
  until (#E && E.disc % p && ellap(E, p) % p && ellglobalred(E)[2] == [1, 0, 0, 0] && !ellorder(E, P),
    P = [small(), small()]; my(c = vector(4, j, random(3) - 1 + (j == 4) * small()));
    E = ellinit(concat(c, P[2]^2 + c[1]*P[1]*P[2] + c[3]*P[2] - P[1]^3 - c[2]*P[1]^2 - c[4]*P[1])));
  Q = ellmul(E, P, 1 + i % 3);
  C = colemaninit([x^3 + E.a2*x^2 + E.a4*x + E.a6, E.a1*x + E.a3], p, 6);
  agree(colemanglobalheight(C, minus(P, oo), minus(Q, oo)), pari_height(E, p, 12, P, Q), p, 6));

test("global heights depend only on classes, and vanish on principal divisors", 24, i ->
  my(p = pick([5, 7]), h = if (i % 2, 1, x^3 + x + 1), ys, f, C, P, D, v = (1 - i % 2) * x^3 + small() * x + small(), pair);
  until (is_good(4 * f + h^2, p) && is_ordinary(4 * f + h^2, p),
    ys = vector(3, j, random(4));
    f = polinterpolate([0, 1, -1], [ys[j] * (ys[j] + subst(h, x, [0, 1, -1][j])) | j <- [1..3]]) + (x^3 - x) * (x^2 + small() * x + small()));
  C = colemaninit([f, h], p, 6); P = [[[0, 1, -1][j], ys[j]] | j <- [1..3]]; D = minus(P[1], P[2]);
  pair = [x^2 - x, polinterpolate([0, 1], [ys[1], -ys[2] - subst(h, x, 1)])];
  agree(colemanglobalheight(C, [f - v^2 - h * v, v], D), 0, p, 6);
  agree(colemanglobalheight(C, pair, pair), colemanglobalheight(C, D, D), p, 6);
  agree(colemanglobalheight(C, D, minus(P[3], P[1])), colemanglobalheight(C, minus(P[3], P[1]), D), p, 6));

test("genus 1 matches PARI for every Kodaira type, on models that are not minimal", 150, i ->
  my(q = [2, 3, 5][1 + i % 3], p = pick([7, 11]), E, F, P, Q, change, C);
  until (#E && E.disc % p && ellap(E, p) % p && !ellorder(E, P),
    my(depth = random(5), c = vector(4, j, small() * q^random(1 + [1, 2, 3, 4][j] * depth \ 2)));
    P = [small() * q^random(1 + depth), small() * q^random(2 + depth)];
    if (i % 51 == 2, c = [0, 0, 0, q^4 * small()]; P = [1, truncate(sqrt(1 + c[4] + q^5 + O(q^7)))]);    \\ II* at 5
    E = ellinit(concat(c, P[2]^2 + c[1]*P[1]*P[2] + c[3]*P[2] - P[1]^3 - c[2]*P[1]^2 - c[4]*P[1])));
  Q = ellmul(E, P, 1 + random(3)); F = ellminimalmodel(E, &change);
  kodaira = setunion(kodaira, [max(-5, min(5, elllocalred(E, q)[2]))]);
  C = colemaninit([x^3 + E.a2*x^2 + E.a4*x + E.a6, E.a1*x + E.a3], p, 6);
  agree(colemanglobalheight(C, minus(P, oo), minus(Q, oo)), pari_height(F, p, 12, ellchangepoint(P, change), ellchangepoint(Q, change)), p, 6));
test("all the types were met", 1, i -> check(#setminus([-5, -4, -3, -2, -1, 2, 3, 4, 5], kodaira) == 0, Str(kodaira)));

test("very bad fibres: symmetric, bilinear, zero on principal divisors, and the same on any model", 16, i ->
  my(p = pick([7, 11]), d = if (i % 8, 4 + i % 3, 6 + i / 8), [f, P] = bad_curve(d, p), C = colemaninit(f, p, 6), h = ((D, E) -> colemanglobalheight(C, D, E)));
  my(D = minus(P[1], P[2]), E = minus(P[2], opposite(P[3])), v = polinterpolate([P[1][1], P[2][1]], [P[1][2], -P[2][2]]), m, value = h(D, E));
  agree(h(E, D), value, p, 6);
  agree(h([(x - P[1][1]) * (x - P[2][1]), v], E), value, p, 6);
  agree(h(concat(D, E), E), value + h(E, E), p, 6);
  agree(h([f - v^2, v], D), 0, p, 6);
  m = random_mobius(p, P); P = [moved_point(f, m, R) | R <- P];
  agree(colemanglobalheight(colemaninit(moved_curve(f, m) / 36, p, 6), minus(P[1] * [1, 0; 0, 1/6], P[2] * [1, 0; 0, 1/6]),
    minus(P[2] * [1, 0; 0, 1/6], P[3] * [1, 0; 0, -1/6])), value, p, 6));

test("a bielliptic height is the sum over the two quotients", 12, i ->
  my(p = pick([7, 11]), G, xs, ys, f, C, D, sum = 0);
  until (is_good(f, p) && is_ordinary(f, p),
    xs = vecextract([1, 2, 3, 4, 6, 8, 9, 12], numtoperm(8, random(8!))[1..2]); ys = vector(2, j, 30 * (1 + random(9)));
    G = polinterpolate(apply(sqr, xs), apply(sqr, ys)) + (x - xs[1]^2) * (x - xs[2]^2) * 30 * (x + small()); f = subst(G, x, x^2);
    if (valuation(content(f), p), f = x^2));
  foreach ([[G, vector(2, j, [xs[j]^2, ys[j]])], [polrecip(G), vector(2, j, [xs[j]^-2, ys[j] / xs[j]^3])]], quotient,
    my([F, P] = quotient, c = pollead(F), change, E = ellinit([0, polcoef(F, 2), 0, c * polcoef(F, 1), c^2 * polcoef(F, 0)]), R = ellsub(E, c * P[1], c * P[2]));
    E = ellminimalmodel(E, &change); R = ellchangepoint(R, change);
    if (!ellorder(E, R), sum += pari_height(E, p, 12, R, R)));
  D = minus([xs[1], ys[1]], [xs[2], ys[2]]);
  agree(2 * colemanglobalheight(colemaninit(f, p, 6), D, D), sum, p, 6));

test("nothing is factored", 2, i ->
  my(N = nextprime(10^40) * nextprime(10^41), f = x^5 - x + 1, D = minus([0, 1], [1, 1]), E = minus([0, N^3], [N, N^3]));
  if (i == 1,
    agree(colemanglobalheight(colemaninit(N^6 * subst(f, x, x / N), 11, 6), E, E), colemanglobalheight(colemaninit(f, 11, 6), D, D), 11, 6),
    f = (x^3 + x + 1)^2 + N * 1000003^2 * x * (x - 1); D = minus([0, 1], [1, -3]);
    agree(colemanglobalheight(colemaninit(f, 13, 6), [x^2 - x, 2*x + 1], D), colemanglobalheight(colemaninit(f, 13, 6), minus([0, 1], [1, -3]), D), 13, 6)));

test("global heights vanish on torsion", 1, i ->
  my(C = colemaninit([x^5, x^2 - 2*x + 1], 11, 6), D = minus([0, 0], oo), E = minus([1, 1], oo));
  agree(colemanglobalheight(C, D, E), 0, 11, 6);
  agree(colemanglobalheight(C, D, D), 0, 11, 6);
  check(colemanglobalheight(C, E, E) != 0));

test("a regulator, and a local term that replaces the computed one", 1, i ->
  my(E = ellinit([0, 1, 1, -2, 0]), C = colemaninit([x^3 + x^2 - 2*x, 1], 5, 6), G = [[-1, 1], [0, 0]]);
  agree(colemanregulator(C, [minus(P, oo) | P <- G]), matdet(matrix(2, 2, j, k, pari_height(E, 5, 12, G[j], G[k]))), 5, 6);
  C = colemaninit((x^3 + x + 1)^2 + 44 * x, 17, 6); my(D = minus([0, 1], oo));
  agree(colemanglobalheight(C, D, D, [[11, 1/3]]) - colemanglobalheight(C, D, D, [[11, 0]]), -log(11 + O(17^9)) / 3, 17, 6));
}
