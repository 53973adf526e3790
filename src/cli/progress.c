/* The file of the student's progress. Lines are only ever added to it, so neither damage nor a
 * second prompt can cost what it holds. */
#include "cli/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Of a larger file, the end is read. */
enum { PROGRESS_BYTES = 1 << 20 };

/* Returns NULL, or why not. A pipe in its place must not hold up the lesson. */
static const char *open_progress(int flags, int *descriptor, off_t *size) {
    char path[PATH_BYTES];
    struct stat status;
    if (!state_path(path, "progress"))
        return "neither XDG_STATE_HOME nor HOME names a folder";
    *descriptor = open(path, flags | O_CLOEXEC | O_NONBLOCK | O_NOCTTY, 0600);
    if (*descriptor < 0)
        return strerror(errno);
    if (fstat(*descriptor, &status) != 0 || !S_ISREG(status.st_mode)) {
        close(*descriptor);
        return "it is not an ordinary file";
    }
    *size = status.st_size;
    return NULL;
}

const char *progress_recall(void *context, Arena *arena) {
    (void)context;
    int descriptor = -1;
    off_t size = 0;
    /* Allocation may unwind, so it comes while no file is open. */
    char *text = NEW_ARRAY(arena, char, PROGRESS_BYTES + 1);
    if (open_progress(O_RDONLY, &descriptor, &size))
        return text;
    const ssize_t length =
        pread(descriptor, text, PROGRESS_BYTES, size > PROGRESS_BYTES ? size - PROGRESS_BYTES : 0);
    close(descriptor);
    for (ssize_t i = 0; i < length; i++)
        if (!text[i] || text[i] == '\r')
            text[i] = '\n';
    return text;
}

const char *progress_remember(void *context, const char *line) {
    (void)context;
    int descriptor = -1;
    off_t size = 0;
    char last = '\n';
    char record[PATH_BYTES + 32];
    const char *fault = open_progress(O_RDWR | O_APPEND | O_CREAT, &descriptor, &size);
    if (fault)
        return fault;
    /* A line that was cut short must not spoil this one. */
    const bool is_cut = size && (pread(descriptor, &last, 1, size - 1) != 1 || last != '\n');
    (void)snprintf(record, sizeof record, "%s%s\n", is_cut ? "\n" : "", line);
    const bool written = write(descriptor, record, strlen(record)) == (ssize_t)strlen(record);
    return close(descriptor) == 0 && written ? NULL : "the file cannot be written";
}
