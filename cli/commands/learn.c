/* yomi learn: a strong player for a game, from its rules alone. */
#include "cli/command_list.h"
#include "cli/divert.h"
#include "cli/running.h"
#include "learn/learning.h"

#include <yomi/yomi.h>

static const char *text_of(const cJSON *object, const char *key) {
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

static double number_of(const cJSON *object, const char *key) {
    return cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

static void print_matches(const cJSON *result, const char *key, const char *label) {
    const cJSON *at = NULL;
    cJSON_ArrayForEach(at, cJSON_GetObjectItemCaseSensitive(result, key)) {
        printf("  %s%s against %s, %g ms a move: %.0f%% of %.0f games (%.0f to %.0f)\n", label,
               text_of(at, "player"), text_of(at, "opponent"), 1e3 * number_of(at, "move_seconds"),
               100 * number_of(at, "score"), number_of(at, "games"),
               100 * number_of(at, "score_low"), 100 * number_of(at, "score_high"));
    }
}

/* The last trial is the winner's match against the baseline. */
static bool trails_baseline(const cJSON *result) {
    const cJSON *trials = cJSON_GetObjectItemCaseSensitive(result, "trials");
    const cJSON *last = cJSON_GetArrayItem(trials, cJSON_GetArraySize(trials) - 1);
    return last && strcmp(text_of(last, "opponent"), "baseline") == 0 &&
           number_of(last, "score") < 0.5;
}

static void print_result(const cJSON *result) {
    const cJSON *at = NULL;
    const cJSON *kept = NULL;
    cJSON_ArrayForEach(at, cJSON_GetObjectItemCaseSensitive(result, "curve")) {
        kept = cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(at, "kept")) ? at : kept;
    }
    if (kept) {
        printf("Learned %s from %.0f games in %s: %+.0f Elo (%+.0f to %+.0f) over the untrained "
               "network.\n",
               text_of(result, "game"), number_of(kept, "games"),
               duration(number_of(kept, "seconds")).text, number_of(kept, "elo"),
               number_of(kept, "elo_low"), number_of(kept, "elo_high"));
    }
    print_matches(result, "auditions", "design ");
    print_matches(result, "trials", "");
    printf("searcher  %s\nplayer    %s\ncurve     %s\n", text_of(result, "searcher"),
           text_of(result, "player"), text_of(result, "page"));
    if (trails_baseline(result)) {
        puts("It does not yet beat the baseline. To learn more, run the same command again.");
    }
    puts("To play against it, give the player's file to `yomi play`.");
}

/* What a game prints goes to standard error, as it does in a worker. */
static cJSON *learn(const LearnRequest *request, const Runner *runner, YomiError *error) {
    const int32_t results = output_divert();
    cJSON *result = learning_run(request, runner, error);
    output_restore(results);
    return result;
}

static bool run(Arguments *arguments, YomiError *error) {
    LearnRequest request = {arguments->operands.items[0], arguments_list(arguments, "set"),
                            LEARN_SECONDS, arguments_text(arguments, "output")};
    Running running;
    if (!arguments_real(arguments, "time", 1, LEARN_MAX_SECONDS, &request.seconds, error) ||
        !running_begin(&running, arguments, error)) {
        return false;
    }
    const bool leads = running.cluster.rank == 0;
    cJSON *result = leads ? learn(&request, &running.runner, error) : NULL;
    const bool done = leads ? result != NULL : cluster_serve(&running.runner, NULL, error);
    if (!running_end(&running) || !result) {
        return done;
    }
    if (!cJSON_IsTrue(cJSON_GetObjectItemCaseSensitive(result, "complete"))) {
        yomi_fail_system(error,
                         "interrupted; %s holds the player so far, and the same command goes on",
                         text_of(result, "player"));
        cJSON_Delete(result);
        return false;
    }
    if (arguments_has(arguments, "json")) {
        return json_print(result, error);
    }
    print_result(result);
    cJSON_Delete(result);
    return true;
}

static const Flag flags[] = {
    {"time", "SECONDS", "how long to learn, trials included (default: 300)"},
    {"output", "FOLDER", "where the player goes (default: GAME-learned); one that has it goes on",
     'o'},
    FLAG_JOBS,
    FLAG_SET,
    FLAG_JSON,
    {NULL},
};

const Command learn_command = {
    "learn", "GAME", "Learn a strong player from a game's rules alone.", 1, 1, flags, run};
