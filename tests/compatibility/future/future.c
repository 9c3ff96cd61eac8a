/* A plugin of the next major version, of which only the first two members are known. */
#include <yomi/plugin.h>

const YomiPlugin yomi_plugin = {.abi_major = YOMI_ABI_MAJOR + 1, .abi_minor = 3};
