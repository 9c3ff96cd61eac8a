/* Opens the recipe for each step of a course, and runs its trainer. */
#include "learn/course.h"

#include "base/paths.h"
#include "report/duration.h"
#include "train/training.h"

#include <yomi/yomi.h>

YomiStack *course_open(Course *course, TextList more, YomiError *error) {
    Region *region = &course->region;
    TextList all = {0};
    text_list_add(region, &all, course->game);
    for (uint32_t i = 0; i < course->given.count + more.count; i++) {
        text_list_add(region, &all,
                      i < course->given.count ? course->given.items[i]
                                              : more.items[i - course->given.count]);
    }
    text_list_add(region, &all, NULL);
    return yomi_stack_open(course->recipe, all.items, error);
}

bool course_is_given(const Course *course, const char *key) {
    bool is_given = false;
    for (uint32_t i = 0; i < course->given.count; i++) {
        YomiSpan rest = yomi_span(course->given.items[i]);
        YomiSpan name = {0};
        yomi_span_split(&rest, '=', &name);
        name = yomi_span_trim(name);
        is_given |= name.length == strlen(key) && strncasecmp(name.data, key, name.length) == 0;
    }
    return is_given;
}

static void add_unless_given(Course *course, TextList *list, const char *key, const char *value) {
    if (!course_is_given(course, key)) {
        text_list_add(&course->region, list, region_format(&course->region, "%s=%s", key, value));
    }
}

TextList course_network(Course *course, const char *weights, const Design *design, double seconds) {
    Region *region = &course->region;
    /* Quotes keep a comma in a path from making a list of it. */
    const char *file = region_format(region, "\"%s\"", weights ? weights : course->weights);
    TextList list = {0};
    add_unless_given(course, &list, "train.time", region_format(region, "%.3f", seconds));
    add_unless_given(course, &list, "train.output", file);
    /* Earlier weights fix the network's size. Without them, the time at hand does. */
    if (weights && path_is_file(weights)) {
        add_unless_given(course, &list, "evaluator.learned.weights", file);
        return list;
    }
    add_unless_given(course, &list, "evaluator.learned.budget",
                     region_format(region, "%.3f", course->training_seconds));
    if (design) {
        add_unless_given(course, &list, "evaluator.learned.patterns", design->patterns);
        add_unless_given(course, &list, "evaluator.learned.sides", design->sides);
    }
    return list;
}

typedef struct Listener {
    TrainingLog log;
    Course *course;
    const YomiStack *recipe;
    const char *trial; /* the design that is being tried, or NULL */
    Milestone next;
    bool has_begun;
} Listener;

/* The trainer's first line says what the network sees, which a game's author wants to read. */
static void show_line(TrainingLog *log, const char *text) {
    Listener *listener = (Listener *)log;
    const Course *course = listener->course;
    if (!listener->trial && !listener->has_begun) {
        listener->has_begun = true;
        watcher_announce(course->runner->watcher, text);
        return;
    }
    const char *lead = listener->trial ? "trying the design " : "";
    watcher_progress(course->runner->watcher, "[%s of %s] %s%s%s%s",
                     duration(yomi_now() - course->started).text, duration(course->seconds).text,
                     lead, listener->trial ? listener->trial : "", listener->trial ? ": " : "",
                     text);
}

/* The trainer ends each test's figures with "elo", and repeats earlier runs' tests first. */
static void take_figure(TrainingLog *log, const char *name, double value) {
    Listener *listener = (Listener *)log;
    Course *course = listener->course;
    Milestone *next = &listener->next;
    const struct {
        const char *name;
        double *place;
    } figures[] = {{"training_seconds", &next->seconds},
                   {"games", &next->games},
                   {"elo_low", &next->elo.low},
                   {"elo_high", &next->elo.high},
                   {"elo", &next->elo.value},
                   {"game_length", &course->game_length}};
    for (size_t i = 0; i < YOMI_COUNT(figures); i++) {
        if (strcmp(name, figures[i].name) == 0) {
            *figures[i].place = value;
        }
    }
    next->is_kept = strcmp(name, "kept") == 0 ? value != 0 : next->is_kept;
    if (strcmp(name, "elo") == 0 && !listener->trial) {
        REGION_PUSH(&course->region, Milestone, course->curve, course->milestones, *next);
    }
    /* Even a run that is killed leaves a player. A failure shows when the run ends. */
    YomiError ignored;
    if (!path_is_file(course->player) && path_is_file(course->weights)) {
        player_file_write(course, listener->recipe, &ignored);
    }
}

bool course_train(Course *course, TextList network, const char *trial, YomiError *error) {
    YomiStack *stack = course_open(course, network, error);
    Listener listener = {{show_line, take_figure}, course, stack, trial};
    cJSON *figures = stack ? training_run(stack, course->runner, &listener.log, error) : NULL;
    const bool trained = figures != NULL;
    cJSON_Delete(figures);
    yomi_stack_close(stack);
    return trained;
}
