/* Q-learning that explores at random. arena.h describes each function. */
#include <stdlib.h>

#include "arena.h"

/* The places of the options, as they are declared below. */
enum { EPSILON };

static const arena_option options[] = {
    {"epsilon", "0.02", "The chance of a random action.", "0.001:0.5:log"},
    {NULL, NULL, NULL, NULL},
};

typedef struct {
    double q;
    double visits;
} pair;

typedef struct {
    const arena_run *run;
    pair *pairs;
} learner;

static void *create(const arena_run *run) {
    learner *self = malloc(sizeof *self);
    self->run = run;
    self->pairs = calloc(run->first_choice[run->states], sizeof *self->pairs);
    return self;
}

static void destroy(void *agent) {
    learner *self = agent;
    free(self->pairs);
    free(self);
}

static int32_t action_count(const learner *self, int32_t state) {
    return self->run->first_choice[state + 1] - self->run->first_choice[state];
}

static pair *pairs_of(const learner *self, int32_t state) {
    return self->pairs + self->run->first_choice[state];
}

static int32_t greedy(const learner *self, int32_t state) {
    const pair *row = pairs_of(self, state);
    int32_t best = 0;
    for (int32_t action = 1; action < action_count(self, state); action++) {
        if (row[action].q < row[best].q) {
            best = action;
        }
    }
    return best;
}

static int32_t act(void *agent, int32_t state) {
    const learner *self = agent;
    if (arena_uniform(self->run->random) < self->run->options[EPSILON]) {
        return arena_below(self->run->random, action_count(self, state));
    }
    return greedy(self, state);
}

static void observe(void *agent, int32_t state, int32_t action, double cost, int32_t next, int32_t ending) {
    const learner *self = agent;
    double target = cost + (ending == ARENA_TERMINATED ? 0 : pairs_of(self, next)[greedy(self, next)].q);
    pair *taken = pairs_of(self, state) + action;
    taken->visits += 1;
    taken->q += (target - taken->q) / taken->visits;
}

static void policy(void *agent, double *weights) {
    const learner *self = agent;
    for (int32_t state = 0; state < self->run->states; state++) {
        weights[self->run->first_choice[state] + greedy(self, state)] = 1;
    }
}

const arena_agent *arena_describe_agent(void) {
    static const arena_agent agent = {
        .version = ARENA_VERSION,
        .description = "Q-learning that explores at random.",
        .options = options,
        .create = create,
        .destroy = destroy,
        .act = act,
        .observe = observe,
        .policy = policy,
    };
    return &agent;
}
