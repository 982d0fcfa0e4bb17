/* A learner written against the header of release 1.3. It takes the action that lies so many before the last. */
#include <stdlib.h>

#include "arena.h"

static void *create(const arena_run *run) {
    return run->positive ? NULL : (void *)run;
}

static int32_t act(void *self, int32_t state) {
    const arena_run *run = self;
    return run->first_choice[state + 1] - run->first_choice[state] - 1 - (int32_t)run->options[0];
}

static void observe(void *self, int32_t state, int32_t action, double cost, int32_t next, int32_t ending) {
}

const arena_agent *arena_describe_agent(void) {
    static const arena_option options[] = {{"before", "0", "How many actions before the last.", NULL}, {NULL}};
    static const arena_agent agent = {
        .version = ARENA_VERSION,
        .description = "Takes a fixed action.",
        .options = options,
        .create = create,
        .act = act,
        .observe = observe,
    };
    return &agent;
}
