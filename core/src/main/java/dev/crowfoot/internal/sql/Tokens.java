package dev.crowfoot.internal.sql;

import dev.crowfoot.SpannerException;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.Lexer.Kind;

/** Steps through a client-side statement. Its errors give the right form, and never the input. */
final class Tokens {
  private static final int MAX_NAME_LENGTH = 1024;

  final Lexer lexer;
  private String form = "";

  Tokens(Lexer lexer) {
    this.lexer = lexer;
  }

  /** Names the form that the rest of the statement must have. */
  void expectForm(String syntax) {
    form = syntax;
  }

  /** Moves on. A hint means nothing in these statements, and is passed like a comment. */
  void advance() {
    do {
      lexer.next();
    } while (lexer.kind() == Kind.HINT);
  }

  boolean take(String keyword) {
    return advanceIf(lexer.is(keyword));
  }

  boolean take(char symbol) {
    return advanceIf(lexer.is(symbol));
  }

  /** Takes both words or neither. */
  boolean take(String first, String second) {
    int mark = lexer.start();
    if (!take(first)) {
      return false;
    }
    if (take(second)) {
      return true;
    }
    rewind(mark);
    return false;
  }

  /** Takes a word only if a name follows, since otherwise the word is itself the name. */
  boolean takeBeforeName(String keyword) {
    int mark = lexer.start();
    if (!take(keyword)) {
      return false;
    }
    if (atName()) {
      return true;
    }
    rewind(mark);
    return false;
  }

  void expect(String keyword) {
    if (!take(keyword)) {
      throw malformed();
    }
  }

  boolean atName() {
    return lexer.kind() == Kind.WORD || lexer.kind() == Kind.QUOTED_NAME;
  }

  String name() {
    if (!atName()) {
      throw malformed();
    }
    return takeValue();
  }

  /** Reads a name such as {@code spanner.readonly}. */
  String dottedName() {
    StringBuilder name = new StringBuilder(name());
    while (name.length() < MAX_NAME_LENGTH && take('.')) {
      name.append('.').append(name());
    }
    return name.toString();
  }

  String takeValue() {
    String value = lexer.value();
    advance();
    return value;
  }

  boolean atEnd() {
    return lexer.kind() == Kind.END || lexer.is(';');
  }

  /** Checks that nothing but semicolons and comments is left. */
  void expectEnd() {
    if (!atEnd()) {
      throw malformed();
    }
    while (lexer.is(';')) {
      advance();
    }
    if (lexer.kind() != Kind.END) {
      throw Errors.invalid("Text follows the statement's semicolon. Run one statement at a time");
    }
  }

  void rewind(int mark) {
    lexer.moveTo(mark);
    lexer.next();
  }

  SpannerException malformed() {
    return Errors.invalid("Malformed statement. Expected " + form);
  }

  private boolean advanceIf(boolean matches) {
    if (matches) {
      advance();
    }
    return matches;
  }
}
