/* Errors and warnings, collected for the caller to show. */
#include "catena/base.h"

PRINTF_LIKE(3, 0)
static void record(Diagnostics *diagnostics, Diagnostic diagnostic, const char *pattern,
                   va_list arguments) {
    diagnostic.message = string_vformat(diagnostics->arena, pattern, arguments);
    /* A macro can raise one fault many times. */
    EACH (i, diagnostics->list) {
        const Diagnostic *old = &diagnostics->list.items[i];
        if (old->location.line_start == diagnostic.location.line_start &&
            old->location.column == diagnostic.location.column &&
            string_equal(old->message, diagnostic.message))
            return;
    }
    int *count = diagnostic.is_error ? &diagnostics->errors : &diagnostics->warnings;
    if (++*count <= DIAGNOSTIC_LIMIT)
        PUSH(diagnostics->arena, diagnostics->list, diagnostic);
}

void diagnose_error(Diagnostics *diagnostics, Location at, const char *fix, const char *pattern,
                    ...) {
    va_list arguments;
    va_start(arguments, pattern);
    record(diagnostics, (Diagnostic){.is_error = true, .location = at, .fix = fix}, pattern,
           arguments);
    va_end(arguments);
}

void diagnose_warning(Diagnostics *diagnostics, Location at, const char *fix, const char *pattern,
                      ...) {
    va_list arguments;
    va_start(arguments, pattern);
    record(diagnostics, (Diagnostic){.location = at, .fix = fix}, pattern, arguments);
    va_end(arguments);
}
