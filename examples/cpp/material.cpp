// A plugin in C++: the sum of the "board" field, which in Othello is the lead in discs.
//
//     c++ -std=c++20 -shared -fPIC -O2 material.cpp -o material.so $(pkg-config --cflags yomi-sdk)
#include <new>
#include <numeric>
#include <string_view>
#include <vector>
#include <yomi/ext/fields.h>
#include <yomi/yomi.h>

namespace {

struct Material : YomiEvaluator {
    const YomiGame *game;
    const YomiField *board;
    std::vector<int8_t> cells;

    Material(const YomiGame *played, const YomiField *field)
        : YomiEvaluator{}, game(played), board(field), cells(field->length) {
        size = sizeof(YomiEvaluator);
        destroy = [](YomiEvaluator *self) { delete static_cast<Material *>(self); };
        evaluate = [](YomiEvaluator *self, const YomiState *state) {
            return static_cast<Material *>(self)->sum(state);
        };
    }

    YomiValue sum(const YomiState *state) {
        board->read_array(game, state, cells.data());
        return std::accumulate(cells.begin(), cells.end(), YomiValue{0});
    }
};

// The host is C, so no exception may leave a plugin.
YomiEvaluator *create(const YomiSetup *setup, YomiError *error) try {
    const YomiFields *table = YOMI_EXTENSION(YomiFields, setup->game, YOMI_FIELDS);
    for (uint32_t i = 0; table && i < table->count; i++) {
        const YomiField *field = &table->fields[i];
        if (field->type == YOMI_FIELD_ARRAY && std::string_view(field->name) == "board") {
            return new Material(setup->game, field);
        }
    }
    yomi_fail(error, "needs the field 'board', which the game %s lacks", setup->game_name);
    return nullptr;
} catch (const std::bad_alloc &) {
    yomi_fail_memory(error);
    return nullptr;
}

} // namespace

const YomiPlugin yomi_plugin = {YOMI_PLUGIN_HEADER, .name = "material", .version = "1.0.0",
                                .summary = "The sum of the board's cells",
                                .create_evaluator = create};
