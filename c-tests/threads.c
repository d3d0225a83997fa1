/* Threads share one curve and one point, and each keeps its own last error. */
#include <pthread.h>

#include "support.h"

#define THREADS 4

static const char *equation = "x^5 - x + 1", *ends[THREADS] = {"(1, 1)", "(-1, 1)", "(1, -1)", "(0, -1)"};
static coleman_curve *curve;
static coleman_point *start;

static void *work(void *end_text) {
    coleman_point *end = NULL;
    coleman_value *integrals = NULL;
    CHECK(!strcmp(coleman_last_error(), ""));
    FAILS(coleman_point_parse(curve, "(5, 5)", &end), COLEMAN_ERR_NOT_ON_CURVE, "(5, 5)");
    OK(coleman_point_parse(curve, end_text, &end));
    OK(coleman_integrals(curve, start, end, &integrals));
    coleman_point_free(end);
    return integrals;
}

int main(void) {
    pthread_t threads[THREADS];
    coleman_options *options = NULL;
    OK(coleman_options_new(&options));
    OK(coleman_options_set(options, "threads", "2"));
    FAILS(coleman_options_set(options, "threads", "0"), COLEMAN_ERR_ARGUMENT, "threads");
    OK(coleman_curve_parse(equation, 1009, 4, options, &curve));
    OK(coleman_point_parse(curve, "(0, 1)", &start));
    for (int i = 0; i < THREADS; i++) CHECK(!pthread_create(&threads[i], NULL, work, (void *)ends[i]));
    for (int i = 0; i < THREADS; i++) {
        void *shared = NULL;
        char *text = NULL;
        CHECK(!pthread_join(threads[i], &shared));
        coleman_value *alone = integrals_on(equation, 1009, 4, "(0, 1)", ends[i]);
        OK(coleman_value_string(alone, &text));
        CHECK(prints_as(shared, text));
        coleman_string_free(text);
        coleman_value_free(alone);
        coleman_value_free(shared);
    }
    CHECK(strstr(coleman_last_error(), "threads"));
    coleman_point_free(start);
    coleman_curve_free(curve);
    coleman_options_free(options);
    return 0;
}
