/* Scores a position as people leave it, with dead stones still on the board. Playouts tell which
 * they are: those whose points mostly end up with the other side. */
#include "compose/instance.h"
#include "engine/gtp.h"

#include <yomi/ext/playout.h>

enum { PLAYOUTS = 1000, CLEAR_MAJORITY = PLAYOUTS * 7 / 10 };

typedef enum Status { STATUS_ALIVE, STATUS_DEAD, STATUS_SEKI } Status;

typedef struct Survey {
    uint32_t size;
    YomiSide stones[YOMI_BOARD_MAX_POINTS];
    uint32_t owned[YOMI_BOARD_MAX_POINTS][YOMI_SIDE_NONE + 1]; /* playouts, by final owner */

    /* The stones, one string after another. */
    uint32_t order[YOMI_BOARD_MAX_POINTS];
    uint32_t stone_count;
    bool is_listed[YOMI_BOARD_MAX_POINTS];
    bool starts_string[YOMI_BOARD_MAX_POINTS];
    Status status[YOMI_BOARD_MAX_POINTS];
} Survey;

/* The player's own playouts know more of life and death than uniform ones. NULL if it has none. */
static YomiEvaluator *new_simulator(Engine *engine) {
    for (uint32_t i = 0; i < engine->node->setting_count; i++) {
        const Setting *setting = &engine->node->settings[i];
        if (setting->option->type != YOMI_OPTION_EVALUATOR || setting->children.count == 0) {
            continue;
        }
        YomiError ignored;
        YomiEvaluator *evaluator =
            instance_new_evaluator(engine->arguments->stack, setting->children.items[0], &ignored);
        if (evaluator && YOMI_EXTENSION(YomiSimulation, evaluator, YOMI_SIMULATION)) {
            yomi_evaluator_reset(evaluator, engine->seed);
            return evaluator;
        }
        yomi_evaluator_destroy(evaluator);
    }
    return NULL;
}

static void count_owners(Gtp *gtp, Survey *survey) {
    const Table *table = &gtp->table;
    const YomiGame *game = table->game;
    const YomiPlayout *playout = YOMI_EXTENSION(YomiPlayout, game, YOMI_PLAYOUT);
    YomiEvaluator *simulator = new_simulator(gtp->engine);
    const YomiSimulation *simulation =
        simulator ? YOMI_EXTENSION(YomiSimulation, simulator, YOMI_SIMULATION) : NULL;
    YomiRandom random = yomi_random(gtp->engine->seed);
    for (uint32_t i = 0; i < PLAYOUTS; i++) {
        /* Handing the turn over and back forgets any pass. */
        yomi_state_copy(game, table->line.state, table->scratch);
        table->board->set_player(game, table->scratch, 1 - i % 2);
        table->board->set_player(game, table->scratch, i % 2);
        if (simulation) {
            simulation->simulate(simulator, table->scratch, &random, NULL);
        } else if (playout) {
            playout->play_out(game, table->scratch, &random, NULL);
        }
        YomiSide owners[YOMI_BOARD_MAX_POINTS];
        table->board->owners(game, table->scratch, owners);
        for (uint32_t point = 0; point < survey->size * survey->size; point++) {
            survey->owned[point][owners[point]]++;
        }
    }
    yomi_evaluator_destroy(simulator);
}

static uint32_t list_neighbours(uint32_t size, uint32_t point, uint32_t neighbours[4]) {
    const bool exists[4] = {point % size > 0, point % size < size - 1, point >= size,
                            point < size * (size - 1)};
    const uint32_t points[4] = {point - 1, point + 1, point - size, point + size};
    uint32_t count = 0;
    for (uint32_t i = 0; i < 4; i++) {
        if (exists[i]) {
            neighbours[count++] = points[i];
        }
    }
    return count;
}

/* Lists the string at `seed` and judges it as a whole. One that lives beside a point that neither
 * side can take is in seki. */
static void judge_string(Survey *survey, uint32_t seed) {
    const YomiSide side = survey->stones[seed];
    const uint32_t first = survey->stone_count;
    uint32_t lost = 0;
    bool shares_liberty = false;
    survey->order[survey->stone_count++] = seed;
    survey->is_listed[seed] = survey->starts_string[seed] = true;
    for (uint32_t i = first; i < survey->stone_count; i++) {
        uint32_t neighbours[4];
        lost += survey->owned[survey->order[i]][1 - side];
        for (uint32_t n = list_neighbours(survey->size, survey->order[i], neighbours); n-- > 0;) {
            const uint32_t near = neighbours[n];
            shares_liberty = shares_liberty || survey->owned[near][YOMI_SIDE_NONE] > PLAYOUTS / 2;
            if (survey->stones[near] == side && !survey->is_listed[near]) {
                survey->is_listed[near] = true;
                survey->order[survey->stone_count++] = near;
            }
        }
    }
    const bool is_dead = lost > (survey->stone_count - first) * (PLAYOUTS * 6 / 10);
    for (uint32_t i = first; i < survey->stone_count; i++) {
        survey->status[survey->order[i]] = is_dead          ? STATUS_DEAD
                                           : shares_liberty ? STATUS_SEKI
                                                            : STATUS_ALIVE;
    }
}

static void take_survey(Gtp *gtp, Survey *survey) {
    const Table *table = &gtp->table;
    *survey = (Survey){.size = table->board->size(table->game, table->line.state)};
    table->board->stones(table->game, table->line.state, survey->stones);
    count_owners(gtp, survey);
    for (uint32_t point = 0; point < survey->size * survey->size; point++) {
        if (survey->stones[point] != YOMI_SIDE_NONE && !survey->is_listed[point]) {
            judge_string(survey, point);
        }
    }
}

bool gtp_final_status_list(Gtp *gtp, YomiSpan words, YomiError *error) {
    static const char *const names[] = {"alive", "dead", "seki"};
    uint32_t wanted = 0;
    while (!yomi_span_is(yomi_span_trim(words), names[wanted])) {
        if (++wanted == YOMI_COUNT(names)) {
            return yomi_fail(error, "syntax error");
        }
    }
    Survey survey;
    take_survey(gtp, &survey);
    gtp_begin(gtp);
    bool is_first = true;
    for (uint32_t i = 0; i < survey.stone_count; i++) {
        const uint32_t point = survey.order[i];
        if (survey.status[point] == wanted) {
            fputs(is_first ? "" : survey.starts_string[point] ? "\n" : " ", stdout);
            gtp_print_point(survey.size, point);
            is_first = false;
        }
    }
    return true;
}

/* Counts the board without its dead stones. In an unfinished game, a point that is still open
 * goes to the side that clearly tends to get it. */
static double count_black_lead(Gtp *gtp) {
    const Table *table = &gtp->table;
    const YomiGame *game = table->game;
    Survey survey;
    take_survey(gtp, &survey);
    table->board->clear(game, survey.size, table->scratch);
    for (uint32_t i = 0; i < survey.stone_count; i++) {
        const uint32_t point = survey.order[i];
        if (survey.status[point] != STATUS_DEAD) {
            table->board->place(game, table->scratch, point, survey.stones[point]);
        }
    }
    YomiSide owners[YOMI_BOARD_MAX_POINTS];
    table->board->owners(game, table->scratch, owners);
    int32_t lead = 0;
    for (uint32_t point = 0; point < survey.size * survey.size; point++) {
        const uint32_t *owned = survey.owned[point];
        if (owners[point] != YOMI_SIDE_NONE) {
            lead += owners[point] == YOMI_SIDE_FIRST ? 1 : -1;
        } else if (!table_is_over(table)) {
            lead += (owned[0] > CLEAR_MAJORITY) - (owned[1] > CLEAR_MAJORITY);
        }
    }
    return lead - (double)table->board->komi(game, table->line.state);
}

bool gtp_final_score(Gtp *gtp, YomiSpan words, YomiError *error) {
    (void)words;
    const Table *table = &gtp->table;
    const YomiGame *game = table->game;
    const YomiState *state = table->line.state;
    if (!table->board && !table_is_over(table)) {
        return yomi_fail(error, "cannot score");
    }
    const double lead = table->board ? count_black_lead(gtp)
                                     : yomi_value_for(game, state, 0, game->score(game, state));
    gtp_begin(gtp);
    if (lead == 0) {
        putchar('0');
    } else {
        printf("%c+%g", lead > 0 ? 'B' : 'W', fabs(lead));
    }
    return true;
}
