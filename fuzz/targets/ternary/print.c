// From a term to text, by the precedence list of JEP-21.
#include "fuzz/targets/ternary/term.h"

#include <inttypes.h>

typedef enum {
    LEVEL_PIPE,
    LEVEL_TERNARY,
    LEVEL_OR,
    LEVEL_AND,
    LEVEL_COMPARE,
    LEVEL_PROJECTION,
    LEVEL_STEP,
    LEVEL_NOT,
    LEVEL_CLOSED
} level;

typedef struct {
    jp_buffer *out;
    term_style style;
} printer;

static level level_of(term_form form) {
    switch (form) {
    case TERM_PIPE:
        return LEVEL_PIPE;
    case TERM_TERNARY:
        return LEVEL_TERNARY;
    case TERM_OR:
        return LEVEL_OR;
    case TERM_AND:
        return LEVEL_AND;
    case TERM_COMPARE:
        return LEVEL_COMPARE;
    case TERM_NOT:
        return LEVEL_NOT;
    default:
        return term_projects(form)  ? LEVEL_PROJECTION
               : term_is_step(form) ? LEVEL_STEP
                                    : LEVEL_CLOSED;
    }
}

static void add(const printer *to, const char *text) {
    jp_buffer_add_string(to->out, text);
}

static void add_operator(const printer *to, const char *symbol) {
    const char *space = to->style == TERM_TIGHT ? "" : " ";
    add(to, space);
    add(to, symbol);
    add(to, space);
}

static void add_bound(const printer *to, bool present, int64_t bound) {
    if (present)
        jp_buffer_format(to->out, "%" PRId64, bound);
}

static void print(const printer *to, const term *node, bool followed);

static void print_enclosed(const printer *to, const term *node) {
    add(to, "(");
    print(to, node, false);
    add(to, ")");
}

// `followed` says that an operator comes next, which the body of a `let` would swallow.
static void print_operand(const printer *to, const term *node, level least, bool followed) {
    if (level_of(node->form) < least || (node->form == TERM_LET && followed) ||
        (to->style == TERM_PARENTHESISED && node->height > 0))
        print_enclosed(to, node);
    else
        print(to, node, followed);
}

static void print_any(const printer *to, const term *node) {
    print_operand(to, node, LEVEL_PIPE, false);
}

static void print_binary(const printer *to, const term *node, const char *symbol, bool followed) {
    print_operand(to, node->parts[0], level_of(node->form), true);
    add_operator(to, symbol);
    print_operand(to, node->parts[1], level_of(node->form) + 1, followed);
}

static void print_step(const printer *to, const term *node) {
    // The specification does not place `!` against most steps, so parentheses say what is meant.
    if (node->parts[0]->form == TERM_NOT)
        print_enclosed(to, node->parts[0]);
    else
        print_operand(to, node->parts[0], LEVEL_STEP, true);

    if (node->form == TERM_MEMBER) {
        add(to, ".");
        add(to, node->name);
        return;
    }
    add(to, "[");
    if (node->form == TERM_INDEX) {
        add_bound(to, true, node->number);
    } else if (node->form == TERM_FILTER) {
        add(to, "?");
        print_any(to, node->parts[1]);
    } else {
        add_bound(to, node->slice.has_start, node->slice.start);
        add(to, ":");
        add_bound(to, node->slice.has_stop, node->slice.stop);
        add(to, node->slice.has_step ? ":" : "");
        add_bound(to, node->slice.has_step, node->slice.step);
    }
    add(to, "]");
}

static void print_pair(const printer *to, const term *node, const char *open, const char *between,
                       const char *close) {
    add(to, open);
    print_any(to, node->parts[0]);
    add(to, between);
    print_any(to, node->parts[1]);
    add(to, close);
}

static void print(const printer *to, const term *node, bool followed) {
    switch (node->form) {
    case TERM_FIELD:
        add(to, node->name);
        break;
    case TERM_NUMBER:
        jp_buffer_format(to->out, "`%d`", node->number);
        break;
    case TERM_CURRENT:
        add(to, "@");
        break;
    case TERM_VARIABLE:
        add(to, "$");
        add(to, node->name);
        break;
    case TERM_ABS:
        add(to, "abs(@)");
        break;
    case TERM_NOT:
        add(to, "!");
        print_operand(to, node->parts[0], LEVEL_NOT, followed);
        break;
    case TERM_MEMBER:
    case TERM_INDEX:
    case TERM_SLICE:
    case TERM_FILTER:
        print_step(to, node);
        break;
    case TERM_LIST:
        print_pair(to, node, "[", ",", "]");
        break;
    case TERM_HASH:
        print_pair(to, node, "{t:", ",f:", "}");
        break;
    case TERM_LET:
        add(to, "let $");
        add(to, node->name);
        print_pair(to, node, "=", " in ", "");
        break;
    case TERM_COMPARE:
        print_binary(to, node, node->name, followed);
        break;
    case TERM_AND:
        print_binary(to, node, "&&", followed);
        break;
    case TERM_OR:
        print_binary(to, node, "||", followed);
        break;
    case TERM_PIPE:
        print_binary(to, node, "|", followed);
        break;
    case TERM_TERNARY:
        print_operand(to, node->parts[0], LEVEL_OR, true);
        add_operator(to, "?");
        print_any(to, node->parts[1]);
        add_operator(to, ":");
        print_operand(to, node->parts[2], LEVEL_TERNARY, followed);
        break;
    }
}

void term_print(jp_buffer *out, const term *root, term_style style) {
    print(&(printer){out, style}, root, false);
}
