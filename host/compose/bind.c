/* Binds each section to its plugin, its options and the sections that it refers to.
 *
 * A section is bound once, after the sections that it refers to, and the result is its list of
 * nodes. Every key is checked here, so later code reads values without checking them. Binding
 * loads plugins but creates no instance. Cycles, deep nesting and large sweeps are refused
 * before their nodes are made. */
#include "compose/bind.h"

#include "base/paths.h"
#include "base/suggest.h"
#include "compose/sweep.h"
#include "loader/search_path.h"
#include "manifest/keys.h"
#include "manifest/list.h"
#include "manifest/values.h"

#include <strings.h>
#include <yomi/util/error.h>

enum { MAX_NESTING = 64 };

typedef struct Binder {
    const Manifest *manifest;
    Region *region;
    Loader *loader;
    NodeList *nodes;
    uint32_t node_count;
    const Section *trail[MAX_NESTING]; /* the sections being bound, outermost first */
    uint32_t trail_length;
    YomiError *error;
} Binder;

typedef struct OptionList {
    const YomiOption **items;
    uint32_t count;
} OptionList;

static bool bind_section(Binder *binder, const Section *section);

static bool fail_without_plugin(const Binder *binder, const Section *section) {
    Suggestion suggestion = {.typed = "plugin"};
    for (uint32_t i = 0; i < section->entry_count; i++) {
        suggestion_offer(&suggestion, section->entries[i].key);
    }
    const Entry *mistyped = section_entry(section, suggestion.nearest);
    if (mistyped) {
        yomi_fail(binder->error, "unknown key '%s'; did you mean 'plugin'?", mistyped->key);
        return origin_blame(mistyped->origin, binder->error);
    }
    if (section->origin.line > 0) {
        yomi_fail(binder->error, "[%s] needs 'plugin = NAME'", section->title);
        return origin_blame(section->origin, binder->error);
    }
    /* No file has this section, so an override has probably mistyped its title. */
    Suggestion titles = {.typed = section->title};
    for (uint32_t i = 0; i < binder->manifest->section_count; i++) {
        if (binder->manifest->sections[i]->origin.line > 0) {
            suggestion_offer(&titles, binder->manifest->sections[i]->title);
        }
    }
    yomi_fail(binder->error, "there is no [%s] section", section->title);
    suggestion_append(&titles, binder->error);
    return origin_blame(section->origin, binder->error);
}

static const char *entry_text(const Binder *binder, const Entry *entry) {
    return region_text(binder->region, value_unquoted(yomi_span(entry->value)));
}

/* A script is named by its own path, or by an interpreter and a `file`. Either way the section's
 * kind and its `class` choose among the script's classes. */
static Plugin *load_named(const Binder *binder, const Section *section, const Entry *entry,
                          PluginKind kind) {
    Region *region = binder->region;
    YomiError *error = binder->error;
    const char *name = entry_text(binder, entry);
    const char *path = search_path_find(region, name, entry->origin.folder, error);
    if (!path) {
        return NULL;
    }
    ScriptPath script = script_path_read(region, path);
    if (!script.interpreter) {
        Plugin *plugin = loader_load(binder->loader, path, NULL, error);
        if (!plugin || plugin->kind != PLUGIN_INTERPRETER) {
            return plugin;
        }
        const Entry *file = section_entry(section, "file");
        if (!file) {
            yomi_fail(error, "[%s] needs 'file': the source that %s runs", section->title, name);
            return NULL;
        }
        script =
            (ScriptPath){path, path_resolve(region, file->origin.folder, entry_text(binder, file))};
    }
    const Entry *class_entry = section_entry(section, "class");
    script.class_name = class_entry ? entry_text(binder, class_entry) : script.class_name;
    return loader_load_script(binder->loader, script, plugin_kind_word(kind), error);
}

static Plugin *load_plugin(const Binder *binder, const Section *section) {
    static const PluginKind kinds[] = {[SECTION_GAME] = PLUGIN_GAME,
                                       [SECTION_EVALUATOR] = PLUGIN_EVALUATOR,
                                       [SECTION_PLAYER] = PLUGIN_SEARCHER,
                                       [SECTION_TRAIN] = PLUGIN_TRAINER};
    const Entry *entry = section_entry(section, "plugin");
    if (!entry) {
        fail_without_plugin(binder, section);
        return NULL;
    }
    const char *name = entry_text(binder, entry);
    Plugin *plugin = load_named(binder, section, entry, kinds[section->kind]);
    if (plugin && plugin->kind != kinds[section->kind]) {
        yomi_fail(binder->error, "[%s] needs a plugin of the kind %s, and %s is of the kind %s",
                  section->title, plugin_kind_word(kinds[section->kind]), name,
                  plugin_kind_word(plugin->kind));
        plugin = NULL;
    }
    if (!plugin) {
        origin_blame(entry->origin, binder->error);
    }
    return plugin;
}

static bool declares(OptionList options, const char *key) {
    for (uint32_t i = 0; i < options.count; i++) {
        if (strcasecmp(options.items[i]->name, key) == 0) {
            return true;
        }
    }
    return false;
}

static void add_options(Region *region, OptionList *list, const YomiOption *options) {
    for (const YomiOption *option = options; option && option->name; option++) {
        if (!declares(*list, option->name)) {
            REGION_PUSH(region, const YomiOption *, list->items, list->count, option);
        }
    }
}

static bool check_keys(const Binder *binder, const Section *section, const Plugin *plugin,
                       OptionList options) {
    for (uint32_t i = 0; i < section->entry_count; i++) {
        const Entry *entry = &section->entries[i];
        if (declares(options, entry->key) || entry->for_former_plugin ||
            (plugin && strcasecmp(entry->key, "plugin") == 0)) {
            continue;
        }
        Suggestion suggestion = {.typed = entry->key};
        for (uint32_t o = 0; o < options.count; o++) {
            suggestion_offer(&suggestion, options.items[o]->name);
        }
        yomi_fail(binder->error, "unknown key '%s' in [%s]", entry->key, section->title);
        suggestion_append(&suggestion, binder->error);
        return origin_blame(entry->origin, binder->error);
    }
    return true;
}

static bool fail_cycle(const Binder *binder, uint32_t first) {
    const char *cycle = binder->trail[first]->name;
    for (uint32_t i = binder->trail_length; i-- > first;) {
        cycle = region_format(binder->region, "%s -> %s", binder->trail[i]->name, cycle);
    }
    return yomi_fail(binder->error, "a cycle of references: %s", cycle);
}

/* The nodes of the section that a reference names. */
static const NodeList *follow(Binder *binder, const Setting *setting, const char *name) {
    const SectionKind kind =
        setting->option->type == YOMI_OPTION_EVALUATOR ? SECTION_EVALUATOR : SECTION_PLAYER;
    const Section *target = manifest_require(binder->manifest, kind, name, binder->error);
    for (uint32_t i = 0; target && i < binder->trail_length; i++) {
        if (binder->trail[i] == target) {
            fail_cycle(binder, i);
            target = NULL;
        }
    }
    if (!target) {
        origin_blame(setting->origin, binder->error);
        return NULL;
    }
    return bind_section(binder, target) ? &binder->nodes[target->index] : NULL;
}

static bool fail_sweep_size(const Binder *binder, Origin origin) {
    yomi_fail(binder->error, "the sweeps make more than the limit of %d variants", MAX_SWEEP);
    return origin_blame(origin, binder->error);
}

/* A list of players is one value, which holds every variant of each player that it names. */
static bool add_players(Binder *binder, Setting setting, Axis *axis) {
    TextList names = {0};
    for (uint32_t i = 0; i < setting.value.count; i++) {
        const NodeList *targets = follow(binder, &setting, setting.value.items[i]);
        if (!targets) {
            return false;
        }
        if (names.count + targets->count > MAX_SWEEP) {
            return fail_sweep_size(binder, setting.origin);
        }
        for (uint32_t t = 0; t < targets->count; t++) {
            node_list_add(binder->region, &setting.children, targets->items[t]);
            text_list_add(binder->region, &names, targets->items[t]->name);
        }
    }
    setting.value.items = names.items;
    setting.value.count = names.count;
    REGION_PUSH(binder->region, Setting, axis->settings, axis->count, setting);
    return true;
}

/* A reference to a swept section becomes one value for each of that section's variants. */
static bool add_setting(Binder *binder, Setting setting, Axis *axis) {
    if (setting.option->type == YOMI_OPTION_PLAYERS) {
        return add_players(binder, setting, axis);
    }
    if (!option_is_reference(setting.option) || setting.value.count == 0) {
        REGION_PUSH(binder->region, Setting, axis->settings, axis->count, setting);
        return true;
    }
    const NodeList *targets = follow(binder, &setting, setting.value.text);
    if (targets && axis->count + targets->count > MAX_SWEEP) {
        return fail_sweep_size(binder, setting.origin);
    }
    for (uint32_t t = 0; targets && t < targets->count; t++) {
        setting.children = (NodeList){&targets->items[t], 1};
        REGION_PUSH(binder->region, Setting, axis->settings, axis->count, setting);
    }
    return targets != NULL;
}

static bool bind_option(Binder *binder, const Section *section, const Plugin *plugin,
                        const YomiOption *option, Axis *axis) {
    YomiError *error = binder->error;
    const Entry *entry = section_entry(section, option->name);
    const Origin origin = entry ? entry->origin : section->origin;
    if (!entry && !option->fallback) {
        yomi_fail(error, "[%s] needs '%s': %s", section->title, option->name,
                  option->help ? option->help : "it has no default");
        return origin_blame(origin, error);
    }
    const char *folder =
        !entry && plugin && option_is_input(option) ? plugin->data_folder : origin.folder;
    ValueList values;
    if (!values_parse(binder->region, option, entry ? entry->value : option->fallback, folder,
                      &values, error)) {
        yomi_fail(error, "%s%s: %s", entry ? "" : "the default of ", option->name, error->message);
        return origin_blame(origin, error);
    }
    axis->named = values.count > 1;
    for (uint32_t i = 0; i < values.count; i++) {
        values.items[i].given = entry != NULL;
        if (!add_setting(binder, (Setting){option, values.items[i], {0}, origin}, axis)) {
            return false;
        }
    }
    if (axis->count > 1 && section->kind != SECTION_PLAYER && section->kind != SECTION_EVALUATOR) {
        yomi_fail(error, "%s: %u values, but [%s] takes one: only players and evaluators sweep",
                  option->name, axis->count, section->title);
        return origin_blame(origin, error);
    }
    return true;
}

static bool make_nodes(Binder *binder, const Section *section) {
    Plugin *plugin = NULL;
    OptionList options = {0};
    if (section->kind < SECTION_MATCH) {
        plugin = load_plugin(binder, section);
        if (!plugin) {
            return false;
        }
        add_options(binder->region, &options, plugin->declared->options);
    }
    add_options(binder->region, &options, section_keys(section->kind));
    if (!check_keys(binder, section, plugin, options)) {
        return false;
    }
    Axis *axes = REGION_NEW(binder->region, Axis, options.count);
    uint64_t variants = 1;
    for (uint32_t i = 0; i < options.count; i++) {
        if (!bind_option(binder, section, plugin, options.items[i], &axes[i])) {
            return false;
        }
        variants *= axes[i].count;
        if (binder->node_count + variants > MAX_SWEEP) {
            return fail_sweep_size(binder, section->origin);
        }
    }
    binder->node_count += (uint32_t)variants;
    binder->nodes[section->index] =
        sweep_nodes(binder->region, section, plugin, axes, options.count);
    return true;
}

static bool fail_nesting(const Binder *binder, const Section *section) {
    yomi_fail(binder->error, "references nest deeper than the limit of %d", MAX_NESTING);
    return origin_blame(section->origin, binder->error);
}

static bool bind_section(Binder *binder, const Section *section) {
    const NodeList *nodes = &binder->nodes[section->index];
    if (nodes->count > 0) {
        return true;
    }
    if (binder->trail_length == MAX_NESTING) {
        return fail_nesting(binder, section);
    }
    binder->trail[binder->trail_length++] = section;
    const bool bound = make_nodes(binder, section);
    binder->trail_length--;
    for (uint32_t i = 0; i < nodes->count; i++) {
        if (nodes->items[i]->depth >= MAX_NESTING) {
            return fail_nesting(binder, section);
        }
        if (nodes->items[i]->plugin && nodes->items[i]->size > MAX_INSTANCES) {
            return node_fail_size(nodes->items[i], binder->error);
        }
    }
    return bound;
}

static Binder new_binder(const Manifest *manifest, Loader *loader, YomiError *error) {
    return (Binder){.manifest = manifest,
                    .region = manifest->region,
                    .loader = loader,
                    .nodes = REGION_NEW(manifest->region, NodeList, manifest->section_count),
                    .error = error};
}

const NodeList *bind_manifest(const Manifest *manifest, Loader *loader, YomiError *error) {
    Binder binder = new_binder(manifest, loader, error);
    for (uint32_t i = 0; i < manifest->section_count; i++) {
        if (!bind_section(&binder, manifest->sections[i])) {
            return NULL;
        }
    }
    return binder.nodes;
}

const Node *bind_defaults(const Manifest *manifest, Plugin *plugin, YomiError *error) {
    Binder binder = new_binder(manifest, NULL, error);
    Section *section = REGION_NEW(binder.region, Section, 1);
    const char *word = plugin_kind_word(plugin->kind);
    *section =
        (Section){.kind = SECTION_KINDS, .name = word, .title = word, .origin = manifest->origin};
    OptionList options = {0};
    add_options(binder.region, &options, plugin->declared->options);
    Axis *axes = REGION_NEW(binder.region, Axis, options.count);
    for (uint32_t i = 0; i < options.count; i++) {
        const YomiOption *option = options.items[i];
        if (option_is_reference(option)) {
            yomi_fail(error, "%s has no section, so its option '%s' cannot name another",
                      plugin->declared->name, option->name);
            return NULL;
        }
        if (!bind_option(&binder, section, plugin, option, &axes[i])) {
            return NULL;
        }
    }
    return sweep_nodes(binder.region, section, plugin, axes, options.count).items[0];
}
