/* Functions of many signatures, in a library that knows nothing of yomi. */
#include <stdint.h>
#include <string.h>

int discs(uint64_t mover, uint64_t opponent) {
    return __builtin_popcountll(mover) - __builtin_popcountll(opponent);
}

int8_t sum_bytes(const int8_t *board) {
    int sum = 0;
    for (int i = 0; i < 64; i++) {
        sum += board[i];
    }
    return (int8_t)sum;
}

float sum_floats(const float board[8][8], float weight) {
    float sum = 0;
    for (int i = 0; i < 64; i++) {
        sum += board[i / 8][i % 8];
    }
    return sum * weight;
}

short mixed(double a, signed char b, float c, unsigned short d, long e, const short *board) {
    return (short)(a + b + c + d + (double)e + board[27]);
}

/* More integers than registers. */
long long digits(int a, int b, int c, int d, int e, int f, int g) {
    return a + 10 * (b + 10 * (c + 10 * (d + 10 * (e + 10 * (f + 10LL * g)))));
}

unsigned large(void) {
    return 3U << 30;
}

size_t count_x(const char *position) {
    size_t count = 0;
    while ((position = strchr(position, 'X'))) {
        position++;
        count++;
    }
    return count;
}

int spoil(int *number) {
    return ++*number;
}

double quotient(double a, double b) {
    return a / b;
}
