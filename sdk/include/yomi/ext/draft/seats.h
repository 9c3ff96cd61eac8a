/* This extension is frozen. Sources that name its draft still compile. */
#include <yomi/ext/seats.h>
