// The names of Balakrishnan and Tuitman's code. The basis is still that of ColemanForms.
// The parameter e is accepted and ignored: no ramified extension is needed.

// Whether coleman_data was given a Q that is not y^2 + h(x)*y - f(x).
function is_plane(data)
    return ISA(Type(data`curve), RngMPolElt);
end function;

intrinsic coleman_data(Q::RngUPolElt, p::RngIntElt, N::RngIntElt) -> ColemanCrv
{The curve Q = 0, for a polynomial Q in y over the polynomials in x.}
    require ISA(Type(BaseRing(Q)), RngUPol) : "Q must be a polynomial in y over the polynomials in x";
    if Degree(Q) eq 2 and LeadingCoefficient(Q) eq 1 then
        return ColemanCurve([-Coefficient(Q, 0), Coefficient(Q, 1)], p, N);
    end if;
    R := PolynomialRing(Rationals(), 2);
    return ColemanCurve(&+[Evaluate(Coefficient(Q, j), R.1) * R.2^j : j in [0..Degree(Q)]], p, N);
end intrinsic;

intrinsic set_point(x::RngElt, y::RngElt, data::ColemanCrv) -> .
{The point (x, y), which may lie in any residue disc.}
    _ := ColemanPoint(data, <x, y>);
    return <x, y>;
end intrinsic;

intrinsic set_bad_point(x::RngElt, b::., inf::BoolElt, data::ColemanCrv) -> .
{The point (x, y) for b = [1, y]. If inf is true, x stands for 1/x, and b is [1, y/x^(g+1)]. On a curve that is
not hyperelliptic, b starts with 1 and y, and inf is for the only point at infinity.}
    if is_plane(data) then
        require not inf or x eq 0 : "near infinity, give the point as <X, Y, Z>";
        P := inf select Infinity() else [* x, b[2] *];
        _ := ColemanPoint(data, P);
        return P;
    end if;
    require not inf or ColemanDescribe(data)`h eq 0 :
        "with a term h(x)*y, give a point at infinity as Infinity(), -Infinity() or <1, y, 0>";
    P := inf select [* 1, b[2], x *] else [* x, b[2] *];
    _ := ColemanPoint(data, P);
    return P;
end intrinsic;

intrinsic Q_points(data::ColemanCrv, bound::RngIntElt) -> SeqEnum
{The rational points whose x has height at most bound; on a plane curve, those that PointSearch finds.}
    if is_plane(data) then
        return PointSearch(ProjectiveClosure(Curve(AffineSpace(Parent(data`curve)), data`curve)), bound);
    end if;
    curve := ColemanDescribe(data);
    return Setseq(Points(HyperellipticCurve(curve`f, curve`h) : Bound := bound));
end intrinsic;

intrinsic coleman_integral(P1::., P2::., dif::., data::ColemanCrv : e := 1, IP1P2 := 0, NIP1P2 := 0) -> ., RngIntElt
{The integral of (dif[1] + dif[2]*y) dx/z from P1 to P2, and its absolute precision. The entries of dif are
polynomials in x over Q, and z is f + h^2/4 made monic.}
    require not is_plane(data) : "on a curve that is not hyperelliptic, use ColemanIntegral with w for w*dx/Q_y";
    curve := ColemanDescribe(data);
    R := PolynomialRing(Rationals(), 2);
    in_x := func<f | Evaluate(Parent(curve`f)!f, R.1)>;
    z := in_x(Normalize(4*curve`f + curve`h^2));
    integral := ColemanIntegral(data, (in_x(dif[1]) + in_x(dif[2])*R.2) * (2*R.2 + in_x(curve`h)) / z, P1, P2);
    require Type(integral) eq FldPadElt : "for points over an extension, use ColemanIntegral";
    return integral, AbsolutePrecision(integral);
end intrinsic;

intrinsic coleman_integrals_on_basis(P1::., P2::., data::ColemanCrv : e := 1) -> ., RngIntElt
{The integrals of the basis from P1 to P2, and their least absolute precision.}
    integrals := ColemanIntegrals(data, P1, P2);
    require Type(integrals) ne List : "for points over an extension, use ColemanIntegrals";
    return integrals, Minimum([AbsolutePrecision(x) : x in Eltseq(integrals)]);
end intrinsic;

function listed(items)
    return [* x : x in items *];
end function;

intrinsic effective_chabauty(data::ColemanCrv : Qpoints := [], rank := "", Rank := "", bound := 0, e := 1) -> List, Rec
{All zeros of the annihilating integrals, and the record of ColemanChabauty. The differences of Qpoints must
generate a subgroup of finite index in J(Q). Without Qpoints, give the rank, or a bound for Q_points.}
    stated := rank cmpeq "" select Rank else rank;
    points := #Qpoints eq 0 and stated cmpeq "" and bound gt 0 select Q_points(data, bound) else Qpoints;
    require #points gt 0 or not (stated cmpeq "") : "give Qpoints, a bound under which there are some, or the rank of the Jacobian";
    generators := #points eq 0 select "" else [* [* <1, points[i]>, <-1, points[1]> *] : i in [2..#points] *];
    result := ColemanChabauty(data : Generators := generators, Rank := stated);
    require #result`undecided eq 0 : "some discs are undecided; ColemanChabauty lists them";
    return listed(result`rational_points) cat listed(result`other_zeros), result;
end intrinsic;

intrinsic torsion_packet(P::., data::ColemanCrv : bound := 0, e := 1) -> List, Rec
{The Q_p-points at which all holomorphic integrals from P vanish, and the record of ColemanTorsion.}
    result := ColemanTorsion(data : Base := P);
    require #result`undecided eq 0 : "some discs are undecided; ColemanTorsion lists them";
    return listed(result`points), result;
end intrinsic;
