//! Random code with pointers that alias. It all has one meaning in C, but the import may list some.
//!
//! Each piece has a line of its own, which ends in [`MARK`], so that it can be taken out if it is
//! listed. Every buffer has at least six bytes and ends in a NUL, and no pointer goes past the sixth.

use fastrand::Rng;

pub const MARK: &str = "/* may be listed */";

pub const VARIABLES: &str = r#"char left[32] = "abcabc", right[32] = "cabcab", *heap;
struct { char *name; } holder = { "holder" };
const char *list[2] = { "first", "second" };
"#;

/// Each helper's name is in all the lines that need it.
const HELPERS: [&str; 10] = [
    "char *held_pointer = left;",
    "static void keep_in_held_pointer(char *text) { held_pointer = text; }",
    "static char *skip_one(char *text) { return text + 1; }",
    "static char *as_it_is(char *text) { return text; }",
    "static char *fresh_copy(const char *text) { char *all = calloc(64, 1); strncpy(all, text, 8); return all; }",
    "static char *shared_copy(const char *text) { static char all[32]; memmove(all, text, 2); return all; }",
    "static void make_upper(char *text) { text[0] = toupper((byte) text[0]); }",
    "static void scribble_left(void) { left[1] = left[1] == '#' ? '$' : '#'; }",
    "static void show_later(const char *text) { right[0] = right[0] == '#' ? '$' : '#'; printf(\"%.6s\", text); }",
    "static int byte_near(const char *text, int offset) { return text[offset]; }",
];

pub fn helpers() -> String {
    HELPERS.map(|helper| format!("{helper} {MARK}\n")).concat()
}

/// Returns the spec without a line that is marked, and without the lines that need what it defines.
pub fn without_line(spec: &str, line: &str) -> String {
    let is_helper = HELPERS.iter().any(|helper| line.starts_with(helper));
    let head = line.split(['(', '=']).next().unwrap().trim();
    let needed = if is_helper { head.rsplit([' ', '*']).next().unwrap() } else { line };
    spec.lines().filter(|other| !other.contains(needed)).map(|line| format!("{line}\n")).collect()
}

pub struct Writer<'a> {
    pub rng: &'a mut Rng,
    /// The buffers that this program uses. With few of them, its pointers often alias.
    pub buffers: Vec<&'static str>,
}

impl<'a> Writer<'a> {
    pub fn new(rng: &'a mut Rng) -> Writer<'a> {
        let buffers = rng.choose_multiple(["left", "right", "yytext", "heap", "own"], 2);
        Writer { rng, buffers }
    }

    /// A pointer that is at most three bytes into its buffer.
    fn pointer(&mut self, locals: &[&str]) -> String {
        let buffer = self.rng.choice(&self.buffers).unwrap();
        let other = self.rng.choice(locals).unwrap_or(buffer);
        match self.rng.u8(..14) {
            0 | 1 => format!("{buffer} + {}", self.rng.u8(1..4)),
            2 => format!("skip_one({buffer})"),
            3 => format!("as_it_is({other})"),
            4 => format!("fresh_copy({other})"),
            5 => format!("shared_copy({other})"),
            6 => format!("(yytext[1] & 1 ? {other} : {buffer} + 1)"),
            7 => "held_pointer".into(),
            8..11 => other.to_string(),
            _ => buffer.to_string(),
        }
    }

    fn operation(&mut self, locals: &[&str]) -> String {
        let pointer = self.pointer(locals);
        let buffer = self.rng.choice(&self.buffers).unwrap();
        let index = self.rng.u8(..3);
        match self.rng.u8(..18) {
            0..3 => format!("({pointer})[{index}] = 'A' + steps++ % 26u;"),
            3 => format!("{buffer}[{}] = 0;", index + 3),
            4 => format!("memcpy({buffer}, \"xyzabc\", 6);"),
            5 => format!("held_pointer = {pointer};"),
            6 => format!("keep_in_held_pointer({pointer});"),
            7 => format!("make_upper({pointer});"),
            8 => "scribble_left();".into(),
            9 => format!("show_later({pointer});"),
            10 => format!("printf(\"%d\", byte_near({buffer} + 2, {}));", self.rng.i8(-2..3)),
            11 => format!("if (yyleng > 6) yyless({});", self.rng.u8(6..8)),
            12 => format!("holder.name = {pointer};"),
            13 => format!("list[1] = {pointer};"),
            14 => "heap = calloc(32, 1); strcpy(heap, \"bcabca\");".into(),
            15 => format!(
                "{{ char *found = strchr({buffer}, 'b'); {buffer}[4] = 'a' + steps++ % 3u; if (found) printf(\"%.2s\", found); }}"
            ),
            _ => format!("printf(\"%.3s%.3s%.3s\", {pointer}, holder.name, list[1]);"),
        }
    }

    /// A block with two pointers, which it prints when it has done some things.
    pub fn line(&mut self, [first, second]: [&str; 2]) -> String {
        let mut line = String::from("{ ");
        if self.buffers.contains(&"own") {
            line += "char *own = calloc(32, 1); strcpy(own, \"cbacba\"); ";
        }
        if self.buffers.contains(&"heap") {
            line += "if (!heap) { heap = calloc(32, 1); strcpy(heap, \"acbacb\"); } ";
        }
        line += &format!("char *{first} = {}; ", self.pointer(&[]));
        line += &format!("char *{second} = {}; ", self.pointer(&[first]));
        let is_token = self.rng.u8(..6) == 0;
        if is_token {
            line += &format!("yylval.text = {}; ", self.pointer(&[first, second]));
        }
        for _ in 0..self.rng.u8(1..3) {
            line += &format!("{} ", self.operation(&[first, second]));
        }
        if self.rng.u8(..4) > 0 {
            line += &format!("printf(\"[%.3s %.3s]\", {first}, {second}); ");
        }
        format!("{line}{}}} {MARK}", if is_token { "if (yytext[2] & 1) return WORD; " } else { "" })
    }
}
