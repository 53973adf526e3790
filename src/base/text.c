/* Growing text, and strings that live in arenas. */
#include "catena/base.h"

#include <ctype.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

Text text_new(Arena *arena) {
    return (Text){.arena = arena};
}

static void reserve(Text *text, size_t extra) {
    if (text->bytes && text->length + extra < text->capacity)
        return;
    const size_t capacity = 2 * text->length + extra + 16;
    char *bytes = arena_alloc(text->arena, capacity, 1);
    if (text->bytes)
        memcpy(bytes, text->bytes, text->length);
    text->bytes = bytes;
    text->capacity = capacity;
}

void text_add_bytes(Text *text, const char *bytes, size_t length) {
    reserve(text, length);
    memcpy(text->bytes + text->length, bytes, length);
    text->length += length;
    text->bytes[text->length] = '\0';
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_repeat(Text *text, const char *string, int times) {
    for (int i = 0; i < times; i++)
        text_add(text, string);
}

PRINTF_LIKE(2, 0) static void add_formatted(Text *text, const char *pattern, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, pattern, again);
    va_end(again);
    if (length <= 0)
        return;
    reserve(text, (size_t)length);
    (void)vsnprintf(text->bytes + text->length, (size_t)length + 1, pattern, arguments);
    text->length += (size_t)length;
}

void text_format(Text *text, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    add_formatted(text, pattern, arguments);
    va_end(arguments);
}

void text_separate(Text *text, const char *separator) {
    if (text->length)
        text_add(text, separator);
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}

const char *string_vformat(Arena *arena, const char *pattern, va_list arguments) {
    Text text = text_new(arena);
    add_formatted(&text, pattern, arguments);
    return text_string(&text);
}

const char *string_format(Arena *arena, const char *pattern, ...) {
    va_list arguments;
    va_start(arguments, pattern);
    const char *string = string_vformat(arena, pattern, arguments);
    va_end(arguments);
    return string;
}

const char *string_slice(Arena *arena, const char *start, size_t length) {
    return memcpy(arena_alloc(arena, length + 1, 1), start, length);
}

const char *string_copy(Arena *arena, const char *string) {
    return string_slice(arena, string, strlen(string));
}

const char *string_join(Arena *arena, Strings parts, const char *separator) {
    Text text = text_new(arena);
    EACH (i, parts) {
        text_add(&text, i ? separator : "");
        text_add(&text, parts.items[i]);
    }
    return text_string(&text);
}

Strings string_split(Arena *arena, const char *string, char separator) {
    Strings parts = {0};
    for (const char *end; (end = strchr(string, separator)); string = end + 1)
        PUSH(arena, parts, string_slice(arena, string, (size_t)(end - string)));
    PUSH(arena, parts, string_copy(arena, string));
    return parts;
}

bool string_equal(const char *a, const char *b) {
    return a == b || (a && b && strcmp(a, b) == 0);
}

bool string_starts(const char *string, const char *prefix) {
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool string_ends(const char *string, const char *suffix) {
    const size_t length = strlen(string);
    return length >= strlen(suffix) && string_equal(string + length - strlen(suffix), suffix);
}

bool string_to_int(const char *string, int least, int most, int *value) {
    char *end = NULL;
    errno = 0;
    const long number = strtol(string, &end, 10);
    if (!isdigit((unsigned char)*string) || *end || errno || number < least || number > most)
        return false;
    *value = (int)number;
    return true;
}

int string_width(const char *string) {
    int width = 0;
    for (; *string; string++)
        width += ((unsigned char)*string & 0xC0) != 0x80;
    return width;
}

enum { LONGEST_GUESS = 40 };

static int least(int a, int b) {
    return a < b ? a : b;
}

/* Edits and swaps of neighbours that turn `a` into `b`, ignoring case. */
static int distance(const char *a, int m, const char *b, int n) {
    int cost[LONGEST_GUESS + 1][LONGEST_GUESS + 1] = {{0}};
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= n; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            const bool differ =
                tolower((unsigned char)a[i - 1]) != tolower((unsigned char)b[j - 1]);
            cost[i][j] =
                least(least(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + differ);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[m][n];
}

const char *string_nearest(const char *word, Strings candidates) {
    const int length = (int)strnlen(word, LONGEST_GUESS + 1);
    const char *nearest = NULL;
    int best = 1 + (length > 1) + (length > 5);
    EACH (i, candidates) {
        const int other = (int)strnlen(candidates.items[i], LONGEST_GUESS + 1);
        if (length > LONGEST_GUESS || other > LONGEST_GUESS || abs(other - length) >= best)
            continue;
        const int edits = distance(word, length, candidates.items[i], other);
        if (edits < best) {
            best = edits;
            nearest = candidates.items[i];
        }
    }
    return nearest;
}
