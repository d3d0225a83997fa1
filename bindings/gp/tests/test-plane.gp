\\ Superelliptic, smooth plane and nondegenerate curves, against counted points, PARI and the hyperelliptic engine.

'z;
total(Q) = poldegree(substvec(Q, [x, y], [z * x, z * y]), z);
homogeneous(Q) = substvec(Q, [x, y], [x / z, y / z]) * z^total(Q);
works(Q, p) = iferr(colemaninit(Q, p, 1); 1, e, 0);
supported(keep) = sum(i = 0, 7, sum(j = 0, 5, if (keep(i, j), small() * x^i * y^j)));

{
\\ A cubic, quartic or quintic; y^m = f(x) with one point at infinity, or with several; a C_35 curve; a trigonal curve of
\\ genus 4; and a polygon that lacks the origin.
random_equation(kind) =
  if (kind < 3, supported((i, j) -> i + j <= 3 + kind),
      kind == 3, pick([1, 2]) * y^3 - pick([1, -2]) * x^pick([4, 5]) - supported((i, j) -> i < 4 && !j),
      kind == 4, y^4 - pick([1, 2]) * x^6 - supported((i, j) -> i < 6 && !j),
      kind == 5, y^3 + x^5 + supported((i, j) -> 3 * i + 5 * j < 15),
      kind == 6, supported((i, j) -> i <= 3 && j <= 3),
      x^2 + y^3 + supported((i, j) -> 3 * i + 2 * j > 6 && i <= 4 && j <= 3 && i + j <= 5));
}
\\ [Q, p], where the curve passes through the given points.
{
good_curve(kind, primes, points = []) =
  while (1,
    my(Q = random_equation(kind), p = pick(primes));
    if (#points, Q -= x^(2 * (kind == 7)) * polinterpolate([P[1] | P <- points], [at(Q, P) / P[1]^(2 * (kind == 7)) | P <- points]));
    if (works(Q, p), return ([Q, p])));
}

\\ The zeros in a finite field of a polynomial, with the variable y.
roots_in(f, t) = if (poldegree(f, y) < 1, 0, #polrootsmod(f * t^0));
\\ The points over F_(p^k) of the model in the toric surface of the Newton polygon, or of the projective plane.
{
counted(Q, p, k, plane) =
  my(t = ffprimroot(ffgen([p, k], 'b)), q = p^k, count = 0, terms = List(), edges = Set());
  for (i = 0, q - 2, my(f = subst(Q, x, t^i) * t^0); count += roots_in(f / y^valuation(f, y), t));
  if (plane,
    my(F = homogeneous(Q) * t^0, top = substvec(F, [x, z], [1, 0]), side = substvec(F, [y, z], [0, 1]));
    return (count + roots_in(subst(Q, x, 0) * t^0, t) + roots_in(subst(side / x^valuation(side, x), x, y), t)
      + roots_in(top, t) + (poldegree(top, y) < total(Q))));
  for (i = 0, 7, for (j = 0, 5, my(c = polcoef(polcoef(Q, i, x), j, y)); if (c % p, listput(terms, [i, j, c]))));
  for (i = -7, 7, for (j = -7, 7, if (gcd(i, j) == 1,
    my(least = vecmin([i * m[1] + j * m[2] | m <- terms]), edge = [m | m <- terms, i * m[1] + j * m[2] == least]);
    my(f = vecsum([m[3] * y^((j * m[1] - i * m[2] - j * edge[1][1] + i * edge[1][2]) / (i^2 + j^2) + 9) | m <- edge]) * t^0);
    count += roots_in(f / y^valuation(f, y), t))));
  count;
}

\\ A point over Q_p near a random one of the reduction, to many digits. It is 0 if none is found.
{
padic_point(Q, p) =
  for (attempt = 1, 300,
    my(c = pick([random(p^3), random(p^3), (1 + p * random(p)) / p]), swap = random(2), f = if (swap, subst(Q, y, c), subst(Q, x, c)));
    my(found = [r | r <- Vec(polrootspadic(f, p, 150)), r != 0]);
    if (c && #found, return (if (swap, [pick(found), c], [c, pick(found)]))));
}
holomorphic(C) = apply(eval, colemanforms(C)[1..colemandescribe(C)[6]]);

{
test("characteristic polynomials give the counted points", 32, i ->
  my([Q, p] = good_curve(i % 8, [3, 5, 7]), C = colemaninit(Q, p, 1));
  for (k = 1, 3, check(colemanpointcount(C, k) == counted(Q, p, k, i % 8 < 3), Str(Q, " at ", p))));

test("Frobenius has the characteristic polynomial, and scales the cup product by p", 16, i ->
  my([Q, p] = good_curve(i % 8, [3, 5, 7, 11]), C = colemaninit(Q, p, 14), M = colemanfrobenius(C), E = colemancup(C));
  agree(charpoly(truncate(M)) + O(p^6), colemancharpoly(C), p, 6);
  agree(M~ * E * M, p * E, p, 8));

test("sections by lines and parabolas integrate to zero", 32, i ->
  my([Q, p] = good_curve(i % 6, [3, 5, 7, 13]), C = colemaninit(Q, p, 5), g = colemandescribe(C)[6]);
  my(v = (small() * x + small() + (i % 6 == 4) * 3 * x^2) / pick([1, 1, p]), u = subst(Q, y, v));
  if (poldegree(u) == max(total(Q), poldegree(Q, y) * poldegree(v)), agree(colemanmumford(C, u, v)[1..g], vector(g), p, 5)));

test("the cusps of the Fermat and Klein quartics are torsion", 4, i ->
  my(p = [3, 5, 11, 13][i], C = colemaninit(x^4 + y^4 - z^4, p, 8), K = colemaninit(x^3 * y + y^3 * z + z^3 * x, p, 8));
  agree(colemanintegrals(C, [1, 0], [Mod(a, a^4 + 1), 1, 0])[1..3], [0, 0, 0], p, 8);
  agree(colemanintegrals(K, [0, 0], [1, 0, 0])[1..3], [0, 0, 0], p, 8));

test("a change of coordinates changes no integral of the first or second kind", 24, i ->
  my([Q, p] = good_curve(i % 2, [3, 5, 7]), d = total(Q), ends = [padic_point(Q, p), padic_point(Q, p)], M = matrix(3, 3));
  while (matdet(M) % p == 0, M = matrix(3, 3, j, k, random(5) - 2));
  my(image = M * [x, y, 1]~, moved = substvec(homogeneous(Q), [x, y, z], Vec(image)), C = colemaninit(Q, p, 6));
  if (ends[1] && ends[2] && poldegree(moved, y) > 2,
    my(D = colemaninit(moved, p, 6), others = [Vec(M^-1 * concat(P, 1)~) | P <- ends]);
    my(move = w -> matdet(M) * image[3]^(d - 3) * at(w, Vec(image[1..2] / image[3])));
    agree([colemanintegral(D, move(eval(w)), others[1], others[2]) | w <- colemanforms(C)], colemanintegrals(C, ends[1], ends[2]), p, 6)));

test("a monomial change of coordinates changes no integral", 15, i ->
  my([Q, p] = good_curve(3 + i % 5, [5, 7, 11]), C = colemaninit(Q, p, 5), P = padic_point(Q, p), R = padic_point(Q, p));
  my(moved = substvec(Q, [x, y], [y, x * y]), k = valuation(moved, y));
  if (P && R && works(moved / y^k, p),
    my(D = colemaninit(moved / y^k, p, 5), move = w -> -substvec(w, [x, y], [y, x * y]) * y^(1 - k));
    agree([colemanintegral(D, move(eval(w)), [P[2] / P[1], P[1]], [R[2] / R[1], R[1]]) | w <- colemanforms(C)], colemanintegrals(C, P, R), p, 5)));

test("cubics agree with ellpadiclog", 8, i ->
  my(E = ellinit([0, 0, 1, -1, 0]), p = pick([3, 5, 7, 11]), P = ellmul(E, [0, 0], i), N = ellcard(E, p));
  my(F = y^2 * z + y * z^2 - x^3 + x * z^2, C = colemaninit(substvec(F, [x, y, z], [y, 1, x]), p, 8));
  agree(colemanintegral(C, 1, [0, 0], [1, P[1], P[2]]), ellpadiclog(E, p, 14, ellmul(E, P, N)) / N, p, 8));

test("covers agree with their hyperelliptic quotients", 24, i ->
  my(p = pick([5, 7, 13]), f = random_curve(pick([3, 5, 7]), p), m = pick([2, 3]), Q = y^(2 * m) - f, P = padic_point(Q, p), R = padic_point(Q, p));
  if (P && R,
    my(C = colemaninit(Q, p, 6), H = colemaninit(f, p, 6));
    agree(vector(poldegree(f) - 1, k, colemanintegral(C, m * x^(k - 1) * y^(m - 1), P, R)), colemanintegrals(H, [P[1], P[2]^m], [R[1], R[2]^m]), p, 6)));

test("points over extensions agree with the quotient", 12, i ->
  my(p = pick([3, 5, 7]), f = random_curve(5, p), c = pick(concat(Vec(lift(polrootsmod(f, p))), [small(), 1 / p])), e = small());
  my(P = [c, Mod(a, a^4 - subst(f, x, c))], R = [Mod(b, subst(f, x, b) - e^4), e]);
  if (subst(f, x, c) && polisirreducible(f - e^4),
    my(C = colemaninit(y^4 - f, p, 5), H = colemaninit(f, p, 5));
    foreach ([P, R], S, agree(colemanintegral(C, 2 * x * y, oo, S), colemanintegrals(H, oo, [S[1], S[2]^2])[2], p, 5))));

test("exact forms integrate to their functions", 16, i ->
  my(points = [[1, small()], [2, small()]], [Q, p] = good_curve(i % 8, [5, 7], points), G = pick([x * y, y^2 / (x + 30), x / (y - 20)]));
  my(w = deriv(G, x) * deriv(Q, y) - deriv(G, y) * deriv(Q, x));
  agree(colemanintegral(colemaninit(Q, p, 6), w, points[1], points[2]), at(G, points[2]) - at(G, points[1]), p, 6));

test("n digits agree with n + 15", 16, i ->
  my([Q, p] = good_curve(i % 8, [3, 5, 7]), n = 1 + random(4), P = padic_point(Q, p), R = padic_point(Q, p));
  my(results = C -> [colemanfrobenius(C), if (P && R, colemanintegrals(C, P, R), O(p^99))]);
  agree(results(colemaninit(Q, p, n)), results(colemaninit(Q, p, n + 15)), p, n));

test("discs, lifts and finite fields", 8, i ->
  my([Q, p] = good_curve(i % 8, [5, 7]), C = colemaninit(Q, p, 4));
  check(#[colemanpoint(C, P) | P <- colemandiscs(C)] == colemanpointcount(C));
  my(D = colemaninit(y^3*x^2 + (-3*y^3 + 2*y - 1)*x + y^2 - 3, 3, 2));
  check(#[colemanpoint(D, P) | P <- colemandiscs(D)] == colemanpointcount(D));
  check(colemancharpoly(colemaninit(Mod(1, p) * Q, p, 1)) == colemancharpoly(C));
  agree(colemanlift(colemaninit(y^3 - x^4 - 1, 7, 4), 7, 2)[2]^3, 1 + 7^4, 7, 4));

test("other curves are refused with the cause", 1, i ->
  my(C = colemaninit(y^3 - x^4 - 1, 7, 4));
  refused(() -> colemaninit(y^3 - x^4 - 1, 3, 4), "5 is a good prime");
  refused(() -> colemaninit(y^3 - (x - 1)^2 * (x^2 + 2), 7, 4), "singular point");
  refused(() -> colemaninit((y^2 - x^3 - 1) * (y - x - 2), 7, 4), "reducible");
  refused(() -> colemaninit(y^3 - x^4 - 1, 7, 4, [["engine", "kedlaya"]]), "needs a hyperelliptic curve");
  refused(() -> colemaninit(x * y^3 - x - 1, 7, 4), "genus 0");
  refused(() -> colemaninit(x^4 + y^4 + z^3, 7, 4), "homogeneous");
  refused(() -> colemaninit(y^11 - x^12 - 1, 7, 4), "genus 30");
  refused(() -> colemanintegrals(C, [0, 1], [1, 1]), "not on the curve");
  refused(() -> colemanintegral(C, 1 / (x - 1), [0, 1], oo), "residues");
  refused(() -> colemanintegral(C, x * y, [0, 1], oo), "pole at an endpoint");
  refused(() -> colemanpoint(colemaninit(y^4 - x^6 - 1, 7, 4), oo), "several branches");
  my(Q = (y - 2)*x^4 + (2*y^2 - y - 1)*x^3 + (2 - y^3)*x^2 + (1 + y^3 - 2*y^4)*x + 2*y^3 - 2*y);
  refused(() -> colemanmumford(colemaninit(Q, 3, 4), subst(Q, y, 5*x + 2), 5*x + 2), "give a divisor of degree 0");
  refused(() -> colemandouble(C, [0, 1], oo), "needs a hyperelliptic curve"));
}
