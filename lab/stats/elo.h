/* The Elo difference between two players, and the sequential test of it. */
#ifndef LAB_STATS_ELO_H
#define LAB_STATS_ELO_H

#include <yomi/ext/seats.h>

#define Z_95 1.959963984540054
#define ELO_PER_LOGIT 173.71779276130073 /* 400 / ln 10 */

/* A value and its 95% interval. */
typedef struct Estimate {
    double value;
    double low;
    double high;
} Estimate;

enum { MAX_ROUND_POINTS = 2 * YOMI_MAX_SEATS * (YOMI_MAX_SEATS - 1) };

/* The first player's results, in half points against each other seat. A round has one game for each
 * seat. Its games share an opening and their dice, so together they are one sample.
 * Starts as {.seats = seats}. */
typedef struct MatchScore {
    uint32_t seats;
    uint64_t games;
    uint64_t repeats; /* they count for the share of the points, but not as evidence */
    uint64_t half_points;
    uint64_t rounds[MAX_ROUND_POINTS + 1]; /* by the half points won in the round */
    uint32_t pending;                      /* the half points of the unfinished round */
} MatchScore;

void match_score_add(MatchScore *score, uint32_t half_points, bool repeat);

/* The half points for winning every game of a round. */
uint32_t match_round_points(const MatchScore *score);

/* The share of the points, from 0 to 1. */
Estimate match_share(const MatchScore *score);

/* Always finite in its value; a bound is infinite if one side has no points. */
Estimate match_elo(const MatchScore *score);

/* Wilson's interval for a share of `trials` independent trials. */
Estimate wilson_interval(double share, double trials);

/* Student's t at 97.5%, for one degree of freedom or more. */
double student_95(double freedom);

double elo_of_share(double share);
double share_of_elo(double elo);

typedef struct Sprt {
    double elo0, elo1;
    double alpha, beta;
} Sprt;

typedef enum SprtVerdict { SPRT_UNDECIDED, SPRT_H0, SPRT_H1 } SprtVerdict;

typedef struct SprtState {
    double llr; /* the log-likelihood ratio of H1 to H0 */
    double lower, upper;
    SprtVerdict verdict;
} SprtState;

/* The generalised SPRT on the outcomes of a round (five with two seats), in logistic Elo. */
SprtState sprt_state(Sprt test, const MatchScore *score);

const char *sprt_verdict_word(SprtVerdict verdict);

#endif
