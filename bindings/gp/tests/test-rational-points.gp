\\ The Chabauty-Coleman method and torsion packets.

PAPER = x * (x - 1) * (x - 2) * (x - 5) * (x - 6);
LEPREVOST = x^5 + 33/16*x^4 + 3/4*x^3 + 3/8*x^2 - 1/4*x + 1/16;

{
test("the paper's curve has ten rational points", 4, i ->
  my(C = colemaninit(PAPER, 7, 8), D = minus([3, 6], oo));
  my(R = if (i == 1, colemanchabauty(C, , 1), i == 2, colemanrationalpoints(PAPER, , 1), i == 3, colemanchabauty(C, [D], , [0, 0]),
    colemanchabauty(C, [minus([0, 0], oo), D, minus([10, 120], oo), [x^2 - 3*x, 2*x]])));
  check(#R[1] == 10 && R[2] == [] && R[3] == [] && R[4] == 1, R[5]));

test("leftover zeros are kept, and ruled out by the sieve", 1, i ->
  my(f = x^5 - 2*x^3 + x + 1/4, R = colemanchabauty(colemaninit(f, 7, 8), [minus([0, 1/2], oo)]));
  check(#R[1] == 7 && #R[2] == 2 && R[4] == 1 && #R[6] == 2, R[5]);
  foreach (R[2], P, agree(P[2]^2, subst(f, x, P[1]), 7, 8)));

test("the sieve assumes no odd index of doubled classes", 1, i ->
  my(f = x^5 - 2*x^4 + x^3 - 3*x^2 - x + 1, R = colemanrationalpoints(f, , 1));
  check(R[4] && R[6][2] == "modulo torsion, the P - oo for P in [0, 1] span a subgroup of index prime to 2, 3, 11", R[5]);
  R = colemanchabauty(colemaninit(f, 3, 10), [minus([0, 1], [0, -1])]);
  check(R[4] && #strsplit(R[6][2], "prime to 3, 11, and it contains an odd multiple of Q - iota(Q)") == 2, R[5]));

test("half of a class is doubled, and sieves as its double does", 1, i ->
  my(C = colemaninit(x^6 + 2*x^5 - 3*x^3 + x^2 - x + 1, 7, 6), half = colemanchabauty(C, [[x, 1]]), whole = colemanchabauty(C, [[[2, [x, 1]]]]));
  check(#select(z -> z[4] == "irrational by the sieve", half[8]) == 6 && half[8] === whole[8], half[5]);
  check(#strsplit(half[6][2], "doubled") == 2 && #strsplit(whole[6][2], "doubled") == 1, half[5]));

test("Leprevost's point has order 29", 2, i ->
  my(R = colemantorsion(colemaninit(LEPREVOST, [11, 3][i], 6), , 1));
  foreach ([[-1, 1], [0, 1/4]], P, check(R[2][select(Q -> Q === P, R[1], 1)[1]] == 29, R[4])));

test("the same point on the sextic, from a base point", 1, i ->
  my(R = colemantorsion(colemaninit((2*x - 1) * (2*x^5 - x^4 - 4*x^2 + 8*x - 4), 11, 6), oo, 1));
  check(R[2][select(Q -> Q === [1, -1], R[1], 1)[1]] == 29, R[4]));

test("algebraic zeros get their polynomials and orders", 1, i ->
  my(R = colemantorsion(colemaninit(x^5 + 1, 11, 6), , 1), found = Set([[Vec(z[8]), z[7]] | z <- R[5]]));
  check(setsearch(found, [[1, -1, 1, -1, 1], 2]) && setsearch(found, [[], 5]), R[4]);
  R = colemantorsion(colemaninit(x^3 - x, 5, 6), , 1);
  check(#R[1] == 8 && vecsort(R[2]) == [1, 2, 2, 2, 4, 4, 4, 4], R[4]));

test("a planted point of large height is found, on any model", 40, i ->
  my(p = pick([3, 5, 7, 11]), d = 5 + i % 4, P, f, R, m, Q, S);
  until (valuation(content(f), p) == 0 && is_good(f, p),
    P = [random(10^12) / (p^random(2) * (p * random(10^9) + 1)), random(10^6) + 1];
    f = P[2]^2 + (denominator(P[1]) * x - numerator(P[1])) * (x^(d - 1) + Polrev(vector(d - 1, j, small())));
    if (valuation(P[1], p) < 0, P[1] *= p; f = x^2));
  R = colemanchabauty(colemaninit(f, p, 8), [minus(P, opposite(P))], , , i % 8 == 0);
  check(setsearch(Set(R[1]), P) && setsearch(Set(R[1]), opposite(P)), R[5]);
  m = random_mobius(p, [P]); Q = moved_point(f, m, P);
  S = colemanchabauty(colemaninit(moved_curve(f, m), p, 8), [minus(Q, opposite(Q))], , , 0);
  check(setsearch(Set(S[1]), Q) && #S[8] == #R[8], S[5]));

test("a point of large height is recognised without being given", 1, i ->
  my(P = [123456789/1000003, 987654321], v = P[2] + (x - P[1]) * x, f = v^2 + (x - P[1]) * (x^4 + x + 3), R);
  R = colemanchabauty(colemaninit(f, 7, 5), [[x^4 + x + 3, v]]);
  check(setsearch(Set(R[1]), P), R[5]));

test("a multiple zero is listed, and stays undecided", 1, i ->
  my(R = colemanchabauty(colemaninit(x^6 + 4*x^2 + 4 - 8*x^4, 7, 6), [minus([0, 2], [0, -2])]));
  check(#select(z -> z[3] > 1, R[8]) == #R[3] && (!#R[3] || !R[4]), R[5]));

test("the sieve never excludes a rational point that is too large to recognise", 3, i ->
  my(even = i % 2, f = if (even, x^6 + 8*x^5 + 22*x^4 + 22*x^3 + 5*x^2 + 6*x + 1, PAPER), c = 10^60, p = [5, 11, 11][i], R);
  R = colemanchabauty(colemaninit(subst(f, x, x - c), p, 5), [if (even, minus(oo, -oo), minus([3 + c, 6], oo))]);
  foreach (if (even, [0, -3], [10]), x0,
    my(found = select(z -> type(z[1]) == "t_VEC" && z[1][1] == x0 + c, R[8]));
    check(#found == 2 && found[1][4] == "not recognised" && found[2][4] == "not recognised" && !R[4], R[5])));

test("points that are p-adically close are both listed", 1, i ->
  my(R = colemanchabauty(colemaninit(x^5 - x + 3^40, 3, 1), [minus([0, 3^20], oo)], , , 0));
  check(setsearch(Set(R[1]), [0, 3^20]) && setsearch(Set(R[1]), [0, -3^20]), R[5]);
  R = colemanchabauty(colemaninit(2*3^30*x^6 + x^5 - x + 1, 3, 3), , , , 0);
  check(#select(P -> type(P) == "t_VEC" && valuation(P[1], 3) == -30, R[2]) == 1, R[5]));

test("errors name the cause", 1, i ->
  my(C = colemaninit(x^5 - x + 1, 7, 6));
  refused(() -> colemanchabauty(colemaninit(x^5 + x^4 - 30*x^3 + 273*x^2 - 820*x + 576, 7, 6), [minus([0, 24], oo), minus([1, 1], oo)]), "rank 2");
  refused(() -> colemanchabauty(C, [minus([0, 2], oo)]), "not on the curve");
  refused(() -> colemanchabauty(C, [minus(oo, oo)], 1), "cannot certify");
  refused(() -> colemanchabauty(C, , 2), "not below the genus"));

test("a wrong rank is noticed when a known point refutes it", 1, i ->
  my(R = colemanchabauty(colemaninit(x^6 + x + 1, 7, 6)));
  check(!R[4] && #strsplit(R[5], "rank is higher") == 2, R[5]);
  check(colemanchabauty(colemaninit(x^5 - x + 1, 3, 5))[4] == 0));
}
