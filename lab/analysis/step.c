/* Replays a record for those who show it. */
#include "analysis/step.h"

#include <yomi/ext/planes.h>
#include <yomi/yomi.h>

static void describe(Step *step) {
    if (!step_is_move(step)) {
        return;
    }
    const YomiRecord *record = step->record;
    const YomiGame *game = step->rules.game;
    const YomiHidden *hidden = step->rules.hidden;
    const YomiPass *pass = YOMI_EXTENSION(YomiPass, game, YOMI_PASS);
    step->move = record->moves[step->ply];
    step->seat = game->player(game, step->state);
    step->nature = yomi_is_chance(&step->rules, step->state);
    step->implied = (pass && pass->implied && !step->nature && step->move == pass->move) ||
                    (record->notes && (record->notes[step->ply].flags & YOMI_NOTE_IMPLIED));
    step->seen = !hidden || step->viewer == ONLOOKER ||
                 hidden->sees_move(game, step->state, step->move, step->viewer);
    if (step->seen) {
        game->format_move(game, step->state, step->move, step->text);
    } else {
        snprintf(step->text, sizeof step->text, "?");
    }
}

Step step_at(Region *region, const YomiGame *game, const YomiRecord *record, uint32_t viewer,
             uint32_t ply) {
    Step step = {.rules = yomi_rules(game),
                 .record = record,
                 .viewer = viewer,
                 .ply = ply,
                 .state = region_allocate(region, 1, game->state_size)};
    yomi_record_replay(game, record, ply, step.state);
    describe(&step);
    return step;
}

Step step_first(Region *region, const YomiGame *game, const YomiRecord *record, uint32_t viewer) {
    return step_at(region, game, record, viewer, 0);
}

bool step_is_move(const Step *step) {
    return step->ply < step->record->length;
}

void step_next(Step *step) {
    const YomiGame *game = step->rules.game;
    game->play(game, step->state, step->move, step->state);
    step->ply++;
    describe(step);
}

bool step_is_choice(const Step *step) {
    return !step->nature && !step->implied;
}

const char *seat_title(Region *region, const YomiGame *game, uint32_t seat) {
    const YomiPlanes *planes = YOMI_EXTENSION(YomiPlanes, game, YOMI_PLANES);
    const YomiLook *look =
        planes && YOMI_HAS(YomiPlanes, &planes->base, look) ? planes->look : NULL;
    YomiSpan rest = yomi_span(look && look->player_names ? look->player_names : "");
    YomiSpan word;
    for (uint32_t i = 0; yomi_span_word(&rest, &word); i++) {
        if (i == seat) {
            return region_text(region, word);
        }
    }
    return game->players == 1 ? "Player" : region_format(region, "Player %u", seat + 1);
}
