/* What the compiler, the C library and flex define before a spec's own code. */
#define __STDC__ 1
#define __GNUC__ 12
#define __unix__ 1
#define __linux__ 1
#undef _WIN32
#undef _WIN64
#undef _MSC_VER
#undef __cplusplus
#define __attribute__(attributes)
#define __extension__
#define _Pragma(text)
#define __inline inline
#define __inline__ inline
#define __restrict
#define register

#define NULL NULL
#define EOF (-1)
#define BUFSIZ 8192
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define CHAR_BIT 8
#define CHAR_MAX 127
#define UCHAR_MAX 255
#define SHRT_MAX 32767
#define USHRT_MAX 65535
#define INT_MAX 2147483647
#define INT_MIN (-INT_MAX - 1)
#define UINT_MAX 4294967295U
#define LONG_MAX 9223372036854775807L
#define LONG_MIN (-LONG_MAX - 1)
#define ULONG_MAX 18446744073709551615UL
#define LLONG_MAX LONG_MAX
#define ULLONG_MAX ULONG_MAX
#define INT32_MAX INT_MAX
#define UINT32_MAX UINT_MAX
#define INT64_MAX LONG_MAX
#define UINT64_MAX ULONG_MAX

#define FLEX_SCANNER
#define YY_FLEX_MAJOR_VERSION 2
#define YY_FLEX_MINOR_VERSION 6
#define YY_FLEX_SUBMINOR_VERSION 4
#define YY_BUF_SIZE 16384
#define YY_NULL 0
#define YYSTATE YY_START
#define YY_NEW_FILE yyrestart(yyin)
/* This has the precedence that flex gives it, so `BEGIN A` needs no parentheses. */
#define BEGIN yy_start = 1 + 2 *
