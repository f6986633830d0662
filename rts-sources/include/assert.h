/* A failed assertion is an exception, whose name is the condition. As C asks, this header has no guard. */

#undef assert

#ifdef NDEBUG
#define assert(condition) ((void)0)
#else
void __assert_failed(const char *, const char *, int) __asm__("rts_raise_at") __attribute__((__noreturn__));
#define assert(condition) \
  ((condition) ? (void)0 : __assert_failed("assertion failed (" #condition ")", __FILE__, __LINE__))
#endif

#define static_assert _Static_assert
