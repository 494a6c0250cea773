#include "harness/stress/locales.h"

#include "harness/impl/manifest.h"
#include "harness/impl/program.h"
#include "harness/io/atomic_file.h"
#include "harness/io/lasting.h"

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#define LOCALE_COUNT 4

// POSIX leaves it to the program to declare this.
extern char **environ; // NOLINT(readability-redundant-declaration)

const test_locale neutral_locale = {"C.UTF-8", NULL, "en", "US"};
const test_locale turkish_locale = {"tr_TR.UTF-8", "tr_TR", "tr", "TR"};
const test_locale comma_locale = {"de_DE.UTF-8", "de_DE", "de", "DE"};
const test_locale c_locale = {"C", NULL, NULL, NULL};

// musl takes any name, and gives the rules of C for it. So a decimal comma is the test, which both
// locales with a source have.
static bool is_installed(const char *name, bool has_comma) {
    locale_t loaded = newlocale(LC_ALL_MASK, name, (locale_t)0);
    if (!loaded)
        return false;
    locale_t earlier = uselocale(loaded);
    bool is_real = !has_comma || localeconv()->decimal_point[0] == ',';
    uselocale(earlier);
    freelocale(loaded);
    return is_real;
}

static const char *joined(const char *first, const char *between, const char *second) {
    jp_buffer text = {0};
    jp_buffer_format(&text, "%s%s%s", first, between, second);
    return lasting_text(&text);
}

// The folder for LOCPATH, or NULL. The locale takes its name only when it is whole.
static const char *build(const test_locale *locale) {
    jp_buffer text = {0};
    jp_buffer said = {0};
    bool is_built = manifest_add_cache_folder(&text, &said);
    const char *folder = joined(lasting_text(&text), "/", "locales");
    const char *path = joined(folder, "/", locale->name);
    if (is_built && access(path, F_OK) != 0) {
        jp_buffer_format(&text, "%s.%ld", path, (long)getpid());
        char *draft = (char *)lasting_text(&text);
        char *const words[] = {"localedef", "-i", (char *)locale->source, "-f", "UTF-8",
                               draft,       NULL};
        is_built = make_folders(folder, &said) && program_run(words, folder, &said) &&
                   (rename(draft, path) == 0 || access(path, F_OK) == 0);
    }
    jp_buffer_free(&said);
    return is_built ? folder : NULL;
}

static bool is_replaced(const char *entry, const word_list *own) {
    size_t length = strcspn(entry, "=") + 1;
    for (size_t i = 0; i < own->count; i++)
        if (strncmp(entry, own->items[i], length) == 0)
            return true;
    return false;
}

static prepared_locale prepare(const test_locale *locale) {
    const char *name = locale->name;
    if (locale == &neutral_locale && !is_installed(name, false))
        name = "en_US.UTF-8";
    prepared_locale made = {0};
    word_list entries = {0};
    word_list_add(&entries, joined("LC_ALL", "=", name));
    word_list_add(&entries, joined("LANG", "=", name));
    word_list_add(&entries, joined("JPCHECK_LOCALE", "=", name));
    word_list_add(&entries, "LANGUAGE=");
    if (locale->language) {
        const char *options = getenv("JAVA_TOOL_OPTIONS");
        jp_buffer text = {0};
        jp_buffer_format(&text, "JAVA_TOOL_OPTIONS=%s -Duser.language=%s -Duser.country=%s",
                         options ? options : "", locale->language, locale->country);
        word_list_add(&entries, lasting_text(&text));
    }
    if (locale->source && !is_installed(name, true)) {
        const char *folder = build(locale);
        if (folder)
            word_list_add(&entries, joined("LOCPATH", "=", folder));
        else
            made.trouble = joined(
                name, " could not be had, ",
                "so only a runtime with locales of its own, such as Java or Node.js, was under it");
    }
    word_list own = entries;
    for (char **entry = environ; *entry; entry++)
        if (!is_replaced(*entry, &own))
            word_list_add(&entries, *entry);
    word_list_add(&entries, NULL);
    made.environment = (char *const *)entries.items;
    return made;
}

const prepared_locale *locale_prepare(const test_locale *locale) {
    static const test_locale *known[LOCALE_COUNT];
    static prepared_locale prepared[LOCALE_COUNT];
    size_t i = 0;
    while (known[i] && known[i] != locale)
        i++;
    if (!known[i])
        prepared[i] = prepare(locale);
    known[i] = locale;
    return &prepared[i];
}
