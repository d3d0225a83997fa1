/* The two examples of Balakrishnan, Bradshaw and Kedlaya, "Explicit Coleman integration for hyperelliptic curves". */
#include <coleman.h>
#include <stdio.h>

static int show(const char *equation, uint64_t p, const char *from, const char *to, size_t forms) {
    coleman_curve *curve = NULL;
    coleman_value *integrals = NULL;
    coleman_point *start = NULL, *end = NULL;
    int failed = coleman_curve_parse(equation, p, 6, NULL, &curve) || coleman_point_parse(curve, from, &start)
        || coleman_point_parse(curve, to, &end) || coleman_integrals(curve, start, end, &integrals);
    printf("y^2 = %s, from %s to %s\n", equation, from, to);
    for (size_t i = 0; i < forms && !failed; i++) {
        char *text = NULL;
        failed = coleman_value_string(coleman_value_item(integrals, i), &text);
        if (!failed) printf("  x^%zu dx/2y: %s\n", i, text);
        coleman_string_free(text);
    }
    if (failed) fprintf(stderr, "%s\n", coleman_last_error());
    coleman_value_free(integrals);
    coleman_point_free(start);
    coleman_point_free(end);
    coleman_curve_free(curve);
    return failed;
}

int main(void) {
    puts("Leprevost's divisor is torsion, so both holomorphic integrals vanish.");
    if (show("x^5 + 33/16*x^4 + 3/4*x^3 + 3/8*x^2 - 1/4*x + 1/16", 11, "(-1, 1)", "(0, 1/4)", 3)) return 1;
    puts("\nThe integrals a and b give the differential (b - a*x) dx/2y of Chabauty's method.");
    return show("x(x-1)(x-2)(x-5)(x-6)", 7, "oo", "(3, 6)", 2);
}
