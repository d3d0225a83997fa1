/* Assertions for the C tests. */
#include <coleman.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                                     \
    do {                                                                                                     \
        if (!(condition)) {                                                                                  \
            fprintf(stderr, "%s:%d: %s\nlast error: %s\n", __FILE__, __LINE__, #condition, coleman_last_error()); \
            exit(1);                                                                                         \
        }                                                                                                    \
    } while (0)

#define OK(call) CHECK((call) == COLEMAN_OK)

/* The call fails with this status, and its message holds these words. */
#define FAILS(call, status, words) CHECK((call) == (status) && strstr(coleman_last_error(), (words)))

static inline int prints_as(const coleman_value *value, const char *expected) {
    char *text = NULL;
    OK(coleman_value_string(value, &text));
    int same = !strcmp(text, expected);
    if (!same) fprintf(stderr, "got %s\n", text);
    coleman_string_free(text);
    return same;
}

static inline coleman_curve *new_curve(const char *equation, uint64_t p, int64_t n) {
    coleman_curve *curve = NULL;
    OK(coleman_curve_parse(equation, p, n, NULL, &curve));
    return curve;
}

static inline coleman_point *new_point(const coleman_curve *curve, const char *text) {
    coleman_point *point = NULL;
    OK(coleman_point_parse(curve, text, &point));
    return point;
}

static inline coleman_value *new_text(const char *text) {
    coleman_value *value = NULL;
    OK(coleman_value_text(text, &value));
    return value;
}

/* The integrals of the basis on a new curve. */
static inline coleman_value *integrals_on(const char *equation, uint64_t p, int64_t n, const char *from, const char *to) {
    coleman_curve *curve = new_curve(equation, p, n);
    coleman_point *start = new_point(curve, from), *end = new_point(curve, to);
    coleman_value *integrals = NULL;
    OK(coleman_integrals(curve, start, end, &integrals));
    coleman_point_free(start);
    coleman_point_free(end);
    coleman_curve_free(curve);
    return integrals;
}
