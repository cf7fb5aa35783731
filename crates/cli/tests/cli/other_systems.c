/* Preloaded, this makes the system behave as those of clusters or macOS do, or takes the chance out of a
   test's timing. FAULT says how. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

static int is(const char *fault) { return getenv("FAULT") && !strcmp(getenv("FAULT"), fault); }
static int fail(int code) { errno = code; return -1; }

int flock(int file, int how) {
    if (is("other-node")) return 0; /* Lustre's localflock: no lock of ours is seen there. */
    if (is("nfs") && how & LOCK_EX && (fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY) return fail(EBADF);
    return syscall(SYS_flock, file, how);
}

int uname(struct utsname *system) {
    int result = syscall(SYS_uname, system);
    if (is("other-node")) strcpy(system->nodename, "another-node");
    return result;
}

int fsync(int file) {
    return is("no-fsync") ? fail(EINVAL) : is("failed-fsync") ? fail(EIO) : syscall(SYS_fsync, file);
}

int ppoll(struct pollfd *files, nfds_t count, const struct timespec *time, const sigset_t *mask) {
    __typeof__(ppoll) *real = dlsym(RTLD_NEXT, "ppoll");
    int ready = real(files, count, time, mask);
    if (is("darwin") && ready == 0) close(creat("paused", 0666));
    if (!is("darwin") || count != 1 || files->revents != POLLHUP) return ready;
    /* That the writer of a named pipe has closed it is no event there. The file says that we got here. */
    close(creat("hidden-end", 0666));
    return files->revents = 0;
}

int open64(const char *path, int flags, ...) {
    va_list rest;
    va_start(rest, flags);
    int mode = va_arg(rest, int);
    va_end(rest);
    if (is("unreadable") && strstr(path, getenv("UNREADABLE"))) return fail(EIO);
    return syscall(SYS_openat, AT_FDCWD, path, flags, mode);
}

/* Only HOLD_AFTER files with HOLD in their path get their name. A thread that brings another waits to be killed. */
int rename(const char *from, const char *to) {
    static _Atomic int named;
    if (getenv("HOLD") && strstr(to, getenv("HOLD")) && named++ >= atoi(getenv("HOLD_AFTER")))
        for (;;) pause();
    return syscall(SYS_renameat2, AT_FDCWD, from, AT_FDCWD, to, 0);
}

/* Time passes only while the process works, so that a timed sample is that of an idle machine. */
int clock_gettime(clockid_t clock, struct timespec *time) {
    __typeof__(clock_gettime) *real = dlsym(RTLD_NEXT, "clock_gettime");
    return real(is("idle") && clock == CLOCK_MONOTONIC ? CLOCK_PROCESS_CPUTIME_ID : clock, time);
}
