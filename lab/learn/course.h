/* One run of `learn`, as its parts share it. */
#ifndef LAB_LEARN_COURSE_H
#define LAB_LEARN_COURSE_H

#include "compose/stack.h"
#include "learn/learning.h"
#include "manifest/list.h"
#include "stats/elo.h"

/* A test of the trainer's. */
typedef struct Milestone {
    double seconds, games;
    Estimate elo;
    bool is_kept;
} Milestone;

/* A short match. Its score is the first player's. */
typedef struct Trial {
    const char *names[2];
    double move_seconds;
    MatchScore score;
} Trial;

typedef struct TrialList {
    Trial *items;
    uint32_t count;
} TrialList;

/* What `learn` chooses of a new network. */
typedef struct Design {
    const char *name;
    const char *patterns, *sides; /* the network's options */
} Design;

typedef struct Course {
    Region region;
    const Runner *runner;
    double started, seconds;
    double training_seconds; /* from the start to the searchers' trials */
    const char *game_name;
    const char *recipe;
    const char *game;                             /* the override that names it */
    TextList given;                               /* the user's overrides */
    const char *folder, *weights, *player, *page; /* absolute paths */

    Milestone *curve;
    uint32_t milestones;
    double game_length; /* in players' moves */
    TrialList auditions;
    const Design *design; /* NULL if this run did not choose one */
    TrialList trials;     /* the one against the baseline comes last */
    const char *chosen;   /* the name of the recipe's best player */
} Course;

/* course.c. The recipe with the user's overrides, and `more` after them. The caller closes it. */
YomiStack *course_open(Course *course, TextList more, YomiError *error);

/* Whether the user set a key, such as "train.time". */
bool course_is_given(const Course *course, const char *key);

/* Overrides that train the network in the file `weights`, or a new one if that is NULL or missing.
 * `design` may be NULL. */
TextList course_network(Course *course, const char *weights, const Design *design, double seconds);

/* Runs the recipe's trainer. `trial` is NULL, or names a design whose run adds nothing to the
 * curve. */
bool course_train(Course *course, TextList network, const char *trial, YomiError *error);

/* knockout.c. Its players are those of the stack's [league]. */
typedef struct Knockout {
    const char *const *names;
    uint32_t count;
    bool has_baseline;
    double deadline, move_seconds;
    uint32_t winner;
    TrialList trials;
} Knockout;

/* Sets `move_seconds` so that each match has time for about so many games. */
void knockout_pace(const Course *course, Knockout *knockout, uint32_t games);
bool knockout_run(Course *course, Knockout *knockout, TextList overrides, YomiError *error);

/* audition.c. Sets `design` for a new network, and may leave it partly trained. */
bool audition_run(Course *course, const YomiStack *recipe, YomiError *error);

/* trials.c. Plays until the course's time is up, and sets `chosen`. */
bool trials_run(Course *course, const YomiStack *recipe, YomiError *error);

/* player_file.c. Writes player.ini for `chosen`. */
bool player_file_write(Course *course, const YomiStack *recipe, YomiError *error);

/* page.c */
bool learning_page_write(Course *course, YomiError *error);

#endif
