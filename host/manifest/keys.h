/* The keys that the host itself reads, declared like a plugin's options. */
#ifndef HOST_MANIFEST_KEYS_H
#define HOST_MANIFEST_KEYS_H

#include "manifest/manifest.h"

#include <yomi/option.h>

/* Ends with a NULL name. In a plugin's section they come on top of the plugin's own. */
const YomiOption *section_keys(SectionKind kind);

#endif
