/* Makes the loader use plugins that are linked into the program, in place of those that it has
 * opened. scripts/bench times such a build against the ordinary one. */
#include <string.h>
#include <yomi/plugin.h>

extern const YomiPlugin *const linked_plugins[]; /* ends with NULL */

/* The linker's --wrap=dlsym gives these their names. */
void *real_dlsym(void *library, const char *symbol) __asm__("__real_dlsym");
__attribute__((used)) void *wrap_dlsym(void *library, const char *symbol) __asm__("__wrap_dlsym");

void *wrap_dlsym(void *library, const char *symbol) {
    void *found = real_dlsym(library, symbol);
    if (!found || strcmp(symbol, "yomi_plugin") != 0) {
        return found;
    }
    for (const YomiPlugin *const *plugin = linked_plugins; *plugin; plugin++) {
        if (strcmp((*plugin)->name, ((const YomiPlugin *)found)->name) == 0) {
            return (void *)*plugin;
        }
    }
    return found;
}
