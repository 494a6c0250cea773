#include "fuzz/enumerate/patterns.h"

#define FALLING_FROM 9000
#define MIXED_VALUES 2000
#define LEAST_MIXED (-500)
#define TIED_VALUES 3

hole_filling fuzz_filling(const case_pattern *pattern, uint64_t number) {
    hole_filling filling;
    uint64_t shift = 0;
    for (size_t i = 0; i < pattern->hole_count; i++) {
        uint64_t count = pattern->holes[i]->count;
        shift += number % count;
        filling.members[i] = shift % count;
        number /= count;
    }
    return filling;
}

static bool is_prime(uint64_t number) {
    for (uint64_t factor = 2; factor * factor <= number; factor++)
        if (number % factor == 0)
            return false;
    return number > 1;
}

// An orthogonal array: in row (x, y) the widest hole has x, and the i-th of the others y + i * x
// modulo a prime that is no less than their sizes or their number.
typedef struct {
    size_t widest;
    uint64_t width, prime;
} pair_table;

static pair_table pair_table_of(const case_pattern *pattern) {
    pair_table table = {.prime = pattern->hole_count - 1};
    for (size_t i = 1; i < pattern->hole_count; i++)
        if (pattern->holes[i]->count > pattern->holes[table.widest]->count)
            table.widest = i;
    for (size_t i = 0; i < pattern->hole_count; i++)
        if (i != table.widest && pattern->holes[i]->count > table.prime)
            table.prime = pattern->holes[i]->count;
    while (!is_prime(table.prime))
        table.prime++;
    table.width = pattern->holes[table.widest]->count;
    table.width = table.width < table.prime ? table.prime : table.width;
    return table;
}

uint64_t fuzz_pairwise_count(const case_pattern *pattern) {
    if (pattern->hole_count < 3)
        return pattern->count;
    pair_table table = pair_table_of(pattern);
    return table.width * table.prime;
}

hole_filling fuzz_pairwise_filling(const case_pattern *pattern, uint64_t number) {
    pair_table table = pair_table_of(pattern);
    uint64_t x = number % table.width;
    uint64_t y = number / table.width + x;
    hole_filling filling;
    for (size_t i = 0, others = 0; i < pattern->hole_count; i++) {
        uint64_t member = i == table.widest ? x : (y + others++ * x) % table.prime;
        // NOLINTNEXTLINE(clang-analyzer-core.DivideZero): an empty class leaves no case.
        filling.members[i] = member % pattern->holes[i]->count;
    }
    return filling;
}

static uint64_t common_divisor(uint64_t a, uint64_t b) {
    return b == 0 ? a : common_divisor(b, a % b);
}

uint64_t fuzz_stride(uint64_t count) {
    uint64_t stride = count * 618034 / 1000000; // the golden section
    while (common_divisor(count, stride) > 1)
        stride++;
    return stride;
}

void fuzz_write_number(jp_buffer *out, int64_t number) {
    char digits[24];
    size_t start = sizeof digits;
    for (int64_t rest = number < 0 ? -number : number; rest > 0 || start == sizeof digits;
         rest /= 10)
        digits[--start] = (char)('0' + rest % 10);
    if (number < 0)
        digits[--start] = '-';
    jp_buffer_add(out, (jp_text){digits + start, sizeof digits - start});
}

typedef struct {
    jp_buffer *out;
    int64_t numbers_written;
} writer;

// Some pieces of one pattern, with all that it takes to write them.
typedef struct passage {
    const pattern_piece *first, *end;
    const case_pattern *pattern;
    const hole_filling *filling;
    case_side side;
    const struct passage *rest;
} passage;

static void write_passage(writer *to, const passage *text);

static const case_pattern *pattern_with(const case_class *class, uint64_t number) {
    const case_pattern *found = class->patterns;
    for (size_t left = class->pattern_count; left > 1; left -= left / 2)
        if (found[left / 2].start <= number)
            found += left / 2;
    return found;
}

// Returns whether the member has taken in the rest.
static bool write_member(writer *to, const case_class *class, uint64_t number, case_side side,
                         const passage *rest) {
    if (class->write) {
        class->write(class->about, number, side, to->out);
        return false;
    }
    const case_pattern *pattern = pattern_with(class, number);
    const pattern_side *pieces = &pattern->sides[side];
    hole_filling filling = fuzz_filling(pattern, number - pattern->start);
    write_passage(to, &(passage){pieces->first, pieces->end, pattern, &filling, side, rest});
    return pieces->takes_rest;
}

// Returns the next piece to write.
static const pattern_piece *write_hole(writer *to, const passage *text, const pattern_piece *hole) {
    passage rest = *text;
    rest.first = rest.end = hole + 1;
    while (rest.end < text->end && rest.end->kind != PIECE_REST_ENDS)
        rest.end++;
    bool is_given = (text->side == SIDE_GIVEN) != (hole->kind == PIECE_OTHER_SIDE);
    bool took_rest =
        write_member(to, text->pattern->holes[hole->number], text->filling->members[hole->number],
                     is_given ? SIDE_GIVEN : SIDE_EXPRESSION, &rest);
    return took_rest ? rest.end : rest.first;
}

static void write_rest(writer *to, const passage *rest, uint32_t times) {
    for (uint32_t i = 0; rest && i < times; i++)
        write_passage(to, rest);
    if (times > 1 && to->out->length > 0 && to->out->bytes[to->out->length - 1] == ',')
        to->out->length--;
}

static int64_t next_number(writer *to, pattern_piece_kind kind) {
    int64_t place = ++to->numbers_written;
    uint64_t mixed = fuzz_mix((uint64_t)place);
    return kind == PIECE_RISING    ? place
           : kind == PIECE_FALLING ? FALLING_FROM - place
           : kind == PIECE_MIXED   ? LEAST_MIXED + (int64_t)(mixed % MIXED_VALUES)
                                   : (int64_t)(mixed % TIED_VALUES);
}

static void write_passage(writer *to, const passage *text) {
    for (const pattern_piece *piece = text->first; piece < text->end;) {
        if (piece->kind == PIECE_HOLE || piece->kind == PIECE_OTHER_SIDE) {
            piece = write_hole(to, text, piece);
            continue;
        }
        if (piece->kind == PIECE_TEXT)
            jp_buffer_add(to->out, piece->text);
        else if (piece->kind == PIECE_REST)
            write_rest(to, text->rest, piece->number);
        else if (piece->kind != PIECE_REST_ENDS)
            fuzz_write_number(to->out, next_number(to, piece->kind));
        piece++;
    }
}

void fuzz_write_pattern(const case_pattern *pattern, const hole_filling *filling, case_side side,
                        jp_buffer *out) {
    const pattern_side *pieces = &pattern->sides[side];
    write_passage(&(writer){out, 0},
                  &(passage){pieces->first, pieces->end, pattern, filling, side, NULL});
}

void fuzz_write_member(const case_class *class, uint64_t number, case_side side, jp_buffer *out) {
    write_member(&(writer){out, 0}, class, number, side, NULL);
}
