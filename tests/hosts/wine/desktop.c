/* A baseware that has a window and an FMO: desktop.exe FOLDER EVENT...
   It notifies the DLL in FOLDER of nothing, and prints the reply to each event on one line.
   Events named OnSameThread come from the window's thread, and the others from another, as in SSP. */
#include <stdio.h>
#include <string.h>
#include <windows.h>

enum { TEXT_SIZE = 8192, FMO_SIZE = 0x10000, SSTP_TAG = 9801 };

static HGLOBAL(__cdecl *request)(HGLOBAL, long *);
static char stored[TEXT_SIZE];

static HGLOBAL give(const char *text) {
    return memcpy(GlobalAlloc(GMEM_FIXED, strlen(text)), text, strlen(text));
}

static DWORD WINAPI ask(void *event) {
    char text[TEXT_SIZE];
    long length = snprintf(text, sizeof text, "GET SHIORI/3.0\r\nCharset: UTF-8\r\nID: %s\r\n\r\n", (char *)event);
    char *reply = request(give(text), &length);
    printf("%s -> ", (char *)event);
    for (long i = 0; i < length; i++)
        if (reply[i] != '\r') putchar(reply[i] == '\n' ? '|' : reply[i]);
    putchar('\n');
    GlobalFree(reply);
    return 0;
}

static LRESULT CALLBACK serve(HWND window, UINT message, WPARAM sender, LPARAM argument) {
    const COPYDATASTRUCT *data = (void *)argument;
    if (message != WM_COPYDATA || data->dwData != SSTP_TAG) return DefWindowProcW(window, message, sender, argument);
    const char *text = data->lpData, *value = NULL;
    if (strstr(text, "Command: GetNames\r\n")) value = "one\r\ntwo\r\nthree";
    if (strstr(text, "Command: SetProperty\r\n")) sscanf(strstr(text, "Reference1: "), "Reference1: %99[^\r]", stored);
    if (strstr(text, "Command: GetProperty\r\n")) value = strstr(text, "Reference0: 名前\r\n") ? stored : NULL;
    if (strstr(text, "Command: CallBack\r\n")) ask("OnInside");
    if (strstr(text, "Command: Hang\r\n")) Sleep(6000);
    char response[2 * TEXT_SIZE] = "SSTP/1.4 204 No Content\r\nCharset: UTF-8\r\n\r\n";
    if (value) snprintf(response, sizeof response, "SSTP/1.4 200 OK\r\nCharset: UTF-8\r\n\r\n%s\r\n\r\n", value);
    COPYDATASTRUCT back = {SSTP_TAG, (DWORD)strlen(response), response};
    SendMessageW((HWND)sender, WM_COPYDATA, (WPARAM)window, (LPARAM)&back);
    return TRUE;
}

static void ask_from_another_thread(char *event) {
    HANDLE thread = CreateThread(NULL, 0, ask, event, 0, NULL);
    for (MSG message; MsgWaitForMultipleObjects(1, &thread, FALSE, INFINITE, QS_ALLINPUT) != WAIT_OBJECT_0;)
        while (PeekMessageW(&message, NULL, 0, 0, PM_REMOVE)) DispatchMessageW(&message);
    CloseHandle(thread);
}

int main(int count, char **arguments) {
    if (count < 2) return 2;
    RegisterClassW(&(WNDCLASSW){.lpfnWndProc = serve, .lpszClassName = L"Ghost"});
    HWND window = CreateWindowW(L"Ghost", L"灯台の Window", 0, 0, 0, 1, 1, NULL, NULL, NULL, NULL);
    HANDLE mapping = CreateFileMappingW(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0, FMO_SIZE, L"SakuraUnicode");
    char *fmo = MapViewOfFile(mapping, FILE_MAP_WRITE, 0, 0, 0), path[TEXT_SIZE];
    snprintf(path, sizeof path, "%sghost\\master\\pasta_rune.dll", arguments[1]);
    HMODULE library = LoadLibraryA(path);
    if (!window || !fmo || !library) return fprintf(stderr, "desktop.exe: error %lu\n", GetLastError()), 1;
    CreateMutexW(NULL, FALSE, L"SakuraUnicodeFMO");
    *(DWORD *)fmo = FMO_SIZE;
    sprintf(fmo + sizeof(DWORD), "a.name\1\\-隣\r\nb.name\1自分\r\nb.hwnd\1%lu\r\nb.ghostpath\1%s\r\n", HandleToUlong(window), arguments[1]);

    request = (void *)GetProcAddress(library, "request");
    BOOL(__cdecl * load)(HGLOBAL, long) = (void *)GetProcAddress(library, "load");
    snprintf(path, sizeof path, "%sghost\\master\\", arguments[1]);
    load(give(path), (long)strlen(path));
    for (int i = 2; i < count; i++)
        if (strcmp(arguments[i], "OnSameThread")) ask_from_another_thread(arguments[i]);
        else ask(arguments[i]);
    return !GetProcAddress(library, "unload")();
}
