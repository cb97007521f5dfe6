package dev.crowfoot.internal.sql;

import dev.crowfoot.Dialect;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.error.Errors;
import dev.crowfoot.internal.sql.Lexer.Kind;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Classifies one statement and prepares the text to send, in one pass over its tokens. */
final class SqlParser {
  private static final List<String> DDL =
      List.of("CREATE", "ALTER", "DROP", "RENAME", "GRANT", "REVOKE", "ANALYZE");
  private static final List<String> SYSTEM_SCHEMAS =
      List.of("INFORMATION_SCHEMA", "SPANNER_SYS", "PG_CATALOG");

  /** What the token before the current one was, as far as it matters. */
  private enum Previous {
    OTHER,
    DOT,
    AS,
    THEN,
    FROM,
    SYSTEM_SCHEMA,
    CLOSING_BRACKET
  }

  private final String text;
  private final Dialect dialect;
  private final Lexer lexer;
  private final DriverHints hints;
  private final ParsedSql.Parts parts = new ParsedSql.Parts();
  private int depth;
  private int caseDepth;
  private boolean inWith;

  private SqlParser(String text, Dialect dialect) {
    this.text = text;
    this.dialect = dialect;
    this.lexer = new Lexer(text, dialect);
    this.hints = new DriverHints(text, dialect);
  }

  static ParsedSql parse(String text, Dialect dialect) {
    return new SqlParser(text, dialect).statement(false);
  }

  /** Parses the statement behind EXPLAIN or PARTITION, which cannot wrap another in turn. */
  static ParsedSql parseWrapped(String text, Dialect dialect) {
    return new SqlParser(text, dialect).statement(true);
  }

  private ParsedSql statement(boolean wrapped) {
    while (lexer.next() && lexer.kind() == Kind.HINT) {
      hints.read(lexer.start(), lexer.end());
    }
    parts.hints = hints.options();
    int first = lexer.start();
    if (ClientParser.starts(lexer)) {
      if (wrapped) {
        throw Errors.invalid("A client-side statement cannot be explained or partitioned");
      }
      parts.unbound = text;
      if (new ClientParser(text, dialect, lexer).parse(parts)) {
        return new ParsedSql(text, parts);
      }
      lexer.moveTo(first);
      lexer.next();
    }
    if (isAny(DDL)) {
      ddl();
    } else {
      queryOrDml();
    }
    return new ParsedSql(text, parts);
  }

  private void queryOrDml() {
    String head = hints.textBefore(lexer.start());
    parts.unbound = hints.isEmpty() ? text : head.concat(text.substring(lexer.start()));
    Parameters parameters = new Parameters(text, dialect, head, lexer.start());
    while (lexer.is('(') || lexer.kind() == Kind.HINT) {
      lexer.next();
    }
    inWith = lexer.is("WITH");
    parts.kind = isDml() ? StatementKind.DML : StatementKind.QUERY;
    Previous previous = Previous.OTHER;
    for (Kind kind = lexer.kind(); kind != Kind.END; kind = lexer.kind()) {
      if (kind == Kind.WORD) {
        previous = previous == Previous.DOT ? Previous.OTHER : word(previous);
      } else if (kind == Kind.SYMBOL) {
        previous = symbol(previous);
      } else if (kind == Kind.QUOTED_NAME) {
        previous = previous == Previous.FROM ? quotedTable() : Previous.OTHER;
      } else if (kind != Kind.HINT) {
        parameters.accept(lexer);
        previous = Previous.OTHER;
      }
      lexer.next();
    }
    parts.bound = parameters.rewritten();
    parts.parameterNames = parameters.names();
  }

  private Previous word(Previous previous) {
    if (inWith && depth == 0 && previous == Previous.CLOSING_BRACKET && !lexer.is("AS")) {
      inWith = false;
      parts.kind = isDml() ? StatementKind.DML : StatementKind.QUERY;
    }
    if (lexer.is("FROM") || lexer.is("JOIN")) {
      return Previous.FROM;
    }
    if (previous == Previous.FROM && isAny(SYSTEM_SCHEMAS)) {
      return Previous.SYSTEM_SCHEMA;
    }
    return parts.kind == StatementKind.DML && depth == 0 ? wordOfDml(previous) : Previous.OTHER;
  }

  private Previous wordOfDml(Previous previous) {
    if (dialect == Dialect.POSTGRESQL) {
      if (previous != Previous.AS && lexer.is("RETURNING")) {
        parts.kind = StatementKind.DML_RETURNING;
      }
      return lexer.is("AS") ? Previous.AS : Previous.OTHER;
    }
    // RETURN is not reserved, so after the THEN of a CASE it is a column.
    if (lexer.is("CASE")) {
      caseDepth++;
    } else if (caseDepth > 0 && lexer.is("END")) {
      caseDepth--;
    } else if (previous == Previous.THEN && lexer.is("RETURN")) {
      parts.kind = StatementKind.DML_RETURNING;
    }
    return caseDepth == 0 && lexer.is("THEN") ? Previous.THEN : Previous.OTHER;
  }

  private Previous symbol(Previous previous) {
    if (lexer.is('.')) {
      parts.readsSystemSchema |= previous == Previous.SYSTEM_SCHEMA;
      // The point in "1. THEN RETURN" belongs to the number.
      return endsNumber() ? Previous.OTHER : Previous.DOT;
    }
    if (lexer.is('(')) {
      inWith &= depth > 0 || previous != Previous.CLOSING_BRACKET;
      depth++;
    } else if (lexer.is(')')) {
      depth = Math.max(0, depth - 1);
      return Previous.CLOSING_BRACKET;
    }
    return Previous.OTHER;
  }

  private boolean endsNumber() {
    int from = lexer.start();
    while (from > 0 && text.charAt(from - 1) >= '0' && text.charAt(from - 1) <= '9') {
      from--;
    }
    return from < lexer.start() && (from == 0 || !Lexer.isWordPart(text.charAt(from - 1)));
  }

  private Previous quotedTable() {
    String name = lexer.value().toUpperCase(Locale.ROOT);
    int dot = name.indexOf('.');
    if (dot >= 0 && dialect != Dialect.POSTGRESQL) {
      parts.readsSystemSchema |= SYSTEM_SCHEMAS.contains(name.substring(0, dot));
    }
    return SYSTEM_SCHEMAS.contains(name) ? Previous.SYSTEM_SCHEMA : Previous.OTHER;
  }

  /** Drops comments and the final semicolon, which the admin API does not take. */
  private void ddl() {
    parts.kind = StatementKind.DDL;
    int first = lexer.start();
    StringBuilder out = new StringBuilder(text.length() - first);
    int copied = first;
    int length = 0;
    do {
      Kind kind = lexer.kind();
      if (kind == Kind.COMMENT) {
        out.append(text, copied, lexer.start()).append(' ');
        copied = lexer.end();
      } else if (kind != Kind.SPACE && !lexer.is(';')) {
        length = out.length() + lexer.end() - copied;
      }
    } while (lexer.nextRaw());
    parts.unbound = out.append(text, copied, text.length()).substring(0, length);

    lexer.moveTo(first);
    lexer.next();
    boolean create = lexer.is("CREATE");
    boolean drop = lexer.is("DROP");
    if (lexer.next() && lexer.is("DATABASE")) {
      parts.createsDatabase = create;
      parts.droppedDatabase = drop ? databaseId() : null;
    }
  }

  /** Returns the rest if it is one id and nothing else. Anything else is the server's to refuse. */
  private @Nullable String databaseId() {
    StringBuilder id = new StringBuilder();
    lexer.next();
    if (lexer.kind() == Kind.QUOTED_NAME) {
      id.append(lexer.value());
      lexer.next();
    } else {
      int end = lexer.start();
      while (lexer.start() == end
          && (lexer.kind() == Kind.WORD || lexer.kind() == Kind.NUMBER || lexer.is('-'))) {
        id.append(lexer.value());
        end = lexer.end();
        lexer.next();
      }
    }
    while (lexer.is(';')) {
      lexer.next();
    }
    for (int i = 0; i < id.length(); i++) {
      char c = id.charAt(i);
      if (c >= 0x80 || (c != '-' && !Lexer.isWordPart(c))) {
        return null;
      }
    }
    return lexer.kind() == Kind.END && !id.isEmpty() ? id.toString() : null;
  }

  private boolean isDml() {
    return lexer.is("INSERT") || lexer.is("UPDATE") || lexer.is("DELETE");
  }

  private boolean isAny(List<String> keywords) {
    for (int i = 0; i < keywords.size(); i++) {
      if (lexer.is(keywords.get(i))) {
        return true;
      }
    }
    return false;
  }
}
