/* Reading a node's settings. */
#include "compose/node.h"

#include <strings.h>
#include <yomi/util/error.h>

const Setting *node_setting(const Node *node, const char *key) {
    for (uint32_t i = 0; i < node->setting_count; i++) {
        if (strcasecmp(node->settings[i].option->name, key) == 0) {
            return &node->settings[i];
        }
    }
    return NULL;
}

const YomiOptionValue *node_value(const Node *node, const char *key) {
    static const YomiOptionValue unset = {.text = ""};
    const Setting *setting = node_setting(node, key);
    return setting ? &setting->value : &unset;
}

bool node_blame(const Node *node, const char *key, YomiError *error) {
    const Setting *setting = node_setting(node, key);
    const Entry *entry = section_entry(node->section, key);
    return origin_blame(setting ? setting->origin
                        : entry ? entry->origin
                                : node->section->origin,
                        error);
}

bool node_fail_size(const Node *node, YomiError *error) {
    yomi_fail(error, "with [%s], one player or evaluator holds more than the limit of %d others",
              node->section->title, MAX_INSTANCES);
    return origin_blame(node->section->origin, error);
}

void node_list_add(Region *region, NodeList *list, const Node *node) {
    REGION_PUSH(region, const Node *, list->items, list->count, node);
}
