package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.Column;
import dev.crowfoot.Dialect;
import dev.crowfoot.Rows;
import dev.crowfoot.StatementKind;
import dev.crowfoot.Type;
import dev.crowfoot.internal.sql.Lexer;
import dev.crowfoot.internal.sql.ParsedSql;
import dev.crowfoot.jdbc.internal.base.SqlErrors;
import dev.crowfoot.jdbc.internal.data.JdbcResultSet;
import dev.crowfoot.jdbc.internal.data.ResultContext;
import dev.crowfoot.jdbc.internal.data.ResultOwner;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The columns that a caller wants back from DML. They are asked for with a returning clause. */
final class GeneratedKeys {
  static final GeneratedKeys NONE = new GeneratedKeys(List.of(), new int[0]);
  private static final GeneratedKeys ALL = new GeneratedKeys(List.of("*"), new int[0]);

  private final List<String> names;

  /** If there are any, the returned columns to keep, from 1. */
  private final int[] positions;

  private GeneratedKeys(List<String> names, int[] positions) {
    this.names = names;
    this.positions = positions;
  }

  static GeneratedKeys of(int flag) throws SQLException {
    return switch (flag) {
      case Statement.RETURN_GENERATED_KEYS -> ALL;
      case Statement.NO_GENERATED_KEYS -> NONE;
      default -> throw SqlErrors.invalid("Unknown flag " + flag + " for generated keys");
    };
  }

  static GeneratedKeys of(int @Nullable [] positions) {
    return positions == null || positions.length == 0
        ? NONE
        : new GeneratedKeys(ALL.names, positions.clone());
  }

  static GeneratedKeys of(String @Nullable [] names) throws SQLException {
    if (names == null) {
      return NONE;
    }
    for (String name : names) {
      SqlErrors.checkNotNull(name, "name of a generated key");
    }
    return new GeneratedKeys(List.of(names), NONE.positions);
  }

  /** Returns whether the rows that this statement returns are the keys. */
  boolean applyTo(ParsedSql sql) {
    return !names.isEmpty()
        && (sql.kind() == StatementKind.DML || sql.kind() == StatementKind.DML_RETURNING);
  }

  /** Returns the SQL to run. DML that has a returning clause of its own is left alone. */
  String sql(ParsedSql sql, Dialect dialect) {
    if (names.isEmpty() || sql.kind() != StatementKind.DML) {
      return sql.text();
    }
    String keyword = dialect == Dialect.POSTGRESQL ? "\nRETURNING " : "\nTHEN RETURN ";
    StringJoiner clause = new StringJoiner(", ", keyword, "");
    for (String name : names) {
      clause.add(name.equals("*") ? name : Quoting.identifier(name, dialect));
    }
    return withoutSemicolon(sql.text(), dialect) + clause;
  }

  private static String withoutSemicolon(String sql, Dialect dialect) {
    int semicolon = -1;
    Lexer lexer = new Lexer(sql, dialect);
    while (lexer.next()) {
      semicolon = lexer.is(';') ? lexer.start() : -1;
    }
    return semicolon < 0 ? sql : sql.substring(0, semicolon);
  }

  /**
   * Copies the keys, so that they outlive a commit. The statement has run by now, so a position
   * that the table lacks is left out: an error would suggest that nothing was written.
   */
  JdbcResultSet collect(Rows returned, ResultContext context, ResultOwner owner)
      throws SQLException {
    try (returned) {
      List<Column> all = returned.columns();
      int[] kept =
          positions.length == 0
              ? IntStream.range(0, all.size()).toArray()
              : IntStream.of(positions)
                  .map(p -> p - 1)
                  .filter(i -> i >= 0 && i < all.size())
                  .toArray();
      if (kept.length == 0) {
        return empty(context, owner);
      }
      List<List<?>> rows = new ArrayList<>();
      while (returned.next()) {
        rows.add(IntStream.of(kept).mapToObj(returned::get).toList());
      }
      return JdbcResultSet.of(IntStream.of(kept).mapToObj(all::get).toList(), rows, context, owner);
    }
  }

  static JdbcResultSet empty(ResultContext context, ResultOwner owner) throws SQLException {
    List<Column> columns =
        List.of(new Column("COLUMN_NAME", Type.STRING), new Column("VALUE", Type.INT64));
    return JdbcResultSet.of(columns, List.of(), context, owner);
  }
}
