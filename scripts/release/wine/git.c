// Stands in for Git for Windows in the tests, by running this machine's git. It is never shipped.
//
// Wine can start a Linux program, but cannot wait for it. So a shell runs git, and leaves what it
// printed and its exit code in files.

#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <windows.h>

#define LONGEST 4096

typedef char *CDECL UnixName(const WCHAR *);

static char *unix_name(const WCHAR *path) {
    FARPROC found = GetProcAddress(GetModuleHandleA("kernel32"), "wine_get_unix_file_name");
    return ((UnixName *)(void *)found)(path);
}

static void write_quoted(FILE *script, const char *word) {
    fputs(" '", script);
    for (; *word; word++) {
        *word == '\'' ? fputs("'\\''", script) : fputc(*word, script);
    }
    fputc('\'', script);
}

static void pass_on(const char *name, FILE *stream) {
    FILE *file = fopen(name, "rb");
    _setmode(_fileno(stream), _O_BINARY);
    for (int byte; (byte = fgetc(file)) != EOF;) {
        fputc(byte, stream);
    }
    fclose(file);
    remove(name);
}

// The first two arguments must be `-C` and a full path.
int wmain(int count, WCHAR **arguments) {
    WCHAR folder[MAX_PATH];
    swprintf(folder, MAX_PATH, L"%ls\\git-%lu", _wgetenv(L"TEMP"), GetCurrentProcessId());
    CreateDirectoryW(folder, NULL);
    SetCurrentDirectoryW(folder);

    FILE *script = fopen("run", "wb");
    fputs("git -C", script);
    write_quoted(script, unix_name(arguments[2]));
    for (int index = 3; index < count; index++) {
        char word[LONGEST];
        WideCharToMultiByte(CP_UTF8, 0, arguments[index], -1, word, LONGEST, NULL, NULL);
        write_quoted(script, word);
    }
    fputs(" > out 2> err; echo $? > unfinished; mv unfinished code\n", script);
    fclose(script);

    STARTUPINFOA startup = {.cb = sizeof startup};
    PROCESS_INFORMATION process;
    if (!CreateProcessA("Z:\\bin\\sh", "sh run", NULL, NULL, FALSE, 0, NULL, NULL, &startup, &process)) {
        return 127;
    }
    FILE *file;
    while (!(file = fopen("code", "r"))) {
        Sleep(5);
    }
    int code = 1;
    fscanf(file, "%d", &code);
    fclose(file);
    pass_on("out", stdout);
    pass_on("err", stderr);

    remove("code");
    remove("run");
    SetCurrentDirectoryA("..");
    RemoveDirectoryW(folder);
    return code;
}
