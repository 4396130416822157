//! The grammar of PL/0, by recursive descent. After a mistake it goes on at the next statement.

use crate::cursor::Cursor;
use crate::lexer::Kind;

pub fn program(cursor: &mut Cursor) {
    cursor.node(Kind::Block, block);
    cursor.expect(Kind::Period);
    if !cursor.eat(Kind::EndOfInput) {
        skip_until(cursor, &[]);
    }
}

/// Reports the next token, and puts all up to one of `stops` into a node for errors.
fn skip_until(cursor: &mut Cursor, stops: &[Kind]) {
    cursor.report();
    cursor.node(Kind::Error, |cursor| {
        while cursor.peek() != Kind::EndOfInput && !stops.contains(&cursor.peek()) {
            cursor.advance();
        }
    });
}

fn block(cursor: &mut Cursor) {
    if cursor.peek() == Kind::Const {
        cursor.node(Kind::Constants, |cursor| {
            declarations(cursor, &[Kind::Name, Kind::Equals, Kind::Number])
        });
    }
    if cursor.peek() == Kind::Var {
        cursor.node(Kind::Variables, |cursor| declarations(cursor, &[Kind::Name]));
    }
    while cursor.peek() == Kind::Procedure {
        cursor.node(Kind::Routine, |cursor| {
            cursor.advance();
            cursor.expect(Kind::Name);
            cursor.expect(Kind::Semicolon);
            cursor.node(Kind::Block, block);
            cursor.expect(Kind::Semicolon);
        });
    }
    statement(cursor);
}

/// Reads a keyword and a list, each of whose items has these tokens.
fn declarations(cursor: &mut Cursor, item: &[Kind]) {
    cursor.advance();
    loop {
        item.iter().for_each(|&kind| cursor.expect(kind));
        if !cursor.eat(Kind::Comma) {
            return cursor.expect(Kind::Semicolon);
        }
    }
}

/// A statement can be empty.
fn statement(cursor: &mut Cursor) {
    let (kind, parse_rest): (Kind, fn(&mut Cursor)) = match cursor.peek() {
        Kind::Name => (Kind::Assignment, |cursor| {
            cursor.expect(Kind::Becomes);
            expression(cursor);
        }),
        Kind::Call => (Kind::CallStatement, |cursor| cursor.expect(Kind::Name)),
        Kind::Question => (Kind::Read, |cursor| cursor.expect(Kind::Name)),
        Kind::Exclamation => (Kind::Write, expression),
        Kind::Begin => (Kind::Compound, statements),
        Kind::If => (Kind::IfStatement, |cursor| guarded_statement(cursor, Kind::Then)),
        Kind::While => (Kind::WhileStatement, |cursor| guarded_statement(cursor, Kind::Do)),
        _ => return cursor.could_be("a statement"),
    };
    cursor.node(kind, |cursor| {
        cursor.advance();
        parse_rest(cursor);
    });
}

fn statements(cursor: &mut Cursor) {
    loop {
        statement(cursor);
        if cursor.eat(Kind::Semicolon) {
            continue;
        }
        if cursor.eat(Kind::End) {
            return;
        }
        if matches!(cursor.peek(), Kind::Period | Kind::EndOfInput) {
            return cursor.report();
        }
        skip_until(cursor, &[Kind::Semicolon, Kind::End, Kind::Period]);
    }
}

fn guarded_statement(cursor: &mut Cursor, keyword: Kind) {
    cursor.node(Kind::Condition, |cursor| {
        if !cursor.eat(Kind::Odd) {
            expression(cursor);
            if !cursor.eat(Kind::Equals) {
                cursor.expect(Kind::Comparison);
            }
        }
        expression(cursor);
    });
    cursor.expect(keyword);
    statement(cursor);
}

fn expression(cursor: &mut Cursor) {
    let start = cursor.checkpoint();
    if cursor.peek() != Kind::Sign {
        term(cursor);
    }
    if cursor.peek() == Kind::Sign {
        cursor.node_from(start, Kind::Sum, |cursor| operands(cursor, Kind::Sign, term));
    }
}

fn term(cursor: &mut Cursor) {
    let start = cursor.checkpoint();
    factor(cursor);
    if cursor.peek() == Kind::Multiplier {
        cursor.node_from(start, Kind::Product, |cursor| operands(cursor, Kind::Multiplier, factor));
    }
}

fn operands(cursor: &mut Cursor, operator: Kind, operand: fn(&mut Cursor)) {
    while cursor.peek() == operator {
        cursor.advance();
        operand(cursor);
    }
}

fn factor(cursor: &mut Cursor) {
    if cursor.peek() == Kind::LeftParen {
        cursor.node(Kind::Parenthesised, |cursor| {
            cursor.advance();
            expression(cursor);
            cursor.expect(Kind::RightParen);
        });
    } else if !cursor.eat(Kind::Name) && !cursor.eat(Kind::Number) {
        cursor.could_be(Kind::LeftParen);
        cursor.report();
    }
}
