/* The formats of src/bin/captures.rs, with re2c's tags. A NUL ends the input. */
#include "consumer.h"

#define FIELD(name) if (name##0) add(out, 0, (uint64_t)name##0, (uint64_t)name##1);

/*!re2c
    re2c:define:YYCTYPE = "unsigned char";
    re2c:yyfill:enable = 0;
    re2c:tags = 1;
    word = [^ \n\x00]+;
    quoted = [^"\n\x00]*;
    digit = [0-9];
*/

void re2c_syslog(const unsigned char *YYCURSOR, digest *result) {
    digest sum = {0}, *out = &sum;
    const unsigned char *YYMARKER, *month0, *month1, *day0, *day1, *hour0, *hour1, *minute0, *minute1,
        *second0, *second1, *host0, *host1, *program0, *program1, *pid0, *pid1, *message0, *message1;
    /*!stags:re2c:syslog format = 'const unsigned char *@@;'; */
    for (;;) {
    /*!local:re2c:syslog
        @month0 [A-Z][a-z]{2} @month1 " "+ @day0 digit+ @day1 " "
        @hour0 digit{2} @hour1 ":" @minute0 digit{2} @minute1 ":" @second0 digit{2} @second1 " "
        @host0 word @host1 " " @program0 [^ :[\n\x00]+ @program1 ("[" @pid0 digit+ @pid1 "]")? ": "
        @message0 [^\n\x00]* @message1 "\n" {
            FIELD(month) FIELD(day) FIELD(hour) FIELD(minute) FIELD(second)
            FIELD(host) FIELD(program) FIELD(pid) FIELD(message)
            continue;
        }
        * { *result = sum; return; }
    */
    }
}

void re2c_access(const unsigned char *YYCURSOR, digest *result) {
    digest sum = {0}, *out = &sum;
    const unsigned char *YYMARKER, *client0, *client1, *identity0, *identity1, *user0, *user1, *time0, *time1,
        *request0, *request1, *status0, *status1, *size0, *size1, *referer0, *referer1, *agent0, *agent1;
    /*!stags:re2c:access format = 'const unsigned char *@@;'; */
    for (;;) {
    /*!local:re2c:access
        @client0 word @client1 " " @identity0 word @identity1 " " @user0 word @user1
        " [" @time0 [^\]\n\x00]+ @time1 "] \"" @request0 quoted @request1 "\" "
        @status0 digit{3} @status1 " " @size0 (digit+ | "-") @size1
        (" \"" @referer0 quoted @referer1 "\" \"" @agent0 quoted @agent1 "\"")? "\n" {
            FIELD(client) FIELD(identity) FIELD(user) FIELD(time) FIELD(request)
            FIELD(status) FIELD(size) FIELD(referer) FIELD(agent)
            continue;
        }
        * { *result = sum; return; }
    */
    }
}

void re2c_ambiguous(const unsigned char *YYCURSOR, digest *result) {
    digest sum = {0}, *out = &sum;
    const unsigned char *YYMARKER, *before0, *before1, *a0, *a1, *b0, *b1, *c0, *c1, *d0, *d1, *port0, *port1,
        *after0, *after1;
    /*!stags:re2c:ambiguous format = 'const unsigned char *@@;'; */
    for (;;) {
    /*!local:re2c:ambiguous
        @before0 [^\n\x00]* @before1 [^0-9.\n\x00] @a0 digit+ @a1 "." @b0 digit+ @b1 "." @c0 digit+ @c1 "."
        @d0 digit+ @d1 (" port " @port0 digit+ @port1)? @after0 [^\n\x00]* @after1 "\n" {
            FIELD(before) FIELD(a) FIELD(b) FIELD(c) FIELD(d) FIELD(port) FIELD(after)
            continue;
        }
        * { *result = sum; return; }
    */
    }
}
