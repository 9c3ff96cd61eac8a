/* The training data as Coulom sees it: each position is a contest, each legal move a team of
 * features, and the move played the winner. */
#ifndef MM_CONTESTS_H
#define MM_CONTESTS_H

#include <yomi/ext/move_features.h>
#include <yomi/yomi.h>

/* A feature of a team. */
typedef struct Member {
    uint32_t team;
    uint32_t feature;
} Member;

typedef struct Group {
    uint32_t size;
    float *gammas;    /* its part of the model's */
    uint32_t *wins;   /* W: the contests that each feature won */
    double *expected; /* scratch */
    Member *members;
    size_t member_count, member_capacity;
} Group;

typedef struct Contests {
    Group *groups;
    uint32_t group_count;
    float *gammas; /* of all groups */
    size_t gamma_count;

    float *strengths; /* by team; only their ratios within a contest matter */
    size_t team_count, team_capacity;
    uint32_t *sizes; /* the teams of each contest, which follow one another, the winner first */
    size_t count, capacity;
} Contests;

/* A position's legal moves, described. */
typedef struct Candidates {
    uint32_t count;
    uint32_t played;
    uint32_t *features; /* see YomiMoveFeatures.features */
    float *strengths;
} Candidates;

/* No contests, and every gamma 1. */
bool contests_init(Contests *contests, YomiEvaluator *evaluator, const YomiMoveFeatures *features,
                   YomiError *error);
void contests_destroy(Contests *contests);

/* Forgets the contests and keeps the gammas. */
void contests_clear(Contests *contests);

/* Sets each candidate's strength to the product of its gammas. */
void contests_rate(const Contests *contests, Candidates *candidates);

/* Adds a position of rated candidates, with about `rivals` of the losers; 0 keeps them all. */
bool contests_add(Contests *contests, const Candidates *candidates, uint32_t rivals,
                  YomiRandom *random, YomiError *error);

/* fit.c: updates every gamma once, and returns the winners' mean log-probability. `prior` is the
 * number of imaginary wins, and of losses, that each feature has against a gamma of 1. */
double fit_iteration(Contests *contests, double prior);

#endif
