// Cases for the reference to judge: the enumerated ones, with random ones between and after them.
#include "fuzz/enumerate/enumerate.h"
#include "fuzz/sources/source.h"

// While the enumeration lasts, it has so many numbers in so many. The second is a prime, so that
// every shard gets both kinds.
#define ENUMERATED_SHARE 163
#define WHOLE_SHARE 199
// Of the other cases, these come from the families that are enumerated only in part.
#define SAMPLED_PERCENT 15

// Each is made at its first use and kept. Only one thread makes trials.
static const fuzz_enumeration *enumeration_for(const fuzz_order *order) {
    static struct kept {
        jp_edition edition;
        jp_feature focus;
        fuzz_enumeration *enumeration;
        struct kept *next;
    } * first;
    for (const struct kept *kept = first; kept; kept = kept->next)
        if (kept->edition == order->edition && kept->focus == order->focus)
            return kept->enumeration;
    struct kept *made = malloc(sizeof *made);
    fuzz_enumeration *enumeration =
        made ? fuzz_enumeration_new(order->edition, order->focus) : NULL;
    if (!enumeration) {
        free(made);
        return NULL;
    }
    *made = (struct kept){order->edition, order->focus, enumeration, first};
    first = made;
    return enumeration;
}

// Classic lets a subject read a literal in its own way unless it is JSON with no white space around
// it. Beside such a literal there is no telling which fault a failure is.
static bool is_obscure(const fuzz_profile *profile) {
    jp_text text = profile->test.expression;
    if ((profile->edition & JP_COMMUNITY_TEXT) || !memchr(text.bytes, '`', text.length))
        return false;
    bool is_alone = text.bytes[0] == '`' &&
                    memchr(text.bytes + 1, '`', text.length - 1) == text.bytes + text.length - 1;
    return (!is_alone && jp_rule_set_has(&profile->corners, JP_RULE_OPEN_LEGACY_LITERAL)) ||
           fuzz_has_padded_literal(text);
}

bool fuzz_pose_case(const fuzz_order *order, jp_arena *arena, fuzz_trial *trial) {
    (void)order, (void)arena;
    trial->count = 1;
    trial->expressions[0] = trial->profile.test.expression;
    return true;
}

static fuzz_making make(const fuzz_order *order, uint64_t number, jp_arena *arena,
                        fuzz_trial *trial) {
    const fuzz_enumeration *enumeration = enumeration_for(order);
    if (!enumeration)
        return FUZZ_NO_MEMORY;
    uint64_t place = fuzz_number_among_shards(order, number);
    trial->is_systematic = fuzz_falls_to_share(&place, ENUMERATED_SHARE, WHOLE_SHARE) &&
                           place < fuzz_enumeration_count(enumeration);
    trial->random = fuzz_choices_for(order, number);
    fuzz_generator generator = fuzz_generator_of(order, &trial->random, arena);
    generator.stock = fuzz_enumeration_stock(enumeration);
    fuzz_case test;
    bool is_made = trial->is_systematic
                       ? fuzz_enumerate(enumeration, place, arena, &test)
                       : (fuzz_chance(&trial->random, SAMPLED_PERCENT) &&
                          fuzz_sample(enumeration, &trial->random, arena, &test)) ||
                             fuzz_make_case(&generator, &test);
    if (!is_made)
        return FUZZ_NO_MEMORY;
    if (!fuzz_answer_case(test, order->edition, arena, &trial->profile) ||
        (trial->profile.features & order->unsupported) || is_obscure(&trial->profile))
        return FUZZ_PASSED_OVER;
    trial->forms = generator.forms_used;
    fuzz_pose_case(order, arena, trial);
    return FUZZ_MADE;
}

const fuzz_source fuzz_random_source = {JP_ALL_FEATURES, true, make, fuzz_pose_case, NULL};
