/* Usage: host LIBRARY. A thread loads the library, computes with workers, unloads it and ends. Then all of it again. */
#include <coleman.h>
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))
#define FUNCTION(name) ((__typeof__(&name))dlsym(library, #name))

static void *load_and_unload(void *path) {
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
    REQUIRE(!dlclose(library) && !dlerror());
    return NULL;
}

int main(int count, char **arguments) {
    REQUIRE(count == 2);
    for (int round = 0; round < 20; round++) {
        pthread_t thread;
        REQUIRE(!pthread_create(&thread, NULL, load_and_unload, arguments[1]));
        REQUIRE(!pthread_join(thread, NULL));
    }
    return 0;
}
