/* The route without text, and handles released in any order. Valgrind checks the memory. */
#include "support.h"

static coleman_value *integer(int64_t n) {
    coleman_value *value = NULL;
    OK(coleman_value_integer(n, &value));
    return value;
}

/* A list copies its items, so they can go at once. */
static coleman_value *list_of(coleman_value **items, size_t count) {
    coleman_value *list = NULL;
    OK(coleman_value_list((const coleman_value *const *)items, count, &list));
    for (size_t i = 0; i < count; i++) coleman_value_free(items[i]);
    return list;
}

static void words_round_trip(void) {
    const uint64_t numerator[] = {1, 2, 3}, denominator[] = {2};
    uint64_t words[3] = {0};
    size_t length = 0;
    int64_t valuation = 0, precision = 0;
    coleman_value *value = NULL;
    OK(coleman_value_rational(1, numerator, 3, denominator, 1, &value));
    OK(coleman_value_numerator(value, NULL, 0, &length));
    CHECK(length == 3 && coleman_value_is_negative(value) && coleman_value_kind(value) == COLEMAN_RATIONAL);
    OK(coleman_value_numerator(value, words, 3, &length));
    CHECK(!memcmp(words, numerator, sizeof words));
    OK(coleman_value_denominator(value, words, 3, &length));
    CHECK(length == 1 && words[0] == 2);
    FAILS(coleman_value_padic_parts(value, NULL, NULL, NULL), COLEMAN_ERR_ARGUMENT, "p-adic");
    coleman_value_free(value);

    const uint64_t unit[] = {14};
    OK(coleman_value_padic(7, 1, unit, 1, -2, 1, &value));
    OK(coleman_value_padic_parts(value, NULL, &valuation, &precision));
    CHECK(valuation == -1 && precision == 1 && prints_as(value, "5*7^-1 + 6 + O(7)"));
    coleman_value_free(value);

    /* The copy of a long number outlives its value. */
    coleman_padic *copy = NULL;
    OK(coleman_value_padic(5, 0, numerator, 3, 2, 90, &value));
    OK(coleman_value_to_padic(value, &copy));
    coleman_value_free(value);
    CHECK(copy->p == 5 && copy->valuation == 2 && copy->precision == 90 && copy->words == 3);
    CHECK(!memcmp(copy->unit, numerator, sizeof numerator));
    coleman_padic_free(copy);
}

int main(void) {
    words_round_trip();

    /* The paper's second example, with y given by its first digit. */
    const uint64_t six[] = {6};
    coleman_value *coefficients[] = {integer(0), integer(60), integer(-112), integer(65), integer(-14), integer(1)};
    coleman_value *coordinates[] = {integer(3), NULL}, *infinity = NULL, *integrals = NULL, *back = NULL;
    OK(coleman_value_padic(7, 0, six, 1, 0, 1, &coordinates[1]));
    OK(coleman_value_infinity(0, &infinity));
    coleman_value *f = list_of(coefficients, 6), *pair = list_of(coordinates, 2);
    coleman_curve *curve = NULL, *shared = NULL;
    coleman_point *from = NULL, *to = NULL;
    OK(coleman_curve_new(f, NULL, 7, 3, NULL, &curve));
    coleman_value_free(f);
    OK(coleman_point_new(curve, infinity, &from));
    OK(coleman_point_new(curve, pair, &to));
    coleman_value_free(infinity);
    coleman_value_free(pair);

    OK(coleman_curve_share(curve, &shared));
    coleman_curve_free(curve);
    OK(coleman_integrals(shared, from, to, &integrals));
    coleman_curve_free(shared);
    OK(coleman_point_coordinates(to, &back));
    coleman_point_free(from);
    coleman_point_free(to);
    CHECK(prints_as(back, "[3, 6 + O(7^3)]"));
    CHECK(prints_as(coleman_value_item(integrals, 0), "6*7 + 6*7^2 + O(7^3)"));
    CHECK(!coleman_value_item(integrals, 4) && !coleman_value_field(integrals, "x") && !coleman_value_entry(integrals, 0, 0));
    coleman_value_free(integrals);
    coleman_value_free(back);

    CHECK(coleman_value_kind(NULL) == COLEMAN_NONE && !coleman_value_length(NULL));
    coleman_value_free(NULL);
    coleman_point_free(NULL);
    coleman_divisor_free(NULL);
    coleman_padic_free(NULL);
    coleman_curve_free(NULL);
    coleman_options_free(NULL);
    coleman_string_free(NULL);
    return 0;
}
