/* Turns the members' ballots into one move. */
#include "council.h"

static uint32_t votes_for(const Council *council, YomiMove move) {
    uint32_t votes = 0;
    for (const Seat *seat = council->seats; seat < council->seats + council->members; seat++) {
        votes += seat->has_ballot && seat->ballot.move == move;
    }
    return votes;
}

/* Section 3.1: the most votes win, and among those the highest value. The optimistic rule asks in
 * the other order. */
static bool beats(const Council *council, const YomiResult *ballot, const YomiResult *leader) {
    const uint32_t votes = votes_for(council, ballot->move);
    const uint32_t leading_votes = votes_for(council, leader->move);
    const bool by_votes =
        council->rule == RULE_MAJORITY ? votes != leading_votes : ballot->value == leader->value;
    return by_votes ? votes > leading_votes : ballot->value > leader->value;
}

/* Section 3.3: a trainer may learn only the moves that the plain searcher would not have made. */
static bool differs_from_plain(const Council *council, YomiMove move) {
    const Seat *plain = council->seats + council->members;
    return council->seat_count > council->members && plain->has_ballot &&
           plain->ballot.move != move;
}

void council_vote(const Council *council, YomiResult *result) {
    const YomiResult *winner = &council->seats[0].ballot;
    for (const Seat *seat = council->seats + 1; seat < council->seats + council->members; seat++) {
        if (seat->has_ballot && beats(council, &seat->ballot, winner)) {
            winner = &seat->ballot;
        }
    }
    result->flags = (winner->flags & (YOMI_RESULT_PROVEN | YOMI_RESULT_RESIGN)) |
                    (differs_from_plain(council, winner->move) ? YOMI_RESULT_MARKED : 0U);
    result->move = winner->move;
    result->value = winner->value;
    result->depth = winner->depth;
    result->visits = votes_for(council, winner->move);
    result->pv_length = winner->pv_length;
    memcpy(result->pv, winner->pv, winner->pv_length * sizeof(YomiMove));

    result->nodes = result->evaluations = 0;
    for (const Seat *seat = council->seats; seat < council->seats + council->seat_count; seat++) {
        result->nodes += seat->nodes;
        result->evaluations += seat->evaluations;
    }
}
