/* The checkpoints of a searcher that is built on util/solitaire.h. */
#ifndef YOMI_SOLITAIRE_CHECKPOINTS_H
#define YOMI_SOLITAIRE_CHECKPOINTS_H

#include <yomi/ext/checkpoints.h>

extern const YomiCheckpoints yomi_solitaire_checkpoints;

#endif
