package dev.crowfoot.testkit;

import java.util.regex.Pattern;

/** The little that the strict Spanner needs to know of a statement, apart from any driver. */
final class Sql {
  private static final Pattern DML =
      Pattern.compile(
          "(?:[\\s(]++|(?:--|#)[^\\n]*+|/\\*.*?\\*/|@\\s*\\{[^}]*+\\})*+(?:insert|update|delete)\\b",
          Pattern.CASE_INSENSITIVE | Pattern.DOTALL);
  private static final Pattern DIALECT =
      Pattern.compile("option_name\\s*=\\s*'database_dialect'", Pattern.CASE_INSENSITIVE);
  private static final int BRIEF_LENGTH = 120;

  private Sql() {}

  static boolean isDml(String sql) {
    return DML.matcher(sql).lookingAt();
  }

  static boolean asksForDialect(String sql) {
    return DIALECT.matcher(sql).find();
  }

  static String brief(String sql) {
    String start = sql.length() <= BRIEF_LENGTH ? sql : sql.substring(0, BRIEF_LENGTH) + "...";
    return start.replace('\n', ' ');
  }
}
