/* Calls work in full from a thread's destructors and from an atexit handler: values, errors, progress, workers. */
#include <pthread.h>
#include <unistd.h>

#include "support.h"

static pthread_key_t key;
static char *expected;
static int finished;

static int cancel(double fraction, void *data) {
    (void)fraction;
    (void)data;
    return 1;
}

/* Enough digits for GMP, and enough work for two threads. */
static coleman_status frobenius(char **text) {
    coleman_options *options = NULL;
    coleman_curve *curve = NULL;
    coleman_value *matrix = NULL;
    OK(coleman_options_new(&options));
    OK(coleman_options_set(options, "threads", "2"));
    OK(coleman_curve_parse("x^5 - x + 1", 1009, 14, options, &curve));
    coleman_status status = coleman_call_text(curve, "frobenius", NULL, 0, &matrix);
    if (status == COLEMAN_OK) OK(coleman_value_string(matrix, text));
    coleman_value_free(matrix);
    coleman_curve_free(curve);
    coleman_options_free(options);
    return status;
}

static void use_everything(void) {
    char *text = NULL;
    coleman_curve *curve = NULL;
    FAILS(coleman_curve_parse("x^5 - x + 1", 9, 5, NULL, &curve), COLEMAN_ERR_PRIME, "prime");
    coleman_set_progress(cancel, NULL);
    FAILS(frobenius(&text), COLEMAN_ERR_CANCELLED, "cancelled");
    coleman_set_progress(NULL, NULL);
    OK(frobenius(&text));
    CHECK(!strcmp(text, expected));
    coleman_string_free(text);
    finished++;
}

/* The second round comes after the library's own destructors, whatever the order of the keys. */
static void destructor(void *round) {
    use_everything();
    if (round == &key) CHECK(!pthread_setspecific(key, &finished));
}

static void *thread_body(void *use_first) {
    if (use_first) use_everything();
    CHECK(!pthread_setspecific(key, &key));
    return NULL;
}

static void at_exit(void) {
    use_everything();
    coleman_string_free(expected);
    _exit(finished != 7);
}

int main(void) {
    OK(frobenius(&expected));
    use_everything();
    CHECK(!pthread_key_create(&key, destructor));
    for (int use_first = 0; use_first < 2; use_first++) {
        pthread_t thread;
        CHECK(!pthread_create(&thread, NULL, thread_body, use_first ? &key : NULL));
        CHECK(!pthread_join(thread, NULL));
    }
    CHECK(!atexit(at_exit));
    return 1;
}
