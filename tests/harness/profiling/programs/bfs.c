// Breadth-first searches that keep their scratch in different places. $KIND picks one.
#include <pthread.h>
#include <sys/mman.h>
#include <fcntl.h>

static int static_queue[1 << 20];

static bool is(const char *kind) { return !strcmp(getenv("KIND"), kind); }

static IntListList with_queue(Graph graph, int source, int *queue) {
    IntListList layers = {0};
    char *seen = calloc(graph.adj.length, 1);
    int head = 0, tail = 0;
    seen[queue[tail++] = source] = 1;
    while (head < tail) {
        IntList layer = {0};
        for (int end = tail; head < end; head++) {
            IntList row = graph.adj.items[queue[head]];
            push_int(&layer, queue[head]);
            for (int j = 0; j < row.length; j++)
                if (!seen[row.items[j]]) seen[queue[tail++] = row.items[j]] = 1;
        }
        push_int_list(&layers, layer);
    }
    free(seen);
    return layers;
}

enum { WHITE, CURRENT, NEXT, BLACK };
#define COLOUR(v) (colours[(v) / 4] >> (v) % 4 * 2 & 3)
#define PAINT(v, colour) (colours[(v) / 4] ^= (COLOUR(v) ^ (colour)) << (v) % 4 * 2)

static IntListList with_colours(Graph graph, int source) {
    unsigned char *colours = allocate((graph.adj.length + 3) / 4, 1);
    IntListList layers = {0};
    PAINT(source, CURRENT);
    for (;;) {
        IntList layer = {0};
        for (int u = 0; u < graph.adj.length; u++) {
            if (COLOUR(u) != CURRENT) continue;
            IntList row = graph.adj.items[u];
            push_int(&layer, u);
            PAINT(u, BLACK);
            for (int j = 0; j < row.length; j++) if (COLOUR(row.items[j]) == WHITE) PAINT(row.items[j], NEXT);
        }
        if (!layer.length) return layers;
        push_int_list(&layers, layer);
        for (int u = 0; u < graph.adj.length; u++) if (COLOUR(u) == NEXT) PAINT(u, CURRENT);
    }
}

static void *idle(void *nothing) {
    volatile char stack[1 << 16];
    for (size_t i = 0; i < sizeof stack; i++) stack[i] = 1;
    return nothing;
}

IntListList solve(Graph graph, int source) {
    size_t bytes = graph.adj.length * sizeof(int);
    static int *kept;
    pthread_t thread;
    if (is("colours")) return with_colours(graph, source);
    if (is("static")) return with_queue(graph, source, static_queue);
    if (is("kept")) return with_queue(graph, source, kept = kept ? kept : malloc(1 << 20));
    if (is("mapped"))
        return with_queue(graph, source, mmap(0, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE, open("/dev/zero", O_RDWR), 0));
    if (is("stack")) {
        int queue[graph.adj.length];
        return with_queue(graph, source, queue);
    }
    if (is("thread") && !pthread_create(&thread, NULL, idle, NULL)) pthread_join(thread, NULL);
    int *queue = is("aligned") ? aligned_alloc(64, bytes) : malloc(bytes);
    IntListList layers = with_queue(graph, source, queue);
    free(queue);
    return layers;
}
