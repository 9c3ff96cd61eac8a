/* Finds the design of network that suits the game. Some games need lines, others blocks, and
 * some do best with no patterns. Where it matters who began, as in Connect Four, each player needs
 * weights of its own. So each design learns briefly, and the best one goes on.
 *
 * The first design learns in the course's own weights, so that there is a player at all times. The
 * others learn in a subfolder. While that is there, the next run takes the audition up again. */
#include "base/folder.h"
#include "base/paths.h"
#include "learn/course.h"
#include "report/duration.h"

#include <errno.h>
#include <unistd.h>
#include <yomi/ext/draft/learner.h>
#include <yomi/yomi.h>

/* Larger tables gain more from the long training that follows, so they get the benefit of doubt. */
static const Design DESIGNS[] = {
    {"placed", "placed", "shared"},
    {"mixed", "mixed", "shared"},
    {"blocks", "blocks", "shared"},
    {"lines", "lines", "shared"},
    {"none", "none", "shared"},
    {"placed-separate", "placed", "separate"},
    {"lines-separate", "lines", "separate"},
};
static const Design *const UNTRIED_DESIGN = &DESIGNS[1];

enum { DESIGN_COUNT = YOMI_COUNT(DESIGNS), WANTED_GAMES = 400 };

#define DESIGN_SHARE 0.014 /* of the time, for each design's training */
#define MATCH_SHARE 0.25   /* of a design's time, for its match */
#define FEWEST_SECONDS 1.4
#define MOST_SECONDS 30.0

/* With one of the first keys the user has chosen a network, and with one of the others a course
 * that cannot be run in brief or varied. */
static const char *const OWN_NETWORK[] = {"evaluator.learned.weights", "train.output", NULL};
static const char *const OWN_COURSE[] = {
    "train.records",           "train.games", "train.time", "league.players",
    "evaluator.learned.sides", NULL};

typedef struct Audition {
    const char *folder;
    double seconds; /* for each design */
    const Node *network;
    uint32_t count;
    const Design *designs[DESIGN_COUNT];
    const char *names[DESIGN_COUNT];
    const char *weights[DESIGN_COUNT];
} Audition;

static bool is_any_given(const Course *course, const char *const *keys) {
    while (*keys && !course_is_given(course, *keys)) {
        keys++;
    }
    return *keys != NULL;
}

/* What a design comes to in this game. */
typedef struct Outcome {
    uint64_t fingerprint;
    bool has_patterns;
} Outcome;

static bool find_outcome(Course *course, const Design *design, Outcome *outcome, YomiError *error) {
    YomiStack *stack = course_open(course, course_network(course, NULL, design, 1), error);
    YomiEvaluator *network = stack ? yomi_stack_new_evaluator(stack, "learned", error) : NULL;
    const YomiLearner *learner =
        network ? YOMI_EXTENSION(YomiLearner, network, YOMI_LEARNER) : NULL;
    const bool found = network != NULL;
    *outcome =
        learner ? (Outcome){learner->fingerprint, yomi_learner_has_table(learner)} : (Outcome){0};
    yomi_evaluator_destroy(network);
    yomi_stack_close(stack);
    return found;
}

static void enlist(Course *course, Audition *audition, const Design *design) {
    audition->weights[audition->count] =
        audition->count == 0
            ? course->weights
            : region_format(&course->region, "%s/%s.weights", audition->folder, design->name);
    audition->names[audition->count] = design->name;
    audition->designs[audition->count++] = design;
}

/* Designs come out alike in some games, and then only the first is tried. A game may also be so
 * slow that looking at it would take the designs' time. */
static bool list_designs(Course *course, Audition *audition, YomiError *error) {
    uint64_t seen[DESIGN_COUNT];
    for (const Design *design = DESIGNS; design < DESIGNS + DESIGN_COUNT; design++) {
        const double started = yomi_now();
        Outcome outcome;
        if (!find_outcome(course, design, &outcome, error)) {
            return false;
        }
        if (design == DESIGNS && yomi_now() - started > audition->seconds / 2) {
            return true;
        }
        bool is_new = outcome.has_patterns || strcmp(design->patterns, "none") == 0;
        for (uint32_t i = 0; i < audition->count; i++) {
            is_new = is_new && seen[i] != outcome.fingerprint;
        }
        if (is_new) {
            seen[audition->count] = outcome.fingerprint;
            enlist(course, audition, design);
        }
    }
    return true;
}

static bool train_designs(Course *course, const Audition *audition, YomiError *error) {
    Watcher *watcher = course->runner->watcher;
    watcher_announce(watcher,
                     region_format(&course->region, "trying %u designs of network, for %s each",
                                   audition->count, duration(audition->seconds).text));
    bool sound = folder_make_parents(audition->weights[1], error);
    for (uint32_t i = 0; sound && i < audition->count && !watcher_should_stop(watcher); i++) {
        if (i + 1 < audition->count && path_is_file(audition->weights[i + 1])) {
            continue;
        }
        sound = course_train(
            course,
            course_network(course, audition->weights[i], audition->designs[i], audition->seconds),
            audition->names[i], error);
    }
    return sound;
}

/* A list of evaluators makes a player of the recipe's first searcher for each. */
static bool compare(Course *course, const Audition *audition, const YomiStack *recipe,
                    Knockout *knockout, YomiError *error) {
    Region *region = &course->region;
    const NodeList searchers = node_setting(stack_job(recipe, SECTION_LEAGUE), "players")->children;
    const char *searcher = searchers.items[0]->section->name;
    const char *list = region_format(region, "player.%s.evaluator=", searcher);
    TextList more = {0};
    for (uint32_t i = 0; i < audition->count; i++) {
        const char *name = audition->names[i];
        text_list_add(region, &more,
                      region_format(region, "evaluator.%s.plugin=%s", name,
                                    audition->network->plugin->declared->name));
        text_list_add(
            region, &more,
            region_format(region, "evaluator.%s.weights=\"%s\"", name, audition->weights[i]));
        list = region_format(region, "%s%s%s", list, i > 0 ? ", " : "", name);
    }
    knockout_pace(course, knockout, WANTED_GAMES);
    text_list_add(region, &more, list);
    text_list_add(region, &more, region_format(region, "league.players=%s", searcher));
    text_list_add(region, &more,
                  region_format(region, "player.%s.time=%.4f", searcher, knockout->move_seconds));
    return knockout_run(course, knockout, more, error);
}

/* Weights without a checkpoint are fine, and with another network's they are refused. So in this
 * order, no moment leaves a folder that cannot go on. */
static bool adopt(Course *course, const char *weights, YomiError *error) {
    const char *from = region_format(&course->region, "%s.checkpoint", weights);
    const char *to = region_format(&course->region, "%s.checkpoint", course->weights);
    return (access(to, F_OK) != 0 || folder_remove(to, error)) &&
           ((rename(weights, course->weights) == 0 && rename(from, to) == 0) ||
            yomi_fail_system(error, "%s: %s", weights, strerror(errno)));
}

bool audition_run(Course *course, const YomiStack *recipe, YomiError *error) {
    Audition audition = {region_format(&course->region, "%s.audition", course->weights),
                         fmin(DESIGN_SHARE * course->seconds, MOST_SECONDS)};
    if (!(audition.network = stack_find(recipe, SECTION_EVALUATOR, "learned", error))) {
        return false;
    }
    const Setting *patterns = node_setting(audition.network, "patterns");
    const bool has_begun = access(audition.folder, F_OK) == 0;
    if (!patterns || patterns->value.given || is_any_given(course, OWN_NETWORK) ||
        (path_is_file(course->weights) && !has_begun)) {
        return true;
    }
    course->design = UNTRIED_DESIGN;
    if (audition.seconds >= FEWEST_SECONDS && !is_any_given(course, OWN_COURSE) &&
        !list_designs(course, &audition, error)) {
        return false;
    }
    if (audition.count > 1) {
        course->design = audition.designs[0];
        if (!train_designs(course, &audition, error)) {
            return false;
        }
        Watcher *watcher = course->runner->watcher;
        Knockout knockout = {.names = audition.names,
                             .count = audition.count,
                             .deadline = yomi_now() +
                                         MATCH_SHARE * audition.seconds * (audition.count - 1)};
        if (!watcher_should_stop(watcher) &&
            !compare(course, &audition, recipe, &knockout, error)) {
            return false;
        }
        if (watcher_should_stop(watcher)) {
            return true;
        }
        course->auditions = knockout.trials;
        course->design = audition.designs[knockout.winner];
        if (knockout.winner > 0 && !adopt(course, audition.weights[knockout.winner], error)) {
            return false;
        }
    }
    return access(audition.folder, F_OK) != 0 || folder_remove(audition.folder, error);
}
