/* Finds the searcher that suits the game, among the recipe's, with the learned network. */
#include "learn/course.h"

enum { WANTED_GAMES = 50 }; /* in each match */

#define WRAP_UP_SECONDS 0.15 /* for stopping the workers and writing the files */

bool trials_run(Course *course, const YomiStack *recipe, YomiError *error) {
    Region *region = &course->region;
    const NodeList candidates =
        node_setting(stack_job(recipe, SECTION_LEAGUE), "players")->children;
    const char **names = REGION_NEW(region, const char *, candidates.count);
    Knockout knockout = {.names = names,
                         .count = candidates.count,
                         .has_baseline = true,
                         .deadline = course->started + course->seconds - WRAP_UP_SECONDS};
    knockout_pace(course, &knockout, WANTED_GAMES);
    TextList more = {0};
    text_list_add(region, &more,
                  region_format(region, "evaluator.learned.weights=\"%s\"", course->weights));
    for (uint32_t i = 0; i <= candidates.count; i++) {
        const char *name = "baseline";
        if (i < candidates.count) {
            names[i] = region_format(region, "%s", candidates.items[i]->name);
            name = candidates.items[i]->section->name;
        }
        text_list_add(region, &more,
                      region_format(region, "player.%s.time=%.4f", name, knockout.move_seconds));
    }
    const bool played = knockout_run(course, &knockout, more, error);
    course->trials = knockout.trials;
    course->chosen = names[knockout.winner];
    return played;
}
