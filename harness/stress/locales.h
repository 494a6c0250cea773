// Environments that put a subject under another locale, whichever way its runtime looks for one.
#ifndef STRESS_LOCALES_H
#define STRESS_LOCALES_H

typedef struct {
    const char *name;     // as for setlocale
    const char *source;   // for localedef, should the system lack it; or NULL
    const char *language; // for the JVM, which heeds LC_ALL only on some systems
    const char *country;
} test_locale;

// The others are held against the first.
extern const test_locale neutral_locale, turkish_locale, comma_locale, c_locale;

typedef struct {
    char *const *environment;
    const char *trouble; // NULL, or words for people if the system has no such locale
} prepared_locale;

// Where it has to, it builds the locale into the cache folder. The result lasts.
const prepared_locale *locale_prepare(const test_locale *locale);

#endif
