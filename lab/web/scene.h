/* A game and its positions as the pages' scripts read them; types.js describes the JSON. Nothing
 * here tells more than the step's viewer may see. */
#ifndef LAB_WEB_SCENE_H
#define LAB_WEB_SCENE_H

#include "analysis/step.h"
#include "analysis/verdict.h"

#include <yomi/ext/planes.h>

enum { MAX_BOARD_CELLS = 4096 };

/* The game's planes if they make a board that can be clicked, or else NULL. */
const YomiPlanes *grid_planes(const YomiGame *game);

/* The planes' look, which is all defaults if they have none. */
const YomiLook *grid_look(const YomiPlanes *planes);

/* Whether a plane has a figure or a label. */
bool grid_draws(const YomiPlanes *planes, uint32_t plane);

/* A Game: its name, its seats and how to draw its board. */
cJSON *game_json(const YomiStack *stack);

/* A Scene: the position before the step's move. */
cJSON *scene_json(const Step *step);

/* A Played: the step's move, with its verdict. */
cJSON *step_json(const Step *step, const Verdict *verdict);

/* The legal Moves of a position where a player is to move. */
cJSON *legal_json(const YomiGame *game, const YomiState *state);

/* A Candidate. */
cJSON *candidate_json(const YomiGame *game, const YomiState *state, const Variation *line);

#endif
