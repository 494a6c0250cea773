#include "fuzz/reduce/profile.h"

#include "engine/src/syntax/printer.h"
#include "fuzz/reduce/scan.h"

// A case that needs more than this for its size would test the subject's speed or memory.
#define BASE_STEPS 200000
#define BASE_MEMORY ((size_t)1 << 20)
#define DEEPEST_BRACKET 64

jp_question fuzz_question(fuzz_case test, jp_edition edition) {
    size_t size = test.expression.length + test.given.length;
    jp_budget budget = {BASE_STEPS + (uint64_t)size * JP_STEPS_PER_DOCUMENT_BYTE,
                        BASE_MEMORY + size * 16 * JP_MEMORY_PER_DOCUMENT_BYTE};
    return (jp_question){test.expression, test.given, edition, budget};
}

bool fuzz_is_host_name(jp_text name) {
    static const char *const names[] = {
        "constructor", "__proto__", "toString", "valueOf",     "hasOwnProperty", "__class__",
        "length",      "size",      "expref",   "jmespathType"}; // with these two, libraries mark
                                                                 // their own objects
    for (size_t i = 0; name.length >= 4 && i < FUZZ_COUNT(names); i++)
        if (jp_text_equal(name, jp_text_of(names[i])))
            return true;
    return false;
}

static unsigned oddities_of_string(jp_text content) {
    if (fuzz_is_host_name(content))
        return FUZZ_ODD_HOST_NAME;
    unsigned found = 0;
    for (size_t at = 0; at < content.length; at = fuzz_scan_character(content, at)) {
        unsigned char byte = (unsigned char)content.bytes[at];
        if (byte >= 'a' && byte <= 'z')
            continue;
        bool is_escape = fuzz_scan_character(content, at) - at >= 6;
        if (byte >= 0x80 || (is_escape && memcmp(content.bytes + at + 2, "00", 2) != 0))
            found |= FUZZ_ODD_UNICODE;
        else if (byte != '\0' && !is_escape && strchr(".*$^[]-\\()+|?{}%", byte))
            found |= FUZZ_ODD_PUNCTUATION;
    }
    return found;
}

static bool is_padded_literal(jp_text quoted) {
    return quoted.length > 2 && quoted.bytes[0] == '`' &&
           ((unsigned char)quoted.bytes[1] <= ' ' ||
            (unsigned char)quoted.bytes[quoted.length - 2] <= ' ');
}

bool fuzz_has_padded_literal(jp_text expression) {
    for (text_piece piece = {0}; fuzz_scan_next(expression, &piece);)
        if (is_padded_literal(jp_text_part(expression, piece.start, piece.end)))
            return true;
    return false;
}

// The scanner serves for literals too, where an exponent comes out as a name that touches a number.
static unsigned oddities_of_text(jp_text text) {
    unsigned found = 0;
    size_t number_end = SIZE_MAX;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece);) {
        jp_text spelled = jp_text_part(text, piece.start, piece.end);
        bool is_called = piece.end < text.length && text.bytes[piece.end] == '(';
        if (piece.kind == PIECE_NUMBER) {
            bool is_fraction = piece.start > 0 && text.bytes[piece.start - 1] == '.';
            found |= spelled.length >= 10 && !is_fraction ? FUZZ_ODD_HUGE_NUMBER : 0;
            number_end = piece.end;
        } else if (piece.kind == PIECE_NAME && piece.start == number_end) {
            found |= FUZZ_ODD_HUGE_NUMBER;
        } else if (piece.kind == PIECE_NAME) {
            bool is_function = is_called && jp_function_named(spelled, JP_COMMUNITY);
            found |= fuzz_is_host_name(spelled) && !is_function ? FUZZ_ODD_HOST_NAME : 0;
        } else if (piece.kind == PIECE_VARIABLE) {
            found |= fuzz_is_host_name(jp_text_part(spelled, 1, spelled.length))
                         ? FUZZ_ODD_HOST_NAME
                         : 0;
        } else if (piece.kind == PIECE_QUOTED && spelled.length > 2) {
            jp_text content = jp_text_part(spelled, 1, spelled.length - 1);
            found |= is_padded_literal(spelled) ? FUZZ_ODD_PADDING : 0;
            found |=
                spelled.bytes[0] == '`' ? oddities_of_text(content) : oddities_of_string(content);
        }
    }
    return found;
}

// The same for a document, which is most of a case and too simple to need the scanner.
static unsigned oddities_of_json(jp_text json) {
    unsigned found = 0;
    const char *bytes = json.bytes;
    for (size_t at = 0; at < json.length;) {
        size_t start = at++;
        if (bytes[start] == '"') {
            while (at < json.length && bytes[at] != '"')
                at += bytes[at] == '\\' ? 2 : 1;
            if (at < json.length)
                found |= oddities_of_string(jp_text_part(json, start + 1, at++));
        } else if (bytes[start] == '-' || jp_is_digit(bytes[start])) {
            while (at < json.length && jp_is_digit(bytes[at]))
                at++;
            bool is_fraction = start > 0 && bytes[start - 1] == '.';
            bool has_exponent = at < json.length && (bytes[at] == 'e' || bytes[at] == 'E');
            found |= (at - start >= 10 && !is_fraction) || has_exponent ? FUZZ_ODD_HUGE_NUMBER : 0;
        }
    }
    return found;
}

unsigned fuzz_oddities_of(fuzz_case test) {
    return oddities_of_text(test.expression) | oddities_of_json(test.given);
}

static size_t cost_of_byte(char byte) {
    if (byte == '@')
        return 3;
    if (byte >= 'a' && byte <= 'z')
        return byte <= 'c' ? 4 + (size_t)(byte - 'a') : 7;
    if (byte >= '0' && byte <= '9')
        return byte <= '2' ? 4 + (size_t)(byte - '0') : 7;
    if (byte >= 'A' && byte <= 'Z')
        return byte == 'A' ? 8 : 9;
    if (byte == '\0')
        return 300; // no command line can hold it, so any escape is better
    return 10;
}

size_t fuzz_text_cost(jp_text text) {
    size_t cost = 0;
    for (size_t i = 0; i < text.length; i++)
        cost += cost_of_byte(text.bytes[i]);
    return cost;
}

static bool is_one_of(char byte, const char *bytes) {
    return byte != '\0' && strchr(bytes, byte) != NULL;
}

// One space is free where a person would write one, so that a reproducer stays readable.
static bool is_free_space(jp_text text, size_t start, size_t end) {
    if (start == 0 || end != start + 1 || text.bytes[start] != ' ')
        return false;
    char before = text.bytes[start - 1];
    char after = text.bytes[end];
    bool is_reference = before == '&' && (start == 1 || text.bytes[start - 2] != '&');
    bool ends_key = after == ':' && before >= 'a' && before <= 'z';
    return !is_reference && !ends_key && !is_one_of(before, "[({.!") &&
           !is_one_of(after, ",)]}.") &&
           (!is_one_of(after, "[(") || is_one_of(before, "|&?:=<>,+-/%"));
}

static void measure_text(jp_text text, fuzz_cost *cost, size_t *tokens) {
    size_t done = 0;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece); ++*tokens) {
        done += is_free_space(text, done, piece.start);
        cost->characters += fuzz_text_cost(jp_text_part(text, done, piece.end));
        done = piece.end;
    }
    cost->characters += fuzz_text_cost(jp_text_part(text, done, text.length));
}

static void measure_tree(const jp_node *node, fuzz_cost *cost) {
    if (fuzz_is_probe(node)) {
        cost->structure += 3;
    } else if (node->kind == JP_NODE_CALL) {
        cost->structure += 4 + node->count;
        cost->ranks += node->as.function ? (size_t)(node->as.function - jp_functions) : 0;
    } else if (node->kind == JP_NODE_INDEX || node->kind == JP_NODE_VARIABLE) {
        cost->structure += 1;
    } else if (node->kind == JP_NODE_PATH) {
        cost->structure += node->count - 1;
    } else if (jp_node_is_projection(node)) {
        cost->structure += node->kind == JP_NODE_WILDCARD ? 2 : 3;
    } else if (!fuzz_is_leaf(node)) {
        cost->structure += 1 + node->count;
    }
    for (size_t i = 0; i < node->count; i++) {
        if (i > 0 && fuzz_has_operators(node))
            cost->ranks += node->as.operators[i];
        measure_tree(node->children[i], cost);
    }
}

static size_t count_of(jp_text text, char byte) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++)
        count += text.bytes[i] == byte;
    return count;
}

static jp_rule layout_of(const fuzz_profile *profile) {
    jp_buffer buffer = {0};
    jp_print(&buffer, profile->program.root, JMESPATH_FEWEST_PARENTHESES);
    jp_text printed = jp_buffer_text(&buffer);
    jp_text written = profile->test.expression;
    jp_rule layout = jp_text_equal(printed, written)                   ? JP_RULE_COUNT
                     : count_of(written, '(') > count_of(printed, '(') ? JP_RULE_SYNTAX_PARENTHESES
                     : count_of(written, '0') + count_of(written, '-') >
                             count_of(printed, '0') + count_of(printed, '-')
                         ? JP_RULE_INDEX_ELEMENT
                         : JP_RULE_SYNTAX_WHITESPACE;
    jp_buffer_free(&buffer);
    return layout;
}

static void measure(fuzz_profile *profile) {
    fuzz_cost *cost = &profile->cost;

    size_t tokens = 0;
    measure_text(profile->test.expression, cost, &tokens);
    if (profile->program.root) {
        measure_tree(profile->program.root, cost);
        profile->layout = layout_of(profile);
    } else {
        cost->structure = tokens;
    }
    // An empty object is the plainest way to say that the document does not matter.
    if (!jp_text_equal(profile->test.given, JP_TEXT("{}")))
        cost->characters += fuzz_text_cost(profile->test.given);
}

static char bracket_around(jp_text text, size_t position) {
    char open[DEEPEST_BRACKET] = {0};
    size_t depth = 0;
    bool follows_name = false;
    for (text_piece piece = {0}; fuzz_scan_next(text, &piece) && piece.start < position;) {
        char first = text.bytes[piece.start];
        char last = text.bytes[piece.end - 1];
        if (piece.kind == PIECE_SYMBOL && (first == '(' || first == '[' || first == '{'))
            open[++depth % DEEPEST_BRACKET] = (char)(first == '(' && follows_name ? 'f' : first);
        if (piece.kind == PIECE_SYMBOL && (last == ')' || last == ']' || last == '}') && depth > 0)
            depth--;
        follows_name = piece.kind == PIECE_NAME;
    }
    return open[depth % DEEPEST_BRACKET];
}

// The rule that a syntax error breaks, out of all that the parser met on its way there.
static jp_rule rule_of_refusal(const jp_rule_set *met) {
    static const jp_rule refusals[] = {
        JP_RULE_SYNTAX_CLASSIC_LACKS_EXTENSIONS,
        JP_RULE_IDENTIFIER_QUOTED_MALFORMED,
        JP_RULE_LITERAL_STRICT_JSON,
        JP_RULE_LITERAL_UNTERMINATED,
        JP_RULE_SYNTAX_UNKNOWN_CHARACTER,
        JP_RULE_SYNTAX_REFERENCE_ONLY_ARGUMENT,
        JP_RULE_SYNTAX_FUNCTION_NAME,
        JP_RULE_SYNTAX_COMMAS,
        JP_RULE_SYNTAX_BARE_NUMBER,
        JP_RULE_SYNTAX_AFTER_DOT,
        JP_RULE_SYNTAX_BRACKET_CONTENT,
        JP_RULE_MULTISELECT_HASH_SYNTAX,
        JP_RULE_TERNARY_SYNTAX,
        JP_RULE_LET_SYNTAX,
        JP_RULE_SYNTAX_BRACKETS_CLOSE,
        JP_RULE_SYNTAX_OPERAND_REQUIRED,
        JP_RULE_SYNTAX_WHOLE_INPUT,
        JP_RULE_OPEN_LEGACY_LITERAL,
    };
    for (size_t i = 0; i < FUZZ_COUNT(refusals); i++)
        if (jp_rule_set_has(met, refusals[i]))
            return refusals[i];
    return JP_RULE_SYNTAX_GRAMMAR;
}

static bool follows_bracket(jp_text text, size_t position) {
    while (position > 0 && is_one_of(text.bytes[position - 1], " \t\n\r"))
        position--;
    return position > 0 && text.bytes[position - 1] == '[';
}

static const char *mistake_at(jp_rule rule, char found) {
    if (rule == JP_RULE_SYNTAX_COMMAS)
        return found == ','              ? "a comma too many"
               : is_one_of(found, ")]}") ? "a comma at the end"
                                         : "a comma too few";
    if (rule == JP_RULE_LITERAL_UNTERMINATED)
        return found == '`' ? "a literal" : "a raw string";
    return NULL;
}

static void place_refusal(fuzz_profile *profile) {
    jp_text text = profile->test.expression;
    size_t position = profile->answer.error.position;
    const char *found = position < text.length ? text.bytes + position : "";
    jp_rule rule = rule_of_refusal(&profile->rules);
    profile->bracket = bracket_around(text, position);
    // A reference is an argument like any other, so what is missing before it is a comma.
    if (rule == JP_RULE_SYNTAX_BRACKETS_CLOSE && *found == '&' && profile->bracket != '(')
        rule = JP_RULE_SYNTAX_COMMAS;
    bool is_equality = position + 1 < text.length && found[1] == '=';
    if ((*found == '=' && !is_equality) || *found == '(' || *found == ':')
        profile->stray = *found;
    // A list where an index is due is another mistake than an index that goes on wrongly.
    if (rule == JP_RULE_SYNTAX_BRACKET_CONTENT && profile->stray != '=' &&
        follows_bracket(text, position))
        profile->stray = '[';
    profile->mistake = mistake_at(rule, *found);
    jp_rule_set_add(&profile->corners, rule);
    profile->cost.corners = 1;
}

bool fuzz_answer_case(fuzz_case test, jp_edition edition, jp_arena *arena, fuzz_profile *profile) {
    *profile = (fuzz_profile){.test = test, .edition = edition, .layout = JP_RULE_COUNT};
    jp_question question = fuzz_question(test, edition);
    jp_trace trace = {0};
    jp_ask(&question, arena, &trace, &profile->answer);
    jmespath_error_kind error = profile->answer.error.kind;
    profile->rules = trace.rules;
    profile->features = trace.features;
    if (error == JMESPATH_ERROR_SYNTAX)
        place_refusal(profile);
    return error != JMESPATH_ERROR_LIMIT && error != JMESPATH_ERROR_INVALID_JSON;
}

static void take_corners(fuzz_profile *profile, const jp_rule_set *met) {
    profile->corners = (jp_rule_set){0};
    profile->cost.corners = 0;
    FUZZ_EACH_RULE(rule, met) {
        if (jp_rules[rule].rank == JP_CORNER || jp_rules[rule].rank == JP_OPEN) {
            jp_rule_set_add(&profile->corners, rule);
            profile->cost.corners++;
        }
    }
}

static bool examine(fuzz_case test, jp_edition edition, jp_arena *arena, fuzz_profile *profile) {
    if (!fuzz_answer_case(test, edition, arena, profile))
        return false;
    if (profile->answer.error.kind != JMESPATH_ERROR_SYNTAX) {
        jmespath_error unused;
        if (!jp_compile(arena, test.expression, edition, NULL, &profile->program, &unused))
            return false;
        take_corners(profile, &profile->rules);
    }
    measure(profile);
    return true;
}

// Where the subject does not even parse a case, it is of no account what evaluation would meet.
static void keep_to_text(fuzz_profile *profile, jp_arena *arena) {
    jp_trace trace = {0};
    jp_program program;
    jmespath_error unused;
    if (jp_compile(arena, profile->test.expression, profile->edition, &trace, &program, &unused))
        take_corners(profile, &trace.rules);
}

bool fuzz_profile_case(fuzz_case test, jp_edition edition, fuzz_symptom symptom, jp_arena *arena,
                       fuzz_profile *profile) {
    test.expression = jp_arena_copy(arena, test.expression);
    test.given = jp_arena_copy(arena, test.given);
    if (!test.expression.bytes || !test.given.bytes || !examine(test, edition, arena, profile))
        return false;
    if (fuzz_is_refusal(symptom))
        keep_to_text(profile, arena);
    return true;
}

bool fuzz_is_simpler(const fuzz_profile *a, const fuzz_profile *b) {
    const size_t parts[][2] = {{a->cost.structure, b->cost.structure},
                               {a->layout != JP_RULE_COUNT, b->layout != JP_RULE_COUNT},
                               {a->cost.corners, b->cost.corners},
                               {a->cost.ranks, b->cost.ranks},
                               {a->cost.characters, b->cost.characters}};
    for (size_t i = 0; i < FUZZ_COUNT(parts); i++)
        if (parts[i][0] != parts[i][1])
            return parts[i][0] < parts[i][1];
    return false;
}
