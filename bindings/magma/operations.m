// One intrinsic for each operation of docs/operations.md. An empty string is an omitted argument.

function all_padic(items)
    return #items gt 0 and forall{x : x in items | Type(x) eq FldPadElt};
end function;

// Elements of a field that Magma cannot build are records, and stay in a list.
function as_vector(items)
    return all_padic(items) select Vector([x : x in items]) else items;
end function;

function as_matrix(rows)
    if Type(rows) eq List and #rows gt 0 and forall{row : row in rows | all_padic(row)} then
        return Matrix([[x : x in row] : row in rows]);
    end if;
    return rows;
end function;

intrinsic ColemanDescribe(X::ColemanCrv) -> .
{A record of f, h, p, n, base, genus and degree.}
    return ColemanCall(X, "describe", [* *]);
end intrinsic;

intrinsic ColemanPoint(X::ColemanCrv, P::.) -> .
{The point as a pair of coordinates, or as plus or minus Infinity(), after checking that it lies on X.}
    return ColemanCall(X, "point", [* P *]);
end intrinsic;

intrinsic ColemanLift(X::ColemanCrv, x::. : Y := "") -> .
{The point with this x whose y is nearer to Y than the other root is.}
    return ColemanCall(X, "lift", [* x, Y *]);
end intrinsic;

intrinsic ColemanTeichmuller(X::ColemanCrv, P::.) -> .
{The Teichmuller point in the disc of P; in a Weierstrass disc, the Weierstrass point.}
    return ColemanCall(X, "teichmuller", [* P *]);
end intrinsic;

intrinsic ColemanDiscs(X::ColemanCrv) -> .
{One point in each residue disc over the residue field.}
    return ColemanCall(X, "discs", [* *]);
end intrinsic;

intrinsic ColemanFrobenius(X::ColemanCrv : Basis := "", Power := "") -> .
{The matrix of Frobenius. Its columns are images, so transpose it for Magma's action on rows.}
    return as_matrix(ColemanCall(X, "frobenius", [* Basis, Power *]));
end intrinsic;

intrinsic ColemanBasis(X::ColemanCrv : Basis := "") -> .
{The matrix whose columns are the forms of a basis, written on the x^i dx/2y.}
    return as_matrix(ColemanCall(X, "basis", [* Basis *]));
end intrinsic;

intrinsic ColemanCupProduct(X::ColemanCrv : Basis := "") -> .
{The 2g x 2g matrix of cup products.}
    return as_matrix(ColemanCall(X, "cup_product", [* Basis *]));
end intrinsic;

intrinsic ColemanCharacteristicPolynomial(X::ColemanCrv) -> .
{The exact characteristic polynomial of Frobenius on the Jacobian.}
    return ColemanCall(X, "charpoly", [* *]);
end intrinsic;

intrinsic ColemanPointCount(X::ColemanCrv : Extension := "") -> .
{The number of points over the residue field, or its extension of the given degree.}
    return ColemanCall(X, "point_count", [* Extension *]);
end intrinsic;

intrinsic ColemanJacobianOrder(X::ColemanCrv : Extension := "") -> .
{The order of the Jacobian over the residue field, or its extension of the given degree.}
    return ColemanCall(X, "jacobian_order", [* Extension *]);
end intrinsic;

intrinsic ColemanFrobeniusFunctions(X::ColemanCrv, P::.) -> .
{The values at P of the functions f_i with phi^*(w_i) = df_i + sum_j M_ij w_j.}
    return as_vector(ColemanCall(X, "frobenius_functions", [* P *]));
end intrinsic;

intrinsic ColemanIntegrals(X::ColemanCrv, P::., Q::.) -> .
{The integrals of all basis forms x^i dx/2y from P to Q, regularised where a form has a pole.}
    return as_vector(ColemanCall(X, "integrals", [* P, Q *]));
end intrinsic;

intrinsic ColemanIntegralsFrom(X::ColemanCrv, P::., points::.) -> .
{The list of ColemanIntegrals(X, P, Q) for each Q of a sequence, in one request.}
    return [* as_vector(row) : row in ColemanCall(X, "integrals_from", [* P, points *]) *];
end intrinsic;

intrinsic ColemanIntegrals(X::ColemanCrv, D::.) -> .
{The integrals of all basis forms over a point of the Jacobian or a divisor of degree 0, regularised at their poles.}
    return as_vector(ColemanCall(X, "divisor_integrals", [* D *]));
end intrinsic;

intrinsic ColemanMumford(X::ColemanCrv, u::., v::.) -> .
{The integrals of all basis forms over the Mumford divisor (u, v), less its degree at infinity.}
    return as_vector(ColemanCall(X, "mumford", [* u, v *]));
end intrinsic;

intrinsic ColemanIntegral(X::ColemanCrv, w::., P::., Q::. : Regularize := "") -> .
{The integral of w dx/2y, for a polynomial or rational function w of x and y.}
    return ColemanCall(X, "integral", [* w, P, Q, Regularize *]);
end intrinsic;

intrinsic ColemanReduce(X::ColemanCrv, w::.) -> .
{The form w dx/2y, reduced to the basis.}
    return ColemanCall(X, "reduce", [* w *]);
end intrinsic;

intrinsic ColemanLocalCoordinate(X::ColemanCrv, P::., terms::RngIntElt) -> .
{The series of x and y in the local parameter at P.}
    return ColemanCall(X, "local_coordinate", [* P, terms *]);
end intrinsic;

intrinsic ColemanIntegralSeries(X::ColemanCrv, P::., terms::RngIntElt) -> .
{The integrals of the basis forms as series in the disc of P, with tail bounds.}
    return ColemanCall(X, "integral_series", [* P, terms *]);
end intrinsic;

intrinsic ColemanChabauty(X::ColemanCrv : Generators := "", Rank := "", Base := "", Examine := "") -> .
{The Chabauty-Coleman method: a record of rational_points, other_zeros, undecided, complete, report and more.}
    return ColemanCall(X, "chabauty", [* Generators, Rank, Base, Examine *]);
end intrinsic;

intrinsic ColemanTorsion(X::ColemanCrv : Base := "") -> .
{The Q_p-points of the torsion packet: a record of points, orders, undecided, report and more.}
    return ColemanCall(X, "torsion", [* Base *]);
end intrinsic;

intrinsic ColemanDouble(X::ColemanCrv, P::., Q::.) -> .
{The matrix of double integrals; the row gives the inner form.}
    return as_matrix(ColemanCall(X, "double", [* P, Q *]));
end intrinsic;

intrinsic ColemanIterated(X::ColemanCrv, P::., Q::., word::.) -> .
{One iterated integral. The word lists the exponents i of the forms x^i dx/2y, innermost first.}
    return ColemanCall(X, "iterated", [* P, Q, word *]);
end intrinsic;

intrinsic ColemanIteratedAll(X::ColemanCrv, P::., Q::., depth::RngIntElt) -> .
{The iterated integrals of all words up to a depth.}
    return ColemanCall(X, "iterated_all", [* P, Q, depth *]);
end intrinsic;

intrinsic ColemanIteratedSeries(X::ColemanCrv, P::., Q::., depth::RngIntElt, terms::RngIntElt) -> .
{The iterated integrals from P as series in the disc of Q, with tail bounds.}
    return ColemanCall(X, "iterated_series", [* P, Q, depth, terms *]);
end intrinsic;

intrinsic ColemanHeight(X::ColemanCrv, D1::., D2::. : Subspace := "", Tangents := "") -> .
{The local Coleman-Gross height at p, by default for the unit-root subspace.}
    return ColemanCall(X, "height", [* D1, D2, Subspace, Tangents *]);
end intrinsic;

intrinsic ColemanUnitRoot(X::ColemanCrv) -> .
{The matrix of the unit-root subspace.}
    return as_matrix(ColemanCall(X, "unit_root", [* *]));
end intrinsic;

intrinsic ColemanHeightSeries(X::ColemanCrv, P::., terms::RngIntElt : Subspace := "") -> .
{The local height as a series in the disc of P.}
    return ColemanCall(X, "height_series", [* P, terms, Subspace *]);
end intrinsic;

intrinsic ColemanGlobalHeight(X::ColemanCrv, D1::., D2::. : LocalTerms := "", Subspace := "") -> .
{The global p-adic height pairing on the Jacobian of a curve over Q.}
    return ColemanCall(X, "global_height", [* D1, D2, LocalTerms, Subspace *]);
end intrinsic;

intrinsic ColemanRegulator(X::ColemanCrv, divisors::. : LocalTerms := "", Subspace := "") -> .
{The determinant of the global heights of a list of divisors.}
    return ColemanCall(X, "regulator", [* divisors, LocalTerms, Subspace *]);
end intrinsic;

intrinsic ColemanRationalPoints(C::. : Generators := "", Rank := "", Options := []) -> .
{ColemanChabauty for a curve C over Q, at primes that the library picks.}
    return ColemanCall("rational_points", [* C, Generators, Rank *] : Options := Options);
end intrinsic;

intrinsic ColemanRoots(p::RngIntElt, n::RngIntElt, series::. : Options := []) -> .
{The zeros of a p-adic power series with a tail bound.}
    return ColemanCall("roots", [* p, n, series *] : Options := Options);
end intrinsic;

intrinsic ColemanPolylog(p::RngIntElt, n::RngIntElt, k::., z::. : Options := []) -> .
{The p-adic polylogarithm Li_k(z) to O(p^n); a sequence k gives a multiple polylogarithm.}
    return ColemanCall("polylog", [* p, n, k, z *] : Options := Options);
end intrinsic;

intrinsic ColemanMultizeta(p::RngIntElt, n::RngIntElt, k::. : Options := []) -> .
{The p-adic zeta value at an integer k, or the multiple zeta value at a sequence, to O(p^n).}
    return ColemanCall("multizeta", [* p, n, k *] : Options := Options);
end intrinsic;
