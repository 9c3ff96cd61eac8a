// An evaluation in C++, with the standard library's own allocations.
#include <cstdint>
#include <numeric>
#include <vector>

extern "C" double black_lead(const std::int32_t *board, bool white_to_move) {
    const std::vector<std::int32_t> cells(board, board + 64);
    const double lead = std::accumulate(cells.begin(), cells.end(), 0.0);
    return white_to_move ? -lead : lead;
}
