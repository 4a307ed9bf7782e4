/* A SAORI for the tests. Its first argument says how it behaves.
 * -DPROGRAM makes it a plain program, -DBY_ID gives it the NAME_saori_* functions,
 * -DUNDERSCORE names them _load and so on, -DUTF8 makes it always answer in UTF-8, and -DREFUSE makes its load fail. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <io.h>
#include <process.h>
#include <windows.h>
#define EXPORT __declspec(dllexport)
#define allocate(size) GlobalAlloc(GMEM_FIXED, size)
#define release GlobalFree
#define nap Sleep
#else
#include <unistd.h>
#define EXPORT
#define allocate malloc
#define release free
#define nap(ms) usleep((ms) * 1000)
#endif

#define IS(word) (strcmp(mode, word) == 0)

static void misbehave(const char *mode, const char *argument) {
    if (IS("crash")) *(volatile int *)0 = 1;
    if (IS("exit")) fputs("it went wrong\n", stderr), exit(3);
    if (IS("nap")) nap(atoi(argument));
    while (IS("hang")) nap(100);
    /* Until the test makes the file. */
    while (IS("gate") && access(argument, 0) != 0) nap(2);
}

#ifdef PROGRAM

int main(int count, char **words) {
    const char *mode = count > 1 ? words[1] : "";
    misbehave(mode, words[count - 1]);
    for (int at = 2; IS("echo") && at < count; at++) printf("%s\n", words[at]);
    if (IS("gate")) puts("open");
    if (IS("differ")) return puts("they differ"), 1;
    if (IS("cut")) fputs("\x95\x5c\x8e\r\n", stdout);
    if (IS("sjis")) fputs("\x95\x5c\r\n\x8e\xa6\r\n", stdout);
    if (IS("garbage")) fputs("\xff\xff", stdout);
    while (IS("flood")) puts("more and more");
#ifndef _WIN32
    if (IS("folder")) puts(getcwd(NULL, 0));
    if (IS("spawn")) {
        int child = fork();
        while (child == 0) nap(100);
        printf("%d\n", child);
    }
#endif
    return 0;
}

#else

static char folder[4096];
static int calls;

static void note(const char *event) {
    char path[4200];
    snprintf(path, sizeof path, "%splugin.log", folder);
    FILE *log = fopen(path, "a");
    if (log) fprintf(log, "%s\n", event), fclose(log);
}

/* Takes every low descriptor that is free, then flushes all streams, the host's too. */
static void keep_files(void) {
    char path[4200];
    snprintf(path, sizeof path, "%splugin.dat", folder);
    for (int left = 200; left > 0 && fopen(path, "a"); left--) {}
    fflush(NULL);
}

static char *header(const char *request, const char *name, char value[static 1024]) {
    const char *found = strstr(request, name);
    value[0] = 0;
    if (found) sscanf(found + strlen(name), "%1023[^\r]", value);
    return value;
}

static int start(char *path, long length) {
    snprintf(folder, sizeof folder, "%.*s", (int)length, path);
    release(path);
    calls = 0;
    note("load");
#ifdef REFUSE
    return 0;
#else
    return 1;
#endif
}

static char *answer(char *request, long *length) {
    char mode[1024], first[1024], second[1024], charset[1024], level[1024];
    header(request, "Argument0: ", mode), header(request, "Argument1: ", first);
    header(request, "Argument2: ", second), header(request, "SecurityLevel: ", level);
    header(request, "Charset: ", charset);
#ifdef UTF8
    strcpy(charset, "UTF-8");
#endif
    calls += strncmp(request, "EXECUTE SAORI/1.0\r\n", 19) == 0;
    release(request);
    if (IS("gate")) note("gate");
    misbehave(mode, first);
    if (IS("keep")) keep_files();
    if (IS("null")) return NULL;
    if (IS("chatter")) printf("noise without a line end"), fflush(stdout);

    const char *status = IS("bad") ? "400 Bad Request" : IS("none") ? "204 No Content" : "200 OK";
    char *reply = allocate(8192), *end = reply;
    end += sprintf(end, "%s %s\r\nCharset: %s\r\n", IS("garbage") ? "\xff" : "SAORI/1.0", status, charset);
    if (IS("echo") || IS("nap") || IS("chatter"))
        end += sprintf(end, "Result: %s\r\nValue0: %s\r\nValue1: %s\r\n", first, second, charset);
    if (IS("gate")) end += sprintf(end, "Result: open\r\n");
    if (IS("bad")) end += sprintf(end, "Result: no such city\r\n");
    if (IS("bytes")) end += sprintf(end, "Result: %d\r\n", (int)strlen(first));
    if (IS("count")) end += sprintf(end, "Result: %d\r\n", calls);
    if (IS("level")) end += sprintf(end, "Result: %s\r\n", level);
    if (IS("pid")) end += sprintf(end, "Result: %d\r\n", (int)getpid());
    *length = end + sprintf(end, "\r\n") - reply;
    return reply;
}

#ifdef BY_ID
long plugin_saori_load(char *path, long length) { return start(path, length) ? 7 : 0; }
char *plugin_saori_request(long id, char *text, long *length) { return id == 7 ? answer(text, length) : NULL; }
int plugin_saori_unload(long id) { return note(id == 7 ? "unload" : "wrong id"), 1; }
#else
#ifdef UNDERSCORE
#define load _load
#define request _request
#define unload _unload
#endif
EXPORT int load(char *path, long length) { return start(path, length); }
EXPORT char *request(char *text, long *length) { return answer(text, length); }
EXPORT int unload(void) { return note("unload"), 1; }
#endif

#endif
