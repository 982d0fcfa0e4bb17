/*
 * The contract between Arena and a learner in a native library. It is C99, and C++ can include it too.
 * A library defines arena_describe_agent, and needs nothing else to link to. See docs/reference/native.md.
 *
 * Later versions only add fields at the ends of these structures, so a library keeps working unchanged.
 */
#ifndef ARENA_H
#define ARENA_H

#include <stdint.h>

#define ARENA_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

/* The run's random numbers. They are those that a C# plugin gets: Blackman and Vigna's xoshiro256++. */
typedef struct arena_random {
    uint64_t s[4];
} arena_random;

/* 64 uniform bits. */
static inline uint64_t arena_bits(arena_random *random) {
    uint64_t *s = random->s;
    uint64_t sum = s[0] + s[3];
    uint64_t bits = ((sum << 23) | (sum >> 41)) + s[0];
    uint64_t shifted = s[1] << 17;
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= shifted;
    s[3] = (s[3] << 45) | (s[3] >> 19);
    return bits;
}

/* A uniform number from 0 up to, but without, 1. */
static inline double arena_uniform(arena_random *random) {
    return (double)(int64_t)(arena_bits(random) >> 11) / 9007199254740992.0;
}

/* A uniform whole number from 0 to count - 1. */
static inline int32_t arena_below(arena_random *random, int32_t count) {
    uint64_t bits = arena_bits(random);
    uint64_t low = (bits & 0xFFFFFFFFu) * (uint64_t)count;
    return (int32_t)(((bits >> 32) * (uint64_t)count + (low >> 32)) >> 32);
}

/* All that a learner is told. It stays valid until destroy returns. */
typedef struct arena_run {
    arena_random *random;

    /* The value of each option, in the order of their declaration: as a number, or NaN, and as text. */
    const double *options;
    const char *const *option_texts;

    /* 1 for a positive system, and 0 for a tabular problem. */
    int32_t positive;

    /* The episodes of the run, and the steps after which one is cut off. A continuing run has one episode. */
    int32_t episodes;
    int32_t step_limit;
    int32_t continuing;

    /* The H of the view horizon or continuing, and otherwise 0. */
    int32_t horizon;

    /* The states are 0 to states - 1, and a terminated step observes `states`. For a positive system, n. */
    int32_t states;

    /* State s has the pairs, or its block has the inputs, from first_choice[s] up to first_choice[s + 1]. */
    const int32_t *first_choice;

    /* The expected cost of each pair, or NULL if costs are hidden. For a positive system, s and then r. */
    const double *costs;

    /* For a positive system: row i of E has the entries from first_limit[i] up to first_limit[i + 1]. */
    const int32_t *first_limit;
    const int32_t *limit_columns;
    const double *limit_values;
} arena_run;

/* How a step ends. After a truncated one, the next state still has a cost to go. */
enum { ARENA_GOES_ON = 0, ARENA_TERMINATED = 1, ARENA_TRUNCATED = 2 };

/* An option, which a tournament sets under `with`. If its default is a number, so must its value be. */
typedef struct arena_option {
    const char *name;
    const char *default_value;
    const char *description;

    /* What arena tune searches, such as "0.01:1:log"; or NULL. */
    const char *range;
} arena_option;

/* A learner. It needs create, and the act and the observe of one kind of problem or both. The rest may be NULL. */
typedef struct arena_agent {
    /* Always ARENA_VERSION. */
    int32_t version;
    const char *description;

    /* Each list ends with a name that is NULL. */
    const arena_option *options;
    const char *const *diagnostic_names;

    /* Makes the learner of one run, which the others get as `self`. NULL declines the problem. */
    void *(*create)(const arena_run *run);
    void (*destroy)(void *self);
    void (*begin_episode)(void *self, int32_t episode);

    int32_t (*act)(void *self, int32_t state);
    void (*observe)(void *self, int32_t state, int32_t action, double cost, int32_t next, int32_t ending);

    /* u is all zeros when act_positive is called. */
    void (*act_positive)(void *self, const double *x, double *u);
    void (*observe_positive)(void *self, const double *x, const double *u, double cost, const double *next,
                             int32_t ending);

    /* These must not change the learner. The first writes a value for each of diagnostic_names. */
    void (*diagnostics)(void *self, double *values);

    /* For the measure gap: writes each pair's chance, or each input's share of its limit, over zeros. */
    void (*policy)(void *self, double *weights);

    /* For the measure optimism: writes an estimate of Q* for each pair, or the vector q, over NaNs. */
    void (*q_values)(void *self, double *q);
} arena_agent;

#ifdef _WIN32
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
const arena_agent *arena_describe_agent(void);

#ifdef __cplusplus
}
#endif

#endif
