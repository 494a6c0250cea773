// Reading how a program ended: a result, a clean error of some kind, or a crash.
#include "harness/subject/reply.h"

#include "engine/src/values/json.h"
#include "harness/subject/envelope.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

// A message with the words of this many kinds is a list of them, and names none.
#define TOO_MANY_KINDS 4

// A shell exits with these when it cannot run a program, and with 128 + N when signal N ends one.
#define STATUS_CANNOT_RUN 126
#define STATUS_LAST_SIGNAL 159

static bool is_upper(char byte) {
    return byte >= 'A' && byte <= 'Z';
}

static bool is_letter(char byte) {
    return is_upper(byte) || (byte >= 'a' && byte <= 'z');
}

static bool is_word_byte(char byte) {
    return is_letter(byte) || (byte >= '0' && byte <= '9') || byte == '_';
}

static char lower(char byte) {
    return (char)(is_upper(byte) ? byte - 'A' + 'a' : byte);
}

static jp_text from(jp_text text, size_t start) {
    return jp_text_part(text, start, text.length);
}

static bool holds(jp_text text, const char *part) {
    return jp_text_find(text, jp_text_of(part)) != JP_NOT_FOUND;
}

// Where `phrase`, in lower case, first stands in any case. A space in it matches a space, a hyphen,
// an underscore or nothing; a hyphen matches the last three.
static size_t find_phrase(jp_text text, const char *phrase) {
    for (size_t start = 0; start < text.length; start++) {
        const char *wanted = phrase;
        for (size_t at = start; *wanted && at < text.length; wanted++) {
            char byte = lower(text.bytes[at]);
            if (*wanted == ' ' || *wanted == '-')
                at += byte == *wanted || byte == '-' || byte == '_';
            else if (byte == *wanted)
                at++;
            else
                break;
        }
        if (!*wanted)
            return start;
    }
    return JP_NOT_FOUND;
}

static bool holds_whole_word(jp_text text, const char *word) {
    size_t length = strlen(word);
    for (size_t start = 0, end = 0; start < text.length; start = ++end) {
        while (end < text.length && is_letter(text.bytes[end]))
            end++;
        if (end - start == length && find_phrase(jp_text_part(text, start, end), word) == 0)
            return true;
    }
    return false;
}

// How early the message names a kind of two words: by where they stand together, or else by where
// it has used both. Lower is earlier.
static size_t naming_rank(jp_text message, const char *phrase, const char *one, const char *other) {
    size_t together = find_phrase(message, phrase);
    if (together != JP_NOT_FOUND)
        return 2 * together;
    size_t first = find_phrase(message, one);
    size_t second = find_phrase(message, other);
    size_t last = first > second ? first : second;
    return last == JP_NOT_FOUND ? last : 2 * last + 1;
}

// Plain English says "not a number" of any wrong type, so as prose it yields to every other kind.
static size_t not_a_number_rank(jp_text message) {
    size_t as_name = find_phrase(message, "not-a-number");
    if (as_name != JP_NOT_FOUND)
        return 2 * as_name;
    bool as_prose = holds_whole_word(message, "not") && holds_whole_word(message, "a") &&
                    holds_whole_word(message, "number");
    return as_prose ? JP_NOT_FOUND - 1 : JP_NOT_FOUND;
}

jmespath_error_kind reply_kind_in_words(jp_text message) {
    static const struct {
        jmespath_error_kind kind;
        const char *phrase, *one, *other;
    } kinds[] = {
        {JMESPATH_ERROR_SYNTAX, "syntax", "syntax", "syntax"},
        {JMESPATH_ERROR_INVALID_ARITY, "invalid arity", "invalid", "arity"},
        {JMESPATH_ERROR_INVALID_TYPE, "invalid type", "invalid", "type"},
        {JMESPATH_ERROR_INVALID_VALUE, "invalid value", "invalid", "value"},
        {JMESPATH_ERROR_UNKNOWN_FUNCTION, "unknown function", "unknown", "function"},
        {JMESPATH_ERROR_UNDEFINED_VARIABLE, "undefined variable", "undefined", "variable"},
    };
    size_t best_rank = not_a_number_rank(message);
    int named = best_rank != JP_NOT_FOUND;
    jmespath_error_kind best = named ? JMESPATH_ERROR_NOT_A_NUMBER : JMESPATH_OK;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t rank = naming_rank(message, kinds[i].phrase, kinds[i].one, kinds[i].other);
        named += rank != JP_NOT_FOUND;
        if (rank < best_rank) {
            best_rank = rank;
            best = kinds[i].kind;
        }
    }
    return named < TOO_MANY_KINDS ? best : JMESPATH_OK;
}

// Overwrites each place where the message repeats `echo`, so that the words of a case are not taken
// for the program's own. Part of a word is no echo, nor is a label: "invalid-type: …" is what a
// program says of the subtraction `invalid-type`.
static void blank_echoes(jp_buffer *message, jp_text echo) {
    jp_text text = jp_buffer_text(message);
    echo = envelope_trim(echo);
    // Shorter text holds no kind's name, and may be the very punctuation that marks a crash.
    if (echo.length < sizeof "type" - 1 || !message->bytes)
        return;
    for (size_t end = 0, found; (found = jp_text_find(from(text, end), echo)) != JP_NOT_FOUND;) {
        size_t start = end + found;
        end = start + echo.length;
        char before = (char)(start > 0 ? text.bytes[start - 1] : '\n');
        char after = (char)(end < text.length ? text.bytes[end] : '\n');
        bool is_inside_word = (is_word_byte(before) && is_word_byte(echo.bytes[0])) ||
                              (is_word_byte(after) && is_word_byte(echo.bytes[echo.length - 1]));
        bool is_label = start == 0 && after == ':' && jp_error_kind_named(echo) != JMESPATH_OK;
        if (!is_inside_word && !is_label)
            memset(message->bytes + start, '#', echo.length);
    }
}

// What runtimes print as a program dies. Where there is a second mark, both must be there.
static const struct {
    const char *mark, *second_mark;
    bool is_exception;
} death_marks[] = {
    {"panic: ", "\ngoroutine ", false},                 // Go
    {"fatal error: ", "\ngoroutine ", false},           //
    {"thread '", " panicked at ", false},               // Rust
    {"Sanitizer: ", "SUMMARY: ", false},                // C and C++
    {"Traceback (most recent call last):", NULL, true}, // Python
    {"Exception in thread \"", NULL, true},             // the JVM
    {"Unhandled exception. ", NULL, true},              // .NET
    {"Fatal error: ", "Uncaught ", true},               // PHP
    {"error: Uncaught ", NULL, true},                   // Deno
    {"\nNode.js v", NULL, true},                        //
    {":in `<main>'", NULL, true},                       // Ruby
    {":in '<main>'", NULL, true},                       //
    {"\nstack traceback:\n", NULL, true},               // Lua
};

// Whether the line names a class such as jmespath.exceptions.ArityError, and not just a file.
static bool names_library_exception(jp_text line) {
    for (size_t start = 0, end = 0; start < line.length; start = ++end) {
        while (end < line.length && (is_word_byte(line.bytes[end]) || line.bytes[end] == '.' ||
                                     line.bytes[end] == ':' || line.bytes[end] == '\\'))
            end++;
        jp_text word = jp_text_part(line, start, end);
        if (find_phrase(word, "jmespath") != JP_NOT_FOUND &&
            (holds(word, "Error") || holds(word, "Exception")))
            return true;
    }
    return false;
}

// The line of a stack trace that names a JMESPath library's own exception, or empty text. A program
// that lets such an exception end it has reported the library's error, if untidily.
static jp_text library_exception(jp_text trace) {
    // Of a chain of Python exceptions, the last is the one that was not caught.
    jp_text heading = JP_TEXT("Traceback (most recent call last):");
    for (size_t found; (found = jp_text_find(trace, heading)) != JP_NOT_FOUND;)
        trace = from(trace, found + heading.length);
    for (size_t start = 0, end = 0; start < trace.length; start = ++end) {
        while (end < trace.length && trace.bytes[end] != '\n')
            end++;
        jp_text line = jp_text_part(trace, start, end);
        bool is_frame = line.length > 0 && (line.bytes[0] == ' ' || line.bytes[0] == '\t');
        if (!is_frame && !holds(line, "Caused by: ") && names_library_exception(line))
            return line;
    }
    return JP_TEXT("");
}

// False for a crash. Otherwise `words` is narrowed to the part that tells of the error.
static bool is_clean_error(const program_outcome *outcome, jp_text *words) {
    if (outcome->signal ||
        (outcome->status >= STATUS_CANNOT_RUN && outcome->status <= STATUS_LAST_SIGNAL))
        return false;
    for (size_t i = 0; i < COUNT_OF(death_marks); i++) {
        const char *second = death_marks[i].second_mark;
        if (holds(*words, death_marks[i].mark) && (!second || holds(*words, second))) {
            *words = death_marks[i].is_exception ? library_exception(*words) : JP_TEXT("");
            return words->length > 0;
        }
    }
    return true;
}

static void read_failure(const program_outcome *outcome, jp_text expression, jp_text given,
                         jp_arena *arena, subject_reply *reply) {
    jp_buffer own_words = {0};
    jp_buffer_add(&own_words, outcome->errors);
    blank_echoes(&own_words, expression);
    blank_echoes(&own_words, given);
    jp_text words = jp_buffer_text(&own_words);
    bool is_clean = is_clean_error(outcome, &words);

    jp_buffer text = {.failed = own_words.failed};
    bool is_mute = envelope_trim(outcome->errors).length == 0;
    if (!is_clean || is_mute) {
        reply_add_ending(&text, outcome->status, outcome->signal);
        jp_buffer_add_string(&text, is_mute ? "" : ": ");
    }
    reply_add_message(&text, outcome->errors);
    reply_set(reply, is_clean ? REPLY_ERROR : REPLY_CRASH, &text, arena);
    if (reply->kind == REPLY_ERROR)
        reply->error = reply_kind_in_words(words);
    jp_buffer_free(&own_words);
}

void reply_read_outcome(const program_outcome *outcome, jp_text expression, jp_text given,
                        jp_arena *arena, subject_reply *reply) {
    if (outcome->signal || outcome->status != 0) {
        read_failure(outcome, expression, given, arena, reply);
        return;
    }
    jp_text output = envelope_trim_line(outcome->output);
    jp_buffer text = {0};
    jp_value value;
    jmespath_error error;
    if (output.length == 0) {
        jp_buffer_add_string(&text, "exit status 0 and no output");
        if (envelope_trim(outcome->errors).length > 0)
            jp_buffer_add_string(&text, "; on standard error: ");
        reply_add_message(&text, outcome->errors);
        reply_set(reply, REPLY_INVALID, &text, arena);
        reply->detail = REPLY_SILENT;
    } else if (jp_json_read_any_size(arena, output, &value, &error)) {
        jp_json_minify(&text, output);
        reply_set(reply, REPLY_RESULT, &text, arena);
    } else {
        jp_buffer_add_string(&text, error.kind == JMESPATH_ERROR_LIMIT
                                        ? "the output is nested too deeply to be read: "
                                        : "the output is not one JSON value: ");
        reply_add_message(&text, output);
        reply_set(reply, REPLY_INVALID, &text, arena);
    }
}
