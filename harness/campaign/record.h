// An oracle's findings, kept in the same list and stored in the same form as the reference's.
#ifndef HARNESS_ORACLE_RECORD_H
#define HARNESS_ORACLE_RECORD_H

#include "harness/campaign/findings.h"
#include "harness/campaign/inquiry.h"

// The oracle's name, then words for what the trial is about, or for how the subject broke down.
typedef struct {
    char text[FUZZ_KEY_SIZE];
} oracle_key;

oracle_key oracle_key_of(const oracle *kind, const oracle_trial *trial, verdict_kind verdict);

// The finding whose words are all in the key, with the most words if there are several; or NULL.
finding *oracle_suspect(const finding_list *list, const oracle_key *key);

void oracle_drop_finding(finding_list *list, size_t index);

// Makes the trial the finding's reproducer, unless it has a shorter one. False if memory runs out.
bool oracle_record(finding_list *list, finding *item, const oracle_trial *trial,
                   const trial_outcome *outcome);

#endif
