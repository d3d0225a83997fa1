\\ GP's objects as its users hold them: names of variables, elliptic curves, finite fields.

't;

{
test("variables go by name", 8, i ->
  my(p = pick([5, 7, 11]), [f, points] = curve_through(3 + i % 4, p, [0, 1]), [P, Q] = points, w = Polrev(vector(3, j, small())) + x^3);
  my(C = colemaninit(f, p, 6), D = colemaninit(if (i % 2, subst(f, x, t), [subst(f, x, t), 0]), p, 6));
  agree(colemancall(C, "integral", [y, P, Q]), 1/2, p, 6);
  agree(colemancall(C, "integral", [y^2, P, Q]), colemanintegral(C, f, P, Q), p, 6);
  check(colemancall(C, "reduce", [y^2]) === colemanreduce(C, f));
  agree(colemancall(D, "integral", [subst(w, x, t), P, Q]), colemanintegral(C, w, P, Q), p, 6);
  agree(colemanintegral(D, t * y, P, Q), 1/4, p, 6);
  agree(colemanintegral(colemaninit(subst(f, x, y), p, 6), y, P, Q), 1/2, p, 6);
  refused(() -> colemancall(C, "integral", [t, P, Q]), "unknown name");
  my(u = x^2 - x, v = polinterpolate([0, 1], [P[2], Q[2]]));
  foreach ([y, t], z,
    check(colemanmumford(C, subst(u, x, z), subst(v, x, z)) === colemanmumford(C, u, v));
    check(colemandivisor(C, subst([u, v], x, z)) === colemanmumford(C, u, v)));
  refused(() -> colemanmumford(C, u, y), "one variable"));

test("an ellinit curve, with points as divisors", 8, i ->
  my(p = pick([5, 7, 11]), E, P = [0, 0]);
  until (#E && E.disc % p, E = ellinit([small(), small(), small(), small(), 0]));
  my(C = colemaninit(E, p, 6), N = ellcard(E, p), R = ellmul(E, P, N));
  check(colemanpointcount(C) == N);
  check(colemandivisor(C, P) === colemanintegrals(C, oo, P));
  agree(colemandivisor(C, R)[1], N * colemandivisor(C, P)[1], p, 6);
  agree(colemanintegrals(eval(Str(C)), [0], P), colemandivisor(C, P), p, 6));

test("rational points of an ellinit curve", 1, i ->
  check(#colemanrationalpoints(ellinit([0, -1, 1, -10, -20]), [], 0)[1] == 5));

test("curves over finite fields", 18, i ->
  my(p = pick([3, 5, 7]), g = ffgen(p^(1 + i % 3), pick(['x, 'a])), one = if (i % 3, g^0, Mod(1, p)), f, h, E);
  until (poldegree(4 * f + h^2) >= 3 && issquarefree(4 * f + h^2),
    f = one * Polrev(vector(4 + random(4), j, random(if (i % 2, one, p))));
    h = Polrev(vector(random(4), j, random(one))));
  my(C = colemaninit([f, h], p, 1));
  check(colemancharpoly(C) == hyperellcharpoly(f + h^2/4));
  refused(() -> colemanfrobenius(C), "a lift is needed");
  refused(() -> colemanlift(colemaninit(x^3 + x, p, 2), one), "a lift is needed");
  refused(() -> colemanrationalpoints(f), "a lift is needed");
  until (#E, E = ellinit(vector(5, j, random(one))));
  check(colemanpointcount(colemaninit(E, p, 1)) == ellcard(E)));

test("a finite field as polmods", 1, i ->
  my(T = ffinit(7, 2, 'a), want = hyperellcharpoly(x^5 + x + ffgen(T)));
  check(colemancharpoly(colemaninit(x^5 + x + Mod(a, T), 7, 1)) == want);
  check(colemancharpoly(colemaninit(x^5 + x + Mod(a, T), [lift(T) - 7, 7], 1)) == want));
}
