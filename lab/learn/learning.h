/* From a game's rules to a strong player in a folder.
 *
 * A bundled manifest under learn/, the recipe, names every plugin. This code only runs it: first
 * its [train] section, briefly for each design of network and at length for the best, then trials
 * among the players of its [league], and last a trial of the winner against its [player.baseline].
 * The network is the recipe's [evaluator.learned]. */
#ifndef LAB_LEARN_LEARNING_H
#define LAB_LEARN_LEARNING_H

#include "jobs/runner.h"

#include <cjson/cJSON.h>
#include <yomi/base.h>

#define LEARN_SECONDS 300.0
#define LEARN_MAX_SECONDS 1e7

typedef struct LearnRequest {
    const char *game;             /* a plugin's name or path */
    const char *const *overrides; /* of the game or the recipe, ending with NULL; or NULL */
    double seconds;               /* for everything */
    const char *folder;           /* NULL for NAME-learned in the working directory */
} LearnRequest;

/* Returns what `learn --json` prints, which the caller deletes. What a folder already holds is
 * trained further. Being stopped by the watcher is no failure: "complete" is then false, and the
 * folder holds the player so far. With a cluster, call it on rank 0 while the others serve. */
cJSON *learning_run(const LearnRequest *request, const Runner *runner, YomiError *error);

#endif
