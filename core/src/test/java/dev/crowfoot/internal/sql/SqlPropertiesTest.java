package dev.crowfoot.internal.sql;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crowfoot.Dialect;
import dev.crowfoot.StatementKind;
import dev.crowfoot.internal.sql.ScriptSplitter.Piece;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Comments, hints and literals, whatever they hold and wherever they stand, change nothing. */
class SqlPropertiesTest {
  /** Tokens with spaces between. LITERAL and RETURNS stand for the dialect's own. */
  private record Shape(String tokens, StatementKind kind, int parameters) {}

  private static final List<Shape> SHAPES =
      List.of(
          new Shape("SELECT LITERAL , ? FROM t WHERE a = LITERAL OR b = ?", StatementKind.QUERY, 2),
          new Shape("( ( SELECT LITERAL ) ) UNION ALL ( SELECT ? )", StatementKind.QUERY, 1),
          new Shape("WITH w AS ( SELECT LITERAL ) SELECT ? FROM w", StatementKind.QUERY, 1),
          new Shape("UPDATE t SET a = LITERAL WHERE b = ?", StatementKind.DML, 1),
          new Shape(
              "INSERT t VALUES ( ? , LITERAL , ? ) RETURNS a", StatementKind.DML_RETURNING, 2),
          new Shape("DELETE FROM t WHERE a = LITERAL RETURNS ?", StatementKind.DML_RETURNING, 1),
          new Shape("CREATE TABLE t ( a TEXT DEFAULT ( LITERAL ) )", StatementKind.DDL, 0),
          new Shape("SET statement_tag = LITERAL", StatementKind.CLIENT, 0),
          new Shape("BEGIN TRANSACTION READ ONLY", StatementKind.CLIENT, 0),
          new Shape("EXPLAIN ANALYZE SELECT LITERAL , ?", StatementKind.CLIENT, 1));

  private static final List<String> BAIT =
      List.of(
          "?|@a|$1|;|'|\"|`|\\|--|#|/*|*/|@{|}|$$|(|)|\n|\r|é|😀|'''| THEN RETURN | RETURNING |DROP "
              .split("\\|"));

  @Property(tries = 1000, seed = "1")
  void kindAndParametersStay(@ForAll Dialect dialect, @ForAll long seed) {
    Random random = new Random(seed);
    Shape shape = pick(SHAPES, random);
    String text = write(shape, dialect, random);
    ParsedSql sql = SqlCache.parse(text, dialect);

    assertThat(sql.kind()).as(text).isEqualTo(shape.kind());
    assertThat(sql.parameterNames()).as(text).hasSize(shape.parameters());
    ParsedSql sent = SqlCache.parse(sql.sql(true), dialect);
    assertThat(sent.kind()).as(text).isEqualTo(shape.kind());
    assertThat(sent.parameterNames()).as(text).isEqualTo(sql.parameterNames());
    if (shape.kind() != StatementKind.DDL) {
      assertThat(sql.sql(false)).isEqualTo(text);
    }
  }

  @Property(tries = 200, seed = "2")
  void scriptsSplitBetweenStatementsHoweverTheyArrive(@ForAll Dialect dialect, @ForAll long seed) {
    Random random = new Random(seed);
    List<Shape> shapes = List.of(pick(SHAPES, random), pick(SHAPES, random), pick(SHAPES, random));
    StringBuilder script = new StringBuilder();
    shapes.forEach(shape -> script.append(write(shape, dialect, random)).append(';'));

    List<Piece> pieces =
        ScriptSplitterTest.split(script.toString(), dialect, 1 + random.nextInt(9));

    assertThat(pieces)
        .as(script.toString())
        .extracting(piece -> SqlCache.parse(piece.sql(), dialect).kind())
        .isEqualTo(shapes.stream().map(Shape::kind).toList());
    assertThat(ScriptSplitter.isComplete(script.toString(), dialect)).isTrue();
  }

  private static String write(Shape shape, Dialect dialect, Random random) {
    boolean postgresql = dialect == Dialect.POSTGRESQL;
    String tokens = shape.tokens().replace("RETURNS", postgresql ? "RETURNING" : "THEN RETURN");
    StringBuilder text = new StringBuilder(gap(postgresql, random));
    for (String token : tokens.split(" ")) {
      text.append(token.equals("LITERAL") ? literal(postgresql, random) : token);
      text.append(gap(postgresql, random));
    }
    return text.toString();
  }

  private static String gap(boolean postgresql, Random random) {
    String line = bait(random).replace('\n', ' ').replace('\r', ' ');
    String block = bait(random).replace("*", "* ").replace("/", "/ ");
    return pick(
        postgresql
            ? List.of(
                " ",
                "\n",
                "--" + line + "\n",
                "/* " + block + "/*" + block + "*/*/",
                "/*@ a=" + block + "*/")
            : List.of(
                " ",
                "--" + line + "\r",
                "#" + line + "\n",
                "/*/* " + block + "*/",
                "@{a=" + literal(false, random) + "}"),
        random);
  }

  private static String literal(boolean postgresql, Random random) {
    String bait = bait(random);
    String escaped = bait.replace("\\", "\\\\").replace("'", "\\'");
    return pick(
        postgresql
            ? List.of(
                "'" + bait.replace("'", "''") + "'",
                "E'" + escaped + "'",
                "$x$" + bait + "$x$",
                '"' + bait.replace("\"", "\"\"") + '"')
            : List.of(
                "'" + escaped + "'",
                "r'" + escaped + "'",
                "b'''" + escaped + "'''",
                '"' + escaped.replace("\"", "\\\"") + '"'),
        random);
  }

  private static String bait(Random random) {
    StringBuilder bait = new StringBuilder();
    for (int i = random.nextInt(5); i > 0; i--) {
      bait.append(pick(BAIT, random));
    }
    return bait.toString();
  }

  private static <T> T pick(List<T> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
