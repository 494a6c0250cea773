// The laws. Each must hold for the reference whatever its operands are, of the wrong type or
// failing too, so that the guard and the relation state all of its conditions.
#include "fuzz/laws/relations.h"

#define BOTH JP_IN_BOTH
#define COMMUNITY JP_IN_COMMUNITY
#define SAME_ANSWER (&law_same_answer)
#define SAME_RESULT (&law_same_result)

// A multi-select on null is an open point in classic.
#define NOT_ON_NULL "@ != `null`"
#define IS_ARRAY(operand) "type(" operand ") == 'array'"
#define IS_OBJECT(operand) "type(" operand ") == 'object'"
#define IS_STRING(operand) "type(" operand ") == 'string'"
#define IS_NUMBER(operand) "type(" operand ") == 'number'"
#define HAS_NO_NULL(operand) IS_ARRAY(operand) " && !contains(" operand ", `null`)"

// clang-format off
const law laws[] = {
    {"parentheses", BOTH, SAME_ANSWER, NULL, {"#w", "#f", "#p"}},
    {"white-space", BOTH, SAME_ANSWER, NULL, {"#w", "#s"}},

    {"ternary-selects", COMMUNITY, &law_ternary, NULL, {"#C", "#A", "#B", "#C ? #A : #B"}},
    {"ternary-as-booleans", COMMUNITY, SAME_ANSWER, NULL,
     {"#C ? #A : #B", "(#C && [#A] || [#B])[0]"}},
    {"ternary-negated", COMMUNITY, SAME_ANSWER, NULL, {"#C ? #A : #B", "!(#C) ? #B : #A"}},
    {"ternary-ignores-else", COMMUNITY, SAME_ANSWER, "!!#C",
     {"#A", "#C ? #A : #B", "#C ? #A : abs(type(@))"}},
    {"ternary-ignores-then", COMMUNITY, SAME_ANSWER, "!#C",
     {"#A", "#C ? #B : #A", "#C ? abs(type(@)) : #A"}},
    {"ternary-chains", COMMUNITY, SAME_ANSWER, NULL,
     {"#C ? #A : #D ? #B : #E", "#C ? #A : (#D ? #B : #E)"}},
    {"ternary-nests", COMMUNITY, SAME_ANSWER, NULL,
     {"#C ? #D ? #A : #B : #B", "#C ? (#D ? #A : #B) : #B", "#C && #D ? #A : #B"}},
    {"ternary-after-or", COMMUNITY, SAME_ANSWER, NULL,
     {"#C || #D ? #A : #B", "#C ? #A : #D ? #A : #B"}},
    {"ternary-before-or", COMMUNITY, SAME_ANSWER, NULL,
     {"#C ? #A : #D || #B", "#C ? #A : (#D || #B)"}},
    {"ternary-before-pipe", COMMUNITY, SAME_ANSWER, NULL,
     {"#C ? #A : #B | #F", "(#C ? #A : #B) | #F", "#C ? #A | #F : (#B | #F)"}},
    {"ternary-after-pipe", COMMUNITY, SAME_ANSWER, NULL,
     {"#A | #F ? [@] : {k: @}", "(#A | #F) ? [#A] : {k: #A}"}},
    {"ternary-in-filter", COMMUNITY, SAME_ANSWER, NULL,
     {"#L[?#P && #Q]", "#L[?#P ? #Q : `false`]"}},
    {"or-as-ternary", COMMUNITY, SAME_ANSWER, NULL, {"#A || #B", "#A ? #A : #B"}},
    {"and-as-ternary", COMMUNITY, SAME_ANSWER, NULL, {"#A && #B", "#A ? #B : #A"}},

    {"pipe-associates", BOTH, SAME_ANSWER, NULL,
     {"#A | #F | #G", "(#A | #F) | #G", "#A | (#F | #G)"}},
    {"pipe-identity", BOTH, SAME_ANSWER, NULL, {"#A", "@ | #A", "#A | @"}},
    {"pipe-as-map", BOTH, SAME_ANSWER, NOT_ON_NULL, {"#A | #F", "map(&#F, [#A])[0]"}},
    {"pipe-passes-null", BOTH, SAME_ANSWER, NULL, {"type(#A)", "#A | type(@)"}},
    {"pipe-binds-loosest", BOTH, SAME_ANSWER, NULL,
     {"#A || #B | #F && @", "(#A || #B) | (#F && @)"}},
    {"pipe-stops-projection", BOTH, SAME_ANSWER, NULL, {"#L[?#P] | [#J]", "(#L[?#P])[#J]"}},
    {"dot-stops-at-null", COMMUNITY, SAME_ANSWER, NULL,
     {"#A.type(@)", "#A | (@ == `null` && [@] || [type(@)])[0]"}},

    {"or-selects", BOTH, &law_or, NULL, {"#A", "#B", "#A || #B"}},
    {"and-selects", BOTH, &law_and, NULL, {"#A", "#B", "#A && #B"}},
    {"not-negates", BOTH, &law_not, NULL, {"#A", "!#A"}},
    {"and-binds-tighter", BOTH, SAME_ANSWER, NULL,
     {"#A || #B && #C || #D", "#A || ((#B && #C) || #D)"}},
    {"de-morgan", BOTH, SAME_ANSWER, NULL, {"!(#A && #B)", "!#A || !#B"}},
    {"equality", BOTH, &law_equality, NULL, {"#A", "#Z", "#A == #Z", "#A != #Z"}},
    {"ordering", BOTH, &law_ordering, NULL,
     {"#M", "#N", "#M < #N", "#M <= #N", "#M > #N", "#M >= #N"}},
    {"ordering-of-strings", BOTH, &law_ordering, NULL,
     {"#S", "#T", "#S < #T", "#S <= #T", "#S > #T", "#S >= #T"}},

    {"filter-partitions", BOTH, &law_partition, NULL, {"#L", "#L[?#P]", "#L[?!#P]"}},
    {"filters-compose", BOTH, SAME_RESULT, NULL, {"#L[?#P && #Q]", "#L[?#P] | [?#Q]"}},
    {"index", BOTH, &law_index, NULL, {"#L", "#L[#J]"}},
    {"slice", BOTH, &law_slice, NULL, {"#L", "#L[#I]"}},
    {"flatten", BOTH, &law_flatten, NULL, {"#L", "#L[]"}},
    {"projection-as-map", BOTH, SAME_ANSWER, HAS_NO_NULL("#L"),
     {"#L[*].not_null(#P)", "map(&#P, #L)[?@ != `null`]"}},
    {"projection-covers-chain", BOTH, SAME_ANSWER, NOT_ON_NULL,
     {"[{q: {r: #A}}][*].q.r", "{p: {q: {r: #A}}}.*.q.r", "[#A][*]"}},
    {"wildcard-as-values", BOTH, SAME_ANSWER, IS_OBJECT("#O"), {"#O.*", "values(#O)[*]"}},
    {"multiselect", BOTH, SAME_RESULT, NOT_ON_NULL,
     {"#A", "[#B, #A][1]", "{j: #B, k: #A}.k"}},

    {"let-binds", COMMUNITY, SAME_ANSWER, NULL,
     {"#A | #F", "let $law = #A in $law | #F", "let $law = `0` in let $law = #A in $law | #F"}},
    {"let-ends", COMMUNITY, SAME_ANSWER, NULL,
     {"[#A, #B, #A]", "let $law = #A in [$law, let $law = #B in $law, $law]"}},
    {"root-is-document", COMMUNITY, SAME_RESULT, NULL, {"#A", "#B | $ | #A"}},
    {"addition-commutes", COMMUNITY, SAME_RESULT, NULL, {"#M + #N", "#N + #M"}},
    {"arithmetic-groups", COMMUNITY, SAME_ANSWER, NULL,
     {"#M - #N - #N * #M", "(#M - #N) - (#N * #M)"}},

    {"sort", BOTH, &law_sorted, NULL, {"#H", "sort(#H)"}},
    {"sort-by-identity", BOTH, SAME_RESULT, NULL, {"sort(#H)", "sort_by(#H, &@)"}},
    {"sort-by-is-stable", BOTH, SAME_ANSWER, IS_ARRAY("#L"), {"#L", "sort_by(#L, &`0`)"}},
    {"max-is-last", BOTH, SAME_RESULT, NULL, {"sort(#H)[-1]", "max(#H)", "max_by(#H, &@)"}},
    {"min-is-first", BOTH, SAME_RESULT, NULL, {"sort(#H)[0]", "min(#H)", "min_by(#H, &@)"}},
    {"contains", BOTH, &law_contains, NULL, {"#L", "#Y", "contains(#L, #Y)"}},
    {"reverse-as-slice", BOTH, SAME_ANSWER, IS_ARRAY("#L"), {"reverse(#L)[*]", "#L[::-1]"}},
    {"length-of-keys", BOTH, SAME_ANSWER, IS_OBJECT("#O"),
     {"length(#O)", "length(keys(#O))", "length(values(#O))"}},
    {"merge-later-wins", BOTH, SAME_RESULT, NOT_ON_NULL,
     {"#A", "merge({k: #B}, #O, {k: #A}).k"}},
    {"number-reads-back", BOTH, SAME_ANSWER, IS_NUMBER("#M"), {"#M", "to_number(to_string(#M))"}},
    {"floor-mirrors-ceil", COMMUNITY, SAME_ANSWER, IS_NUMBER("#M"), {"floor(#M)", "-ceil(-#M)"}},
    {"items-read-back", COMMUNITY, SAME_ANSWER, IS_OBJECT("#O"), {"#O", "from_items(items(#O))"}},
    {"zip-unzips", COMMUNITY, SAME_ANSWER, IS_ARRAY("#L"),
     {"#L", "map(&[1], zip(reverse(#L), #L))"}},
    {"split-joins", COMMUNITY, SAME_RESULT, NULL, {"#S", "join(#T, split(#S, #T))"}},
    {"replace-as-split", COMMUNITY, SAME_RESULT, "#T != ''",
     {"replace(#S, #T, #U)", "join(#U, split(#S, #T))"}},
    {"string-as-characters", COMMUNITY, SAME_ANSWER, IS_STRING("#S"),
     {"[#S[#I], length(#S), reverse(#S)]",
      "split(#S, '') | [join('', [#I]), length(@), join('', reverse(@))]"}},
    {"find-agrees", COMMUNITY, SAME_RESULT, "#T != ''",
     {"contains(#S, #T)", "find_first(#S, #T) != `null`", "find_last(#S, #T) != `null`"}},
    {"trim-is-both-ends", COMMUNITY, SAME_RESULT, NULL,
     {"trim(#S, #T)", "trim_left(trim_right(#S, #T), #T)"}},
};
// clang-format on

const size_t law_count = FUZZ_COUNT(laws);

const law *law_named(jp_text name) {
    for (size_t i = 0; i < law_count; i++)
        if (jp_text_equal(name, jp_text_of(laws[i].name)))
            return &laws[i];
    return NULL;
}

bool law_is_in_edition(const law *which, jp_edition edition) {
    return which->editions & (jp_edition_base(edition));
}

const law *law_choose(fuzz_generator *generator) {
    size_t place = fuzz_below(generator->random, law_count);
    // The first law is in every edition, and a source of choices that has run dry gives that.
    while (!law_is_in_edition(&laws[place], generator->edition))
        place = fuzz_below(generator->random, law_count);
    return &laws[place];
}
