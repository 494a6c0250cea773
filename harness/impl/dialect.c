#include "harness/impl/dialect.h"

#include "harness/io/lasting.h"
#include "harness/io/shell.h"

#define NAME_START "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

static void add_features(jp_buffer *out, uint32_t features, const char *glue) {
    for (; features != 0; features &= features - 1)
        jp_buffer_format(out, "%s%s", jp_feature_name((jp_feature)__builtin_ctz(features)),
                         features & (features - 1) ? glue : "");
}

bool feature_set_add(uint32_t *features, jp_text name, jp_buffer *problem) {
    jp_feature feature = jp_feature_named(name);
    if (feature != JP_FEATURE_COUNT) {
        *features |= JP_FEATURE_BIT(feature);
        return true;
    }
    jp_buffer_format(problem, "no feature is named \"%.*s\"; there are ", (int)name.length,
                     name.bytes);
    add_features(problem, JP_ALL_FEATURES, ", ");
    return false;
}

static void add_functions(dialect *own, jp_text names) {
    jp_buffer all = {0};
    jp_buffer_format(&all, "%s%.*s,", own->waivers.functions ? own->waivers.functions : ",",
                     (int)names.length, names.bytes);
    own->waivers.functions = lasting_text(&all);
}

static jp_text functions_of(const dialect *own) {
    return (jp_text){own->waivers.functions + 1, strlen(own->waivers.functions) - 2};
}

bool dialect_add_function(dialect *own, jp_text name, jp_buffer *problem) {
    bool is_name = name.length > 0;
    for (size_t i = 0; i < name.length; i++)
        is_name &= strchr(i > 0 ? NAME_START "0123456789" : NAME_START, name.bytes[i]) != NULL;
    if (is_name)
        add_functions(own, name);
    else
        jp_buffer_format(problem, "\"%.*s\" cannot be the name of a function", (int)name.length,
                         name.bytes);
    return is_name;
}

bool dialect_waive(dialect *own, jp_text id, jp_text reason, jp_buffer *problem) {
    jp_rule rule = jp_rule_named(id);
    if (rule == JP_RULE_COUNT) {
        jp_buffer_format(problem, "no rule has the id \"%.*s\"; each failure names its rule",
                         (int)id.length, id.bytes);
        return false;
    }
    jp_buffer words = {0};
    jp_buffer_add(&words, reason);
    own->reasons[rule] = lasting_text(&words);
    jp_rule_set_add(&own->waivers.rules, rule);
    if (own->reasons[rule][strspn(own->reasons[rule], " \t\r\n")] != '\0')
        return true;
    jp_buffer_format(problem, "the waiver of %s needs a reason", jp_rules[rule].id);
    return false;
}

void dialect_merge(dialect *own, const dialect *more) {
    own->features |= more->features;
    if (more->waivers.functions)
        add_functions(own, functions_of(more));
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        if (more->reasons[rule]) {
            own->reasons[rule] = more->reasons[rule];
            jp_rule_set_add(&own->waivers.rules, rule);
        }
    }
}

void dialect_add_options(jp_buffer *out, const dialect *own) {
    jp_buffer_add_string(out, own->features ? " --features " : "");
    add_features(out, own->features, ",");
    if (own->waivers.functions) {
        jp_buffer_add_string(out, " --functions ");
        jp_buffer_add(out, functions_of(own));
    }
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        if (own->reasons[rule]) {
            jp_buffer_format(out, " --waive %s=", jp_rules[rule].id);
            shell_quote(out, jp_text_of(own->reasons[rule]));
        }
    }
}

void dialect_describe(jp_buffer *out, const dialect *own) {
    size_t start = out->length;
    jp_buffer_add_string(out, own->features ? "with " : "");
    add_features(out, own->features, ", ");
    if (own->waivers.functions) {
        jp_buffer_format(out, "%sown functions ", out->length > start ? "; " : "");
        jp_buffer_add(out, functions_of(own));
    }
    const char *before = out->length > start ? "; waives " : "waives ";
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        if (own->reasons[rule]) {
            jp_buffer_format(out, "%s%s", before, jp_rules[rule].id);
            before = ", ";
        }
    }
}
