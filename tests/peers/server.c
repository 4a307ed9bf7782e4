/* An MCP server for the tests. The tool that is called, or the program's argument, says how it misbehaves. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define HAS(text) (strstr(line, text) != NULL)
#define CALLS(tool) HAS("\"name\":\"" tool "\"")
#define STARTS(how) (count > 1 && strcmp(words[1], how) == 0)

static void hang(void) {
    for (;;) sleep(1);
}

static void call(const char *line) {
    if (CALLS("crash")) fputs("TypeError: it went wrong\n  at somewhere\n", stderr), exit(3);
    if (CALLS("hang")) hang();
    if (CALLS("broken")) {
        printf("\"result\":{\"content\"");
    } else if (CALLS("wrong")) {
        printf("\"result\":{\"content\":7}");
    } else if (CALLS("flood")) {
        for (;;) printf("more and more ");
    } else if (CALLS("fail")) {
        printf("\"result\":{\"isError\":true,\"content\":[{\"type\":\"text\",\"text\":\"no luck\"}]}");
    } else if (CALLS("mixed")) {
        printf("\"result\":{\"content\":[{\"type\":\"text\",\"text\":\"\\\\s[1]a\"},"
               "{\"type\":\"image\",\"data\":\"\",\"mimeType\":\"image/png\"},{\"type\":\"text\",\"text\":\"b\"}]}");
    } else if (CALLS("pid")) {
        printf("\"result\":{\"content\":[{\"type\":\"text\",\"text\":\"%d\"}]}", (int)getpid());
    } else if (CALLS("env")) {
        printf("\"result\":{\"content\":[{\"type\":\"text\",\"text\":\"%s\"}]}", getenv("GREETING"));
    } else if (CALLS("show")) {
        const char *start = strstr(line, "\"arguments\":") + strlen("\"arguments\":");
        int length = 0, depth = 0;
        do depth += (start[length] == '{') - (start[length] == '}'), length++;
        while (depth > 0);
        printf("\"result\":{\"content\":[],\"structuredContent\":%.*s}", length, start);
    } else {
        printf("\"error\":{\"code\":-32602,\"message\":\"no such tool\"}");
    }
}

int main(int count, char **words) {
    static char line[65536];
    FILE *started = fopen("server.pid", "w");
    fprintf(started, "%d", (int)getpid()), fclose(started);
    if (STARTS("mute")) hang();
    if (STARTS("quits")) return 4;
    while (STARTS("babbles")) puts("not JSON");
    while (STARTS("late") && access("go", F_OK) != 0) usleep(10000);
    puts("A banner, which does not belong here");
    while (fgets(line, sizeof line, stdin)) {
        const char *id = strstr(line, "\"id\":");
        if (!id) continue;
        printf("{\"jsonrpc\":\"2.0\",\"method\":\"notifications/of-its-own\"}\n");
        printf("{\"jsonrpc\":\"2.0\",\"id\":%d,", atoi(id + 5));
        if (STARTS("modern") && HAS("\"method\":\"server/discover\"")) {
            printf("\"result\":{\"resultType\":\"complete\",\"supportedVersions\":[\"2026-07-28\"],"
                   "\"capabilities\":{\"tools\":{}},\"ttlMs\":0,\"cacheScope\":\"private\"}");
        } else if (!STARTS("modern") && HAS("\"method\":\"initialize\"")) {
            printf("\"result\":{\"protocolVersion\":\"2025-06-18\",\"capabilities\":{\"tools\":{}},"
                   "\"serverInfo\":{\"name\":\"mock\",\"version\":\"1\"}}");
        } else if (HAS("\"method\":\"tools/list\"")) {
            printf("\"result\":{\"tools\":[{\"name\":\"show\",\"inputSchema\":{\"type\":\"object\",\"properties\":"
                   "{\"n\":{\"type\":\"number\"},\"s\":{\"type\":\"string\"},\"list\":{\"type\":\"array\"}}}}]}");
        } else {
            call(line);
        }
        puts("}"), fflush(stdout);
    }
    if (STARTS("stubborn")) hang();
    return 0;
}
