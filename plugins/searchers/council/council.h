/* A council of searchers that vote on each move (Nakazawa et al., sections 2.2 and 3).
 *
 *   plugin.c   options, and the life of an instance
 *   session.c  has every member search, and shares out the threads and the limits
 *   vote.c     counts the ballots
 */
#ifndef COUNCIL_COUNCIL_H
#define COUNCIL_COUNCIL_H

#include <yomi/yomi.h>

typedef enum Rule { RULE_MAJORITY, RULE_OPTIMISTIC } Rule;

typedef struct Seat {
    YomiSearcher *searcher;
    const char *name;
    YomiMove *scratch;
    YomiResult ballot; /* without a move if the member resigns */
    bool has_ballot;
    bool cut_short; /* its last search ended for lack of time */
    bool failed;
    uint64_t nodes; /* these two for the whole move */
    uint64_t evaluations;
    YomiError error;
} Seat;

typedef struct Council {
    YomiSearcher searcher;
    const YomiGame *game;
    Rule rule;
    uint32_t threads;
    uint32_t members;
    uint32_t seat_count; /* the members', then the plain searcher's if there is one */
    Seat *seats;
} Council;

/* session.c */
bool council_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                    YomiError *error);

/* vote.c: writes the winning ballot, with its votes as `visits`. */
void council_vote(const Council *council, YomiResult *result);

#endif
