/* Usage: host LIBRARY. A thread loads the library and computes with workers. Then it is closed: by that thread, by a
 * destructor of that thread, or by another. */
#include <coleman.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))
#define FUNCTION(name) ((__typeof__(&name))dlsym(library, #name))

static enum { ITSELF, DESTRUCTOR, ANOTHER, WAYS } closer;
static pthread_key_t key;

static void close_library(void *library) { REQUIRE(!dlclose(library) && !dlerror()); }

static void *load_and_compute(void *path) {
    coleman_options *options = NULL;
    coleman_curve *curve = NULL;
    coleman_value *matrix = NULL;
    void *library = dlopen(path, RTLD_NOW);
    REQUIRE(library);
    REQUIRE(FUNCTION(coleman_options_new)(&options) == COLEMAN_OK);
    REQUIRE(FUNCTION(coleman_options_set)(options, "threads", "0") == COLEMAN_ERR_ARGUMENT);
    REQUIRE(FUNCTION(coleman_options_set)(options, "threads", "3") == COLEMAN_OK);
    REQUIRE(FUNCTION(coleman_curve_parse)("x^5 - x + 1", 10007, 6, options, &curve) == COLEMAN_OK);
    REQUIRE(FUNCTION(coleman_call_text)(curve, "frobenius", NULL, 0, &matrix) == COLEMAN_OK);
    FUNCTION(coleman_value_free)(matrix);
    FUNCTION(coleman_curve_free)(curve);
    FUNCTION(coleman_options_free)(options);
    if (closer == ITSELF) close_library(library);
    if (closer == DESTRUCTOR) REQUIRE(!pthread_setspecific(key, library));
    return library;
}

int main(int count, char **arguments) {
    REQUIRE(count == 2 && !pthread_key_create(&key, close_library));
    for (int round = 0; round < 30; round++) {
        pthread_t thread;
        void *library = NULL;
        closer = round % WAYS;
        REQUIRE(!pthread_create(&thread, NULL, load_and_compute, arguments[1]) && !pthread_join(thread, &library));
        if (closer == ANOTHER) close_library(library);
    }
    /* The header promises this, on which the safety of every other order rests. */
    REQUIRE(dlopen(arguments[1], RTLD_NOW | RTLD_NOLOAD));
    return 0;
}
