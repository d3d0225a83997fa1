\\ The GP functions of coleman (docs/gp.md). `make gp` writes coleman.gp, which is this file after a line
\\ that sets coleman_library. The default "" stands for an omitted argument.

install("coleman_gp_init", "GGGDG", "colemaninit", coleman_library);
install("coleman_gp_call", "GsDG", "colemancall", coleman_library);
install("coleman_gp_call_alone", "sDGDG", "colemancallalone", coleman_library);
kill(coleman_library);
\\ Results may use this variable, and parallel code cannot create one.
's;

{
addhelp(colemaninit, "colemaninit(f, p, n, {options = []}): the curve y^2 = f(x) at the odd prime p, with results to O(p^n). f may be [f, h] for y^2 + h*y = f, an ellinit curve, or an equation in a string; a vector of numbers lists the coefficients of f from the constant up, and is never read as a-invariants. Over a finite field (Mod, ffgen) there are only the characteristic polynomial and point counts; p may be [T, p] for the unramified field Q_p[a]/T. options is a vector of pairs such as [\"engine\", \"kedlaya\"], [\"threads\", 2], [\"memory\", \"2G\"], [\"log_branch\", 1]. The result is plain data, fit for write and parapply. A point is [x, y], oo or -oo; a divisor is a vector of [multiplicity, point], a Mumford pair [u, v], or a point P for P - oo.");
addhelp(colemancall, "colemancall(C, operation, {arguments = []}): any operation of docs/operations.md on the curve C. Records come back as vectors of their fields.");
addhelp(colemancallalone, "colemancallalone(operation, {arguments = []}, {options = []}): an operation of docs/operations.md that needs no curve.");
}

\\ Points

colemanlift(C, x0, y0 = "") = colemancall(C, "lift", [x0, y0]);
colemanteichmuller(C, P) = colemancall(C, "teichmuller", [P]);
colemandiscs(C) = colemancall(C, "discs");
export(colemanlift, colemanteichmuller, colemandiscs);
{
addhelp(colemanlift, "colemanlift(C, x0, {y0}): the point with this x whose y begins like y0. With no y0, the default root; if the field has none, y is a polmod in s.");
addhelp(colemanteichmuller, "colemanteichmuller(C, P): the Teichmuller point in the disc of P; in a Weierstrass disc, the Weierstrass point.");
addhelp(colemandiscs, "colemandiscs(C): one point in each residue disc over the residue field.");
}

\\ Cohomology

colemanfrobenius(C, basis = "", power = "") = colemancall(C, "frobenius", [basis, power]);
colemanbasis(C, basis = "") = colemancall(C, "basis", [basis]);
colemancup(C, basis = "") = colemancall(C, "cup_product", [basis]);
colemancharpoly(C) = colemancall(C, "charpoly");
colemanpointcount(C, k = 1) = colemancall(C, "point_count", [k]);
colemanjacobianorder(C, k = 1) = colemancall(C, "jacobian_order", [k]);
colemanfunctions(C, P) = colemancall(C, "frobenius_functions", [P]);
export(colemanfrobenius, colemanbasis, colemancup, colemancharpoly, colemanpointcount, colemanjacobianorder, colemanfunctions);
{
addhelp(colemanfrobenius, "colemanfrobenius(C, {basis = \"standard\"}, {power = \"q\"}): the matrix of Frobenius; columns are images, as in hyperellpadicfrobenius. basis is \"standard\" (x^i dx/2y), \"residue_free\" or \"crystalline\"; power \"p\" gives the semilinear p-power map.");
addhelp(colemanbasis, "colemanbasis(C, {basis = \"standard\"}): the matrix whose columns are the forms of a basis of colemanfrobenius, on the x^i dx/2y.");
addhelp(colemancup, "colemancup(C, {basis = \"standard\"}): the 2g x 2g matrix of cup products. In even degree the basis is the residue-free one.");
addhelp(colemancharpoly, "colemancharpoly(C): the characteristic polynomial of Frobenius on the Jacobian, exact whatever n is.");
addhelp(colemanpointcount, "colemanpointcount(C, {k = 1}): the number of points over the field with q^k elements.");
addhelp(colemanjacobianorder, "colemanjacobianorder(C, {k = 1}): the order of the Jacobian over the field with q^k elements.");
addhelp(colemanfunctions, "colemanfunctions(C, P): the values at P of the f_i with phi^*(w_i) = df_i + sum_j M_ij w_j, for the lift x -> x^p.");
}

\\ Integrals

colemanintegrals(C, P, Q) = colemancall(C, "integrals", [P, Q]);
colemanintegralsfrom(C, P, points) = colemancall(C, "integrals_from", [P, points]);
colemandivisor(C, D) = colemancall(C, "divisor_integrals", [D]);
colemanmumford(C, u, v) = colemancall(C, "mumford", [u, v]);
export(colemanintegrals, colemanintegralsfrom, colemandivisor, colemanmumford);
{
addhelp(colemanintegrals, "colemanintegrals(C, P, Q): the row vector of the integrals of x^i dx/2y from P to Q, regularised where a form has a pole.");
addhelp(colemanintegralsfrom, "colemanintegralsfrom(C, P, points): the vector of colemanintegrals(C, P, Q) for Q in points; faster than one at a time.");
addhelp(colemandivisor, "colemandivisor(C, D): the integrals of x^i dx/2y over a divisor of degree 0, regularised where a form has a pole.");
addhelp(colemanmumford, "colemanmumford(C, u, v): the integrals of x^i dx/2y over the Mumford divisor (u, v) minus deg u times oo; in even degree, minus deg u/2 times each of oo and -oo.");
}

\\ Other forms, and series

colemanintegral(C, w, P, Q, regularize = 0) = colemancall(C, "integral", [w, P, Q, regularize]);
colemanreduce(C, w) = colemancall(C, "reduce", [w]);
colemanlocal(C, P, terms) = colemancall(C, "local_coordinate", [P, terms]);
colemanseries(C, P, terms) = colemancall(C, "integral_series", [P, terms]);
colemanser(S, v = 'x) = v^S[5] * (Polrev(S[1], v) + O(v^#S[1]));
colemanroots(p, n, S) = colemancallalone("roots", [p, n, S]);
export(colemanintegral, colemanreduce, colemanlocal, colemanseries, colemanser, colemanroots);
{
addhelp(colemanintegral, "colemanintegral(C, w, P, Q, {regularize = 0}): the integral of w*dx/2y from P to Q, for a rational function w of x and y. An endpoint at a pole is an error, unless regularize is 1.");
addhelp(colemanreduce, "colemanreduce(C, w): [N, k, c] with w*dx/2y = d(N*y/f^k) + sum_i c[i+1]*x^i dx/2y, for an odd form with poles at Weierstrass points.");
addhelp(colemanlocal, "colemanlocal(C, P, terms): [x(t), y(t)] to O(t^terms) in the local coordinate at P; see colemanser.");
addhelp(colemanseries, "colemanseries(C, P, terms): the integrals of the basis from P, as series to O(t^terms) in the local coordinate at P; see colemanser.");
addhelp(colemanser, "colemanser(S, {v = 'x}): the series S = [coefficients, offset, slope, logs, order, log] as a t_SER in v, leaving out log*log(t). Its coefficient of t^k has valuation at least offset + slope*k - logs*floor(log_p k), for every k >= 1.");
addhelp(colemanroots, "colemanroots(p, n, S): [simple zeros, undecided balls with bounds] in pZ_p of a power series S = [coefficients, offset, slope, logs]; see colemanser.");
}

\\ Rational and torsion points

colemanchabauty(C, gens = [], rank = "", base = "", examine = 1) = colemancall(C, "chabauty", [gens, rank, base, examine]);
colemanrationalpoints(f, gens = [], rank = "") = colemancallalone("rational_points", [f, gens, rank]);
colemantorsion(C, base = "", details = 0) = my(R = colemancall(C, "torsion", [base])); if (details, R, R[1]);
export(colemanchabauty, colemanrationalpoints, colemantorsion);
{
addhelp(colemanchabauty, "colemanchabauty(C, {gens = []}, {rank}, {base}, {examine = 1}): the Chabauty-Coleman method, given divisors that generate a subgroup of finite index in J(Q), or a rank. Returns R = [rational points, other zeros, undecided discs, 1 if the list is proven complete, report, assumptions, differentials, details of the zeros, p, precision]; print(R[5]) shows the report. examine = 0 stops at the list of zeros.");
addhelp(colemanrationalpoints, "colemanrationalpoints(f, {gens = []}, {rank}): colemanchabauty at one good prime after another, until the list is proven complete or eight primes have been tried.");
addhelp(colemantorsion, "colemantorsion(C, {base}, {details = 0}): the Q_p-points at which all holomorphic integrals from the base vanish. With details, [points, orders (0 if unproven), undecided discs, report, details of the zeros].");
}

\\ Iterated integrals

colemandouble(C, P, Q) = colemancall(C, "double", [P, Q]);
colemaniterated(C, P, Q, word) = colemancall(C, "iterated", [P, Q, word]);
colemaniteratedall(C, P, Q, depth) = colemancall(C, "iterated_all", [P, Q, depth]);
colemaniteratedseries(C, P, Q, depth, terms) = colemancall(C, "iterated_series", [P, Q, depth, terms]);
colemanpolylog(p, n, k, z, options = []) = colemancallalone("polylog", [p, n, k, z], options);
colemanmultizeta(p, n, k) = colemancallalone("multizeta", [p, n, k]);
export(colemandouble, colemaniterated, colemaniteratedall, colemaniteratedseries, colemanpolylog, colemanmultizeta);
{
addhelp(colemandouble, "colemandouble(C, P, Q): the matrix of double integrals from P to Q; the row is the inner form. Infinity is a tangential base point.");
addhelp(colemaniterated, "colemaniterated(C, P, Q, word): one iterated integral; word lists the indices i of the forms x^i dx/2y, innermost first.");
addhelp(colemaniteratedall, "colemaniteratedall(C, P, Q, depth): for each length up to depth, the iterated integrals of all words in alphabetical order.");
addhelp(colemaniteratedseries, "colemaniteratedseries(C, P, Q, depth, terms): like colemaniteratedall, from P to the points near Q, as series to O(t^terms); see colemanser.");
addhelp(colemanpolylog, "colemanpolylog(p, n, k, z, {options = []}): the p-adic polylogarithm Li_k(z) to O(p^n), for z != 1 in Q_p. For a vector k it continues the sum of z^n_m/(n_1^k_1*...*n_m^k_m) over 0 < n_1 < ... < n_m.");
addhelp(colemanmultizeta, "colemanmultizeta(p, n, k): the p-adic multiple zeta value, which is colemanpolylog at z = 1 with powers of log(1 - z) dropped.");
}

\\ Heights

colemanheight(C, D1, D2, W = "", tangents = "") = colemancall(C, "height", [D1, D2, W, tangents]);
colemanunitroot(C) = colemancall(C, "unit_root");
colemanheightseries(C, P, terms, W = "") = colemancall(C, "height_series", [P, terms, W]);
colemanglobalheight(C, D1, D2, given = [], W = "") = colemancall(C, "global_height", [D1, D2, given, W]);
colemanregulator(C, gens, given = [], W = "") = colemancall(C, "regulator", [gens, given, W]);
export(colemanheight, colemanunitroot, colemanheightseries, colemanglobalheight, colemanregulator);
{
addhelp(colemanheight, "colemanheight(C, D1, D2, {W}, {tangents}): the local height at p. The columns of W span an isotropic complement of the holomorphic forms; the default is the unit-root subspace. Shared points need tangents: 1 for those on which dx/2y (at infinity, x^(g-1) dx/2y) is 1, or a vector of [point, that value].");
addhelp(colemanunitroot, "colemanunitroot(C): the matrix whose columns, on the x^i dx/2y, span the unit-root subspace.");
addhelp(colemanheightseries, "colemanheightseries(C, P, terms, {W}): the local height of z - oo with itself for z near P, as a series to O(t^terms); see colemanser.");
addhelp(colemanglobalheight, "colemanglobalheight(C, D1, D2, {given = []}, {W}): the global height, for a curve over Q. given lists [q, intersection number] for primes at which the model does not suffice.");
addhelp(colemanregulator, "colemanregulator(C, gens, {given = []}, {W}): the determinant of the global heights of the divisors gens. given lists [q, matrix of intersection numbers].");
}
