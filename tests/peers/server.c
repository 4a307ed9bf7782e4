/* An MCP server for the tests. The tool that is called, or the program's argument, says how it misbehaves. */
#include <signal.h>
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

/* Everything that it is sent goes into server.log. */
static void note(const char *text) {
    FILE *log = fopen("server.log", "a");
    fputs(text, log), fclose(log);
}

#ifndef _WIN32
static void end_on_request(int signal) {
    (void)signal;
    note("SIGTERM\n"), _exit(0);
}
#endif

static const char *count_type = "number";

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
    } else if (CALLS("explains")) {
        printf("\"error\":{\"code\":-32000,\"message\":\"Upstream failed\",\"data\":{\"status\":429}}");
    } else if (CALLS("half")) {
        printf("\"result\":{\"content\":[{\"type\":\"text\",\"text\":\"a\\ud83c\"}]}");
    } else if (CALLS("mixed")) {
        printf("\"result\":{\"content\":[{\"type\":\"text\",\"text\":\"\\\\s[1]a\"},"
               "{\"type\":\"image\",\"data\":\"\",\"mimeType\":\"image/png\"},{\"type\":\"text\",\"text\":\"b\"}]}");
    } else if (CALLS("pid") || CALLS("batch") || CALLS("change") || CALLS("chatty")) {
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
#ifndef _WIN32
    if (STARTS("stubborn")) signal(SIGTERM, SIG_IGN);
    if (STARTS("lingers")) signal(SIGTERM, end_on_request);
#endif
    if (STARTS("mute")) hang();
    if (STARTS("quits")) return 4;
    while (STARTS("babbles")) puts("not JSON");
    while (STARTS("late") && access("go", F_OK) != 0) usleep(10000);
    puts("A banner, which does not belong here");
    while (fgets(line, sizeof line, stdin)) {
        const char *id = strstr(line, "\"id\":");
        note(line);
        if (!id || !HAS("\"method\":") || CALLS("ignored")) continue;
        if (CALLS("change")) count_type = "string", puts("{\"jsonrpc\":\"2.0\",\"method\":\"notifications/tools/list_changed\"}");
        printf(CALLS("batch") ? "[%s," : "%s\n", "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/of-its-own\"}");
        printf("{\"jsonrpc\":\"2.0\",\"id\":%d,", atoi(id + 5));
        if (STARTS("modern") && HAS("\"method\":\"server/discover\"")) {
            printf("\"result\":{\"resultType\":\"complete\",\"supportedVersions\":[\"2026-07-28\"],"
                   "\"capabilities\":{\"tools\":{}},\"ttlMs\":0,\"cacheScope\":\"private\"}");
        } else if (STARTS("keyless") && HAS("\"method\":\"initialize\"")) {
            printf("\"error\":{\"code\":-32603,\"message\":\"Not set up\",\"data\":\"API_KEY is missing\"}");
        } else if (!STARTS("modern") && HAS("\"method\":\"initialize\"")) {
            printf("\"result\":{\"protocolVersion\":\"2025-06-18\",\"capabilities\":{\"tools\":{}},"
                   "\"serverInfo\":{\"name\":\"mock\",\"version\":\"1\"}}");
        } else if (HAS("\"method\":\"tools/list\"")) {
            printf("\"result\":{\"tools\":[{\"name\":\"show\",\"inputSchema\":{\"type\":\"object\",\"properties\":"
                   "{\"n\":{\"type\":\"%s\"},\"s\":{\"type\":\"string\"},\"list\":{\"type\":\"array\"}}}}]}", count_type);
        } else {
            call(line);
        }
        puts(CALLS("batch") ? "}]" : "}"), fflush(stdout);
        if (CALLS("chatty")) {
            /* Far more than a pipe holds, once the call is over. */
            while (access("go", F_OK) != 0) usleep(2000);
            for (int left = 5000; left > 0; left--) puts("{\"jsonrpc\":\"2.0\",\"method\":\"notifications/of-its-own\"}\na log line");
            puts("{\"jsonrpc\":\"2.0\",\"id\":\"are-you-there\",\"method\":\"ping\"}"), fflush(stdout);
        }
    }
    if (STARTS("stubborn") || STARTS("lingers")) hang();
    return 0;
}
