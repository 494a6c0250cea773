// The language that an expression is read in: a set of features. `classic` and `community` are two
// named sets, and a library may lie between them.
#ifndef JP_EDITION_H
#define JP_EDITION_H

#include "engine/src/catalogue/rules.h"

// A set of JP_FEATURE_BIT, and of the next two.
typedef uint32_t jp_edition;

// Where both specifications have a feature and word it differently, Community's words hold.
#define JP_COMMUNITY_TEXT JP_FEATURE_BIT(JP_FEATURE_COUNT)
// A backtick literal that is not JSON is a string.
#define JP_LEGACY_LITERALS JP_FEATURE_BIT(JP_FEATURE_COUNT + 1)

#define JP_ALL_FEATURES (JP_FEATURE_BIT(JP_FEATURE_COUNT) - 1)
#define JP_CLASSIC (JP_FEATURE_BIT(JP_FEATURE_TERNARY) - 1)
#define JP_COMMUNITY (JP_ALL_FEATURES | JP_COMMUNITY_TEXT)

static inline bool jp_edition_has(jp_edition edition, jp_feature feature) {
    return (edition & JP_FEATURE_BIT(feature)) != 0;
}

// Whose text it follows.
static inline jp_specs jp_edition_base(jp_edition edition) {
    return edition & JP_COMMUNITY_TEXT ? JP_IN_COMMUNITY : JP_IN_CLASSIC;
}

// The features that it has beyond those of its named set.
static inline uint32_t jp_edition_additions(jp_edition edition) {
    return edition & JP_COMMUNITY_TEXT ? 0 : edition & JP_ALL_FEATURES & ~JP_CLASSIC;
}

static inline const char *jp_edition_name(jp_edition edition) {
    return edition & JP_COMMUNITY_TEXT ? "community" : "classic";
}

#endif
