//! Operations on the curve and its points.

use super::{Arguments, Operation, Run::OnCurve};
use crate::api::curve::Shared;
use crate::api::{Value, output};
use crate::error::Result;

pub(super) const TABLE: &[Operation] = &[
    Operation {
        usage: "describe()",
        help: "A record: f, h, p, n, base (the base field's polynomial; x for Q_p), genus, degree (of f + h^2/4), and equation, as text.",
        run: OnCurve(describe),
    },
    Operation {
        usage: "point(P)",
        help: "The point P as [x, y], oo or -oo, after checking that it lies on the curve.",
        run: OnCurve(|curve, arguments| output::point(&curve.integrator, &arguments.point(curve, 0)?)),
    },
    Operation {
        usage: "lift(x, [y])",
        help: "The point with this x whose y is nearer to the given y than to the other root, such as the one \
               congruent to it. With no y, the default root; if there is none in the field, y is a polmod in s.",
        run: OnCurve(lift),
    },
    Operation {
        usage: "teichmuller(P)",
        help: "The Teichmuller point in the disc of P, a finite point over the base field. In a Weierstrass disc, \
               the Weierstrass point.",
        run: OnCurve(|curve, arguments| {
            output::point(&curve.integrator, &curve.integrator.teichmuller(&arguments.point(curve, 0)?)?)
        }),
    },
    Operation {
        usage: "discs()",
        help: "One point in each residue disc over the residue field; the Weierstrass point if the disc has one.",
        run: OnCurve(|curve, _| {
            curve
                .integrator
                .disc_centres()?
                .iter()
                .map(|point| output::point(&curve.integrator, point))
                .collect()
        }),
    },
];

fn describe(curve: &Shared, _: &Arguments) -> Result<Value> {
    let model = &curve.integrator.model;
    let base =
        model.field.tower.first().map_or(crate::arithmetic::Poly::monomial(1), |ring| ring.modulus().clone());
    Ok(Value::record([
        ("f", Value::polynomial(&model.f)),
        ("h", Value::polynomial(&model.h)),
        ("p", (model.field.p as i64).into()),
        ("n", curve.integrator.digits.into()),
        ("base", Value::polynomial(&base)),
        ("genus", (model.genus() as i64).into()),
        ("degree", (model.degree() as i64).into()),
        ("equation", crate::api::equation::show(model).into()),
    ]))
}

fn lift(curve: &Shared, arguments: &Arguments) -> Result<Value> {
    let (reader, model) = (&curve.reader, &curve.integrator.model);
    let x = reader.number(&arguments.item(reader, 0)?)?;
    let point = match arguments.optional(reader, 1)? {
        Some(y) => model.lift_near(x, &reader.number(&y)?)?,
        None => model.lift(Some(x))?,
    };
    output::point(&curve.integrator, &point)
}
