"""Sage's objects as plain data. Sage is never imported here: an object's classes tell what it is."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ._values import Infinity, Padic, Polmod, Polynomial


def _sage_classes(value: Any) -> set[str]:
    return {base.__name__ for base in type(value).__mro__ if str(base.__module__).startswith("sage.")}


@dataclasses.dataclass(frozen=True)
class Formula:
    """Text with numbers between its pieces. Only text gives names to variables, and moduli to residues."""

    parts: tuple[Any, ...]


def _sum(terms: Iterable[tuple[Any, str]]) -> Formula:
    """The sum of coefficient*monomial. Only an exact 0 is left out."""
    kept = [(c, monomial) for c, monomial in terms if not (isinstance(c, int) and c == 0)]
    return Formula(("0", *(part for c, monomial in kept for part in (" + (", c, f")*{monomial}"))))


def _quotient(numerator: Any, denominator: Any) -> Formula:
    return Formula(("(", numerator, ")/(", denominator, ")"))


class SageInput:
    """Converts the arguments of a call, and notes what the result needs to know about them."""

    def __init__(self, earlier: SageInput | None = None) -> None:
        self.seen: bool = earlier is not None and earlier.seen
        # Extension fields, by the name and modulus of their generator.
        self.parents: dict[tuple[str, tuple[Any, ...]], Any] = dict(earlier.parents) if earlier else {}

    def unwrap(self, value: Any) -> Any:
        """Removes the outer layer of a Sage object; anything else is returned as it is."""
        classes = _sage_classes(value)
        if not classes:
            return value
        self.seen = True
        if classes & {"Integer", "Rational"}:
            return int(value) if value.denominator() == 1 else Fraction(*map(int, value.as_integer_ratio()))
        if "pAdicGenericElement" in classes:
            return self._padic(value)
        if "NumberFieldElement" in classes:
            field = value.parent().fraction_field()
            return self._polmod(field, field(value).list(), field.defining_polynomial())
        if "FiniteRingElement" in classes:
            return _residue(value)
        if classes & {"PlusInfinity", "MinusInfinity"}:
            return Infinity("MinusInfinity" in classes)
        if "Matrix" in classes:
            return [row.list() for row in value.rows()]
        if "FreeModuleElement" in classes:
            return value.list()
        if "Expression" in classes:
            return str(value)
        if "Scheme" in classes and hasattr(value, "hyperelliptic_polynomials"):
            return list(value.hyperelliptic_polynomials())
        if "Curve_generic" in classes:
            equations = value.defining_polynomials()
            if len(equations) != 1:
                raise TypeError("give a plane model of the curve, with one equation")
            return self.unwrap(equations[0])
        if "JacobianMorphism_divisor_class_field" in classes:
            return _mumford(value)
        if "MumfordDivisorClassField" in classes:
            return _balanced(value, split="MumfordDivisorClassFieldSplit" in classes)
        if "FormalSum" in classes:
            return _divisor(value) if "Divisor_curve" in classes else list(value)
        if "SchemeMorphism_point" in classes:
            return _point(list(value))
        return self._function(value, classes)

    def _function(self, value: Any, classes: set[str]) -> Any:
        """A function on the curve, with the names of its variables."""
        if "Polynomial" in classes:
            name, coefficients = value.variable_name(), tuple(map(self.unwrap, value.list()))
            if name == "x" and not any(isinstance(c, Formula | Polynomial | str) for c in coefficients):
                return Polynomial(coefficients)
            return _sum((c, f"{name}^{k}") for k, c in enumerate(coefficients))
        if classes & {"MPolynomial", "LaurentPolynomial"}:
            names = value.parent().variable_names()

            def monomial(exponents: Any) -> str:
                exponents = exponents if isinstance(exponents, Iterable) or len(names) > 1 else [exponents]
                return "*".join(f"{name}^({k})" for name, k in zip(names, exponents, strict=True))

            return _sum((c, monomial(exponents)) for exponents, c in value.dict().items())
        if "FractionFieldElement" in classes:
            return _quotient(value.numerator(), value.denominator())
        if "FunctionFieldElement" in classes:
            return self.unwrap(value.element())
        if "MonskyWashnitzerDifferential" in classes:
            return self.unwrap(value.coeff())
        if "SpecialHyperellipticQuotientElement" in classes:
            rows, lowest = value.coeffs()
            terms = (
                (self.unwrap(c), f"x^{i}*y^{j}") for j, row in enumerate(rows) for i, c in enumerate(row)
            )
            return Formula(("(", _sum(terms), f")*y^({lowest})")) if rows else 0
        return value

    def unnamed(self, value: Any) -> Any:
        """Like unwrap, for the polynomial of a base field, whose generator is always called a."""
        if "Polynomial" not in _sage_classes(value):
            return self.unwrap(value)
        self.seen = True
        return Polynomial(tuple(value.list()))

    def base_generator(self, equation: Any) -> Any:
        """The generator of the field of a curve or polynomial over an extension; otherwise None."""
        if not _sage_classes(equation) or not hasattr(equation, "base_ring"):
            return None
        ring = equation.base_ring()
        if "pAdicExtensionGeneric" in _sage_classes(ring):
            return self._polmod(ring, [0, 1], ring.defining_polynomial(exact=True))
        return ring.fraction_field().gen() if _sage_classes(ring) & {"NumberField_generic", "Order"} else None

    def _polmod(self, parent: Any, lift: list[Any], modulus: Any) -> Polmod:
        name, coefficients = parent.variable_name(), tuple(map(self.unwrap, modulus.monic().list()))
        self.parents[name, coefficients] = parent
        return Polmod(name, tuple(lift), coefficients)

    def _padic(self, x: Any) -> Any:
        parent = x.parent()
        if parent.is_floating_point() or parent.is_fixed_mod() or parent.is_relaxed():
            raise TypeError(f"{parent} does not say how many digits are right; use Qp or Zp")
        if _sage_classes(x.precision_absolute()) & {"PlusInfinity"}:
            return 0
        p, precision = int(parent.prime()), int(x.precision_absolute())
        if "pAdicExtensionGeneric" not in _sage_classes(parent):
            return _ball(x, p, precision)
        if parent.absolute_degree() != parent.relative_degree():
            raise TypeError("give an element of a tower of p-adic fields as a coleman.Polmod")
        # Sage's polynomial() omits coefficients that look like 0, and overstates the precision of others.
        degree, ramified = int(parent.relative_degree()), parent.absolute_e() > 1
        known = x.polynomial().list() + [parent.base_ring().zero()] * degree
        precisions = [-((i - precision) // degree) if ramified else precision for i in range(degree)]
        lift = [_ball(known[i], p, precisions[i]) for i in range(degree)]
        return self._polmod(parent, lift, parent.defining_polynomial(exact=True))


def _ball(x: Any, p: int, precision: int) -> Padic:
    """An element of Q_p, with no more than the given absolute precision."""
    precision = int(min(x.precision_absolute(), precision))
    if x.valuation() >= precision:
        return Padic(p, 0, precision, precision)
    return Padic(p, int(x.unit_part().lift()), int(x.valuation()), precision)


def _residue(x: Any) -> str:
    ring = x.parent()
    if "IntegerMod_abstract" in _sage_classes(x):
        return f"Mod({int(x)}, {ring.order()})"
    lift, modulus = (
        " + ".join(["0", *(f"{int(c)}*a^{k}" for k, c in enumerate(f.list()))])
        for f in (x.polynomial(), ring.modulus())
    )
    return f"Mod(Mod(1, {ring.characteristic()})*({lift}), {modulus})"


def _point(coordinates: list[Any]) -> list[Any]:
    # Sage scales z to 1. Its inexact 1 is no part of the data, and dividing by it would cost digits.
    if len(coordinates) == 3 and coordinates[2] == 1:
        return coordinates[:2]
    if len(coordinates) == 3 and coordinates[2] == 0:
        return [0 if c == 0 else c for c in coordinates]
    return coordinates


def _mumford(point: Any) -> list[Any]:
    f, h = point.parent().curve().hyperelliptic_polynomials()
    if (4 * f + h * h).degree() % 2 == 0:
        raise TypeError(
            "in even degree a point of Sage's Jacobian does not fix the part at infinity in coleman's way; "
            "give [u, v], or a list of [multiplicity, point]"
        )
    u, v = point[0], point[1]
    return [u, v] if u.degree() > 0 else []


def _balanced(point: Any, split: bool) -> list[Any]:
    """The class (u, v : n) of Sage's smooth models, whose n counts the first point at infinity."""
    u, v = point.uv()
    terms: list[Any] = [(1, [u, v])] if u.degree() > 0 else []
    if not split:
        return terms
    # It stands for div(u, v) + n*first + (g - deg u - n)*second - ceil(g/2)*first - floor(g/2)*second.
    parent = point.parent()
    curve = getattr(parent, "extended_curve", parent.curve)()
    first, second = ([1, y, 0] for y in curve.roots_at_infinity())
    excess = int(tuple(point)[2]) - (int(curve.genus()) + 1) // 2 + Fraction(int(u.degree()), 2)
    return [*terms, (excess, first), (-excess, second)]


def _divisor(divisor: Any) -> list[Any]:
    # Sage's own support() shows just one point of an ideal that has several.
    terms = [(count, divisor.scheme().ambient_space().subscheme(ideal)) for count, ideal in divisor]
    if any(
        place.dimension() != 0 or any(f.degree() > 1 for f in place.defining_polynomials())
        for _, place in terms
    ):
        raise TypeError("a divisor of Sage must be a sum of rational points; give others as Mumford pairs")
    return [(count, place.rational_points()[0]) for count, place in terms]
