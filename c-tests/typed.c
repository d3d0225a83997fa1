/* The typed functions give what the calls by name give, which the bindings test against other systems. */
#include "support.h"

static coleman_curve *curve;
static coleman_value *result;

/* Compares `result` with a call by name, and releases it. The arguments end with NULL. */
static int agrees(const char *const *call) {
    size_t count = 0;
    coleman_value *named = NULL;
    char *text = NULL;
    while (call[count + 1]) count++;
    OK(coleman_call_text(curve, call[0], call + 1, count, &named));
    OK(coleman_value_string(named, &text));
    int same = prints_as(result, text);
    coleman_string_free(text);
    coleman_value_free(named);
    coleman_value_free(result);
    return same;
}

#define SAME(typed, ...) CHECK((typed) == COLEMAN_OK && agrees((const char *const[]){__VA_ARGS__, NULL}))

/* Moves a point that a call has made into `result`. */
static coleman_status as_value(coleman_status status, coleman_point **point) {
    if (!status) status = coleman_point_coordinates(*point, &result);
    coleman_point_free(*point);
    return status;
}

int main(void) {
    curve = new_curve("y^2 + y = x^3 - x", 7, 3);
    coleman_point *P = new_point(curve, "0,0"), *Q = new_point(curve, "1,0"), *made = NULL;
    coleman_value *seven = new_text("7"), *minus = new_text("-1"), *one = new_text("1"), *word = new_text("[0, 1]");
    coleman_value *W = new_text("[1, 2]"), *series = new_text("[[-49, 0, 1], 20, 0, 0]"), *pair = new_text("2,2");
    coleman_divisor *D = NULL, *E = NULL;
    OK(coleman_divisor_parse(curve, "0,0", &D));
    OK(coleman_divisor_new(curve, pair, &E));
    const coleman_point *points[] = {Q, P};
    const coleman_divisor *divisors[] = {D};

    SAME(coleman_describe(curve, &result), "describe");
    SAME(as_value(coleman_lift(curve, seven, NULL, &made), &made), "lift", "7");
    SAME(as_value(coleman_lift(curve, seven, minus, &made), &made), "lift", "7", "-1");
    SAME(as_value(coleman_teichmuller(curve, Q, &made), &made), "teichmuller", "1,0");
    SAME(coleman_discs(curve, &result), "discs");
    SAME(coleman_frobenius(curve, COLEMAN_BASIS_CRYSTALLINE, COLEMAN_POWER_P, &result), "frobenius", "crystalline", "p");
    SAME(coleman_basis(curve, COLEMAN_BASIS_CRYSTALLINE, &result), "basis", "crystalline");
    SAME(coleman_cup_product(curve, COLEMAN_BASIS_RESIDUE_FREE, &result), "cup_product", "residue_free");
    SAME(coleman_jacobian_order(curve, 2, &result), "jacobian_order", "2");
    SAME(coleman_frobenius_functions(curve, P, &result), "frobenius_functions", "0,0");
    SAME(coleman_integrals_from(curve, P, points, 2, &result), "integrals_from", "0,0", "[(1,0), (0,0)]");
    SAME(coleman_divisor_integrals(curve, E, &result), "divisor_integrals", "2,2");
    SAME(coleman_integral(curve, "1/x", P, Q, 1, &result), "integral", "1/x", "0,0", "1,0", "1");
    SAME(coleman_reduce(curve, "x^3", &result), "reduce", "x^3");
    SAME(coleman_local_coordinate(curve, P, 4, &result), "local_coordinate", "0,0", "4");
    SAME(coleman_integral_series(curve, P, 4, &result), "integral_series", "0,0", "4");
    SAME(coleman_roots(7, 3, series, NULL, &result), "roots", "7", "3", "[[-49, 0, 1], 20, 0, 0]");
    SAME(coleman_torsion(curve, Q, &result), "torsion", "1,0");
    SAME(coleman_iterated(curve, P, Q, word, 0, &result), "iterated", "0,0", "1,0", "[0, 1]");
    SAME(coleman_symbol(curve, seven, seven, &result), "symbol", "7", "7");
    SAME(coleman_iterated_all(curve, P, Q, 2, &result), "iterated_all", "0,0", "1,0", "2");
    SAME(coleman_iterated_series(curve, P, Q, 2, 3, -1, &result), "iterated_series", "0,0", "1,0", "2", "3");
    SAME(coleman_multizeta(7, 3, seven, NULL, &result), "multizeta", "7", "3", "7");
    SAME(coleman_height(curve, D, E, W, one, &result), "height", "0,0", "2,2", "[1, 2]", "1");
    SAME(coleman_unit_root(curve, &result), "unit_root");
    SAME(coleman_height_series(curve, P, 3, W, &result), "height_series", "0,0", "3", "[1, 2]");
    SAME(coleman_global_height(curve, D, E, NULL, W, &result), "global_height", "0,0", "2,2", "", "[1, 2]");
    SAME(coleman_regulator(curve, divisors, 1, NULL, NULL, &result), "regulator", "[(0,0)]");

    coleman_value *values[] = {seven, minus, one, word, W, series, pair};
    for (size_t i = 0; i < sizeof values / sizeof *values; i++) coleman_value_free(values[i]);
    coleman_point_free(P);
    coleman_point_free(Q);
    coleman_divisor_free(D);
    coleman_divisor_free(E);
    coleman_curve_free(curve);

    curve = new_curve("x(x-1)(x-2)(x-5)(x-6)", 7, 3);
    OK(coleman_divisor_parse(curve, "3,6", &D));
    divisors[0] = D;
    SAME(coleman_chabauty(curve, divisors, 1, -1, NULL, 0, &result), "chabauty", "[(3,6)]", "", "", "0");
    coleman_divisor_free(D);
    coleman_curve_free(curve);
    return 0;
}
