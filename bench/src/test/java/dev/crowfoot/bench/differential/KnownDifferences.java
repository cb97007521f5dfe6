package dev.crowfoot.bench.differential;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The differences that are meant. Each topic is a row of a table in docs/migrating.md. */
final class KnownDifferences {
  private static final String ANY = ".*";
  private static final String FAILS = Probe.FAILS + ".*";
  private static final String WORKS = "(?!" + Probe.FAILS + ").*";

  private static final List<Rule> RULES =
      List.of(
          rule("More conversions", "[gs]et\\w+(\\(.*\\))? .*in .*", FAILS, WORKS),
          rule("Errors", "[gs]et\\w+ of .*", "fails unchecked", "fails (3|11)"),
          rule("Errors", "[gs]etObject\\(.*", "fails unchecked", "fails (3|11)"),
          rule("Errors", "get(Ref|RowId|SQLXML) .*", "fails 0", "fails 12"),
          rule(
              "Errors",
              "[gs]et.* of (PG_NUMERIC|FLOAT|NUMERIC|STRING|Double|BigDecimal).*",
              "fails 3",
              "fails 11"),
          rule(
              "NaN and overflow",
              "[gs]et.* (NaN|-Infinity|1.0E300) .*",
              ".*( 0|\"0\"|922337203685477580.)'?",
              "fails 11"),
          rule("Booleans", "getBoolean of STRING #\\d+ 1 .*", "Boolean false", "Boolean true"),
          rule("Booleans", "setObject\\(BIT\\) of .* (1E-10|NaN|0.1) .*", ".*false'", ".*true'"),
          rule("Text of values", "get.* of NUMERIC #\\d+ 0.000000001 .*", "'1E-9'|byte.*", WORKS),
          rule("Text of values", "getBigDecimal of FLOAT32 .*", ANY, "BigDecimal 0.1"),
          rule(
              "The class asked for",
              "getObject\\((Byte|Short|Double)\\) of (BOOL|FLOAT32) .*",
              "(Integer|Float) .*",
              WORKS),
          rule(
              "Timestamps before 1970",
              ".* of (TIMESTAMP #\\d+ 1969|Timestamp -500).*",
              WORKS,
              ".*9:59\\.(500|999999999).*"),
          rule(
              "Dates from timestamps",
              "getDate(\\(Calendar\\))? of TIMESTAMP #.*",
              WORKS,
              "Date .*:00Z"),
          rule(
              "Calendars",
              "getTime\\(Calendar\\) of TIMESTAMP #.*|setDate\\(Calendar\\) .*",
              WORKS,
              WORKS),
          rule(
              "Calendars", "getTimestamp\\(Calendar\\) of STRING .*Z in .*", WORKS, ".*T10:11:12Z"),
          rule(
              "JSON and UUID",
              "set\\w+\\((JSONB?|100011|200011|-31061)\\) .*",
              ".*code: JSON.*",
              ".*code: JSON.*"),
          rule("JSON and UUID", "setNull\\(100017\\) .*", WORKS, ".*code: UUID.*"),
          rule("`getUnicodeStream`", "getUnicodeStream .*", WORKS, WORKS),
          rule("Update count", "execute of (DDL|SET)", ".*Integer -2.*", ".*Integer 0.*"),
          rule(
              "`executeUpdate`",
              "executeUpdate of (DML with rows|missing table)",
              FAILS,
              "Integer 1|fails 3"),
          rule("Generated keys", "keys by position", ANY, ".*id=Long 4.*"),
          rule("Limits", "setMaxRows", ANY, ".*Integer 1.*"),
          rule("Parameters", "parameter past the last", WORKS, "fails 3"),
          rule("Results after a commit", "next after commit", WORKS, "fails 9"),
          rule("Savepoints", "work after a savepoint|show SAVEPOINT_SUPPORT", ANY, WORKS),
          rule("`SHOW`", "show MAX_COMMIT_DELAY", WORKS, ".*SPANNER\\..*"),
          rule(
              "Driver",
              "meta.get(Driver\\w+|JDBCMinorVersion)|getClientInfoProperties.DESCRIPTION .*",
              WORKS,
              WORKS),
          rule(
              "Features",
              "meta.(supports(GetGeneratedKeys|Savepoints|LikeEscapeClause)|generatedKeyAlwaysReturned)",
              WORKS,
              WORKS),
          rule("Word lists", "meta.get(\\w+Functions|SQLKeywords)", WORKS, WORKS),
          rule(
              "PostgreSQL names",
              "meta.(getIdentifierQuoteString|nullsAreSorted(High|Low)|storesMixedCaseIdentifiers|supportsMixedCaseQuotedIdentifiers)",
              WORKS,
              WORKS),
          rule(
              "PostgreSQL names",
              "get.*\\.(\\w*TABLE_CAT|TABLE_CATALOG|INDEX_QUALIFIER) of .*",
              "''",
              "'.+'"),
          rule(
              "Sizes",
              "(column|parameter).(getPrecision|getScale|getColumnDisplaySize) .*|column.isSigned of FLOAT32",
              WORKS,
              WORKS),
          rule(
              "Sizes",
              "getColumns.(CHAR_OCTET_LENGTH|COLUMN_SIZE|DECIMAL_DIGITS|NUM_PREC_RADIX) .*",
              WORKS,
              WORKS),
          rule("Column classes", "column.getColumnClassName of ARRAY.*", WORKS, "'java.sql.Array'"),
          rule("Column classes", "column.getColumnClassName of (UUID|INTERVAL)", "null", WORKS),
          rule(
              "Text of values",
              "getObject\\(String\\) of ARRAY<(BYTES|PROTO).*",
              ".*\\[B@.*",
              WORKS),
          rule("Dates from timestamps", "setObject\\(DATE\\) of Time .*", WORKS, ".*1969-12-31.*"),
          rule(
              "`getTypeInfo`",
              "getTypeInfo.(rows|(AUTO_INCREMENT|CASE_SENSITIVE|LITERAL_\\w+|MAXIMUM_SCALE|NUM_PREC_RADIX|PRECISION|SEARCHABLE|CREATE_PARAMS|(LOCAL_)?TYPE_NAME) .*)",
              WORKS,
              WORKS),
          rule("`getTables`", "getTables.rows", WORKS, "'\\[paw, pet, toy, names]'"),
          rule(
              "`getIndexInfo`",
              "getIndexInfo.(rows|TYPE of .*|\\w+ of by_birth.seen)",
              WORKS,
              WORKS),
          rule("`getBestRowIdentifier`", "getBestRowIdentifier\\..*", "absent|'\\[]'", WORKS),
          rule("Foreign keys", "get(Imported|Exported)Keys.rows", WORKS, "'\\[paw, toy]'"),
          rule("Foreign keys", "get(Imported|Exported)Keys.\\w+ of paw", "absent", WORKS),
          rule("Foreign keys", "getCrossReference.(UPDATE|DELETE)_RULE .*", "Long 3", WORKS));

  /** Patterns for the call's name and for each driver's outcome. */
  private record Rule(String topic, Pattern call, Pattern google, Pattern ours) {
    boolean covers(Difference difference) {
      return call.matcher(difference.call()).matches()
          && google.matcher(difference.google()).matches()
          && ours.matcher(difference.ours()).matches();
    }
  }

  private KnownDifferences() {}

  private static Rule rule(String topic, String call, String google, String ours) {
    return new Rule(topic, compile(call), compile(google), compile(ours));
  }

  private static Pattern compile(String pattern) {
    return Pattern.compile(pattern, Pattern.DOTALL);
  }

  static Optional<String> explain(Difference difference) {
    return RULES.stream().filter(rule -> rule.covers(difference)).map(Rule::topic).findFirst();
  }

  static List<Pattern> unused(List<Difference> differences) {
    return RULES.stream()
        .filter(rule -> differences.stream().noneMatch(rule::covers))
        .map(Rule::call)
        .toList();
  }

  static List<String> topics() {
    return RULES.stream().map(Rule::topic).distinct().toList();
  }
}
