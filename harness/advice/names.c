// What a name says of its use. Without a document, nothing else tells `tier == gold` from
// `used == total`, so these lists err on the side of silence.
#include "harness/advice/adviser.h"

#define LONGEST_COMPARED 64

// Keys that are mostly compared with one of a few fixed words.
static const char categories[] =
    "access action arch architecture brand category channel city class code color colour country "
    "currency department direction effect engine env environment flavor format gender genre grade "
    "group health key kind label lang language level location method mode name namespace os phase "
    "plan platform priority protocol provider rank reason region result role scheme scope severity "
    "shape size sku stage state status tag team tier type unit vendor visibility zone ";
// Such words, whatever the key.
static const char values[] =
    "active admin allow approved attached available blue bronze canceled cancelled closed "
    "critical debug denied deny dev development disabled enabled gold green healthy inactive linux "
    "no off offline ok online premium prod production red rejected silver staging stopped success "
    "terminated unhealthy unknown windows yes ";
// Words that name a key as readily as a value.
static const char keys[] =
    "actual after alias author before capacity count current default desired destination expected "
    "filter from goal home host id input last latest limit max maximum min minimum new next old "
    "origin original other output owner parent preferred prev previous prior query quota requested "
    "required search selected source target threshold title to total user username value want "
    "wanted ";

static bool is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static bool is_lower(char byte) {
    return byte >= 'a' && byte <= 'z';
}

static char lowered(char byte) {
    return (char)(is_upper(byte) ? byte | 0x20 : byte);
}

bool is_name_byte(char byte) {
    return is_lower(lowered(byte)) || jp_is_digit(byte) || byte == '_';
}

static bool is_same_word(jp_text one, jp_text other) {
    size_t same = 0;
    while (one.length == other.length && same < one.length &&
           lowered(one.bytes[same]) == lowered(other.bytes[same]))
        same++;
    return one.length == other.length && same == one.length;
}

bool is_among(jp_text word, const char *list) {
    for (size_t length; *list; list += length + 1)
        if (is_same_word(word, (jp_text){list, length = strcspn(list, " ")}))
            return true;
    return false;
}

// Takes the first word off a name in camelCase, snake_case or kebab-case. Empty at the end.
static jp_text take_word(jp_text *name) {
    size_t start = 0;
    while (start < name->length && !is_lower(lowered(name->bytes[start])))
        start++;
    size_t end = start;
    while (end < name->length && is_upper(name->bytes[end]))
        end++;
    while (end < name->length && is_lower(name->bytes[end]))
        end++;
    jp_text word = jp_text_part(*name, start, end);
    *name = jp_text_part(*name, end, name->length);
    return word;
}

static jp_text last_word(jp_text name) {
    jp_text last = JP_TEXT("");
    for (jp_text word; (word = take_word(&name)).length > 0;)
        last = word;
    return last;
}

bool names_are_related(jp_text one, jp_text other) {
    if (one.length > LONGEST_COMPARED || other.length > LONGEST_COMPARED)
        return false;
    for (jp_text word; (word = take_word(&one)).length > 0;)
        for (jp_text rest = other, its; (its = take_word(&rest)).length > 0;)
            if (is_same_word(word, its))
                return true;
    return false;
}

static bool has_lower(jp_text name) {
    for (size_t i = 0; i < name.length; i++)
        if (is_lower(name.bytes[i]))
            return true;
    return false;
}

bool reads_as_value(jp_text key, jp_text word) {
    // The commonest filter on AWS tags.
    if (jp_text_equal(key, JP_TEXT("Key")) && jp_text_equal(word, JP_TEXT("Name")))
        return true;
    jp_text last = last_word(word);
    if (word.length < 2 || names_are_related(key, word) || is_among(last, categories) ||
        is_among(last, keys))
        return false;
    if (!has_lower(word) && has_lower(key))
        return true;
    bool is_one_word = last.bytes == word.bytes;
    // `desired == active` compares two counts.
    return is_one_word &&
           (is_among(last_word(key), categories) ||
            (is_among(word, values) && !is_among(key, values) && !is_among(key, keys)));
}

bool names_one_string(jp_text name) {
    return jp_text_equal(name, JP_TEXT("Value")) ||
           is_among(last_word(name), "arn email id name title url ");
}

static size_t squeeze(jp_text name, char letters[LONGEST_COMPARED]) {
    size_t count = 0;
    for (size_t i = 0; i < name.length; i++)
        if (name.bytes[i] != '_' && name.bytes[i] != '-')
            letters[count++] = lowered(name.bytes[i]);
    return count;
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// Two letters that have changed places are one edit.
size_t name_distance(jp_text one, jp_text other) {
    if (one.length > LONGEST_COMPARED || other.length > LONGEST_COMPARED)
        return SIZE_MAX;
    char a[LONGEST_COMPARED], b[LONGEST_COMPARED];
    size_t rows = squeeze(one, a), columns = squeeze(other, b);
    uint8_t edits[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t k = 0; k <= columns; k++) {
            size_t best = i + k;
            if (i > 0 && k > 0)
                best = least(least(edits[i - 1][k], edits[i][k - 1]) + 1,
                             edits[i - 1][k - 1] + (size_t)(a[i - 1] != b[k - 1]));
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                best = least(best, edits[i - 2][k - 2] + 1U);
            edits[i][k] = (uint8_t)best;
        }
    }
    return edits[rows][columns];
}
