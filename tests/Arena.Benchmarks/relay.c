/*
 * With no argument, a program that always takes action 0. With a count, it starts itself as such a program, and prints
 * the seconds of a bare round trip through pipes.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static void say(const char *line) {
    puts(line);
    fflush(stdout);
}

static int answer(void) {
    static char line[1 << 16];
    say("{\"kinds\":[\"tabular\"]}");
    while (fgets(line, sizeof line, stdin)) {
        if (strstr(line, "\"end\"")) {
            say("{\"done\":true}");
        } else if (!strstr(line, "\"run\"") && !strstr(line, ":true")) {
            say("{\"action\":0}");
        }
    }
    return 0;
}

int main(int count, char **arguments) {
    int to[2], from[2];
    if (count < 2) {
        return answer();
    }
    if (pipe(to) || pipe(from)) {
        return 1;
    }
    if (fork() == 0) {
        dup2(to[0], 0);
        dup2(from[1], 1);
        close(to[1]);
        return answer();
    }

    const char step[] = "{\"type\":\"step\",\"cost\":1,\"terminated\":false,\"truncated\":false,\"state\":0}\n";
    char reply[256];
    long trips = atol(arguments[1]);
    struct timespec start, end;
    int works = read(from[0], reply, sizeof reply) > 0;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (long trip = 0; trip < trips && works; trip++) {
        works = write(to[1], step, sizeof step - 1) > 0 && read(from[0], reply, sizeof reply) > 0;
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("%g\n", (end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec)) / trips);
    return !works;
}
