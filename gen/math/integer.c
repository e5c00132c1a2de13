#include "gen/math/integer.h"

// Below the square of this, trial division alone factors a number.
enum { TRIAL_DIVISOR_LIMIT = 1024 };

static _Noreturn void overflow(Job *job) {
    job_fail(job, FAILURE_LIMIT, "the arithmetic would overflow the limit of 64-bit integers");
}

int64_t int_add(Job *job, int64_t a, int64_t b) {
    int64_t sum;
    if (__builtin_add_overflow(a, b, &sum))
        overflow(job);
    return sum;
}

int64_t int_multiply(Job *job, int64_t a, int64_t b) {
    int64_t product;
    if (__builtin_mul_overflow(a, b, &product))
        overflow(job);
    return product;
}

static uint64_t unsigned_gcd(uint64_t a, uint64_t b) {
    while (b) {
        uint64_t remainder = a % b;
        a = b;
        b = remainder;
    }
    return a;
}

int64_t int_gcd(int64_t a, int64_t b) {
    return (int64_t)unsigned_gcd(int_magnitude(a), int_magnitude(b));
}

uint64_t mod_add(uint64_t a, uint64_t b, uint64_t modulus) {
    return a >= modulus - b ? a - (modulus - b) : a + b;
}

uint64_t mod_subtract(uint64_t a, uint64_t b, uint64_t modulus) {
    return a >= b ? a - b : a + (modulus - b);
}

uint64_t mod_multiply(uint64_t a, uint64_t b, uint64_t modulus) {
    if ((a | b) <= UINT32_MAX)
        return a * b % modulus;
    return (uint64_t)((__uint128_t)a * b % modulus);
}

uint64_t mod_power(uint64_t base, uint64_t exponent, uint64_t modulus) {
    uint64_t power = 1 % modulus;
    for (; exponent; exponent >>= 1, base = mod_multiply(base, base, modulus))
        if (exponent & 1)
            power = mod_multiply(power, base, modulus);
    return power;
}

// Euclid's coefficients alternate in sign, so only their magnitudes are kept.
uint64_t mod_inverse(uint64_t a, uint64_t modulus) {
    uint64_t previous = modulus, remainder = a % modulus;
    uint64_t previous_coefficient = 0, coefficient = 1;
    bool negative = false;
    while (remainder > 1) {
        uint64_t next = previous % remainder;
        uint64_t next_coefficient = previous_coefficient + previous / remainder * coefficient;
        previous = remainder;
        remainder = next;
        previous_coefficient = coefficient;
        coefficient = next_coefficient;
        negative = !negative;
    }
    if (remainder == 0)
        return 0;
    return negative ? modulus - coefficient : coefficient;
}

static bool passes_miller_rabin(uint64_t n, uint64_t base) {
    int twos = __builtin_ctzll(n - 1);
    uint64_t power = mod_power(base, (n - 1) >> twos, n);
    if (power == 1)
        return true;
    for (int i = 1; i < twos && power != n - 1; i++)
        power = mod_multiply(power, power, n);
    return power == n - 1;
}

bool int_is_prime(uint64_t n) {
    // No composite number of 64 bits passes for all of these bases, and none of 31 bits for the first four.
    static const uint8_t bases[] = {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
    if (n < 2)
        return false;
    for (int i = 0; i < COUNT_OF(bases); i++) {
        if ((uint64_t)bases[i] * bases[i] > n)
            return true;
        if (n % bases[i] == 0)
            return false;
    }
    int needed = n <= INT32_MAX ? 4 : COUNT_OF(bases);
    for (int i = 0; i < needed; i++)
        if (!passes_miller_rabin(n, bases[i]))
            return false;
    return true;
}

// Pollard's rho with Brent's cycle search, taking one gcd for each `batch` steps. Gives n on failure.
static uint64_t rho(uint64_t n, uint64_t increment, uint64_t batch) {
    uint64_t walker = 2, product = 1;
    for (uint64_t lap = 1;; lap *= 2) {
        uint64_t anchor = walker;
        for (uint64_t step = 1; step <= lap; step++) {
            walker = mod_add(mod_multiply(walker, walker, n), increment, n);
            product = mod_multiply(product, mod_subtract(walker, anchor, n), n);
            uint64_t divisor = step % batch == 0 || step == lap ? unsigned_gcd(product, n) : 1;
            if (divisor > 1)
                return divisor;
        }
    }
}

static uint64_t proper_divisor(uint64_t composite) {
    uint64_t divisor = rho(composite, 1, 64);
    for (uint64_t increment = 1; divisor == composite; increment++)
        divisor = rho(composite, increment, 1);
    return divisor;
}

// Records the prime in its place, and returns what is left of n without it.
static uint64_t divide_out(Factorization *result, uint64_t n, uint64_t prime) {
    int at = result->count++;
    for (; at > 0 && result->factors[at - 1].prime > prime; at--)
        result->factors[at] = result->factors[at - 1];
    result->factors[at].prime = prime;
    result->factors[at].exponent = 0;
    for (; n % prime == 0; n /= prime)
        result->factors[at].exponent++;
    return n;
}

Factorization int_factor(uint64_t n) {
    Factorization result = {0};
    uint64_t trial = 2;
    for (; trial < TRIAL_DIVISOR_LIMIT && trial * trial <= n; trial += trial == 2 ? 1 : 2)
        if (n % trial == 0)
            n = divide_out(&result, n, trial);
    while (n > 1) {
        uint64_t prime = n;
        while (prime >= trial * trial && !int_is_prime(prime))
            prime = proper_divisor(prime);
        n = divide_out(&result, n, prime);
    }
    return result;
}

static bool generates(uint64_t candidate, uint64_t prime, const Factorization *order) {
    for (int i = 0; i < order->count; i++)
        if (mod_power(candidate, (prime - 1) / order->factors[i].prime, prime) == 1)
            return false;
    return true;
}

uint64_t mod_primitive_root(uint64_t prime) {
    Factorization order = int_factor(prime - 1);
    uint64_t candidate = 1;
    while (!generates(candidate, prime, &order))
        candidate++;
    return candidate;
}
