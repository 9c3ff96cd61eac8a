/* Sets a course up, takes it through its steps, and gathers its results. */
#include "base/folder.h"
#include "base/paths.h"
#include "learn/course.h"
#include "report/json.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>
#include <yomi/util/chance.h>
#include <yomi/yomi.h>

#define TRIAL_SHARE 0.1 /* of the time */
#define MOST_TRIAL_SECONDS 180.0

static bool choose_recipe(Course *course, const YomiStack *stack, YomiError *error) {
    const YomiRules rules = yomi_rules(stack->game);
    course->game_name =
        region_format(&course->region, "%s", stack->game_node->plugin->declared->name);
    if (rules.game->players == 1) {
        return yomi_fail(error,
                         "%s is a game for one player, so there is nobody to learn against; "
                         "`yomi solve` searches such games",
                         course->game_name);
    }
    if (rules.hidden) {
        return yomi_fail(error,
                         "%s has hidden information, which a search with a network would "
                         "misjudge; `yomi train` computes a strategy for such games, as in "
                         "train/leduc-cfr.ini",
                         course->game_name);
    }
    course->recipe =
        path_installed(&course->region, yomi_rules_needs(&rules) != 0
                                            ? "share/yomi/manifests/learn/chance.ini"
                                            : "share/yomi/manifests/learn/deterministic.ini");
    return true;
}

/* Loads the game alone, to see what kind it is. */
static bool meet_game(Course *course, const LearnRequest *request, YomiError *error) {
    TextList own = {0};
    for (const char *const *at = request->overrides; at && *at; at++) {
        if (strncasecmp(*at, "game.", strlen("game.")) == 0) {
            text_list_add(&course->region, &own, *at);
        }
    }
    text_list_add(&course->region, &own, NULL);
    YomiStack *stack = stack_open_game(request->game, own.items, error);
    const bool met = stack && choose_recipe(course, stack, error);
    course->game = region_format(&course->region, "game.plugin=\"%s\"", request->game);
    yomi_stack_close(stack);
    return met;
}

static bool plan(Course *course, const LearnRequest *request, YomiError *error) {
    if (!(request->seconds >= 1 && request->seconds <= LEARN_MAX_SECONDS)) {
        return yomi_fail(error, "the time to learn is from 1 to 10,000,000 seconds");
    }
    if (!meet_game(course, request, error)) {
        return false;
    }
    Region *region = &course->region;
    course->folder = path_resolve(
        region, NULL,
        request->folder ? request->folder : region_format(region, "%s-learned", course->game_name));
    if (strpbrk(course->folder, "\"\n")) {
        return yomi_fail(error,
                         "%s: a manifest cannot name a folder with a double quote or a line "
                         "end in its path",
                         course->folder);
    }
    course->weights = path_resolve(region, course->folder, "network.weights");
    course->player = path_resolve(region, course->folder, "player.ini");
    course->page = path_resolve(region, course->folder, "learning.html");
    course->training_seconds =
        request->seconds - fmin(TRIAL_SHARE * request->seconds, MOST_TRIAL_SECONDS);
    for (const char *const *at = request->overrides; at && *at; at++) {
        text_list_add(region, &course->given, *at);
    }
    return true;
}

/* Two runs in one folder would overwrite each other's work. Returns a descriptor, or -1. */
static int32_t claim_folder(const Course *course, YomiError *error) {
    if (!folder_make_parents(course->weights, error)) {
        error->kind = YOMI_ERROR_INPUT;
        return -1;
    }
    const int32_t folder = open(course->folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) {
        yomi_fail(error, "%s: %s", course->folder, strerror(errno));
    } else if (flock(folder, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        yomi_fail(error, "%s: another run is learning in this folder", course->folder);
        close(folder);
        return -1;
    }
    return folder;
}

static bool train(Course *course, YomiError *error) {
    const double left = course->started + course->training_seconds - yomi_now();
    return (watcher_should_stop(course->runner->watcher) && path_is_file(course->weights)) ||
           course_train(course,
                        course_network(course, course->weights, course->design, fmax(left, 0.5)),
                        NULL, error);
}

static bool train_and_try(Course *course, YomiStack *recipe, YomiError *error) {
    const Node *league = stack_require_job(recipe, SECTION_LEAGUE, error);
    if (!league) {
        return false;
    }
    course->chosen = region_format(&course->region, "%s",
                                   node_setting(league, "players")->children.items[0]->name);
    Watcher *watcher = course->runner->watcher;
    if (!audition_run(course, recipe, error) || !train(course, error) ||
        (!watcher_should_stop(watcher) && !trials_run(course, recipe, error))) {
        return false;
    }
    /* A run that was stopped has not chosen, so an earlier run's choice stands. */
    const bool keeps_player = watcher_should_stop(watcher) && path_is_file(course->player);
    return (keeps_player || player_file_write(course, recipe, error)) &&
           learning_page_write(course, error);
}

static void add_interval(cJSON *object, const char *key, Estimate estimate, Region *region) {
    cJSON_AddNumberToObject(object, key, estimate.value);
    cJSON_AddNumberToObject(object, region_format(region, "%s_low", key), estimate.low);
    cJSON_AddNumberToObject(object, region_format(region, "%s_high", key), estimate.high);
}

static void add_trials(cJSON *root, const char *key, TrialList list, Region *region) {
    cJSON *trials = cJSON_AddArrayToObject(root, key);
    for (const Trial *at = list.items; at < list.items + list.count; at++) {
        cJSON *trial = json_append_object(trials);
        json_add_text(trial, "player", at->names[0]);
        json_add_text(trial, "opponent", at->names[1]);
        cJSON_AddNumberToObject(trial, "move_seconds", at->move_seconds);
        cJSON_AddNumberToObject(trial, "games", (double)at->score.games);
        add_interval(trial, "score", match_share(&at->score), region);
    }
}

static cJSON *write_json(Course *course) {
    cJSON *root = cJSON_CreateObject();
    json_add_text(root, "game", course->game_name);
    json_add_text(root, "player", course->player);
    json_add_text(root, "weights", course->weights);
    json_add_text(root, "page", course->page);
    json_add_text(root, "searcher", course->chosen);
    cJSON_AddBoolToObject(root, "complete", !watcher_should_stop(course->runner->watcher));
    cJSON_AddNumberToObject(root, "seconds", yomi_now() - course->started);
    cJSON *curve = cJSON_AddArrayToObject(root, "curve");
    for (const Milestone *at = course->curve; at < course->curve + course->milestones; at++) {
        cJSON *point = json_append_object(curve);
        cJSON_AddNumberToObject(point, "seconds", at->seconds);
        cJSON_AddNumberToObject(point, "games", at->games);
        add_interval(point, "elo", at->elo, &course->region);
        cJSON_AddBoolToObject(point, "kept", at->is_kept);
    }
    if (course->auditions.count > 0) {
        json_add_text(root, "patterns", course->design->patterns);
        json_add_text(root, "sides", course->design->sides);
    }
    add_trials(root, "auditions", course->auditions, &course->region);
    add_trials(root, "trials", course->trials, &course->region);
    return root;
}

cJSON *learning_run(const LearnRequest *request, const Runner *runner, YomiError *error) {
    Course course = {.runner = runner, .started = yomi_now(), .seconds = request->seconds};
    YomiStack *recipe =
        plan(&course, request, error)
            ? course_open(&course, course_network(&course, course.weights, NULL, 1), error)
            : NULL;
    const int32_t folder = recipe ? claim_folder(&course, error) : -1;
    cJSON *result =
        folder >= 0 && train_and_try(&course, recipe, error) ? write_json(&course) : NULL;
    if (folder >= 0) {
        close(folder);
    }
    yomi_stack_close(recipe);
    region_free(&course.region);
    return result;
}
