\\ Rational and torsion points on curves that are not hyperelliptic.

'z;
KLEIN = x^3 * y + y^3 + x;
\\ Of rank 1, from Poonen, Schaefer and Stoll, and from Hashimoto and Morrison.
TWIST = 3 * x^3 * y + y^3 + 2 * x;
PICARD = y^3 - (x^4 + 6 * x^3 + 5 * x^2 + x);

moved(Q, M) = my(image = M * [x, y, 1]~); substvec(Q, [x, y], [image[1] / image[3], image[2] / image[3]]) * image[3]^4;
unimodular() = my(M = matrix(3, 3)); while (abs(matdet(M)) != 1, M = matrix(3, 3, j, k, random(5) - 2)); M;

{
test("the equation and the rank suffice, in any coordinates", 12, i ->
  my([Q, rank, count] = [[KLEIN, 0, 3], [TWIST, 1, 5], [PICARD, 1, 3]][1 + i % 3], R = colemanrationalpoints(if (i > 3, moved(Q, unimodular()), Q), , rank));
  check(R[4] && #R[1] == count && R[6] == [Str("J(Q) has rank ", rank)], R[5]));

test("a Fermat curve, and one with no point", 1, i ->
  my(R = colemanrationalpoints(x^4 + y^4 - z^4, , 0), S = colemanrationalpoints(x^4 + y^4 + 1, , 0));
  check(R[4] && Set(R[1]) == Set([[1, 0], [-1, 0], [0, 1], [0, -1]]), R[5]);
  check(S[4] && S[1] == [] && S[6] == [], S[5]));

test("a planted point of large height is a zero", 12, i ->
  my(p = pick([5, 7]), P, v, u, Q, C, R);
  until (C,
    P = [random(10^9) / (p * random(10^6) + 1), random(10^6)]; v = P[2] + (x - P[1]) * small(); u = x^3 + small() * x + small();
    Q = (y - v) * if (i % 2, y^2 + y * v + v^2, y^3 + small() * x * y + small()) - (x - P[1]) * u;
    C = iferr(colemaninit(Q, p, 8), e, 0));
  R = colemanchabauty(C, [[u, v]], , , 0);
  check(#select(Z -> #Z == 2 && Z[1] - P[1] == 0 && Z[2] - P[2] == 0, concat([R[1], R[2], R[3]])), R[5]));

test("redundant and torsion generators are checked exactly, and can be given back", 2, i ->
  my(C = colemaninit([PICARD, TWIST][i], 5, 6), D = minus([-1, -1], [0, 0]), R = colemanchabauty(C, [D, [[3, [-1, -1]], [-3, [0, 0]]], minus([0, 0], [0, 0])]));
  check(#R[11] == 1 && R[6] == ["J(Q) has rank 1"] && colemanchabauty(C, R[11])[1] == R[1], R[5]);
  R = colemanrationalpoints([PICARD, TWIST][i], , 1);
  check(colemandivisor(C, R[11][1])[1..3] != 0, R[5]));

test("the cusps of the Klein quartic differ by points of order 7", 1, i ->
  my(R = colemantorsion(colemaninit(KLEIN, 3, 4), [0, 0], 1));
  foreach ([[1, 0, 0], [0, 1, 0]], P, check(R[2][select(Q -> Q === P, R[1], 1)[1]] == 7, R[4])));

test("branch points have order 3", 1, i ->
  my(R = colemantorsion(colemaninit(y^3 - x^4 - 2 * x - 4, 7, 4), , 1), orders = [Z[7] | Z <- R[5], Z[5] && #Z[1] == 2]);
  check(orders == vector(#polrootsmod(x^4 + 2 * x + 4, 7), j, 3) && #orders, R[4]));

test("each rational branch of a singular point is listed", 1, i ->
  my(R = colemanchabauty(colemaninit(y^4 - x^6 - 1, 5, 4), , , , 0));
  check(#select(P -> P == [0, 1, 0], R[1]) == 2, R[5]));

test("a singular origin with no rational branch is listed too", 1, i ->
  my(R = colemanrationalpoints(x^2 + y^2 + x^4 + y^4, , 0));
  check(R[1] == [[0, 0]] && #strsplit(R[5], "no rational branch") == 2, R[5]));

test("a wrong rank is an error", 1, i ->
  refused(() -> colemanrationalpoints(TWIST, , 0), "rank above the stated 0");
  refused(() -> colemanrationalpoints(KLEIN, , 3), "not below the genus"));
}
