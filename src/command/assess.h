/* What `grade` does with each submission. */
#ifndef COMMAND_ASSESS_H
#define COMMAND_ASSESS_H

#include "command/commands.h"
#include "grading/grading.h"
#include "render/marks.h"

/* Fills in the marks, whose claims are set. It takes the system's options from the call, and fails
 * only after Ctrl-C. */
void assess(Call *call, const Exercise *exercise, const char *path, Marks *marks);

#endif
