/* Each kind of bad input has its status, writes no output, and leaves the handles usable. */
#include "support.h"

static int cancel(double fraction, void *calls) {
    ++*(int *)calls;
    return fraction >= 0;
}

int main(void) {
    coleman_curve *curve = NULL, *other = NULL;
    coleman_point *point = NULL, *foreign = NULL;
    coleman_value *value = NULL;
    const char *f = "x^5 - x + 1";
    CHECK(!strcmp(coleman_last_error(), ""));

    FAILS(coleman_curve_parse(f, 2, 5, NULL, &curve), COLEMAN_ERR_PRIME, "odd prime");
    FAILS(coleman_curve_parse(f, 91, 5, NULL, &curve), COLEMAN_ERR_PRIME, "not prime");
    FAILS(coleman_curve_parse(f, 19, 5, NULL, &curve), COLEMAN_ERR_BAD_REDUCTION, "23");
    FAILS(coleman_curve_parse("(x-1)^2 (x^3+2)", 7, 5, NULL, &curve), COLEMAN_ERR_SINGULAR, "x - 1");
    FAILS(coleman_curve_parse("x^2 + 1", 7, 5, NULL, &curve), COLEMAN_ERR_DEGREE, "degree 2");
    FAILS(coleman_curve_parse("x^5 + * 1", 7, 5, NULL, &curve), COLEMAN_ERR_PARSE, "position 7");
    FAILS(coleman_curve_parse("x^5 + \xff", 7, 5, NULL, &curve), COLEMAN_ERR_PARSE, "UTF-8");
    FAILS(coleman_curve_parse("x^3 + Mod(a, a^2 + 1)", 7, 5, NULL, &curve), COLEMAN_ERR_FIELD, "base field");
    FAILS(coleman_curve_parse(f, 7, 0, NULL, &curve), COLEMAN_ERR_ARGUMENT, "at least 1");
    FAILS(coleman_curve_parse(f, 7, 1000000000, NULL, &curve), COLEMAN_ERR_LIMIT, "limit");
    FAILS(coleman_curve_parse(NULL, 7, 5, NULL, &curve), COLEMAN_ERR_NULL, "equation");
    FAILS(coleman_curve_parse(f, 7, 5, NULL, NULL), COLEMAN_ERR_NULL, "out");
    CHECK(!curve);

    OK(coleman_curve_parse(f, 7, 5, NULL, &curve));
    OK(coleman_curve_parse(f, 11, 5, NULL, &other));
    FAILS(coleman_point_parse(curve, "(0, 2)", &point), COLEMAN_ERR_NOT_ON_CURVE, "(0, 2)");
    FAILS(coleman_point_parse(curve, "(O(1), 1)", &point), COLEMAN_ERR_PRECISION, "disc");
    FAILS(coleman_point_parse(curve, "(0, 1 + O(5^2))", &point), COLEMAN_ERR_PRIME, "p = 7");
    FAILS(coleman_point_parse(NULL, "oo", &point), COLEMAN_ERR_NULL, "curve");
    OK(coleman_point_parse(curve, "(0, 1)", &point));
    OK(coleman_point_parse(other, "(0, 1)", &foreign));
    FAILS(coleman_integrals(curve, point, foreign, &value), COLEMAN_ERR_CURVE_MISMATCH, "another curve");
    FAILS(coleman_integrals(curve, point, NULL, &value), COLEMAN_ERR_NULL, "to");

    coleman_divisor *divisor = NULL, *alien = NULL;
    coleman_padic *number = NULL;
    const coleman_point *points[] = {point, foreign, NULL};
    const int64_t multiplicities[] = {1, -1};
    FAILS(coleman_divisor_parse(curve, "[[1, (0, 1)]]", &divisor), COLEMAN_ERR_ARGUMENT, "degree 1");
    FAILS(coleman_divisor_from_points(curve, multiplicities, points, 1, &divisor), COLEMAN_ERR_ARGUMENT, "degree 1");
    FAILS(coleman_divisor_from_points(curve, multiplicities, points, 2, &divisor), COLEMAN_ERR_CURVE_MISMATCH, "another curve");
    FAILS(coleman_divisor_from_points(curve, NULL, points, 2, &divisor), COLEMAN_ERR_NULL, "multiplicities");
    OK(coleman_divisor_parse(other, "(0, 1)", &alien));
    FAILS(coleman_divisor_integrals(curve, alien, &value), COLEMAN_ERR_CURVE_MISMATCH, "another curve");
    coleman_divisor_free(alien);
    CHECK(!divisor);

    FAILS(coleman_integrals_from(curve, point, points, 3, &value), COLEMAN_ERR_NULL, "points");
    FAILS(coleman_integral(curve, "1/x", point, point, 0, &value), COLEMAN_ERR_POLE, "regularised");
    FAILS(coleman_integral(curve, NULL, point, point, 0, &value), COLEMAN_ERR_NULL, "`w`");
    FAILS(coleman_reduce(curve, "1/x", &value), COLEMAN_ERR_UNSUPPORTED, "Weierstrass");
    FAILS(coleman_chabauty(curve, NULL, 0, 2, NULL, 1, &value), COLEMAN_ERR_RANK, "genus");
    FAILS(coleman_iterated_all(curve, point, point, 12, &value), COLEMAN_ERR_LIMIT, "memory");
    FAILS(coleman_integral_series(curve, point, (size_t)-1, &value), COLEMAN_ERR_LIMIT, "terms");
    FAILS(coleman_point_count(curve, 0, &value), COLEMAN_ERR_ARGUMENT, "from 1");
    FAILS(coleman_frobenius(curve, -1, COLEMAN_POWER_Q, &value), COLEMAN_ERR_ARGUMENT, "COLEMAN_BASIS_");
    FAILS(coleman_frobenius(curve, COLEMAN_BASIS_STANDARD, 2, &value), COLEMAN_ERR_ARGUMENT, "COLEMAN_POWER_");
    FAILS(coleman_value_to_padic(NULL, &number), COLEMAN_ERR_NULL, "value");

    const char *too_few[] = {"1/x", "(0, 1)"};
    FAILS(coleman_call_text(curve, "integral", too_few, 2, &value), COLEMAN_ERR_ARGUMENT, "usage");
    FAILS(coleman_call_text(curve, "differentiate", NULL, 0, &value), COLEMAN_ERR_ARGUMENT, "no operation");

    int calls = 0;
    coleman_set_progress(cancel, &calls);
    FAILS(coleman_frobenius(curve, COLEMAN_BASIS_STANDARD, COLEMAN_POWER_Q, &value), COLEMAN_ERR_CANCELLED, "cancelled");
    coleman_set_progress(NULL, NULL);
    CHECK(calls == 1 && !value);

    int64_t count = 0;
    OK(coleman_point_count(curve, 1, &value));
    OK(coleman_value_to_integer(value, &count));
    CHECK(count == 7);
    FAILS(coleman_value_to_padic(value, &number), COLEMAN_ERR_ARGUMENT, "p-adic");
    FAILS(coleman_value_to_integer(value, NULL), COLEMAN_ERR_NULL, "out");
    coleman_value_free(value);
    OK(coleman_point_count(curve, 30, &value));
    FAILS(coleman_value_to_integer(value, &count), COLEMAN_ERR_ARGUMENT, "64 bits");
    CHECK(count == 7 && !number);
    coleman_value_free(value);
    coleman_point_free(point);
    coleman_point_free(foreign);
    coleman_curve_free(curve);
    coleman_curve_free(other);
    return 0;
}
