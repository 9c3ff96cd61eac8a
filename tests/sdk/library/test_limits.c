/* Requests that cross between versions of the ABI. */
#include "support.h"

Test(request, a_copy_takes_only_what_the_caller_has) {
    YomiRequest older = yomi_request(NULL);
    older.nodes = 7;
    older.seconds = 3;
    older.size = offsetof(YomiRequest, seconds);
    const YomiRequest copy = yomi_request_copy(&older);
    cr_assert(copy.size == sizeof copy && copy.nodes == 7 && copy.seconds == 0);
}
