// Random cases, for the reference to judge.
#include "fuzz/sources/source.h"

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
    trial->random = fuzz_choices_for(order, number);
    fuzz_generator generator = fuzz_generator_of(order, &trial->random, arena);
    fuzz_case test;
    if (!fuzz_make_case(&generator, &test))
        return FUZZ_NO_MEMORY;
    if (!fuzz_answer_case(test, order->edition, arena, &trial->profile) ||
        (trial->profile.features & order->unsupported) || is_obscure(&trial->profile))
        return FUZZ_PASSED_OVER;
    trial->is_systematic = false;
    trial->forms = generator.forms_used;
    fuzz_pose_case(order, arena, trial);
    return FUZZ_MADE;
}

const fuzz_source fuzz_random_source = {JP_ALL_FEATURES, true, make, fuzz_pose_case, NULL};
