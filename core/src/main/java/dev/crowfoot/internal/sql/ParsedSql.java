package dev.crowfoot.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.crowfoot.Dialect;
import dev.crowfoot.Option;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.wire.Utf8;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the driver knows about one statement's text. Immutable, and shared between threads. */
public final class ParsedSql {
  private final String text;
  private final StatementKind kind;
  private final String unbound;
  private final String bound;
  private final List<String> parameterNames;
  private final List<Option<?>> hints;
  private final @Nullable ClientStatement client;
  private final boolean readsSystemSchema;
  private final boolean createsDatabase;
  private final @Nullable String droppedDatabase;
  private volatile byte @Nullable [] unboundUtf8;
  private volatile byte @Nullable [] boundUtf8;

  /** The findings of {@link SqlParser}. */
  static final class Parts {
    StatementKind kind = StatementKind.QUERY;
    String unbound = "";
    @Nullable String bound;
    List<String> parameterNames = List.of();
    List<Option<?>> hints = List.of();
    @Nullable ClientStatement client;
    boolean readsSystemSchema;
    boolean createsDatabase;
    @Nullable String droppedDatabase;
  }

  ParsedSql(String text, Parts parts) {
    this.text = text;
    kind = parts.kind;
    unbound = parts.unbound;
    bound = parts.bound == null ? parts.unbound : parts.bound;
    parameterNames = parts.parameterNames;
    hints = parts.hints;
    client = parts.client;
    readsSystemSchema = parts.readsSystemSchema;
    createsDatabase = parts.createsDatabase;
    droppedDatabase = parts.droppedDatabase;
  }

  /**
   * Returns whether text, however malformed, may be meant to keep the statements behind it out of
   * autocommit: it starts with BEGIN or START, or sets AUTOCOMMIT to anything but TRUE.
   */
  public static boolean opensUnit(String sql, Dialect dialect) {
    Lexer lexer = new Lexer(sql, dialect);
    do {
      lexer.next();
    } while (lexer.kind() == Lexer.Kind.HINT);
    if (!lexer.is("SET")) {
      return lexer.is("BEGIN") || lexer.is("START");
    }
    boolean named = false;
    while (lexer.next()) {
      if (lexer.is("TRUE")) {
        return false;
      }
      named |= lexer.is("AUTOCOMMIT");
    }
    return named;
  }

  public StatementKind kind() {
    return kind;
  }

  /** Returns the statement as written. */
  public String text() {
    return text;
  }

  public boolean returnsRows() {
    return client == null
        ? kind == StatementKind.QUERY || kind == StatementKind.DML_RETURNING
        : client.returnsRows();
  }

  /**
   * Returns the statement as it is sent: without the driver's hints, and for DDL without comments
   * and the final semicolon.
   *
   * @param withValues whether values are bound, so that each {@code ?} is a parameter
   */
  public String sql(boolean withValues) {
    return withValues ? bound : unbound;
  }

  /** Returns {@link #sql} as UTF-8. The array is shared: do not change it. */
  public byte[] utf8(boolean withValues) {
    byte[] encoded = withValues ? boundUtf8 : unboundUtf8;
    if (encoded == null) {
      encoded = Utf8.checked(sql(withValues)).getBytes(UTF_8);
      if (withValues) {
        boundUtf8 = encoded;
      } else {
        unboundUtf8 = encoded;
      }
    }
    return encoded;
  }

  /** Returns the request's keys in positional order: p1, p2... or each distinct name. */
  public List<String> parameterNames() {
    return parameterNames;
  }

  /** Returns the tag and priority that leading hints gave. */
  public List<Option<?>> hints() {
    return hints;
  }

  /** Returns what to do, if the kind is {@link StatementKind#CLIENT}. */
  public @Nullable ClientStatement client() {
    return client;
  }

  /** Returns whether it names a table of INFORMATION_SCHEMA, SPANNER_SYS or PG_CATALOG. */
  public boolean readsSystemSchema() {
    return readsSystemSchema;
  }

  public boolean createsDatabase() {
    return createsDatabase;
  }

  /** Returns the id in {@code DROP DATABASE id}. */
  public @Nullable String droppedDatabase() {
    return droppedDatabase;
  }
}
