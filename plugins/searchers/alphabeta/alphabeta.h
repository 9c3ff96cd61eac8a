/* What the parts of the alpha-beta searcher share. From the outside in:
 *
 *   plugin.c      options, and the life of an instance
 *   control.c     limits, time, threads and reports
 *   deepening.c   iterative deepening, aspiration windows and MultiPV, at the root
 *   negamax.c     principal variation search, below the root
 *   horizon.c     the last plies of a plain search, and quiescence
 *   selectivity.h what a selective search skips, reduces and extends
 *   ordering.c    the order in which moves are tried
 */
#ifndef ALPHABETA_ALPHABETA_H
#define ALPHABETA_ALPHABETA_H

#include "history.h"
#include "table.h"

#include <yomi/ext/move_codes.h>
#include <yomi/ext/priors.h>
#include <yomi/ext/shortcuts.h>
#include <yomi/ext/tactics.h>
#include <yomi/util/path.h>

/* The options, with those that the game cannot support turned off. */
typedef struct Settings {
    uint64_t nodes;
    uint64_t table_bytes;
    uint32_t depth;
    uint32_t lines; /* MultiPV */
    int32_t priors_depth;
    YomiValue margin; /* the unit of every pruning margin: about a pawn */
    bool fit_table;
    bool aspiration;
    bool killers;
    bool history;
    bool quick_history;
    bool mate_distance;
    bool light_horizon; /* only history could order the last two plies */

    /* With any of the rest, the value may differ from that of minimax to the same depth. */
    bool selective;
    bool shortcuts;
    bool quiescence;
    bool check_extensions;
    bool null_move;
    bool futility;
    bool reductions;
    bool realization;
    float sacrifice; /* in margins */
    float probcut;   /* in margins; 0 is off */
    float preview;   /* in margins; 0 is off */
} Settings;

typedef struct Line {
    YomiValue value;
    uint32_t length;
    YomiMove moves[MAX_PLY + 1];
} Line;

/* Room for the moves of every node on the path. A node's four arrays run in parallel, but for the
 * keys. */
typedef struct MoveStack {
    YomiMove *moves;
    uint32_t *codes;
    float *ratings; /* the moves' priors, or their static values */
    int64_t *keys;  /* see ordering.h */
} MoveStack;

/* A move about to be searched. */
typedef struct Candidate {
    YomiMove move;
    uint32_t code;
    int32_t history;   /* of a quiet move in a game with tactics, its prior included */
    float prior;       /* NAN if the node has no priors */
    YomiValue preview; /* the static value after it, or NAN if that was not asked for */
    bool quiet;        /* wins no material */
    bool favoured;     /* the table's move, a killer, or a sound capture */
    bool gives_check;
} Candidate;

enum { KILLERS = 2 };

/* What one ply of the path stores for deeper plies and for the next node at the same ply. */
typedef struct Frame {
    YomiMove killers[KILLERS];
    YomiValue estimate; /* the static value; NO_ESTIMATE in check */
    uint32_t context;   /* of the move being searched; see history.h */
    uint32_t moves_end; /* in the move stack */
} Frame;

enum { FRAMES_BEFORE_ROOT = 2 }; /* so that any node may look two plies up */

typedef struct Control Control;

/* One thread's share of the searcher. */
typedef struct Worker {
    _Alignas(64) YomiPath path;
    Settings settings;
    const YomiGame *game;
    const YomiTactics *tactics;     /* may be NULL */
    const YomiShortcuts *shortcuts; /* may be NULL */
    const YomiMoveCodes *codes;     /* may be NULL */
    const YomiPriors *priors;       /* may be NULL */
    YomiEvaluator *evaluator;
    YomiEvaluator *policy; /* the evaluator behind `priors` */
    Table *table;
    History history;
    MoveStack stack;
    Line *variations; /* by ply: the best line from there */

    Control *control;
    uint32_t thread;
    bool stopped; /* every value from here on is void */
    uint64_t nodes;
    uint64_t evaluations;
    uint64_t guesses; /* grows whenever a value rests on an evaluation */
    uint64_t next_poll;
    uint64_t poll_spacing;
    uint64_t nodes_polled;
    double time_polled;

    /* The answer so far. */
    Candidate *root_moves; /* the best first */
    uint32_t root_count;
    Line *lines;
    uint32_t line_count;
    uint32_t depth; /* of the last finished iteration */
    bool proven;

    Frame frames[FRAMES_BEFORE_ROOT + MAX_PLY + 2];
} Worker;

typedef struct AlphaBeta {
    YomiSearcher searcher;
    Table table;
    Worker *workers;
    uint32_t threads;
} AlphaBeta;

/* control.c */
bool alphabeta_search(YomiSearcher *searcher, const YomiRequest *request, YomiResult *result,
                      YomiError *error);

/* Sets `stopped` if the search must end. Due when `nodes` reaches `next_poll`. */
void control_poll(Worker *worker);

/* Takes note of a finished iteration, and returns whether to start another. `unrest` is near 0 when
 * the best move has long been the same, and 1 or more when it has just changed. */
bool control_continues(Worker *worker, float unrest);

/* deepening.c: searches the root at depths `first`, `first + step`, and so on up to `last`. */
void deepen(Worker *worker, const YomiRequest *request, uint32_t first, uint32_t step,
            uint32_t last);

#endif
