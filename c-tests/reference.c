/* One independently computed value for each kind of operation, read back as numbers. */
#include "support.h"

/* Whether a value is the integer `expected` modulo exactly p^n. */
static int is_residue(const coleman_value *value, uint64_t expected, int64_t n) {
    coleman_padic *number = NULL;
    OK(coleman_value_to_padic(value, &number));
    uint64_t residue = number->unit[0];
    for (int64_t i = 0; i < number->valuation; i++) residue *= number->p;
    int same = number->words == 1 && number->valuation >= 0 && number->precision == n && residue == expected;
    coleman_padic_free(number);
    return same;
}

static void cohomology(void) {
    coleman_curve *cubic = new_curve("x^3 - 9x^2 + 7x + 8", 3, 12), *quintic = new_curve("x^5 - x + 1", 11, 1);
    coleman_value *matrix = NULL, *charpoly = NULL;
    OK(coleman_frobenius(cubic, COLEMAN_BASIS_STANDARD, COLEMAN_POWER_Q, &matrix));
    CHECK(coleman_value_kind(matrix) == COLEMAN_MATRIX && is_residue(coleman_value_entry(matrix, 0, 1), 39845, 12));
    OK(coleman_charpoly(quintic, &charpoly));
    CHECK(prints_as(charpoly, "x^4 + 7*x^3 + 31*x^2 + 77*x + 121"));
    coleman_value_free(matrix);
    coleman_value_free(charpoly);
    coleman_curve_free(cubic);
    coleman_curve_free(quintic);
}

static void integrals_of_the_basis(void) {
    coleman_value *value = integrals_on("[8, 0, 0, 0, -9, 0, 4]", 13, 8, "-oo", "oo"), *parts = NULL;
    CHECK(coleman_value_length(value) == 5 && is_residue(coleman_value_item(value, 0), 695712797, 8));
    coleman_value_free(value);

    value = integrals_on("[-9, 2, -7, 1]", 3, 8, "oo", "[16, Mod(a, a^2 - 2327)]");
    OK(coleman_value_polmod_parts(coleman_value_item(value, 0), &parts));
    CHECK(is_residue(coleman_value_entry(parts, 0, 0), 0, 8) && is_residue(coleman_value_entry(parts, 0, 1), 3170, 8));
    coleman_value_free(parts);
    coleman_value_free(value);

    coleman_curve *curve = new_curve("[4, 88, -80, 28, 14, 1]", 5, 8);
    coleman_value *u = new_text("x^2 - 4x + 8"), *v = new_text("18x - 38");
    OK(coleman_mumford(curve, u, v, &value));
    CHECK(is_residue(coleman_value_item(value, 1), 139635, 8));
    coleman_value_free(value);
    coleman_value_free(u);
    coleman_value_free(v);
    coleman_curve_free(curve);
}

static void other_integrals(void) {
    coleman_curve *curve = new_curve("[4, -4, 0, 1]", 5, 8);
    coleman_point *from = new_point(curve, "(2, 2)"), *to = new_point(curve, "(1, 1)");
    coleman_value *value = NULL;
    /* -2y*dx/2y = -dx. */
    OK(coleman_integral(curve, "-2y", from, to, 0, &value));
    CHECK(is_residue(value, 1, 8));
    coleman_value_free(value);
    OK(coleman_double(curve, from, to, &value));
    CHECK(is_residue(coleman_value_entry(value, 0, 1), 183175, 8));
    coleman_value_free(value);
    coleman_point_free(from);
    coleman_point_free(to);
    coleman_curve_free(curve);
}

static void height(void) {
    coleman_curve *curve = new_curve("[16, -16, 0, 1]", 5, 8);
    coleman_point *points[] = {new_point(curve, "(0, 4)"), new_point(curve, "(1, 1)")};
    const int64_t multiplicities[] = {1, -1};
    coleman_divisor *first = NULL, *second = NULL;
    coleman_value *value = NULL;
    OK(coleman_divisor_from_points(curve, multiplicities, (const coleman_point *const *)points, 2, &first));
    coleman_point_free(points[0]);
    coleman_point_free(points[1]);
    OK(coleman_divisor_parse(curve, "[[1, (4, 4)], [-1, (24, -116)]]", &second));
    OK(coleman_height(curve, first, second, NULL, NULL, &value));
    CHECK(is_residue(value, 181375, 8));
    coleman_curve_free(curve);
    coleman_value_free(value);
    coleman_divisor_free(first);
    coleman_divisor_free(second);
}

static void rational_points(void) {
    coleman_value *record = NULL;
    OK(coleman_rational_points("x(x-1)(x-2)(x-5)(x-6)", NULL, 1, NULL, &record));
    CHECK(coleman_value_length(coleman_value_field(record, "rational_points")) == 10);
    CHECK(prints_as(coleman_value_field(record, "complete"), "1"));
    coleman_value_free(record);
}

/* Li_1(-5) = -log(6) = -5 + 25/2 - ... */
static void polylogarithm(void) {
    coleman_value *k = NULL, *z = NULL, *value = NULL;
    OK(coleman_value_integer(1, &k));
    OK(coleman_value_integer(-5, &z));
    OK(coleman_polylog(5, 3, k, z, NULL, &value));
    CHECK(is_residue(value, 70, 3));
    coleman_value_free(k);
    coleman_value_free(z);
    coleman_value_free(value);
}

int main(void) {
    cohomology();
    integrals_of_the_basis();
    other_integrals();
    height();
    rational_points();
    polylogarithm();
    return 0;
}
