/* The tactical answers to the last move. Looking only there keeps a playout's moves cheap. */
#include "tactics.h"

static void add(Tactics *tactics, YomiGoPoint point, Purpose purpose, uint32_t stones) {
    const uint8_t feature = (uint8_t)(purpose * STAKES + (stones < STAKES ? stones : STAKES) - 1);
    YomiGoSet *moves = &tactics->moves;
    for (uint32_t i = 0; i < moves->count; i++) {
        if (moves->points[i] == point) {
            tactics->features[i] = feature < tactics->features[i] ? feature : tactics->features[i];
            return;
        }
    }
    if (moves->count < YOMI_COUNT(moves->points)) {
        tactics->features[moves->count] = feature;
        moves->points[moves->count++] = (uint16_t)point;
    }
}

static void capture_neighbours(const YomiGoPosition *position, YomiGoPoint chain, Purpose purpose,
                               Tactics *tactics) {
    YomiGoSet prey = {0};
    yomi_go_add_enemies(position, chain, 1, &prey);
    for (uint32_t i = 0; i < prey.count; i++) {
        add(tactics, position->chains[prey.points[i]].liberty_sum, purpose,
            yomi_go_chain(position, chain)->stones);
    }
}

static void answer_atari(const YomiGoView *view, const YomiGoPosition *position, YomiGoPoint chain,
                         Tactics *tactics) {
    static const Purpose escapes[] = {[YOMI_GO_ESCAPE_FAILS] = PURPOSE_VAIN_ESCAPE,
                                      [YOMI_GO_ESCAPE_NARROW] = PURPOSE_NARROW_ESCAPE,
                                      [YOMI_GO_ESCAPE_CLEAR] = PURPOSE_CLEAR_ESCAPE};
    const YomiGoChain *own = yomi_go_chain(position, chain);
    capture_neighbours(position, chain, PURPOSE_RESCUE, tactics);
    add(tactics, own->liberty_sum, escapes[yomi_go_escape(view, position, chain)], own->stones);
}

static void defend_two_liberties(const YomiGoPosition *position, YomiGoPoint chain,
                                 Tactics *tactics) {
    const uint32_t stones = yomi_go_chain(position, chain)->stones;
    YomiGoPoint liberties[2];
    capture_neighbours(position, chain, PURPOSE_RELIEF, tactics);
    yomi_go_two_liberties(position, chain, liberties);
    for (uint32_t i = 0; i < 2; i++) {
        if (yomi_go_liberties_after(position, liberties[i], position->mover, 3) == 3) {
            add(tactics, liberties[i], PURPOSE_GAIN, stones);
        }
    }
    YomiGoSet rivals = {0};
    yomi_go_add_enemies(position, chain, 2, &rivals);
    for (uint32_t r = 0; r < rivals.count; r++) {
        yomi_go_two_liberties(position, rivals.points[r], liberties);
        for (uint32_t i = 0; i < 2; i++) {
            if (!yomi_go_runs_free(position, rivals.points[r], liberties[i], liberties[1 - i])) {
                add(tactics, liberties[i], PURPOSE_RACE, stones);
            }
        }
    }
}

static void attack_last_move(const YomiGoPosition *position, Tactics *tactics) {
    const YomiGoChain *last = yomi_go_chain(position, position->last);
    if (last->liberties == 1) {
        add(tactics, last->liberty_sum, PURPOSE_CAPTURE, last->stones);
    } else if (last->liberties == 2) {
        YomiGoPoint liberties[2];
        yomi_go_two_liberties(position, position->last, liberties);
        for (uint32_t i = 0; i < 2; i++) {
            const bool holds =
                !yomi_go_runs_free(position, position->last, liberties[i], liberties[1 - i]);
            add(tactics, liberties[i], holds ? PURPOSE_LADDER : PURPOSE_ATARI, last->stones);
        }
    }
}

void tactics_find(const YomiGoView *view, const YomiGoPosition *position, Tactics *tactics) {
    const YomiGoPoint last = position->last;
    tactics->moves.count = 0;
    if (last == YOMI_GO_PASS) {
        return;
    }
    attack_last_move(position, tactics);
    for (uint32_t pressed = yomi_go_pressed(position); pressed;) {
        const YomiGoPoint chain = yomi_go_take_match(last, &pressed);
        if (yomi_go_liberties(position, chain) == 1) {
            answer_atari(view, position, chain, tactics);
        } else {
            defend_two_liberties(position, chain, tactics);
        }
    }
    const YomiGoPoint vital = yomi_go_new_vital_point(position);
    if (vital) {
        add(tactics, vital, PURPOSE_VITAL_POINT, position->captured >= 3 ? 2 : 1);
    }
}
