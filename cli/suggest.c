#include "cli/suggest.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

enum { LONGEST_WORD = 40, SHORTEST_PREFIX = 3 };

static int least(int a, int b)
{
    return a < b ? a : b;
}

static bool same(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Counts insertions, deletions, substitutions and swaps of neighbours. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length)
{
    int cost[LONGEST_WORD + 1][LONGEST_WORD + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] =
                least(cost[i - 1][j - 1] + !same(a[i - 1], b[j - 1]), least(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && same(a[i - 1], b[j - 2]) && same(a[i - 2], b[j - 1]))
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void cli_consider(cli_suggestion *suggestion, const char *known)
{
    const char *typed = suggestion->typed + strspn(suggestion->typed, "-");
    const char *word = known + strspn(known, "-");
    if (strlen(typed) > LONGEST_WORD || strlen(word) > LONGEST_WORD)
        return;
    int length = (int)strlen(typed);
    int allowed = length > 3 ? (length + 2) / 3 : length > 1;
    int distance = edit_distance(typed, length, word, (int)strlen(word));
    if (length >= SHORTEST_PREFIX && strstr(word, typed))
        distance = least(distance, allowed);
    if (distance <= allowed && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}
