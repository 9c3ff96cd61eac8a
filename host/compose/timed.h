/* A player's `time` key: a wrapper that puts the limit in every request, at any depth. */
#ifndef HOST_COMPOSE_TIMED_H
#define HOST_COMPOSE_TIMED_H

#include <yomi/searcher.h>

/* Takes `inner` over, also when it fails. Of its extensions, only warm-up is passed on. */
YomiSearcher *timed_new(YomiSearcher *inner, double seconds, YomiError *error);

/* The searcher inside a wrapper, or the searcher itself: the one to ask for extensions. */
YomiSearcher *timed_unwrap(YomiSearcher *searcher);

#endif
