/* A source that names frozen extensions by their drafts' headers must still compile. */
#include <yomi/ext/draft/batches.h>
#include <yomi/ext/draft/chance.h>
#include <yomi/ext/draft/look.h>
#include <yomi/ext/draft/planes.h>
#include <yomi/ext/draft/resident.h>
#include <yomi/ext/draft/seats.h>

const char *const frozen_ids[] = {YOMI_BATCHES, YOMI_CHANCE, YOMI_PLANES, YOMI_RESIDENT,
                                  YOMI_SEATS};
const YomiLook frozen_look = {.size = sizeof(YomiLook)};
