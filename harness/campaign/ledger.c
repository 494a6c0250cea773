#include "harness/campaign/ledger.h"

#include "engine/src/values/json.h"
#include "engine/support/digest.h"
#include "fuzz/reduce/scan.h"

static void add_trait(trait_set *set, size_t trait) {
    set->words[trait / 64] |= (uint64_t)1 << (trait % 64);
}

static bool has_trait(const trait_set *set, size_t trait) {
    return (set->words[trait / 64] >> (trait % 64)) & 1;
}

static bool is_host_name(jp_text token) {
    if (token.bytes[0] != '"')
        return fuzz_is_host_name(token);
    jp_arena arena = {0};
    jp_value name;
    jmespath_error error;
    bool is_one =
        jp_json_read(&arena, token, NULL, &name, &error) && fuzz_is_host_name(jp_string_text(name));
    jp_arena_free(&arena);
    return is_one;
}

// Text that does not parse meets few rules, so its tokens count too.
trait_set traits_of(const fuzz_profile *profile) {
    trait_set set = {0};
    FUZZ_EACH_RULE(rule, &profile->rules)
    if (jp_rules[rule].rank != JP_GENERAL)
        add_trait(&set, rule);
    jp_text text = profile->test.expression;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);) {
        jp_text token = jp_text_part(text, piece.start, piece.end);
        int next = piece.end < text.length ? text.bytes[piece.end] : '\0';
        // Host names are alike, but to look one up is not to make it a key.
        if (next != '(' && is_host_name(token))
            token = next == ':' ? JP_TEXT("key") : JP_TEXT("lookup");
        else if (next != '(' && piece.kind != PIECE_SYMBOL)
            continue;
        add_trait(&set, JP_RULE_COUNT + text_digest(0, token) % TRAIT_TOKENS);
    }
    return set;
}

char ledger_mark_of(fuzz_symptom symptom) {
    if (symptom.kind == FUZZ_NO_FAILURE)
        return MARK_PASSED;
    return fuzz_is_grave(symptom) ? MARK_BROKE_DOWN : MARK_FAILED;
}

int ledger_enter(ledger *book, uint64_t number, char mark) {
    if (number < CASE_RECORD_MOST && number >= book->marks.length) {
        jp_buffer_repeat(&book->marks, MARK_PASSED, (size_t)number - book->marks.length);
        jp_buffer_add_byte(&book->marks, mark);
    }
    return number < book->before.length ? book->before.bytes[number] : -1;
}

past_answer ledger_compare(ledger *book, int before, char now, const trait_set *traits) {
    if (before < 0)
        return PAST_UNKNOWN;
    bool is_mended = before != MARK_PASSED && now == MARK_PASSED;
    book->mended += is_mended;
    book->newly_failing += now > before;
    book->still_failing += now != MARK_PASSED && now <= before;
    for (size_t word = 0; word < FUZZ_COUNT(traits->words) && before != MARK_PASSED; word++) {
        for (uint64_t rest = traits->words[word]; rest != 0; rest &= rest - 1) {
            size_t trait = word * 64 + (size_t)__builtin_ctzll(rest);
            book->failed_with[trait]++;
            book->mended_with[trait] += is_mended;
        }
    }
    return now > before ? PAST_RIGHT : PAST_WRONG;
}

// Either a good share of the failures that had it are gone, or most of those that are gone had it,
// and by more than chance.
static bool is_mended(const ledger *book, size_t trait) {
    uint64_t mended = book->mended_with[trait];
    uint64_t failed = book->failed_with[trait];
    return mended > 0 && (4 * mended >= failed || (2 * mended >= book->mended &&
                                                   mended * (book->mended + book->still_failing) >=
                                                       2 * failed * book->mended));
}

bool ledger_may_be_luck(const ledger *book, const trait_set *traits, const trait_set *residue) {
    for (size_t trait = 0; trait < TRAIT_COUNT; trait++)
        if (has_trait(traits, trait) && !has_trait(residue, trait) && is_mended(book, trait))
            return true;
    return false;
}
