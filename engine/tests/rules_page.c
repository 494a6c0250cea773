// Writes docs/rules.md from the catalogue, and refuses a catalogue that is inconsistent.
#include "engine/src/catalogue/rules.h"

#include <stdio.h>

static void print_row(const jp_rule_entry *rule) {
    printf("| `%s` | ", rule->id);
    for (const char *c = rule->sentence; *c; c++)
        printf("%s%c", *c == '|' ? "\\" : "", *c);
    printf(" | %s | %s |\n",
           rule->editions == JP_IN_BOTH      ? "both"
           : rule->editions == JP_IN_CLASSIC ? "classic"
                                             : "community",
           rule->source);
}

// `feature` is JP_FEATURE_COUNT for the open points.
static void print_table(jp_feature feature) {
    printf("| id | statement | edition | source |\n| --- | --- | --- | --- |\n");
    for (const jp_rule_entry *rule = jp_rules; rule < jp_rules + JP_RULE_COUNT; rule++)
        if ((rule->rank == JP_OPEN ? JP_FEATURE_COUNT : rule->feature) == feature)
            print_row(rule);
}

int main(void) {
    for (jp_rule rule = 0; rule < JP_RULE_COUNT; rule++) {
        const jp_rule_entry *entry = &jp_rules[rule];
        if (jp_rule_named(jp_text_of(entry->id)) != rule ||
            (entry->rank != JP_OPEN && strncmp(entry->id, "open.", 5) == 0)) {
            fprintf(stderr, "%s is given twice, or its id and rank disagree\n", entry->id);
            return 1;
        }
    }
    printf(
        "# Rules\n\n"
        "<!-- Generated from engine/src/catalogue/rules.def: cmake --build BUILD --target "
        "rules-page -->\n\n"
        "Every statement that the reference follows, by feature. Failures, findings and suite "
        "cases name\n"
        "these ids, which are stable.\n\n"
        "The order of authority is the official suite, then the specification's prose and the "
        "accepted\n"
        "JEPs, then its examples. Where those leave a choice, the point is [open](#open-points). A "
        "source is\n"
        "a section, a function's page or a JEP of the\n"
        "[Community specification](https://github.com/jmespath-community/jmespath.spec), or its\n"
        "counterpart in the [classic one](https://jmespath.org/specification.html).\n");
    for (jp_feature feature = 0; feature < JP_FEATURE_COUNT; feature++) {
        printf("\n## %s\n\n", jp_feature_name(feature));
        print_table(feature);
    }
    printf(
        "\n## Open points\n\n"
        "More than one answer conforms here. A subject that differs from the reference for such a "
        "reason\n"
        "alone gets the verdict `open`, which is no failure. A point excuses only the difference "
        "that it\n"
        "can cause; [Open points](open-points.md) says how that is worked out.\n\n");
    print_table(JP_FEATURE_COUNT);
    return fflush(stdout) != 0;
}
