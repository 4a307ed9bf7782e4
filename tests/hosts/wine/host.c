/* A minimal baseware: host.exe FOLDER STEP...
   The steps are open, close (the DLL in FOLDER), loadu, load, unload, or the headers of a GET
   request with | between them. Each prints one line: the step, " -> " and its result.
   Every call runs on a new thread with a small stack. */
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

enum { TEXT_SIZE = 8192, STACK_SIZE = 256 * 1024 };

typedef BOOL(__cdecl *Load)(HGLOBAL, long);
typedef BOOL(__cdecl *Unload)(void);
typedef HGLOBAL(__cdecl *Request)(HGLOBAL, long *);

static const wchar_t *folder;
static HMODULE library;

static void fail(const char *what) {
    fprintf(stderr, "host.exe: %s (error %lu)\n", what, GetLastError());
    exit(1);
}

static void *function(const char *name) {
    void *address = (void *)GetProcAddress(library, name);
    if (!address) fail(name);
    return address;
}

/* Without a closing NUL, as UKADOC allows. */
static HGLOBAL give(const char *text) {
    return memcpy(GlobalAlloc(GMEM_FIXED, strlen(text)), text, strlen(text));
}

static int load(const char *name, UINT code_page) {
    char path[TEXT_SIZE];
    WideCharToMultiByte(code_page, 0, folder, -1, path, sizeof path, NULL, NULL);
    return ((Load)function(name))(give(path), (long)strlen(path));
}

static void request(const char *headers) {
    char text[2 * TEXT_SIZE + 64] = "GET SHIORI/3.0\r\nCharset: UTF-8\r\n";
    for (; *headers; headers++) strncat(text, *headers == '|' ? "\r\n" : headers, *headers == '|' ? 2 : 1);
    strcat(text, "\r\n\r\n");
    long length = (long)strlen(text);
    char *reply = ((Request)function("request"))(give(text), &length);
    if (!reply || GlobalSize(reply) <= (SIZE_T)length || reply[length]) fail("a reply without its NUL");
    for (long i = 0; i < length; i++)
        if (reply[i] != '\r') putchar(reply[i] == '\n' ? '|' : reply[i]);
    if (GlobalFree(reply)) fail("a reply that cannot be freed");
}

static DWORD WINAPI run(void *argument) {
    const char *step = argument;
    if (!strcmp(step, "open")) {
        wchar_t path[TEXT_SIZE];
        swprintf(path, TEXT_SIZE, L"%lspasta_rune.dll", folder);
        if (!(library = LoadLibraryW(path))) fail("LoadLibrary");
    } else if (!strcmp(step, "close")) {
        printf("%d", FreeLibrary(library));
    } else if (!strcmp(step, "loadu")) {
        printf("%d", load("loadu", CP_UTF8));
    } else if (!strcmp(step, "load")) {
        printf("%d", load("load", CP_OEMCP));
    } else if (!strcmp(step, "unload")) {
        printf("%d", ((Unload)function("unload"))());
    } else {
        request(step);
    }
    return 0;
}

int wmain(int count, wchar_t **arguments) {
    if (count < 2) fail("usage: host.exe FOLDER STEP...");
    folder = arguments[1];
    _setmode(_fileno(stdout), _O_BINARY);
    for (int i = 2; i < count; i++) {
        char step[TEXT_SIZE];
        WideCharToMultiByte(CP_UTF8, 0, arguments[i], -1, step, sizeof step, NULL, NULL);
        printf("%s -> ", step);
        HANDLE thread = CreateThread(NULL, STACK_SIZE, run, step, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
        if (!thread || WaitForSingleObject(thread, 30000) != WAIT_OBJECT_0) fail("no answer");
        CloseHandle(thread);
        putchar('\n');
        fflush(stdout);
    }
    return 0;
}
