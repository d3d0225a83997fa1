"""Sage's objects in and out, with no digit lost or invented."""

import pickle
import random
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from coleman import ColemanError, Curve, Padic, Polmod, oo
from hosts import CURVE, DOCS
from passagemath_schemes import (
    GF,
    QQ,
    ZZ,
    EllipticCurve,
    FunctionField,
    HyperellipticCurve,
    LaurentPolynomialRing,
    NumberField,
    Qp,
    Zp,
    polygen,
)
from sage.rings.infinity import infinity
from sage.rings.padics.factory import QpFP, Qq, ZpFM

x = polygen(QQ)
H = HyperellipticCurve(x**5 - x + 1)
K = Qp(7, 12)


def same(a, b):
    return a == b and a.precision_absolute() == b.precision_absolute()


def test_integrals_agree_with_sages_own():
    local = H.change_ring(K)
    theirs = local.coleman_integrals_on_basis(local(0, 1), local(1, 1))
    ours = Curve(H, 7, 8).integrals(H(0, 1), H(1, 1))
    assert all(same(a, b.add_bigoh(8)) for a, b in zip(ours, theirs, strict=True))
    assert ours[3].valuation() == -1
    assert Curve(local, 7, 8).integrals(local(0, 1), local(1, 1)) == ours


def test_a_matrix_keeps_each_entry_and_zeros_stay_inexact():
    plain, sage = Curve("x^7 + 1", 5, 4).frobenius(), Curve(x**7 + 1, 5, 4).frobenius()
    assert all(str(sage[i, j]) == str(plain[i, j]) for i in range(6) for j in range(6))
    assert "O(5^4)" in map(str, sage.list())


@pytest.mark.parametrize(
    "value", [K(3, 2), K(QQ(22) / 49, 5), K(0, 4), K(49, 6), Zp(7, 5)(10), ZZ(2) ** 80, QQ(-3) / 4]
)
def test_a_number_comes_back_unchanged(value):
    assert str(Curve(CURVE, 7, 12).lift(value)[0]) == str(value)


def test_an_exact_zero_is_exact():
    assert Curve(CURVE, 7).lift(K(0)) == [0, 1]


def test_points_at_infinity_and_on_jacobians():
    curve, jacobian = Curve(H, 7, 6), H.jacobian()(QQ)
    assert curve.point(H(0, 1, 0)) is infinity and Curve(x**6 + 1, 7).point(-infinity) == -infinity
    assert curve.point(H.change_ring(K)(0, 1, 0)) is infinity
    single = curve.integrals(H(0, 1, 0), H(0, 1))
    assert curve.divisor_integrals(jacobian(H(0, 1))) == single
    assert curve.divisor_integrals(5 * jacobian(H(0, 1)))[:2] == [5 * value for value in single[:2]]
    assert curve.divisor_integrals(jacobian(0)) == [0] * 4


def test_an_elliptic_curve_gives_its_formal_logarithm():
    E = EllipticCurve([0, 0, 1, -1, 0])
    P = 9 * E(0, 0)
    logarithm = E.formal_group().log(20).polynomial()(K(-P[0] / P[1]))
    assert same(Curve(E, 7, 8).integrals(E(0), P)[0], logarithm.add_bigoh(8))


def test_an_unramified_field_is_taken_from_the_curve_and_given_back():
    L = Qq(ZZ(49), 10, names="a")
    curve = Curve(H.change_ring(L), 7, 5)
    assert curve.point_count() == Curve(H, 7).point_count(2)
    for value in [L.gen() + L(3, 2), L(3, 2), L.gen() / 7 + L(0, 4)]:
        back = curve.lift(value)[0]
        assert back.parent() is L and same(back, value)


def test_a_field_with_a_small_cap_loses_no_digit_of_the_result():
    L = Qq(ZZ(49), 3, names="a")
    result = Curve(H, 7, 9, field=L.defining_polynomial(exact=True)).integrals((0, 1), (1, 1))
    assert [value.precision_absolute() for value in result] == [9] * 4


def test_an_unseen_coordinate_of_an_extension_is_not_taken_for_zero():
    L = Qq(ZZ(49), 10, names="a")
    back = Curve(CURVE, 7, 9, field="a^2 + 6a + 3").lift(L(3, 2))[0]
    assert back.parent() is L and same(back, L(3, 2))


def test_a_ramified_element_keeps_its_precision():
    M = K.extension(x**2 - 7, names="pi")
    for precision in (4, 5):
        value = (1 + M.gen()).add_bigoh(precision)
        assert same(Curve(CURVE, 7, 9).lift(value)[0], value)


def test_a_point_over_a_number_field():
    i = NumberField(x**2 + 1, "i").gen()
    curve = Curve(H, 7, 4)
    assert curve.point((i, 1)) == [i, 1]
    plain = Curve(CURVE, 7, 4).integrals((0, 1), "Mod(i, i^2 + 1), 1")[0]
    value = curve.integrals((0, 1), (i, 1))[0]
    assert same(
        value, sum(QQ(c.lift()) * value.parent().gen() ** k for k, c in enumerate(plain.lift)).add_bigoh(4)
    )
    # Sage has no field Q_5[i]/(i^2 + 1).
    split = Curve(H, 5, 4).integrals((0, 1), (i, 1))[0]
    assert isinstance(split, Polmod) and [c.precision_absolute() for c in split.lift] == [4, 4]


def test_what_has_no_clear_meaning_is_refused():
    for ring in (QpFP(7), ZpFM(7)):
        with pytest.raises(TypeError, match="digits"):
            Curve(H, 7).lift(ring(3))
    G = HyperellipticCurve(x**6 + x + 1)
    with pytest.raises(TypeError, match="even degree"):
        Curve(G, 7).divisor_integrals(G.jacobian()(QQ)(G(0, 1)))
    with pytest.raises(ColemanError, match="-oo"):
        Curve(G, 7).point(G(0, 1, 0))


def test_only_sage_input_gives_sage_output_also_after_pickling():
    plain = Curve(CURVE, 7, 4)
    assert plain.integrals(oo, H(0, 1))[0].parent().prime() == 7
    assert isinstance(plain.integrals(oo, (0, 1))[0], Padic)
    assert (
        pickle.loads(pickle.dumps(Curve(H, 7, 4))).charpoly()
        == H.change_ring(K.residue_field()).frobenius_polynomial()
    )


ENDS = (0, 1), (1, 1)


def test_variables_go_by_name():
    curve, y, t = Curve(H, 7, 6), polygen(QQ, "y"), polygen(QQ, "t")
    assert same(curve.integral(y, *ENDS), K(QQ(1) / 2).add_bigoh(6))
    assert same(Curve(t**5 - t + 1, 7, 6).integral(t**2, *ENDS), curve.integral(x**2, *ENDS))
    assert Curve(H, 7, 6).mumford(y**2 - y, y**0) == curve.divisor_integrals([t**2 - t, 1])
    with pytest.raises(ColemanError, match="unknown name"):
        curve.integral(t, *ENDS)


@pytest.mark.parametrize("seed", range(5))
def test_functions_in_every_kind_of_ring(seed):
    a, b, c = (random.Random(3 * seed + i).randrange(2, 6) for i in range(3))
    curve = Curve(H, 7, 6)
    F = FunctionField(QQ, "x")
    L = F.extension(F["Y"].gen() ** 2 - F(x**5 - x + 1), "y")
    for X, Y in [
        QQ["x", "y"].gens(),
        QQ["y", "x"].gens()[::-1],
        (x, QQ["x"]["y"].gen()),
        (QQ["y"]["x"].gen(), polygen(QQ, "y")),
        (F.gen(), L.gen()),
    ]:
        assert same(curve.integral(a * X**2 * Y + b * X, *ENDS), curve.integral(f"{a}x^2 y + {b}x", *ENDS))
        assert same(curve.integral((a + Y) / (X + c), *ENDS), curve.integral(f"({a} + y)/(x + {c})", *ENDS))
    laurent = LaurentPolynomialRing(QQ, "y").gen()
    assert same(curve.integral(a / laurent**2, *ENDS), curve.integral(f"{a}/y^2", *ENDS))


def test_an_inexact_coefficient_of_a_function_stays_inexact():
    assert Curve(H, 7, 6).integral(K["y"]([K(0, 2), 1]), *ENDS).precision_absolute() == 2


def test_monsky_washnitzer_forms():
    local = H.change_ring(K)
    X, Y = local.monsky_washnitzer_gens()
    form = (3 * X**4 + X * ~Y * ~Y) * local.invariant_differential()
    theirs = local.coleman_integral(form, local(0, 1), local(1, 1))
    assert same(Curve(H, 7, 6).integral(form, *ENDS), theirs.add_bigoh(6))
    assert same(Curve(H, 7, 6).integral((X * Y).diff(), *ENDS), K(1, 6))


def test_divisors_and_points_as_divisors():
    E = EllipticCurve([0, 0, 1, -1, 0])
    curve, P = Curve(E, 7, 6), E(0, 0)
    assert curve.divisor_integrals(P) == curve.integrals(oo, P)
    assert curve.divisor_integrals(E.divisor([(1, 3 * P), (-1, P)])) == curve.integrals(P, 3 * P)
    D = H.divisor([(1, H(0, 1)), (-1, H(0, 1, 0))])
    assert Curve(H, 7, 6).divisor_integrals(D) == Curve(H, 7, 6).integrals(oo, (0, 1))


def test_an_element_of_a_ring_of_integers():
    field = NumberField(x**2 + 1, "i")
    assert Curve(H, 7, 4).point((field.ring_of_integers()(field.gen()), 1)) == [field.gen(), 1]


@pytest.mark.parametrize("q", [7, 49, 125])
def test_a_curve_over_a_finite_field(q):
    F = GF(q, "b")
    p, X = F.characteristic(), polygen(F)
    for f in [X**5 - X + 1, X**5 + 2 * X + F.gen() ** 2]:
        squares = {y * y for y in F}
        count = 1 + sum(1 if f(c) == 0 else 2 * (f(c) in squares) for c in F)
        assert Curve(f, p).point_count() == Curve(HyperellipticCurve(f), p).point_count() == count
    E = EllipticCurve(F, [1, 1])
    assert Curve(E, p).point_count() == E.cardinality()
    with pytest.raises(ColemanError, match="a lift is needed"):
        Curve(E, p).frobenius()


def smooth_model_class(kind, curve, *coordinates):
    """A stand-in, with the same classes and methods, for an element of a Jacobian in the newest Sage."""
    module = {"__module__": "sage.schemes.hyperelliptic_curves.jacobian_morphism"}
    homset = type("Homset", (), {"curve": lambda _: curve})()
    methods = {
        "uv": lambda _: coordinates[:2],
        "__iter__": lambda _: iter(coordinates),
        "parent": lambda _: homset,
    }
    return type(
        f"MumfordDivisorClassField{kind}", (type("MumfordDivisorClassField", (), module),), module | methods
    )()


@pytest.mark.parametrize("genus", [2, 3])
def test_jacobians_of_smooth_models(genus):
    odd = Curve(H, 7, 5)
    assert odd.divisor_integrals(smooth_model_class("Ramified", H, x, x**0)) == odd.integrals(oo, (0, 1))
    curve = Curve(x ** (2 * genus + 2) + x + 1, 5, 5)
    model = type("Model", (), {"genus": lambda _: genus, "roots_at_infinity": lambda _: [-1, 1]})()
    zero = (genus + 1) // 2
    for coordinates, ends in [
        ((x**0, 0, zero), (oo, oo)),
        ((x**0, 0, zero + 1), (oo, -oo)),
        ((x, 1, zero - 1), (-oo, (0, 1))),
        ((x, 1, zero), (oo, (0, 1))),
    ]:
        assert curve.divisor_integrals(smooth_model_class("Split", model, *coordinates)) == curve.integrals(
            *ends
        )


def test_the_gp_binding_loads_into_sages_pari():
    installed = Path(shutil.which("coleman")).parents[1] / "share/coleman/coleman.gp"
    package = installed if installed.exists() else DOCS.parent / "bindings/gp/coleman.gp"
    if not package.exists():
        pytest.skip("the GP binding is not built")
    script = re.search(r"```python\n(.*?)```", (DOCS / "python.md").read_text(), re.DOTALL)[1]
    script = script.replace("/usr/local/share/coleman/coleman.gp", str(package))
    assert subprocess.check_output([sys.executable, "-c", "import passagemath_schemes\n" + script]) == b"49\n"


def test_plane_curves_and_cyclic_covers():
    from sage.schemes.curves.constructor import Curve as PlaneCurve
    from sage.schemes.cyclic_covers.constructor import CyclicCover

    u, v, w = QQ["x, y, z"].gens()
    klein = PlaneCurve(u**3 * v + v**3 * w + w**3 * u)
    cusps = klein(0, 0, 1), klein(1, 0, 0)
    assert all(c.is_zero() and c.precision_absolute() == 6 for c in Curve(klein, 5, 6).integrals(*cusps)[:3])

    s, t = QQ["x, y"].gens()
    f = x**4 + 6 * x**3 + 5 * x**2 + x
    expected = Curve(f"y^3 = {f}", ZZ(11), 5).integrals((0, 0), (-1, -1))
    affine = PlaneCurve(t**3 - f(s))
    assert Curve(affine, 11, 5).integrals(affine(0, 0), affine(-1, -1)) == expected
    assert Curve(CyclicCover(3, f), 11, 5).integrals((0, 0), (-1, -1)) == expected
    finite = CyclicCover(3, f.change_ring(GF(101)))
    assert Curve(finite, 101).charpoly().list() == finite.frobenius_polynomial().list()
