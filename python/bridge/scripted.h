/* The tables of plugins that Python classes define. cffi reads this file too.
 *
 * Most of the ABI's functions cannot fail, and any Python code can. Each call into Python therefore
 * returns false after an exception, and the table then gives a harmless answer: a finished game, or
 * a value of 0. Python keeps the exception for the user. `object` is Python's number for the
 * instance of the class. */
#ifndef PYTHON_BRIDGE_SCRIPTED_H
#define PYTHON_BRIDGE_SCRIPTED_H

#include <yomi/ext/batches.h>
#include <yomi/ext/planes.h>
#include <yomi/ext/seats.h>
#include <yomi/plugin.h>

#pragma GCC visibility push(default)

/* A state starts with all that searchers ask of it, so that a move costs one call into Python.
 * The legal moves follow, and then the pickled position. */
typedef struct StateHead {
    uint32_t player;
    uint32_t is_chance;
    uint32_t count;  /* of legal moves */
    uint32_t length; /* of the pickle */
    YomiValue scores[YOMI_MAX_SEATS];
} StateHead;

typedef enum GameText {
    GAME_TEXT_MOVE,     /* `detail` is the move */
    GAME_TEXT_POSITION, /* these two have no detail */
    GAME_TEXT_BOARD,
    GAME_TEXT_VIEW /* `detail` is the viewer */
} GameText;

typedef struct GameCalls {
    bool (*destroy)(uint64_t object);
    bool (*start)(uint64_t object, YomiState *state);
    bool (*play)(uint64_t object, const YomiState *from, YomiMove move, YomiState *to);
    bool (*format)(uint64_t object, const YomiState *state, GameText kind, uint32_t detail,
                   char *text, uint32_t capacity);
    bool (*parse_move)(uint64_t object, const YomiState *state, const char *text, YomiMove *move);
    bool (*parse_position)(uint64_t object, const char *text, YomiState *state, YomiError *error);
    bool (*probability)(uint64_t object, const YomiState *state, YomiMove outcome, double *answer);
    bool (*redraw)(uint64_t object, const YomiState *from, uint32_t viewer, uint64_t seed,
                   YomiState *to);
    bool (*sees_move)(uint64_t object, const YomiState *state, YomiMove move, uint32_t viewer);
    bool (*observe)(uint64_t object, const YomiState *state, uint32_t viewer, uint64_t *bits);
    bool (*locate)(uint64_t object, const YomiState *state, YomiMove move, YomiGridMove *place);
} GameCalls;

/* What a class says of its game. */
typedef struct GameTraits {
    YomiGame numbers;  /* the sizes, flags and scales; `unit` outlives the game */
    YomiPlanes planes; /* the sizes, or no rows for a game that has no observations */
    bool has_chance, has_secrets, has_board, has_places;
} GameTraits;

const YomiGame *scripted_game_new(const GameCalls *calls, uint64_t object,
                                  const GameTraits *traits);

/* Whether scripted_game_new made this game. */
bool scripted_is_game(const YomiGame *game);

typedef struct EvaluatorCalls {
    bool (*destroy)(uint64_t object);
    bool (*reset)(uint64_t object, uint64_t seed);
    bool (*answer)(uint64_t object, YomiQuery *queries, uint32_t count, bool wants_values);
} EvaluatorCalls;

/* `batch_size` is 0 for a class that values one position at a time. */
YomiEvaluator *scripted_evaluator_new(const EvaluatorCalls *calls, uint64_t object, bool has_priors,
                                      uint32_t batch_size);

typedef struct SearcherCalls {
    bool (*destroy)(uint64_t object);
    bool (*reset)(uint64_t object, uint64_t seed);
    bool (*search)(uint64_t object, const YomiRequest *request, YomiResult *result,
                   YomiError *error);
} SearcherCalls;

YomiSearcher *scripted_searcher_new(const SearcherCalls *calls, uint64_t object);

#pragma GCC visibility pop

#endif
