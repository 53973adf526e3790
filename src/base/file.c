/* Reading and writing whole files. */
#include "catena/base.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct Reading {
    Text text;
    int descriptor, error;
} Reading;

static void read_all(void *context) {
    Reading *reading = context;
    char block[1 << 14];
    ssize_t size = 0;
    while (reading->text.length <= FILE_SIZE_LIMIT &&
           (size = read(reading->descriptor, block, sizeof block)) > 0)
        text_add_bytes(&reading->text, block, (size_t)size);
    reading->error = size < 0 ? errno : 0;
}

const char *file_read(Arena *arena, const char *path, Bytes *content) {
    const bool from_input = string_equal(path, "-");
    Reading reading = {text_new(arena),
                       from_input ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC), 0};
    if (reading.descriptor < 0)
        return strerror(errno);
    const bool fitted = memory_try(arena_memory(arena), read_all, &reading);
    if (!from_input)
        close(reading.descriptor);
    if (!fitted)
        memory_exhausted(arena_memory(arena));
    if (reading.error)
        return strerror(reading.error);
    if (reading.text.length > FILE_SIZE_LIMIT)
        return string_format(arena, "it is over the size limit of %d MiB", FILE_SIZE_LIMIT >> 20);
    *content = (Bytes){text_string(&reading.text), reading.text.length};
    return NULL;
}

static int write_all(int descriptor, const char *content) {
    for (size_t left = strlen(content); left;) {
        const ssize_t size = write(descriptor, content, left);
        if (size < 0 && errno != EINTR)
            return errno;
        content += size > 0 ? size : 0;
        left -= size > 0 ? (size_t)size : 0;
    }
    return 0;
}

const char *file_write(Arena *arena, const char *path, const char *content) {
    const char *target = path_absolute(arena, path);
    const char *draft = string_format(arena, "%s.%ld.tmp", target, (long)getpid());
    struct stat old;
    const bool exists = stat(target, &old) == 0;
    if (exists && !S_ISREG(old.st_mode))
        return "it is not a regular file";
    if (exists && access(target, W_OK) != 0)
        return strerror(errno);
    const int descriptor = open(draft, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return strerror(errno);
    int error = write_all(descriptor, content);
    if (!error &&
        ((exists && fchmod(descriptor, old.st_mode & 0777) != 0) || fsync(descriptor) != 0))
        error = errno;
    if (close(descriptor) != 0 && !error)
        error = errno;
    if (!error && rename(draft, target) != 0)
        error = errno;
    if (error)
        unlink(draft);
    return error ? strerror(error) : NULL;
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

uint64_t file_stamp(const char *path) {
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return 0;
    return (((uint64_t)status.st_mtim.tv_sec * 1000000000U + (uint64_t)status.st_mtim.tv_nsec) *
                31U +
            (uint64_t)status.st_size)
               << 1 |
           1U;
}
