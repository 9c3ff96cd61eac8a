/* The core ABI and the inline helpers: all that a simple plugin needs, with nothing to link. */
#ifndef YOMI_YOMI_H
#define YOMI_YOMI_H

#include <yomi/plugin.h>
#include <yomi/util/error.h>
#include <yomi/util/instance.h>
#include <yomi/util/limits.h>
#include <yomi/util/random.h>
#include <yomi/util/state.h>

#endif
