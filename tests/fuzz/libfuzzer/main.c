/* libFuzzer's entry points. YOMI_FUZZ_TARGET names the target; without it, they are listed. */
#include "fuzz.h"

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length);

static const FuzzTarget *chosen;

YOMI_EXPORT int LLVMFuzzerInitialize(int *count, char ***arguments) {
    (void)count, (void)arguments;
    const char *name = getenv("YOMI_FUZZ_TARGET");
    for (chosen = fuzz_targets; chosen->name; chosen++) {
        if (!name) {
            puts(chosen->name);
        } else if (strcmp(name, chosen->name) == 0) {
            fuzz_prepare();
            return 0;
        }
    }
    exit(name ? 2 : 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length) {
    chosen->run((YomiSpan){(const char *)data, length});
    return 0;
}
